"""Rows of menus that choose a lab's series, their order and their transformations."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import ipywidgets as widgets

from bootlab.plots.labels import short_names
from bootlab_widgets.labs.your_data.choices import TRANSFORMS

MOST_WITHOUT_SEARCH = 12


class SeriesPicker(widgets.VBox):
    """Calls `picked` with the chosen names and their transformations. Choosing a name twice swaps the two.

    A `plain` picker offers no transformations.
    """

    def __init__(
        self, title: str, most: int, picked: Callable[[list[str], list[str]], object], *, plain: bool = False
    ) -> None:
        self._picked, self._plain, self._showing = picked, plain, False
        self._shown: Any = None
        self._columns: Sequence[str] = ()
        self._chosen: Mapping[str, str] = {}
        self._short: Mapping[str, str] = {}
        self._noun, self._most = title.split()[0].rstrip(","), most
        self._rows: list[tuple[widgets.Dropdown, widgets.Dropdown]] = []
        self._style = widgets.Dropdown.style.klass()
        self._search = widgets.Text().add_class("bl-control").add_class("bl-search")
        self._search.observe(lambda _: self._fill(), "value")
        self._title, self._boxes = widgets.Label(title), list[widgets.HBox]()
        super().__init__([self._title, self._search])
        self.add_class("bl-series")

    def show(self, columns: Sequence[str], chosen: Mapping[str, str]) -> None:
        """`chosen` has each chosen series' transformation."""
        if self._shown != (columns, list(chosen.items())):
            self._shown, self._columns, self._chosen = (columns, list(chosen.items())), columns, chosen
            self._short = short_names(columns, 40)
            self._search.layout.display = None if len(columns) > MOST_WITHOUT_SEARCH else "none"
            self._search.placeholder = f"Narrow the {len(columns):,} series by name"
            self._fill()

    def _add_row(self) -> None:
        """Rows are made on need, and share what they can: every widget delays a page that a class opens."""
        hows = [(label, name) for name, label in TRANSFORMS.items()]
        name = widgets.Dropdown(style=self._style)
        how = widgets.Dropdown(style=self._style, options=hows)
        self._rows.append((name, how))
        for menu, noun in ((name, self._noun), (how, "Transformation")):
            menu.tooltip = f"{noun} {len(self._rows)}"  # as an argument, ipywidgets 7 would complain of it
            menu.add_class("bl-control").observe(self._changed, "value")
        self._boxes.append(widgets.HBox([name, how]).add_class("bl-row"))
        self.children = [self._title, self._search, *self._boxes]

    def _fill(self) -> None:
        words = self._search.value.lower().split() if len(self._columns) > MOST_WITHOUT_SEARCH else []
        series = list(self._chosen)
        found = [name for name in self._columns if all(word in name.lower() for word in words)]
        options = [(self._short[name], name) for name in dict.fromkeys([*found, *series])]
        add = f"add one of {len(found):,}…" if words else "add…"
        while len(self._rows) < min(len(series) + 1, self._most):
            self._add_row()
        self._showing = True
        try:
            for i, ((name, how), box) in enumerate(zip(self._rows, self._boxes)):
                in_use = i < len(series)
                name.options = [("remove" if in_use else add, ""), *(options if i <= len(series) else [])]
                name.value, how.value = (series[i], self._chosen[series[i]]) if in_use else ("", "level")
                box.layout.display = None if i <= len(series) and i < len(self._columns) else "none"
                how.layout.display = None if in_use and not self._plain else "none"
        finally:
            self._showing = False

    def _changed(self, change: Any) -> None:
        if self._showing:
            return
        self._shown = None
        names, hows = [name.value for name, _ in self._rows], [how.value for _, how in self._rows]
        edited = [i for i, (name, _) in enumerate(self._rows) if name is change.owner]
        for i, j in itertools.product(edited, range(len(names))):
            if i != j and change.new and names[j] == change.new:
                names[j], hows[i], hows[j] = change.old, hows[j], hows[i]
        kept = [i for i, name in enumerate(names) if name]
        self._picked([names[i] for i in kept], [hows[i] for i in kept])
