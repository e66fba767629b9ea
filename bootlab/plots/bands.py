"""How intervals and draws are pictured: paths as a grid of bands, and anything else element by element."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from bootlab._base import Array, Axes, labelled
from bootlab.errors import InputError
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.labels import Scale, short_names
from bootlab.plots.style import BLUE, DOTTED, ESTIMATE, GREY, LEAST_SQUARES, SOLID, TRUTH, Style

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_PANELS, PATHS_SHOWN = 144, 40


@runtime_checkable
class Band(Protocol):
    """The arrays of an interval. An unbounded one may exclude the values between the two of `gap`."""

    @property
    def estimate(self) -> Array: ...
    @property
    def lower(self) -> Array: ...
    @property
    def upper(self) -> Array: ...
    @property
    def gap(self) -> tuple[Array, Array] | None: ...
    @property
    def axes(self) -> Axes: ...
    @property
    def level(self) -> float: ...
    @property
    def inner(self) -> Sequence["Band"]: ...
    @property
    def least_squares(self) -> Array | None: ...
    @property
    def scale(self) -> Scale | None: ...


Bands = Sequence[tuple[Style, Band]]


def band_chart(
    bands: Bands, element: tuple[int, ...], truth: Array | None = None, estimate: Style = ESTIMATE
) -> Chart:
    """Bands along the first axis, such as the horizon, for one element of the other axes."""
    first = bands[0][1]
    at: tuple[Any, ...] = (slice(None), *element)
    along, steps = next(iter(_axes(first).items()))
    x, (title, quantity) = np.asarray(steps, float), _headings(first, element)
    chart = Chart(title, Axis(along, x[0], max(x[-1], x[0] + 1), whole=not (x % 1).any()), Axis(quantity))
    chart.level(0)
    for style, band in bands:
        if band.gap is None:
            chart.band(x, band.lower[at], band.upper[at], style, fill=band is first)
        else:
            chart.unbounded(x, band.gap[0][at], band.gap[1][at], np.isinf(band.upper[at]), style)
    for depth, inner in enumerate(band for band in first.inner[::-1] if band.gap is None):
        shade = _inner_style(bands[0][0], first, inner)
        chart.area(x, inner.lower[at], inner.upper[at], shade, opacity=min(0.28 + 0.1 * depth, 0.6))
    shown = [first.estimate] + ([] if first.least_squares is None else [first.least_squares])
    for style, band in bands[1:]:  # such as projections, which have an estimate of their own
        if not any(np.allclose(band.estimate, other, rtol=1e-6, atol=0) for other in shown):
            chart.line(x, band.estimate[at], replace(style, label=f"{style.label}, estimate", dash=DOTTED))
            shown.append(band.estimate)
    if first.least_squares is not None:
        chart.line(x, first.least_squares[at], LEAST_SQUARES)
    chart.line(x, first.estimate[at], estimate)
    if truth is not None:
        chart.line(x, truth[at], TRUTH)
    if len(x) == 1:  # a line through one point would not show
        for style, band in (pair for pair in bands if pair[1].gap is None):
            chart.dots(x[0], [band.lower[at][0], band.upper[at][0]], style)
    return chart


def _headings(band: Band, element: tuple[int, ...]) -> tuple[str, str]:
    """A panel's title, and that of its vertical axis."""
    _, *others = _axes(band).items()
    names = {axis: str(labels[i]) for (axis, labels), i in zip(others, element)}
    short = short_names(str(label) for _, labels in others for label in labels)
    if list(names) != ["response", "shock"]:
        return ", ".join(f"{axis} {short[name]}" for axis, name in names.items()), "value"
    title = f"{short[names['response']]} to {short[names['shock']]} shock"
    summed = band.scale is not None and names["response"] in band.scale.cumulated
    return title, "cumulative response" if summed else "response"


def _inner_style(style: Style, outer: Band, inner: Band) -> Style:
    wide, narrow = (f"{100 * band.level:g}%" for band in (outer, inner))
    return style.named(
        style.label.replace(wide, narrow) if wide in style.label else f"{style.label}, {narrow}"
    )


def _told_apart(style: Style, band: Band, first: Band) -> Style:
    """The caption speaks of the first band's shock, so another band names its own if that differs."""
    if band.scale is None or band.scale == first.scale:
        return style
    return style.named(f"{style.label}: {band.scale.in_words(band.axes['response'])}")


def _caption(band: Band) -> str:
    words = band.scale.in_words(band.axes["response"]) if band.scale else ""
    return words[:1].upper() + words[1:]


