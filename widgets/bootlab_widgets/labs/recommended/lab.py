"""The lab's settings."""

from typing import ClassVar

from bootlab_widgets.labs.common import controls
from bootlab_widgets.labs.recommended import experiment, picture
from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.shell.lab import Lab
from bootlab_widgets.shell.settings import Menu, Slider, Switch

STAGES = {
    "iid": "None: iid resamples",
    "garch": "1. GARCH resamples",
    "freedom": "2. and the variance corrected",
    "slopes": "3. and the slopes corrected",
    "sizes": "4. and the sizes reflected",
}


class RecommendedLab(Lab):
    """The recommended band's resamples and corrections, switched on one at a time."""

    _recipe = Recipe(experiment.Settings, experiment.experiment, picture.picture, picture.note)

    stage = Menu("sizes", "Parts switched on", STAGES)
    persistence = controls.persistence_slider(0.95)
    sample_size = controls.size_slider(120, 80, 1000)
    lags = Slider(4, "Lags", range(1, 9))
    earlier = Switch(True, "Compare with the earlier stages")
    alpha = controls.alpha_slider(0.15)

    _presets: ClassVar = {
        "A short, stormy sample": {},
        "No clustering": {"persistence": 0.0},
    }
