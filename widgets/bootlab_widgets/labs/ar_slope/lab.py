"""The lab's settings, and what touching its picture does."""

from typing import ClassVar

import numpy as np

from bootlab.plots.style import Style
from bootlab_widgets.labs.ar_slope import drawing, experiment, picture
from bootlab_widgets.labs.common import controls
from bootlab_widgets.labs.common.design import uses_length
from bootlab_widgets.labs.common.methods import scheme_options
from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.shell.settings import Counter, Menu, Several, Slider

MODELS = {
    "garch": "GARCH, normal",
    "garch_t": "GARCH, Student t₅",
    "egarch": "EGARCH",
    "agarch": "AGARCH",
    "gjr": "GJR-GARCH",
    "sv": "Stochastic volatility",
}
ERRORS = {
    "paper": "Classical for iid, else robust",
    "robust": "Robust for all",
    "classical": "Classical for all",
}


class ArSlopeLab(controls.SchemesLab):
    """Gonçalves and Kilian's experiment: symmetric percentile-t intervals for the slope of an AR(1)."""

    _recipe = Recipe(experiment.Settings, experiment.experiment, picture.picture)
    _drawing = drawing.DRAWING

    model = Menu("garch", "Volatility model", MODELS)
    persistence = controls.persistence_slider(0.9)
    alpha = controls.alpha_slider(0.9, folded=False)
    sample_size = controls.size_slider(120, 50, 1000)
    std_errors = Menu("paper", "Standard errors", ERRORS)
    slope = Slider(0.0, "True slope φ", (-0.5, 0.0, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.99), folded=True)
    stacked = Menu("iid", "Stack the intervals of", scheme_options("var"), folded=True)
    schemes = Several(("iid", "wild"), "Schemes", scheme_options("var"), folded=True)
    block_length = controls.length_slider(10, folded=True)
    picked = Counter(1, 1, picture.STACKED)  # the sample on show

    _presets: ClassVar = {
        "No clustering": {"persistence": 0.0},
        "Strong ARCH": {"persistence": 0.9, "alpha": 0.9},
        "Typical GARCH": {"persistence": 0.9, "alpha": 0.2},
        "Heavy tails, slope 0.9": {"model": "garch_t", "slope": 0.9, "sample_size": 240},
        "EGARCH": {"model": "egarch"},
        "Stochastic volatility": {"model": "sv"},
    }

    def _offered(self) -> dict[str, Style]:
        return picture.offered(self.stacked)

    def _touched(self, action: str, x: float, y: float) -> None:
        self.picked = int(np.clip(round(y), 1, min(picture.STACKED, self._current_frame().done)))

    def _hidden(self) -> set[str]:
        hidden = {"persistence", "alpha"} if self.model in experiment.FIXED_MODELS else set()
        return hidden if any(map(uses_length, [self.stacked, *self.schemes])) else hidden | {"block_length"}
