"""A lab where widgets do not run, such as in a saved notebook or nbconvert: its picture and its sentence."""

from base64 import b64encode
from html import escape
from typing import Any

from bootlab_widgets.picture.files import figure_file
from bootlab_widgets.picture.view import Scene
from bootlab_widgets.versions import mismatch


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
