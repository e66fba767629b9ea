"""What a Jupyter server needs to show the lessons through Voila. jupyter_config.py switches it on."""

import os
from typing import Any

from bootlab_widgets.hosting import reports, seats
from bootlab_widgets.hosting.voila_parts import mend_voila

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


def _load_jupyter_server_extension(server: Any) -> None:
    mend_voila()
    server.web_app.add_handlers(".*$", [reports.route(server.base_url)])
    idle_seconds = 60 * float(os.environ.get("BOOTLAB_IDLE_MINUTES", IDLE_MINUTES))
    seats.keep_freeing(server.kernel_manager, idle_seconds)
    # Share links need this server's address. Jupyter's own JPY_PARENT_PID is a handle on Windows.
    os.environ["BOOTLAB_SERVER_PID"] = str(os.getpid())


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]
