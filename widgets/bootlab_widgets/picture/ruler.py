"""One side of a bqplot figure: a scale and its axis, made to follow an `Axis`."""

import math
from collections.abc import Callable
from typing import Any

import bqplot
import numpy as np

from bootlab.plots.axis import Axis

DEEPEST_ZOOM, MARGIN = 1e-5, 0.15  # as shares of the fitted view


class Ruler:
    """`moved` is called when the reader pans or zooms. `view` then holds the limits that they chose."""

    def __init__(self, side: str, log: bool, moved: Callable[[], None]) -> None:
        self.scale = (bqplot.LogScale if log else bqplot.LinearScale)(allow_padding=False)
        self.axis = bqplot.Axis(scale=self.scale, side=side)
        if side == "left" and self.axis.has_trait("orientation"):  # bqplot 0.12 does not infer it
            self.axis.orientation = "vertical"
        self.view: tuple[float, float] | None = None
        self._fitted, self._moved, self._showing = Axis(""), moved, False
        self._shown: tuple[Any, ...] = ()
        self.offset = 0
        self.scale.observe(self._panned, ["min", "max"])

    def show(self, fitted: Axis, most_ticks: int, room: float = math.inf, hint: str = "") -> Axis:
        """Draw the axis, and return it with the limits that are on screen."""
        if fitted.title != self._fitted.title:
            self.view = None
        self._fitted = fitted
        axis = fitted.between(*self.view) if self.view else fitted
        if (axis, most_ticks, room, hint) != self._shown:
            self._shown = axis, most_ticks, room, hint
            self._draw(axis, axis.ticks(most_ticks, room), f"{axis.title}; {hint}" if hint else axis.title)
        return axis

    def move(self, factor: float, shift: float) -> None:
        """Widen the view by a factor, and slide it by a share of its width."""
        self._choose(*self._shown[0].value_at([0.5 + shift - factor / 2, 0.5 + shift + factor / 2]))

    def _draw(self, axis: Axis, ticks: dict[float, str], label: str) -> None:
        widest = max(map(len, ticks.values()), default=0)
        # In ems, of which bqplot takes only whole numbers on the left.
        self.offset = max(3, math.ceil(0.64 * widest + 0.7))
        # In this order, and not as one message: bqplot fixes a tick's text when it first hears of the tick.
        labels = {_as_in_javascript(value): text for value, text in ticks.items()}
        if any(labels.get(value, text) != text for value, text in (self.axis.tick_labels or {}).items()):
            with self.axis.hold_sync():  # so a tick whose text changes must go first
                self.axis.num_ticks, self.axis.tick_values = 0, np.array([])
        self.axis.tick_labels = labels
        with self.axis.hold_sync():
            self.axis.label = label
            self.axis.label_offset = f"{self.offset}em" if self.axis.side == "left" else "2.6em"
            self.axis.num_ticks = None if ticks else 0  # given no ticks, bqplot would make up its own
            self.axis.tick_values = np.array(list(ticks))
        self._showing = True
        with self.scale.hold_sync():
            self.scale.min, self.scale.max = axis.low, axis.high
        self._showing = False

    def _panned(self, _: Any) -> None:
        if not self._showing and None not in (self.scale.min, self.scale.max):
            self._choose(self.scale.min, self.scale.max)
            self._shown = (self._shown[0],)  # a refused view must be drawn over too
            self._moved()

    def _choose(self, low: float, high: float) -> None:
        """Take these limits, or the nearest that keep the fitted view in sight."""
        start, end = self._fitted.position([low, high])
        if end - start > DEEPEST_ZOOM:
            width = min(end - start, 1 + 2 * MARGIN)
            start = np.clip(start, -MARGIN, 1 + MARGIN - width)
            chosen = self._fitted.value_at([start, start + width])
            # Rounding must not send back limits that the page has already left behind.
            self.view = (low, high) if np.allclose(chosen, [low, high], 1e-9, 0) else tuple(chosen)


def _as_in_javascript(value: float) -> str:
    """bqplot looks a tick's label up by JavaScript's spelling of its value: 1 and 1e-7, not 1.0 and 1e-07."""
    if value == 0 or 1e-6 <= abs(value) < 1e21:
        return np.format_float_positional(value + 0.0, trim="-")
    return np.format_float_scientific(value, trim="-", exp_digits=1)
