"""Many marks as one bqplot `Lines`, since a redraw costs a message for each bqplot mark that changes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import bqplot
import numpy as np
import traitlets

from bootlab.plots.axis import Axis
from bootlab.plots.chart import DOTS, FILLED, Mark

HOLE_COLOR, RING_WIDTH = "var(--paper)", 2.4
POINTS_ACROSS = 1500  # for the whole picture's width, which has about a thousand pixels


def thinned(mark: Mark, x: Axis, width: float) -> Mark:
    """Of a series with more points than pixels, the lowest and highest in each sliver of the view."""
    most = round(POINTS_ACROSS * width / (1 if mark.kind == "line" else 3))
    if mark.kind not in ("line", "area") or len(mark.x) <= most or not (np.diff(mark.x) > 0).all():
        return mark
    first, last = np.searchsorted(mark.x, [x.low, x.high])
    inside = np.arange(max(first - 1, 0), min(last + 1, len(mark.x)))
    size = -(-2 * len(inside) // most)
    slivers = np.pad(inside, (0, -len(inside) % size), mode="edge").reshape(-1, size)
    top, rows = mark.y if mark.upper is None else mark.upper, np.arange(len(slivers))
    extremes = slivers[rows, mark.y[slivers].argmin(axis=1)], slivers[rows, top[slivers].argmax(axis=1)]
    kept = np.unique(np.concatenate([inside[[0, -1]], *extremes]))
    return replace(mark, x=mark.x[kept], y=mark.y[kept], upper=None if mark.upper is None else top[kept])


def with_holes(marks: Sequence[Mark]) -> list[Mark]:
    """A ring is a dot with a smaller one in the page's colour on top."""
    drawn = []
    for mark in marks:
        drawn.append(mark)
        if mark.kind == "rings":
            hole = replace(mark.style, color=HOLE_COLOR, width=mark.style.width - 2 * RING_WIDTH)
            drawn.append(replace(mark, style=hole, name=""))
    return drawn


class Curves(bqplot.Lines):
    """Each mark is one curve. A dot is a curve of no length with round ends."""

    # ipywidgets' own check refuses CSS's currentColor, which lets ink follow the page's theme.
    colors: Any = traitlets.List().tag(sync=True)

    def __init__(self, scales: Mapping[str, bqplot.Scale]) -> None:
        super().__init__(scales=dict(scales), fill="inside", preserve_domain={"x": True, "y": True})
        self._sent: dict[str, object] = {}

    def show(self, marks: Sequence[Mark]) -> None:
        outlines = [mark.outline() for mark in marks]
        # Rows are padded in front, as bqplot expects a curve to end on a point and squeezes a lone one.
        points = np.full((2, len(marks), 1 + max((len(x) for x, _ in outlines), default=0)), np.nan)
        for row, (x, y) in enumerate(outlines):
            points[:, row, points.shape[2] - len(x) :] = x, y
        points[:, ~np.isfinite(points).all(axis=0)] = np.nan
        with self.hold_sync():
            self.colors = [mark.style.color for mark in marks]
            self.opacities = [mark.style.opacity for mark in marks]
            for side, values in zip("xy", points):
                # NaN never equals itself, so bqplot would send the same points again.
                if (content := (values.shape, values.tobytes())) != self._sent.get(side):
                    self._sent[side] = content
                    setattr(self, side, values if marks else [])


def stroke_css(mark: Mark) -> str:
    """A `Lines` has one dash and width for all its curves, but a style sheet can give each its own."""
    if mark.kind in FILLED:
        return "stroke:none!important"
    dash = " ".join(f"{float(length) / 14:.2f}em" for length in mark.style.dash.split()) or "none"
    stroke = f"stroke-width:{mark.style.width / 14:.3f}em!important;stroke-dasharray:{dash}!important"
    return f"fill:none!important;{stroke};stroke-linecap:{'round' if mark.kind in DOTS else 'butt'}"
