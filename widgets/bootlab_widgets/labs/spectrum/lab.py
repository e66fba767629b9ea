"""The lab's settings, and what touching its picture does."""

from typing import ClassVar

from bootlab_widgets.labs.common import controls
from bootlab_widgets.labs.spectrum import experiment, picture
from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.shell.lab import Lab
from bootlab_widgets.shell.settings import Menu, Slider, Switch

PROCESSES = {"vma": "Moving average, order 1", "var": "Autoregression, order 1"}


class SpectrumLab(Lab):
    """Jentsch and Kreiss's hybrid bootstrap, beside the autoregressive and block bootstraps."""

    _recipe = Recipe(experiment.Settings, experiment.experiment, picture.picture)

    process = Menu("vma", "True process", PROCESSES)
    lags = Slider(1, "Order of the fitted AR", range(9))
    bandwidth = Slider(0.15, "Bandwidth h", (0.05, 0.07, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.7, 1.0))
    sample_size = controls.size_slider(400, 50, 2000)
    garch = Switch(False, "GARCH innovations")
    block_length = controls.length_slider(10, folded=True)
    entry = Menu("12", "Draw the", picture.ENTRIES, folded=True)
    persistence = controls.persistence_slider(0.95, folded=True)
    alpha = controls.alpha_slider(0.1)

    _presets: ClassVar = {
        "Figures 1, 2: MA, n = 400": {"process": "vma"},
        "Figures 1, 2: MA, n = 50": {"sample_size": 50, "bandwidth": 0.3, "block_length": 5},
        "Figures 3, 4: AR, n = 400": {"process": "var"},
        "Figures 3, 4: AR, n = 50": {
            "process": "var",
            "sample_size": 50,
            "bandwidth": 0.3,
            "block_length": 5,
        },
        "No model at all (order 0)": {"lags": 0},
    }

    def _hidden(self) -> set[str]:
        return set() if self.garch else {"persistence", "alpha"}
