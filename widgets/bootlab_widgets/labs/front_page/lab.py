"""The lab's settings, and what touching its picture does."""

from typing import ClassVar

from bootlab_widgets.labs.common import controls
from bootlab_widgets.labs.front_page import experiment, picture
from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.shell.lab import Lab
from bootlab_widgets.shell.settings import Switch, seed_counter


class FrontPage(Lab):
    """Three sliders, a stormy series and three panels, on Brüggemann, Jentsch and Trenkler's design."""

    _recipe = Recipe(experiment.Settings, experiment.experiment, picture.picture)

    persistence = controls.persistence_slider(0.95)
    block_length = controls.length_slider(25)
    sample_size = controls.size_slider(500)
    real_data = Switch(False, "Bands on real US data")
    alpha = controls.alpha_slider(0.05)
    unit_shocks = controls.unit_shocks_switch(folded=True)
    seed = seed_counter(2)

    _presets: ClassVar = {
        "No clustering (G0)": {"persistence": 0.0, "block_length": 50},
        "Moderate (G2)": {"persistence": 0.95, "block_length": 50},
        "Persistent (G1)": {"persistence": 0.99, "block_length": 50},
        "Persistent, long sample": {"persistence": 0.99, "block_length": 200, "sample_size": 5000},
    }
