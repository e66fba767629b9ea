"""The lab's settings, and what touching its picture does."""

from collections.abc import Mapping

import ipywidgets as widgets

from bootlab_widgets.labs.basics import drawing, experiment, picture
from bootlab_widgets.labs.common import controls
from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.shell.lab import Lab
from bootlab_widgets.shell.settings import Counter, Menu, Slider, seed_counter

MAX_DRAWS = 1999
PARTS = {"storms": "A stormy series", "interval": "A bootstrap interval", "shock": "A shock in a VAR"}
USES = {"storms": {"alpha", "beta"}, "interval": {"draws", "tail"}, "shock": {"periods", "spillover"}}


class BasicsLab(Lab):
    """Three small pictures, one for each idea that the other lessons assume."""

    _recipe = Recipe(experiment.Settings, experiment.experiment, picture.picture)
    _drawing = drawing.DRAWING

    part = Menu("storms", "Show", PARTS)
    alpha = Slider(0.15, "Reaction to a shock α", (0.0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 0.9))
    beta = Slider(0.8, "Memory β", (0.0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.94))
    draws = Counter(1, 1, MAX_DRAWS)
    tail = Slider(
        0.05, "Cut from each tail", (0.0, 0.01, 0.025, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.45), "{:.1%}"
    )
    periods = Slider(12, "Periods traced", range(13))
    spillover = Slider(0.5, "Effect of y₁ on next y₂", (-0.5, -0.25, 0.0, 0.25, 0.5, 0.75, 1.0))
    seed = seed_counter(1)

    def _hidden(self) -> set[str]:
        return set().union(*USES.values()) - USES[self.part]

    def _extra_controls(self) -> Mapping[str, widgets.Widget]:
        return {"draws": controls.draw_buttons(self._draw_more, lambda: self.update(draws=1))}

    def _draw_more(self, count: int) -> None:
        self.draws = min(self.draws + count, MAX_DRAWS)

    def _touched(self, action: str, x: float, y: float) -> None:
        below = (self._current_frame().result.slopes < x).mean()
        super()._touched("tail", min(below, 1 - below), y)
