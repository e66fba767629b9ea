"""Where the code finds itself: in a script, a notebook, a Voila page, Colab, or a run with no reader."""

import asyncio
import os
import sys
from importlib import import_module
from typing import Any

from IPython import get_ipython

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def running_loop() -> asyncio.AbstractEventLoop | None:
    """A kernel has an event loop, on which work can go on between messages. A plain script has none."""
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None


def under_voila() -> bool:
    return "VOILA_REQUEST_URL" in os.environ or "VOILA_PREHEAT" in os.environ


def is_unattended() -> bool:
    """Whether a program such as nbconvert is running the notebook: it says that nobody can give input."""
    kernel = getattr(get_ipython(), "kernel", None)
    if kernel is None or under_voila():
        return False
    return kernel.get_parent().get("content", {}).get("allow_stdin") is False


def live_output(model_id: str) -> dict[str, Any]:
    """The output that shows a widget. Where none will run there is none, or it would hide the fallback."""
    view = {"version_major": 2, "version_minor": 0, "model_id": model_id}
    return {} if is_unattended() else {"text/plain": "", WIDGET_VIEW: view}


def allow_widgets_in_colab() -> None:
    """Colab shows third-party widgets, such as bqplot's, only when asked to."""
    if "google.colab" in sys.modules:
        import_module("google.colab.output").enable_custom_widget_manager()
