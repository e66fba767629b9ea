"""Share links: a query string with a format version and every setting, and nothing else."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, quote, urlencode

import bootlab as bl
from bootlab_widgets.shell.settings import Setting

FORMAT = 1
# These belong to Jupyter, Voila and the page: they are neither read nor ever passed on.
_SERVER_PARAMETERS = {"token", "_xsrf", "theme", "template", "voila-theme", "voila-template", "embed"}
STEP = "step"


def encode(settings: Mapping[str, Setting], values: Mapping[str, Any]) -> str:
    """Defaults are written out too, so that a link outlives a change of defaults."""
    return urlencode(
        {"v": FORMAT} | {name: setting.encode(values[name]) for name, setting in settings.items()}
    )


def decode(settings: Mapping[str, Setting], link: str) -> tuple[dict[str, Any], list[str]]:
    """The usable settings in a link or a bare query, and a notice for each that is not."""
    query = link.partition("?")[2] if "?" in link else link
    pairs = dict(parse_qsl(query.partition("#")[0], keep_blank_values=True))
    values, notices = {}, []
    if (version := pairs.pop("v", str(FORMAT))) != str(FORMAT):
        notices.append(
            f"This link has format {version[:10]} and this bootlab reads {FORMAT}; some settings may differ."
        )
    for name, text in pairs.items():
        if name in settings:
            try:
                values[name] = settings[name].validate(None, settings[name].decode(text))
            except bl.InputError as error:
                notices.append(f"In the link, {error}. The default is used instead.")
        elif name not in (*_SERVER_PARAMETERS, STEP):
            notices.append(f"The link's setting {name[:40]!r} is not one of this lab's, and was ignored.")
    return values, notices[:8]


def tour_step(query: str, n_steps: int) -> int | None:
    """The step at which a page opens its tour, counted from 0. A link with settings opens outside it."""
    pairs = dict(parse_qsl(query, keep_blank_values=True))
    if set(pairs) - {*_SERVER_PARAMETERS, STEP}:
        return None
    return next((i for i in range(n_steps + 1) if pairs.get(STEP) == str(i + 1)), 0)


def page_query() -> str:
    # Read directly, since importing voila.utils would add seconds to every page.
    return os.environ.get("QUERY_STRING", "")


def page_address() -> str | None:
    """Where Voila shows this notebook: "" for this very page, or None if that is unknown."""
    if "VOILA_REQUEST_URL" in os.environ:
        return ""
    from jupyter_core.paths import jupyter_runtime_dir

    server_id = os.environ.get("BOOTLAB_SERVER_PID") or os.environ.get("JPY_PARENT_PID")
    try:
        record = Path(jupyter_runtime_dir(), f"jpserver-{server_id}.json")
        server = json.loads(record.read_text(encoding="utf-8"))
        notebook = Path(server["root_dir"], os.environ["JPY_SESSION_NAME"]).relative_to(server["root_dir"])
    except (KeyError, OSError, ValueError):
        return None
    return f"{server['base_url']}voila/render/{quote(notebook.as_posix())}"
