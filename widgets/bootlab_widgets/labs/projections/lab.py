"""The lab's settings."""

from typing import ClassVar

from bootlab_widgets.labs.common import controls
from bootlab_widgets.labs.projections import experiment, picture
from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.shell.lab import Lab
from bootlab_widgets.shell.settings import Slider, Switch, seed_counter

ROOTS = (0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.93, 0.95, 0.97, 0.98, 0.99, 1.0)
ECHOES = tuple(twentieths / 20 for twentieths in range(13))


class ProjectionsLab(Lab):
    """An autoregression's band beside that of local projections, where the model is right and where not."""

    _recipe = Recipe(experiment.Settings, experiment.experiment, picture.picture, picture.note)

    root = Slider(0.7, "Root ρ", ROOTS)
    echo = Slider(0.25, "Echo after six periods", ECHOES)
    persistence = controls.persistence_slider(0.95, label="Volatility's persistence")
    sample_size = controls.size_slider(240, 80, 1000)
    unit_root = Switch(False, "Let the VAR's band allow for a unit root")
    alpha = controls.alpha_slider(0.1)
    seed = seed_counter(5)

    _presets: ClassVar = {
        "The model is right": {"echo": 0.0},
        "An echo that one lag misses": {},
        "A root near one": {"root": 0.95, "echo": 0.0, "persistence": 0.0},
        "A unit root": {"root": 1.0, "echo": 0.0, "persistence": 0.0},
    }
