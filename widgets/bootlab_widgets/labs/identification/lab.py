"""The lab's settings, and what touching its picture does."""

from typing import ClassVar

import numpy as np

from bootlab_widgets.labs.common import controls
from bootlab_widgets.labs.common.design import uses_length
from bootlab_widgets.labs.common.methods import scheme_options
from bootlab_widgets.labs.identification import experiment, picture
from bootlab_widgets.labs.identification.rotation_charts import AXIS_ACTIONS
from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.shell.lab import Lab
from bootlab_widgets.shell.settings import Menu, Slider, seed_counter

CASES = {
    "benchmark": "Two persistent GARCH shocks",
    "one_weak": "One weak GARCH shock",
    "one_persistent": "One strong GARCH shock",
    "two_brief": "Two brief GARCH shocks",
    "skewed": "Skewed innovations",
    "real": "Real US data, three series",
}
REFITS = {
    "conditional": "Hold GARCH at its estimate",
    "ml": "Full likelihood",
    "first_step": "First step only",
    "true_garch": "Hold GARCH at the truth",
}
MODELS = {"B": "B-model: unit-variance shocks", "A": "A-model: unit diagonal"}


class IdentificationLab(Lab):
    """Turn two shocks by hand and watch the likelihood; then see the bands and their coverage."""

    _recipe = Recipe(experiment.Settings, experiment.experiment, picture.picture, picture.note)

    angle = Slider(20, "Turn away from Cholesky", range(-45, 46), "{}°")
    strength = Slider(1.0, "GARCH strength (× α)", (0.0, 0.1, 0.2, 0.3, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0))
    case = Menu("benchmark", "Data", CASES)
    scheme = Menu("wild", "Scheme", scheme_options("svar"))
    refit = Menu("conditional", "Refit in each resample", REFITS)
    normalization = Menu("B", "Bands for the", MODELS, folded=True)
    sample_size = controls.size_slider(500, 100, 2000, folded=True)
    block_length = controls.length_slider(50, folded=True)
    spillover = Slider(0.5, "True impact of shock 2 on y₁", (0.0, 0.1, 0.25, 0.5, 0.75), folded=True)
    slope = Slider(0.9, "Slope of y₁", (0.5, 0.9), folded=True)
    seed = seed_counter(2)

    _presets: ClassVar = {
        "The paper: wild, T = 500": {"spillover": 0.0},
        "The paper: blocks, T = 500": {"spillover": 0.0, "scheme": "moving_block"},
        "The paper: wild, T = 200": {"spillover": 0.0, "sample_size": 200, "block_length": 20},
        "The paper: GARCH residual": {"spillover": 0.0, "scheme": "garch_residual"},
        "No GARCH at all": {"strength": 0.0},
        "Real US data": {"case": "real", "angle": 0},
    }

    def _touched(self, action: str, x: float, y: float) -> None:
        if action == "angle":
            super()._touched(action, x, y)
            return
        # Either end of an axis can be held, and the second shock's stands at right angles to the first's.
        degrees = np.degrees(np.arctan2(y, x)) - 90 * AXIS_ACTIONS.index(action)
        super()._touched("angle", (degrees + 90) % 180 - 90, y)

    def _hidden(self) -> set[str]:
        hidden = {"strength", "sample_size", "spillover", "slope"} if self.case == "real" else set()
        return hidden if uses_length(self.scheme) else hidden | {"block_length"}
