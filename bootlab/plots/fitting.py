"""Fitting axes to marks, and placing marks on axes so that nothing leaves them unmarked."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bootlab._base import Array
from bootlab.plots.axis import Axis, plain
from bootlab.plots.chart import Chart, Mark

# Limits are kept while the marks fill this share of them, so that axes do not twitch.
FULL_ENOUGH = 0.62
# On a log axis, what lies this far below the largest value gets an arrow instead of room.
LOG_DEPTH = 1e-6
# Arrows' distance from the edge and from each other, as shares of an axis.
INSET, ARROW_GAP = 0.045, 0.06


def fitted(charts: Sequence[Chart], before: Sequence[Chart] = (), *, hold: bool = False) -> list[Chart]:
    """The charts with every limit filled in.

    An axis keeps the limits that it had in `before` if they still suit it, and always with `hold`.
    """
    axes: dict[tuple[int, str], Axis] = {}
    for side in ("x", "y"):
        groups: dict[str | int, list[int]] = {}
        for i, chart in enumerate(charts):
            groups.setdefault(getattr(chart, side).group or i, []).append(i)
        for members in groups.values():
            first = members[0]
            same = first < len(before) and before[first].title == charts[first].title
            old = getattr(before[first], side) if same else None
            limits = _limits([charts[i] for i in members], side, old, hold)
            axes |= {(i, side): getattr(charts[i], side).between(*limits) for i in members}
    return [replace(chart, x=axes[i, "x"], y=axes[i, "y"]) for i, chart in enumerate(charts)]


def _limits(charts: Sequence[Chart], side: str, old: Axis | None, hold: bool) -> tuple[float, float]:
    axis: Axis = getattr(charts[0], side)
    if not math.isnan(axis.low + axis.high):
        return axis.low, axis.high
    if old is not None and not _is_a_fit_of(old, axis):
        old = None
    if old is not None and hold:
        return old.low, old.high
    values = np.concatenate(
        [axis.include, *(_values(mark, side) for chart in charts for mark in chart.marks)]
    )
    values = values[np.isfinite(values)]
    if axis.log:
        values = values[values > LOG_DEPTH * values.max(initial=0)]
    least, most = (values.min(), values.max()) if values.size else (1, 1)
    room = _headroom(charts) if side == "y" else 0
    most = most * (most / least) ** room if axis.log else most + room * (most - least)
    new = axis.around(least, most)
    if old is None or least < old.low or most > old.high:
        return new.low, new.high
    kept = old if np.ptp(old.position([new.low, new.high])) >= FULL_ENOUGH else new
    return kept.low, kept.high


def _headroom(charts: Sequence[Chart]) -> float:
    """Room above the marks for a message or a handle's knob, as a share of their range."""
    if any(chart.message and not chart.message_low for chart in charts):
        return 0.45
    return 0.13 if any(mark.drags and mark.across for chart in charts for mark in chart.marks) else 0


def _is_a_fit_of(old: Axis, axis: Axis) -> bool:
    given = [(was, now) for was, now in ((old.low, axis.low), (old.high, axis.high)) if not math.isnan(now)]
    return (old.title, old.log) == (axis.title, axis.log) and all(was == now for was, now in given)


def _values(mark: Mark, side: str) -> Array:
    if mark.guide or mark.across == side:
        return np.empty(0)
    if side == "x":
        return mark.x
    return mark.y if mark.upper is None else np.concatenate([mark.y, mark.upper])


def placed(chart: Chart, *, zoomed: bool = False) -> list[Mark]:
    """The marks of a fitted chart, all in its own units, then an arrow for each that leaves the plot.

    A reader who has `zoomed` in expects lines to run off at the sides, so only the top and bottom get any.
    """
    marks = [_in_units(mark, chart) for mark in chart.marks]
    return [*marks, *_arrows(marks, chart, zoomed)]


def _in_units(mark: Mark, chart: Chart) -> Mark:
    if mark.across == "x":
        return replace(mark, x=chart.x.value_at(mark.x))
    if mark.across == "y":
        return replace(mark, y=chart.y.value_at(mark.y))
    if mark.kind == "area" and chart.y.log:  # shading down to zero runs off the bottom
        return replace(mark, y=np.where(mark.y <= 0, chart.y.low / 10, mark.y))
    return mark


def _arrows(marks: Sequence[Mark], chart: Chart, zoomed: bool) -> list[Mark]:
    arrows: dict[tuple[str, str], Mark] = {}
    spots: list[tuple[float, float]] = []
    for mark in (mark for mark in marks if not mark.guide):
        x = mark.x if mark.upper is None else np.tile(mark.x, 2)
        y = mark.y if mark.upper is None else np.concatenate([mark.y, mark.upper])
        if zoomed and mark.across != "x":
            x, y = x[~_outside(x, chart.x)], y[~_outside(x, chart.x)]
        if not (_outside(x, chart.x) | _outside(y, chart.y)).any():
            continue
        across, up = chart.x.position(x), chart.y.position(y)
        for sign, beyond in (("▲", up - 1), ("▼", -up), ("▶", across - 1), ("◀", -across)):
            key = mark.style.label or mark.name, sign
            if key in arrows or not (beyond > 1e-9).any():
                continue
            furthest, upright = np.nanargmax(beyond), sign in "▲▼"
            spot = np.clip(np.nan_to_num([across[furthest], up[furthest]], nan=0.5), INSET, 1 - INSET)
            if mark.across == "x":
                spot[0] = 0.5
            # Arrows that would cover each other line up along their edge.
            along = 0 if upright else 1
            shift = ARROW_GAP if spot[along] < 0.5 else -ARROW_GAP
            while any(math.dist(spot, other) < ARROW_GAP / 2 for other in spots):
                spot[along] += shift
            spots.append((spot[0], spot[1]))
            value = _reading(chart.y, y[furthest]) if upright else _reading(chart.x, x[furthest])
            name = f"{mark.name or 'a line'}: off the axis, reaching {value}"
            at = chart.x.value_at(spot[:1]), chart.y.value_at(spot[1:])
            arrows[key] = Mark("arrow", mark.style, *at, name=name, text=sign)
    return list(arrows.values())


def _outside(values: Array, axis: Axis) -> Array:
    return (values < axis.low) | (values > axis.high)


def _reading(axis: Axis, value: float) -> str:
    if math.isinf(value):
        return "infinity"
    return f"{plain(float(f'{100 * value:.3g}'))}%" if axis.percent else plain(float(f"{value:.3g}"))