def interval_charts(bands: Bands, truth: ArrayLike | None = None) -> tuple[list[Chart], int]:
    """The charts of some intervals of one shape, and how many go in a row."""
    shape = np.shape(bands[0][1].estimate)
    for style, band in bands:
        if not isinstance(band, Band) or np.shape(band.estimate) != shape:
            raise InputError(
                f"{style.label!r} is not an interval of shape {shape}; lay over bands of one statistic"
            )
    if truth is not None and np.shape(truth) != shape:
        raise InputError(
            f"the truth has shape {np.shape(truth)}; give one value an element, in shape {shape}"
        )
    truth = None if truth is None else np.asarray(truth, float)
    bands = [(_told_apart(style, band, bands[0][1]), band) for style, band in bands]
    if not _is_path(bands[0][1]):
        return [_whisker_chart(bands, truth)], 2
    estimate = ESTIMATE if truth is not None else replace(ESTIMATE, dash=SOLID)  # the truth is solid
    return [band_chart(bands, element, truth, estimate) for element in _panels(shape[1:])], _columns(
        shape[1:]
    )


def interval_figure(bands: Bands, truth: ArrayLike | None = None) -> "Figure":
    from bootlab.plots.figure import draw

    return draw(*interval_charts(bands, truth), caption=_caption(bands[0][1]))


def draws_figure(replicates: Array, band: Band, label: str) -> "Figure":
    """Some replicated paths behind their band, or a histogram of each element."""
    from bootlab.plots.figure import draw

    style, shape = Style(label, BLUE), np.shape(band.estimate)
    if _is_path(band):
        charts, columns = interval_charts([(style, band)])
        x, faint = np.asarray(next(iter(_axes(band).values())), float), Style("replicates", GREY, "", 1, 0.35)
        for chart, element in zip(charts, _panels(shape[1:])):
            paths = np.moveaxis(replicates[:PATHS_SHOWN], (0, 1), (-2, -1))[element]
            steps = np.broadcast_to(x, paths.shape)
            chart.segments(steps[:, :-1], paths[:, :-1], steps[:, 1:], paths[:, 1:], faint)
            chart.marks.insert(0, chart.marks.pop())
        return draw(charts, columns, caption=_caption(band))
    charts = []
    for element, name in zip(_panels(shape), _element_names(band)):
        values = np.moveaxis(replicates, 0, -1)[element]
        chart = Chart(name, Axis("value"), Axis("density", 0))
        chart.histogram(
            values, np.histogram_bin_edges(values[np.isfinite(values)], 30), Style("replicates", GREY)
        )
        chart.marker(band.estimate[element], ESTIMATE)
        for edge in (band.lower, band.upper):
            chart.marker(edge[element], style)
        charts.append(chart)
    return draw(charts, _columns(shape), caption=_caption(band))


def _whisker_chart(bands: Bands, truth: Array | None) -> Chart:
    names = _element_names(bands[0][1])[::-1]
    rows = np.arange(len(_panels(np.shape(bands[0][1].estimate))))[::-1]
    chart = Chart("", Axis("value"), Axis.of_names("", names), span=(2, 1 + len(rows) // 14))
    for shift, (style, band) in zip(np.linspace(0.3, -0.3, len(bands) + 2)[1:], bands):
        chart.segments(np.ravel(band.lower), rows + shift, np.ravel(band.upper), rows + shift, style)
        for inner in band.inner:
            thick = replace(_inner_style(style, band, inner), width=7)
            chart.segments(np.ravel(inner.lower), rows + shift, np.ravel(inner.upper), rows + shift, thick)
        if band.least_squares is not None:
            chart.dots(np.ravel(band.least_squares), rows + shift, LEAST_SQUARES, size=7, hollow=True)
        chart.dots(np.ravel(band.estimate), rows + shift, ESTIMATE, size=7)
    if truth is not None:
        chart.dots(truth.ravel(), rows, TRUTH, size=11, hollow=True)
    return chart


def _axes(band: Band) -> Axes:
    return labelled(band.axes, np.shape(band.estimate))


def _is_path(band: Band) -> bool:
    along, steps = next(iter(_axes(band).items()), ("", ()))
    if along in ("horizon", "frequency", "lag"):
        return len(steps) > 2
    return along == "axis0" and len(steps) > 12


def _element_names(band: Band) -> list[str]:
    axes = _axes(band)
    if len(axes) == 1 and not isinstance(next(iter(axes.values())), range):
        labels = [str(label) for label in next(iter(axes.values()))]
        return list(map(short_names(labels).__getitem__, labels))
    short = short_names((str(label) for labels in axes.values() for label in labels), 14)
    return [
        ", ".join(f"{name} {short[str(label)]}" for name, label in zip(axes, labels))
        for labels in itertools.product(*axes.values())
    ]


def _panels(shape: tuple[int, ...]) -> list[tuple[int, ...]]:
    if not 0 < np.prod(shape) <= MOST_PANELS:
        raise InputError(
            f"a figure shows 1 to {MOST_PANELS} elements, not {np.prod(shape)}; plot a part of to_frame()"
        )
    return list(np.ndindex(shape))


def _columns(shape: tuple[int, ...]) -> int:
    if len(shape) > 1 and shape[-1] == 1:  # the responses to one shock
        return 2 if shape[0] == 4 else min(shape[0], 3)
    return shape[-1] if len(shape) > 1 else 4
