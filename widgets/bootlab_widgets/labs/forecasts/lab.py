"""The lab's settings, and what touching its picture does."""

from typing import ClassVar

import numpy as np

from bootlab_widgets.labs.common import controls
from bootlab_widgets.labs.forecasts import experiment, picture
from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.shell.lab import Lab
from bootlab_widgets.shell.settings import Slider, Switch


class ForecastsLab(Lab):
    """A fan of forecasts from any day of a stormy series, and three rules on calm and stormy days."""

    _recipe = Recipe(experiment.Settings, experiment.experiment, picture.picture, picture.note)

    today = Slider(74, "Move today", range(101), "{}% along")
    real_data = Switch(False, "Real data: the S&P 500")
    persistence = controls.persistence_slider(0.95)
    heavy_tails = Switch(False, "Heavy tails (Student t₅)")
    bad_days = Switch(True, "Mark the days beyond each 1% loss", folded=True)
    alpha = controls.alpha_slider(0.1)

    _presets: ClassVar = {
        "No clustering": {"persistence": 0.0},
        "Heavy tails": {"heavy_tails": True},
        "The calm of 2017": {"real_data": True, "today": picture.CALM_OF_2017},
        "The autumn of 2008": {"real_data": True, "today": picture.AUTUMN_OF_2008},
    }

    def _hidden(self) -> set[str]:
        return {"persistence", "heavy_tails", "alpha"} if self.real_data else {"bad_days"}

    def _touched(self, action: str, x: float, y: float) -> None:
        places, _ = picture.places(self._current_frame().result)
        ends = places[[experiment.WINDOW - 1, -1 - experiment.HORIZON]]
        super()._touched(action, float(np.interp(x, ends, [0, 100])), y)
