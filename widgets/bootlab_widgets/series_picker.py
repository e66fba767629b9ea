"""Rows of menus that choose a lab's series, their order and their transformations."""

import itertools
from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as widgets

from bootlab.charts.style import shorten

TRANSFORMS = {"level": "level", "log": "log", "diff": "difference", "logdiff": "log difference"}


def _menu(tooltip: str, **options: Any) -> widgets.Dropdown:
    menu = widgets.Dropdown(**options)
    menu.tooltip = tooltip  # as an argument, ipywidgets 7 would complain of it
    return menu


class SeriesPicker(widgets.VBox):
    """Calls `picked` with the chosen names and their transformations. Choosing a name twice swaps the two."""

    def __init__(self, most: int, picked: Callable[[list[str], list[str]], object]) -> None:
        self._picked, self._showing = picked, False
        self._shown: Any = None
        hows = [(label, name) for name, label in TRANSFORMS.items()]
        self._rows = [
            (
                _menu(f"Series {i + 1}"),
                _menu(f"Transformation {i + 1}", options=hows),
            )
            for i in range(most)
        ]
        for menu in (menu for row in self._rows for menu in row):
            menu.add_class("bl-control").observe(self._changed, "value")
        boxes = [widgets.HBox(row).add_class("bl-row") for row in self._rows]
        super().__init__([widgets.Label("Series, in causal order"), *boxes])
        self.add_class("bl-series")

    def show(self, columns: Sequence[str], series: Sequence[str], transforms: Sequence[str]) -> None:
        if self._shown == (columns, series, transforms):
            return
        self._shown, self._showing = (columns, series, transforms), True
        try:
            for i, (name, how) in enumerate(self._rows):
                name.options = [
                    ("add…" if i >= len(series) else "remove", None),
                    *((shorten(c), c) for c in columns),
                ]
                name.value, how.value = (series[i], transforms[i]) if i < len(series) else (None, "level")
                self.children[i + 1].layout.display = (
                    None if i <= len(series) and i < len(columns) else "none"
                )
                how.layout.visibility = None if i < len(series) else "hidden"
        finally:
            self._showing = False

    def _changed(self, change: Any) -> None:
        if self._showing:
            return
        self._shown = None
        names, hows = [name.value for name, _ in self._rows], [how.value for _, how in self._rows]
        edited = [i for i, (name, _) in enumerate(self._rows) if name is change.owner]
        for i, j in itertools.product(edited, range(len(names))):
            if i != j and change.new is not None and names[j] == change.new:
                names[j], hows[i], hows[j] = change.old, hows[j], hows[i]
        kept = [i for i, name in enumerate(names) if name is not None]
        self._picked([names[i] for i in kept], [hows[i] for i in kept])
