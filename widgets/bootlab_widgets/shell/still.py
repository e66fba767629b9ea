"""A lab where widgets do not run, such as in a saved notebook or nbconvert: its picture and its sentence."""

import os
import sys
from base64 import b64encode
from html import escape
from importlib import import_module
from typing import Any

from IPython import get_ipython

from bootlab_widgets.picture.files import figure_file
from bootlab_widgets.picture.view import Scene
from bootlab_widgets.versions import mismatch

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def under_voila() -> bool:
    """Its pages are always live, and a class must not wait for pictures that nobody sees."""
    return "VOILA_REQUEST_URL" in os.environ or "VOILA_PREHEAT" in os.environ


def is_unattended() -> bool:
    """Whether a program such as nbconvert is running the notebook: it says that nobody can give input."""
    kernel = getattr(get_ipython(), "kernel", None)
    return kernel is not None and kernel.get_parent().get("content", {}).get("allow_stdin") is False


def allow_widgets_in_colab() -> None:
    """Colab shows third-party widgets, such as bqplot's, only when asked to."""
    if "google.colab" in sys.modules:
        import_module("google.colab.output").enable_custom_widget_manager()


def live_output(model_id: str) -> dict[str, Any]:
    return {"text/plain": "", WIDGET_VIEW: {"version_major": 2, "version_minor": 0, "model_id": model_id}}


def still_output(scene: Scene, name: str) -> dict[str, Any]:
    """`name` is a class by which the live lab can hide it."""
    frame, image = scene.frame, b64encode(figure_file(scene.figure(), "png", dpi=96)).decode()
    so_far = f", after {frame.done:,} of {frame.total:,} samples" if frame.done < frame.total else ""
    advice = mismatch() or "For the live lab, run this cell in Jupyter; if it is running, reload the page."
    html = (
        f'<div class="bl-still {name}">'
        f'<img src="data:image/png;base64,{image}" alt="{escape(frame.sentence)}">'
        f"<p><small>A still picture{so_far}. {escape(advice)}</small></p></div>"
    )
    return {"text/plain": frame.sentence, "text/html": html, "image/png": image}
