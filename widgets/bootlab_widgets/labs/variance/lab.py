"""The lab's settings, and what touching its picture does."""

from typing import ClassVar

import bootlab as bl
from bootlab.schemes.registry import scheme_style
from bootlab_widgets.labs.common import controls
from bootlab_widgets.labs.variance import drawing, experiment, picture
from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.shell.lab import Lab
from bootlab_widgets.shell.settings import Menu, Switch

MULTIPLIERS = {"normal": "Normal", "rademacher": "Signs (Rademacher)", "mammen": "Mammen"}


class VarianceLab(Lab):
    """Each scheme's variance of a variance, across block length, persistence and sample size."""

    _recipe = Recipe(experiment.Settings, experiment.experiment, picture.picture)
    _drawing = drawing.DRAWING

    persistence = controls.persistence_slider(0.95)
    block_length = controls.length_slider(25)
    sample_size = controls.size_slider(500)
    multiplier = Menu("normal", "Wild multiplier", MULTIPLIERS)
    block_wild = Switch(False, "Show the blockwise wild")
    alpha = controls.alpha_slider(0.05)

    _presets: ClassVar = {
        f"Case {name}: α {case.alpha:g}, β {case.beta:g}": {
            "persistence": round(case.persistence, 2),
            "alpha": case.alpha or 0.05,  # or raising the persistence would do nothing
        }
        for name, case in bl.designs.BJT_CASES.items()
    } | {"No fourth moment": {"persistence": 0.99, "alpha": 0.2}}

    def _toggled(self, label: str) -> None:
        if label == scheme_style("block_wild").label:
            self.block_wild = not self.block_wild
        else:
            super()._toggled(label)

    def _touched(self, action: str, x: float, y: float) -> None:
        super()._touched(action, 1 - 1 / max(x, 1) if action == "persistence" else x, y)
