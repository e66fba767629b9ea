"""The lab's settings, and what touching its picture does."""

from typing import ClassVar

from bootlab_widgets.labs.common import controls
from bootlab_widgets.labs.edgeworth import experiment, picture
from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.shell.lab import Lab
from bootlab_widgets.shell.settings import Menu, Slider, Switch

STATISTICS = {
    "mean": "Mean of iid data",
    "variance": "Variance of a GARCH series",
    "qmle": "GARCH estimate of α",
}


class EdgeworthLab(Lab):
    """A t-statistic's distribution, its expansions and its bootstrap, for three statistics."""

    _recipe = Recipe(experiment.Settings, experiment.experiment, picture.picture)

    statistic = Menu("variance", "Statistic", STATISTICS)
    persistence = controls.persistence_slider(0.95)
    block_length = controls.length_slider(25)
    sample_size = controls.size_slider(500, 20, 4000)
    tail_weight = Slider(0.0, "Tails (excess kurtosis)", (0.0, 0.5, 1.0, 1.5, 2.0, 3.0, 6.0, 12.0))
    interval = Menu("symmetric", "Kind of interval", picture.KINDS, folded=True)
    skewed = Switch(False, "Skewed to the left (χ²), not Student t", folded=True)
    alpha = controls.alpha_slider(0.05)

    _presets: ClassVar = {
        "Mean of skewed data": {
            "statistic": "mean",
            "sample_size": 30,
            "tail_weight": 6.0,
            "skewed": True,
            "interval": "one_sided",
        },
        "Variance under GARCH": {"statistic": "variance"},
        "GARCH α, normal, T = 500": {
            "statistic": "qmle",
            "persistence": 0.9,
            "alpha": 0.1,
            "block_length": 10,
        },
        "GARCH α, t₅, T = 300": {
            "statistic": "qmle",
            "persistence": 0.9,
            "alpha": 0.1,
            "block_length": 10,
            "sample_size": 300,
            "tail_weight": 6.0,
        },
        "GARCH α, T = 2,000": {
            "statistic": "qmle",
            "persistence": 0.9,
            "alpha": 0.1,
            "block_length": 10,
            "sample_size": 2000,
        },
    }

    def _hidden(self) -> set[str]:
        return {"persistence", "block_length", "alpha"} if self.statistic == "mean" else set()
