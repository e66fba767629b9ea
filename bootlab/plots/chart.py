"""What a chart is: two axes and a list of marks."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bootlab._base import Array
from bootlab.plots.axis import Axis
from bootlab.plots.style import GUIDE, Style

FILLED, DOTS, WRITTEN = ("area", "bars"), ("dots", "rings"), ("text", "arrow")
KNOB_HEIGHT = 0.94


@dataclass(frozen=True)
class Mark:
    """One thing drawn.

    Attributes
    ----------
    kind : a "line", which NaN breaks; a "band" or an "area" from `y` to `upper`, by its edges or filled;
        "segments"; "bars"; "dots"; "rings"; a "text"; or an "arrow" at the edge, for what lies beyond it
    name : what it is called on pointing at it and in saved data; by default its label
    across : "x" or "y", if that coordinate runs from 0 to 1 along the axis instead of holding values
    guide : it is no result, so the axes need not make room for it
    drags : the action that dragging it stands for in a lab
    side : a text is centred on its point (0), or stands to its left (-1) or right (1)
    """

    kind: str
    style: Style
    x: Array
    y: Array
    upper: Array | None = None
    name: str = ""
    across: str = ""
    guide: bool = False
    drags: str = ""
    text: str = ""
    side: int = 0

    def outline(self) -> tuple[Array, Array]:
        """The points that a pen joins to draw it, with NaN where the pen lifts."""
        if self.kind in DOTS:
            gaps = np.full(len(self.x), np.nan)
            return np.column_stack([gaps, self.x]).ravel(), np.column_stack([gaps, self.y]).ravel()
        if self.upper is None:
            return self.x, self.y
        if self.kind == "band":
            return np.concatenate([self.x, [np.nan], self.x]), np.concatenate([self.y, [np.nan], self.upper])
        known = np.isfinite(self.x + self.y + self.upper)
        x = self.x[known]
        return np.concatenate([x, x[::-1]]), np.concatenate([self.y[known], self.upper[known][::-1]])


@dataclass
class Chart:
    """One panel. The methods add marks, and pass further options on to `Mark`.

    Attributes
    ----------
    span : how many columns and rows of a picture it takes
    message : written across the plot, to say why something is absent
    folded : labels of marks that a lab shows only on request
    clicks, brushes : the actions that a click and a sweep along x stand for in a lab
    hint : what a lab says under the x axis to invite them
    pinnable : a pinned version of it can be read behind the current one
    """

    title: str
    x: Axis
    y: Axis
    span: tuple[int, int] = (1, 1)
    message: str = ""
    message_low: bool = False
    marks: list[Mark] = field(default_factory=list)
    folded: Collection[str] = ()
    clicks: str = ""
    brushes: str = ""
    hint: str = ""
    pinnable: bool = True

    def _add(self, kind: str, style: Style, *columns: ArrayLike, name: str = "", **options: Any) -> None:
        x, y, *upper = table = np.empty((len(columns), np.broadcast(*columns).size))
        for row, column in zip(table, columns):
            row[:] = column
        self.marks.append(
            Mark(kind, style, x, y, upper[0] if upper else None, name or style.label, **options)
        )

    def line(self, x: ArrayLike, y: ArrayLike, style: Style, **options: Any) -> None:
        self._add("line", style, x, y, **options)

    def dots(
        self,
        x: ArrayLike,
        y: ArrayLike,
        style: Style,
        *,
        size: float = 9,
        hollow: bool = False,
        **options: Any,
    ) -> None:
        self._add("rings" if hollow else "dots", replace(style, width=size, dash=""), x, y, **options)

    def text(self, x: float, y: float, style: Style, **options: Any) -> None:
        """The style's label, written at a point."""
        self._add("text", style.named(""), x, y, text=style.label, guide=True, **options)

    def area(
        self,
        x: ArrayLike,
        lower: ArrayLike,
        upper: ArrayLike,
        style: Style,
        *,
        opacity: float = 0.2,
        **options: Any,
    ) -> None:
        self._add("area", replace(style, opacity=opacity), x, lower, upper, **options)

    def band(
        self, x: ArrayLike, lower: ArrayLike, upper: ArrayLike, style: Style, *, fill: bool = False
    ) -> None:
        """An interval at each x, drawn by its two edges."""
        if fill:
            self.area(x, lower, upper, style, opacity=0.16)
        self._add("band", replace(style, width=2), x, lower, upper)

    def unbounded(self, x: Array, gap_from: Array, gap_to: Array, where: Array, style: Style) -> None:
        """A set that has no ends: shading from top to bottom `where` it is so, and the edges of any gap."""
        half, name = np.diff(x).min(initial=2) / 2, f"{style.label}, unbounded"
        lefts, rights = np.maximum(x - half, x[0])[where], np.minimum(x + half, max(x[-1], x[0] + 1))[where]
        self.stripes(lefts, rights, style, opacity=0.16, name=name)
        self.message, self.message_low = "Unbounded: the instrument is too weak", True
        if np.isfinite(gap_from).any():
            excluded = Style("excluded values", style.color, "2 5", 1.5)
            self._add("band", excluded, x, gap_from, gap_to, guide=True)

    def estimate(self, x: ArrayLike, y: Array, std_error: Array, style: Style) -> None:
        """A Monte Carlo result, shaded two standard errors either side."""
        name = f"{style.label}, ±2 standard errors"
        self.area(x, y - 2 * std_error, y + 2 * std_error, style, opacity=0.13, name=name, guide=True)
        self.line(x, y, style)

    def segments(
        self, x1: ArrayLike, y1: ArrayLike, x2: ArrayLike, y2: ArrayLike, style: Style, **options: Any
    ) -> None:
        x1, y1, x2, y2, gap = np.broadcast_arrays(*map(np.ravel, (x1, y1, x2, y2, np.nan)))
        x, y = np.column_stack([gap, x1, x2]).ravel(), np.column_stack([gap, y1, y2]).ravel()
        self._add("segments", style, x, y, **options)

    def level(self, y: float, style: Style = GUIDE, **options: Any) -> None:
        self.line([0, 1], y, style, across="x", **options)

    def marker(self, x: float, style: Style = GUIDE, **options: Any) -> None:
        self.line(x, [0, 1], style, across="y", **options)

    def handle(self, x: float, action: str, name: str) -> None:
        """A marker with a knob, which a lab lets the reader drag."""
        self.marker(x, replace(GUIDE, width=1.6), name=name, drags=action)
        self.dots(x, KNOB_HEIGHT, GUIDE, size=16, hollow=True, name=name, across="y", drags=action)

    def bars(
        self,
        lefts: ArrayLike,
        rights: ArrayLike,
        heights: ArrayLike,
        style: Style,
        *,
        opacity: float,
        **options: Any,
    ) -> None:
        """Rectangles that rise from zero."""
        lefts, rights, heights, floor = np.broadcast_arrays(*map(np.atleast_1d, (lefts, rights, heights, 0)))
        x = np.column_stack([lefts, lefts, rights, rights])
        y = np.column_stack([floor, heights, heights, floor])
        self._add("bars", replace(style, opacity=opacity), x.ravel(), y.ravel(), **options)

    def stripes(
        self, lefts: ArrayLike, rights: ArrayLike, style: Style, *, opacity: float, **options: Any
    ) -> None:
        """Stretches of x, shaded from the bottom of the plot to its top."""
        self.bars(lefts, rights, 1, style, opacity=opacity, across="y", **options)

    def histogram(self, values: Array, edges: Array, style: Style, *, density: bool = True) -> None:
        """Equal bins. Values outside them are counted, and marked at the furthest on each side."""
        values = values[np.isfinite(values)]
        counts, width = np.histogram(values, edges)[0], edges[1] - edges[0]
        heights = counts / (max(len(values), 1) * width) if density else counts
        lefts, rights = edges[:-1][counts > 0], edges[1:][counts > 0]
        opacity, name = 0.25 if density else 0.7, style.label or "histogram"
        self.bars(lefts, rights, heights[counts > 0], style, opacity=opacity, name=name)
        for outside in (values[values < edges[0]], values[values > edges[-1]]):
            if outside.size:
                furthest = outside[np.abs(outside - edges[0]).argmax()]
                self.dots(furthest, 0.06, style, name=f"{name}, the furthest of {outside.size}", across="y")

    def density(self, values: Array, style: Style, *, fill: bool = False) -> None:
        """A smoothed histogram with Silverman's bandwidth, out to where the values thin away."""
        values = values[np.isfinite(values)]
        if len(values) < 2 or not np.ptp(values):
            return
        low, lower_quartile, upper_quartile, high = np.quantile(values, [0.003, 0.25, 0.75, 0.997])
        spread = min(values.std(), (upper_quartile - lower_quartile) / 1.34) or values.std()
        bandwidth = 1.06 * spread * len(values) ** -0.2
        low = low - 2 * bandwidth if math.isnan(self.x.low) else self.x.low
        high = high + 2 * bandwidth if math.isnan(self.x.high) else self.x.high
        counts, edges = np.histogram(values, 90, (low, high))
        x, step = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
        kernel = np.exp(-0.5 * (np.arange(-44, 45) * step / max(bandwidth, step)) ** 2)
        smooth = np.convolve(counts, kernel / kernel.sum(), "same") / (len(values) * step)
        if fill:
            self.area(x, 0, smooth, style, opacity=0.1)
        self.line(x, smooth, style)

    def box(self, x: float, values: Array, style: Style) -> None:
        """Quartiles as a box, with whiskers to the 5% and 95% points."""
        low, q1, median, q3, high = np.quantile(values, [0.05, 0.25, 0.5, 0.75, 0.95])
        plain, sides = replace(style, dash="", width=1.8), [x - 0.27, x + 0.27]
        self.area(sides, q1, q3, plain, opacity=0.35, name=f"{style.label}, quartiles")
        self.segments(x, [low, q3], x, [q1, high], plain, name=f"{style.label}, whisker")
        self.line(sides, median, replace(plain, width=3.5), name=f"{style.label}, median")


def legend(charts: Sequence[Chart]) -> list[Mark]:
    """One mark for each label, in order of appearance. A line speaks for the shading around it."""
    found: dict[str, Mark] = {}
    for mark in (mark for chart in charts for mark in chart.marks if mark.style.label):
        held = found.setdefault(mark.style.label, mark)
        if held.kind in FILLED and mark.kind in ("line", "band"):
            found[mark.style.label] = mark
    return list(found.values())


def horizon_chart(title: str, horizon: int, y: Axis) -> Chart:
    return Chart(title, Axis("horizon", 0, max(horizon, 1), whole=True), y)


def grid_places(charts: Sequence[Chart], columns: int) -> list[tuple[int, int]]:
    """The row and column of each chart's top left cell: the first free one where it fits."""
    taken, places, cell = set[tuple[int, int]](), [], 0
    for chart in charts:
        across, down = min(chart.span[0], columns), chart.span[1]
        while True:
            row, column = divmod(cell, columns)
            cells = {(row + i, column + j) for i in range(down) for j in range(across)}
            if column + across <= columns and not cells & taken:
                break
            cell += 1
        taken |= cells
        places.append((row, column))
    return places
