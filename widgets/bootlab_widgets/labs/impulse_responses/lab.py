"""The lab's settings, and what touching its picture does."""

from typing import ClassVar

from bootlab.plots.style import Style
from bootlab_widgets.labs.common import controls
from bootlab_widgets.labs.common.methods import method_style, scheme_options
from bootlab_widgets.labs.impulse_responses import experiment, picture
from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.shell.settings import Menu, Several

INTERVALS = {"hall": "Hall's percentile", "percentile": "Percentile", "normal": "Normal"}


def _methods() -> dict[str, str]:
    return scheme_options("var")() | {name: method_style(name).label for name in ("delta", "recommended")}


class ImpulseResponseLab(controls.SchemesLab):
    """Cholesky responses of Brüggemann, Jentsch and Trenkler's VAR(2): bands and their coverage."""

    _recipe = Recipe(experiment.Settings, experiment.experiment, picture.picture)

    persistence = controls.persistence_slider(0.95)
    block_length = controls.length_slider(50)
    sample_size = controls.size_slider(500)
    element = Menu("22", "Coverage for the response of", picture.ELEMENTS)
    unit_shocks = controls.unit_shocks_switch()
    alpha = controls.alpha_slider(0.05)
    interval = Menu("hall", "Kind of interval", INTERVALS, folded=True)
    schemes = Several(("wild", "pairwise", "moving_block"), "Methods", _methods, folded=True)

    _presets: ClassVar = {
        "No clustering (G0)": {"persistence": 0.0},
        "Moderate (G2)": {"persistence": 0.95},
        "Persistent (G1)": {"persistence": 0.99},
        "Persistent, T = 5,000": {"persistence": 0.99, "sample_size": 5000, "block_length": 200},
    }

    def _offered(self) -> dict[str, Style]:
        return picture.offered()
