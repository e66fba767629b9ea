"""What a chart is: two fixed axes and a list of marks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bootlab_widgets.theme import GUIDE, Style

Array = NDArray[Any]


@dataclass(frozen=True)
class Axis:
    """Limits are given, never taken from the data, so that axes hold still during a drag."""

    title: str
    low: float
    high: float
    log: bool = False
    percent: bool = False
    labels: Mapping[Any, str] | None = None

    @classmethod
    def around(cls, title: str, *values: Any) -> "Axis":
        """For real data, whose scale is unknown: round limits that take in the values and zero."""
        numbers = np.concatenate([[0.0], *map(np.ravel, values)])
        low, high = numbers[np.isfinite(numbers)].min(), numbers[np.isfinite(numbers)].max()
        step = _round_step((high - low or 1) / 5)
        return cls(title, np.floor(low / step) * step, max(np.ceil(high / step) * step, (low == high) * step))

    def position(self, values: Any) -> Array:
        """0 at the low end and 1 at the high end."""
        values = np.asarray(values, float)
        if not self.log:
            return (values - self.low) / (self.high - self.low)
        return np.log(np.maximum(values, 1e-300) / self.low) / np.log(self.high / self.low)

    def ticks(self, most: int = 6) -> Mapping[float, str]:
        if self.labels is not None:
            return self.labels
        if self.log:
            powers = range(int(np.floor(np.log10(self.low))), int(np.log10(self.high)) + 1)
            for multiples in ((1, 2, 5), (1, 3), (1,)):
                values = [
                    m * 10.0**p
                    for p in powers
                    for m in multiples
                    if -1e-9 <= self.position(m * 10.0**p) <= 1.000001
                ]
                if len(values) <= most:
                    break
        else:
            step = _round_step((self.high - self.low) / (most - 0.5))
            values = [
                step * i
                for i in range(
                    int(np.ceil(self.low / step - 1e-9)), int(np.floor(self.high / step + 1e-9)) + 1
                )
            ]
        return {v: (f"{100 * v:.4g}%" if self.percent else f"{v:.6g}").replace("-", "−") for v in values}


def _round_step(at_least: float) -> float:
    power = 10.0 ** np.floor(np.log10(at_least))
    return next(m * power for m in (1, 2, 5, 10) if m * power >= at_least * (1 - 1e-9))


@dataclass(frozen=True)
class Mark:
    """A "line" (NaN breaks it), an "area" between `y` and `upper`, "dots", "rings" or a "text"."""

    kind: str
    style: Style
    x: Array
    y: Array
    upper: Array | None = None
    name: str = ""


@dataclass
class Chart:
    """`message` is written across the plot, to say why something is absent."""

    title: str
    x: Axis
    y: Axis
    span: tuple[int, int] = (1, 1)
    message: str = ""
    message_low: bool = False
    marks: list[Mark] = field(default_factory=list)

    def _add(self, kind: str, style: Style, *columns: Any, name: str = "") -> None:
        x, y, *upper = table = np.empty((len(columns), np.broadcast(*columns).size))
        for row, column in zip(table, columns):
            row[:] = column
        self.marks.append(Mark(kind, style, x, y, upper[0] if upper else None, name or style.label))

    def line(self, x: Any, y: Any, style: Style, *, name: str = "") -> None:
        """`name` stands for the mark in saved data, where it has no label in the legend."""
        self._add("line", style, x, y, name=name)

    def dots(
        self, x: Any, y: Any, style: Style, *, size: float = 9, hollow: bool = False, name: str = ""
    ) -> None:
        self._add("rings" if hollow else "dots", replace(style, width=size), x, y, name=name)

    def text(self, x: float, y: float, style: Style) -> None:
        """The style's label, written at a point."""
        self._add("text", style, x, y)

    def area(
        self, x: Any, lower: Any, upper: Any, style: Style, *, opacity: float = 0.2, name: str = ""
    ) -> None:
        self._add("area", replace(style, opacity=opacity), x, lower, upper, name=name)

    def band(self, x: Any, lower: Any, upper: Any, style: Style, *, fill: bool = False) -> None:
        """An interval at each x, drawn by its two edges."""
        if fill:
            self.area(x, lower, upper, style.named(""), opacity=0.16, name=style.label)
        gap = [np.nan]
        self.line(np.concatenate([x, gap, x]), np.concatenate([lower, gap, upper]), replace(style, width=2))

    def estimate(self, x: Any, y: Any, std_error: Any, style: Style) -> None:
        """A Monte Carlo result, shaded two standard errors either side."""
        name = f"{style.label}, ±2 standard errors"
        self.area(x, y - 2 * std_error, y + 2 * std_error, style.named(""), opacity=0.13, name=name)
        self.line(x, y, style)

    def segments(self, x1: Any, y1: Any, x2: Any, y2: Any, style: Style) -> None:
        x1, y1, x2, y2, gap = np.broadcast_arrays(*map(np.atleast_1d, (x1, y1, x2, y2, np.nan)))
        self.line(np.column_stack([x1, x2, gap]).ravel(), np.column_stack([y1, y2, gap]).ravel(), style)

    def level(self, y: float, style: Style = GUIDE) -> None:
        self.line([self.x.low, self.x.high], y, style)

    def marker(self, x: float, style: Style = GUIDE) -> None:
        self.line(x, [self.y.low, self.y.high], style)

    def columns(
        self,
        lefts: Any,
        rights: Any,
        heights: Any,
        style: Style,
        *,
        opacity: float,
        base: float | None = None,
        name: str = "",
    ) -> None:
        """Rectangles that rise from `base`, by default the bottom of the plot."""
        base = self.y.low if base is None else base
        lefts, rights, heights, floor = np.broadcast_arrays(lefts, rights, heights, base)
        x, top = (
            np.column_stack([lefts, lefts, rights, rights]),
            np.column_stack([floor, heights, heights, floor]),
        )
        self.area(x.ravel(), base, top.ravel(), style, opacity=opacity, name=name)

    def histogram(self, values: Array, style: Style, *, bins: int = 40, density: bool = True) -> None:
        counts, edges = np.histogram(values[np.isfinite(values)], bins, (self.x.low, self.x.high))
        width = edges[1] - edges[0]
        heights = counts / (max(len(values), 1) * width) if density else counts
        self.columns(
            edges[:-1] + 0.04 * width,
            edges[1:] - 0.04 * width,
            heights,
            style,
            opacity=0.25 if density else 0.75,
            base=0,
            name="histogram",
        )

    def density(self, values: Array, style: Style, *, fill: bool = False) -> None:
        """A smoothed histogram, with Silverman's bandwidth."""
        values = values[np.isfinite(values)]
        if len(values) < 2:
            return
        counts, edges = np.histogram(values, 160, (self.x.low, self.x.high))
        x, step = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
        spread = min(values.std(), np.ptp(np.quantile(values, [0.25, 0.75])) / 1.34)
        kernel = np.exp(
            -0.5 * (np.arange(-79, 80) * step / max(1.06 * spread * len(values) ** -0.2, step)) ** 2
        )
        smooth = np.convolve(counts, kernel / kernel.sum(), "same") / (len(values) * step)
        if fill:
            self.area(x, 0, smooth, style.named(""), opacity=0.1, name=style.label)
        self.line(x, smooth, style)

    def box(self, x: float, values: Array, style: Style) -> None:
        """Quartiles as a box, with whiskers to the 5% and 95% points."""
        low, q1, median, q3, high = np.quantile(values, [0.05, 0.25, 0.5, 0.75, 0.95])
        plain, left, right = replace(style, label="", dash="", width=1.8), x - 0.27, x + 0.27
        self.area([left, right], q1, q3, plain, opacity=0.35, name=f"{style.label}, quartiles")
        self.segments(x, [low, q3], x, [q1, high], plain)
        self.line([left, right], median, replace(plain, width=3.5), name=f"{style.label}, median")


def legend(charts: Sequence[Chart]) -> list[Mark]:
    """One mark for each label, in order of appearance."""
    found: dict[str, Mark] = {}
    for mark in (mark for chart in charts for mark in chart.marks):
        if mark.style.label and mark.kind != "text":
            found.setdefault(mark.style.label, mark)
    return list(found.values())
