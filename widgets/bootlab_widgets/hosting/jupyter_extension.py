"""What a Jupyter server needs to show the lessons through Voila. jupyter_config.py switches it on."""

import os
from typing import Any

from bootlab_widgets.hosting.seats import keep_freeing

IDLE_MINUTES = 60


def before_launch(request: Any, **_: Any) -> None:
    request.xsrf_token  # noqa: B018  (sets the cookie that a closing tab needs to shut its kernel down)
    # Set again for each page, since a voila.json in the working folder outranks the server's configuration.
    request.voila_configuration.allow_theme_override = "NO"
    request.voila_configuration.allow_template_override = "NOTEBOOK"


def without_cdn(page_config: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Voila would ask a CDN for MathJax, and offline show raw LaTeX.

    The server's own `mathjax_url` must stay as it is, since Notebook 7 fails without one.
    """
    return page_config | {"fullMathjaxUrl": None, "mathjaxConfig": None}


def _is_a_page(kernel: Any) -> bool:
    """A notebook's kernel may hold its owner's work, so only Voila's are ever freed."""
    return "VOILA_REQUEST_URL" in (getattr(kernel, "_launch_args", None) or {}).get("env", {})


def _load_jupyter_server_extension(server: Any) -> None:
    idle_seconds = 60 * float(os.environ.get("BOOTLAB_IDLE_MINUTES", IDLE_MINUTES))
    keep_freeing(server.kernel_manager, idle_seconds, _is_a_page)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]
