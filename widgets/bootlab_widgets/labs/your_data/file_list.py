"""The uploaded files by name, each with a button to remove it and menus for its sheet or frequency."""

from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any, NamedTuple

import ipywidgets as widgets

from bootlab.plots.labels import shorten
from bootlab_widgets.lifetime import close_tree


class Listed(NamedTuple):
    name: str
    about: str
    choices: Mapping[str, Sequence[str]]
    chosen: Mapping[str, Any]


class FileList(widgets.VBox):
    """Calls `removed` with a file's name, and `chose` with its name, an option and a value or None."""

    def __init__(self, removed: Callable[[str], object], chose: Callable[[str, str, Any], object]) -> None:
        super().__init__()
        self._removed, self._chose, self._listed = removed, chose, list[Listed]()
        self._shown: list[widgets.Widget] = []
        self.add_class("bl-files")

    def show(self, files: list[Listed]) -> None:
        if files != self._listed:
            old, self._listed = self._shown, files
            self.children = self._shown = [part for file in files for part in self._parts(file)]
            for widget in old:
                close_tree(widget)

    def _parts(self, file: Listed) -> list[widgets.Widget]:
        name = f'<span class="bl-file-name" title="{escape(file.name)}">{escape(file.name)}</span>'
        remove = widgets.Button(description="✕", tooltip=f"Remove {file.name}")
        remove.on_click(lambda _: self._removed(file.name))
        row = widgets.HBox([widgets.HTML(f"{name}<small>{escape(file.about)}</small>"), remove])
        return [row.add_class("bl-file"), *(self._menu(file, option) for option in file.choices)]

    def _menu(self, file: Listed, option: str) -> widgets.Dropdown:
        values, chosen = file.choices[option], file.chosen.get(option)
        options = [(f"{option}: work it out", ""), *((f"{option}: {shorten(v, 60)}", v) for v in values)]
        menu = widgets.Dropdown(options=options, value=chosen if chosen in values else "")
        menu.tooltip = f"The {option} to read from {file.name}"
        menu.observe(lambda change: self._chose(file.name, option, change.new or None), "value")
        return menu.add_class("bl-control")
