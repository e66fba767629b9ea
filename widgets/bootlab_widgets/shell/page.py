"""The styles and scripts that a lab takes to its page."""

import os
from functools import cache
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from bootlab_widgets.picture.view import Picture
from bootlab_widgets.teaching.glossary import GLOSSARY

STATIC = Path(__file__).parents[1] / "static"


@cache
def texts(pattern: str) -> dict[str, str]:
    return {path.name: path.read_text("utf-8") for path in sorted(STATIC.glob(pattern))}


def style() -> widgets.HTML:
    # Later sheets overrule earlier ones.
    sheets = [
        texts("*.css")[f"{name}.css"]
        for name in ("colors", "lab", "picture", "tour", "card", "access", "room", "paper")
    ]
    return widgets.HTML(f"<style>{''.join(sheets)}</style>").add_class("bl-style")


class Scripts(anywidget.AnyWidget):
    """Carries the JavaScript modules as text, so that they need no build step and no request.

    It is never sent anything afterwards: anywidget drops all messages to a widget whose script took over two
    seconds to load. The scripts listen to plain widgets instead.
    """

    _esm = texts("*.js")["loader.js"]
    modules: Any = traitlets.Dict(default_value=texts("*.js")).tag(sync=True)
    entry = traitlets.Unicode("page.js").tag(sync=True)
    glossary: Any = traitlets.List([[term.name, term.pattern, term.meaning] for term in GLOSSARY]).tag(
        sync=True
    )
    courier: Any = traitlets.Any().tag(sync=True, **widgets.widget_serialization)
    pointer: Any = traitlets.Any().tag(sync=True, **widgets.widget_serialization)
    card: Any = traitlets.Any().tag(sync=True, **widgets.widget_serialization)
    room = traitlets.Unicode().tag(sync=True)
    still = traitlets.Unicode().tag(sync=True)

    def __init__(self, picture: Picture, card: widgets.Widget | None, still: str) -> None:
        """`still` is the class of the still picture that the scripts hide once the lab is live."""
        room = os.environ.get("BOOTLAB_ROOM", "")  # the address of a lecture's routes, under bootlab teach
        super().__init__(courier=picture.courier, pointer=picture.pointer, card=card, still=still, room=room)
        self.add_class("bl-script")
