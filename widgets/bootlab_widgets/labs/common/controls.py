"""Controls that several labs share."""

from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets as widgets

from bootlab.plots.style import Style
from bootlab_widgets.labs.common.design import LENGTHS, PERSISTENCES
from bootlab_widgets.shell.lab import Lab
from bootlab_widgets.shell.settings import Slider, Switch
from bootlab_widgets.shell.toolbar import button

ALPHAS = (0.0, 0.02, 0.05, 0.08, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.45, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99)
SIZES = (20, 30, 50, 80, 100, 120, 150, 200, 240, 300, 400, 500, 750, 1000, 1500, 2000, 3000, 4000, 5000)


class SchemesLab(Lab):
    """A lab that computes only its chosen `schemes`. Its legend offers more, each a click away."""

    schemes: Any

    def _offered(self) -> dict[str, Style]:
        raise NotImplementedError

    def _toggled(self, label: str) -> None:
        clicked = {name for name, style in self._offered().items() if style.label == label}
        if clicked and label not in self.hide and (chosen := clicked ^ set(self.schemes)):
            self.schemes = list(chosen)
        else:
            super()._toggled(label)


def persistence_slider(default: float, *, folded: bool = False, label: str = "Persistence α + β") -> Slider:
    return Slider(default, label, PERSISTENCES, folded=folded)


def alpha_slider(default: float, *, folded: bool = True) -> Slider:
    return Slider(default, "Reaction to a shock α", ALPHAS, folded=folded)


def length_slider(default: int, *, folded: bool = False) -> Slider:
    return Slider(default, "Block length ℓ", LENGTHS, folded=folded)


def size_slider(default: int, low: int = 100, high: int = 5000, *, folded: bool = False) -> Slider:
    return Slider(default, "Sample size T", [n for n in SIZES if low <= n <= high], "{:,}", folded=folded)


def draw_buttons(draw_more: Callable[[int], object], clear: Callable[[], object]) -> widgets.Widget:
    buttons = [button(f"+{count}", f"Draw {count} more", partial(draw_more, count)) for count in (1, 50, 500)]
    buttons.append(button("Clear", "Start again from one resample", clear))
    row = widgets.HBox(buttons).add_class("bl-row")
    return widgets.VBox([widgets.Label("Draw resamples"), row])


def unit_shocks_switch(*, folded: bool = False) -> Switch:
    return Switch(False, "Unit shocks, not one s.d.", folded=folded)
