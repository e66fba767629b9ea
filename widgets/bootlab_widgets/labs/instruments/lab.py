"""The lab's settings, and what touching its picture does."""

from typing import ClassVar

from bootlab.plots.style import Style
from bootlab_widgets.labs.common import controls
from bootlab_widgets.labs.common.methods import scheme_options
from bootlab_widgets.labs.instruments import experiment, picture
from bootlab_widgets.labs.instruments.experiment import SETS, STRENGTHS
from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.shell.settings import Several, Slider


def _methods() -> dict[str, str]:
    return scheme_options("residuals")() | {SETS: picture.SETS_STYLE.label}


class InstrumentsLab(controls.SchemesLab):
    """y₂'s response to a shock that raises y₁ by one, found by an instrument of chosen strength."""

    _recipe = Recipe(experiment.Settings, experiment.experiment, picture.picture, picture.note)

    strength = Slider(0.5, "Instrument strength", STRENGTHS)
    persistence = controls.persistence_slider(0.95)
    block_length = controls.length_slider(20)
    sample_size = controls.size_slider(250, 100, 2000)
    alpha = controls.alpha_slider(0.05)
    schemes = Several(("rademacher", "moving_block"), "Methods", _methods, folded=True)

    _presets: ClassVar = {
        "A strong instrument": {"schemes": ("rademacher", "iid", "moving_block")},
        "No clustering": {"persistence": 0.0, "schemes": ("rademacher", "iid", "moving_block")},
        "A weak instrument": {"strength": 0.07, "schemes": ("moving_block", SETS)},
    }

    def _offered(self) -> dict[str, Style]:
        return picture.offered()
