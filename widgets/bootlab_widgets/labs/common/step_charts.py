"""Simple charts for the steps of tours, where a lab's own panel shows more than the step's one claim."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from bootlab._base import Array
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.style import DASHED, INK, NOMINAL, Style
from bootlab_widgets.picture.frame import Share

PROMISE = replace(NOMINAL, label="the promise of 90%", dash=DASHED)


def compared(title: str, y: Axis, values: Mapping[Style, float], form: str = "{:.1f}") -> Chart:
    """A bar for each value, with its figure above it. A step withholds a bar by its style's label.

    Under the bar stands that label, up to any colon.
    """
    chart = Chart(title, Axis.of_names("", [style.label.partition(":")[0] for style in values]), y)
    height, half_width = y.high - y.low, min(0.3, 0.13 * len(values))
    for x, (style, value) in enumerate(values.items()):
        top, name = value + 2 * getattr(value, "error", 0), style.label
        chart.bars(x - half_width, x + half_width, value, style.named(""), opacity=0.7, name=name)
        if isinstance(value, Share):
            chart.segments(x, 2 * value - top, x, top, Style("", INK, width=1.5), name=name, guide=True)
        if np.isfinite(top):
            chart.text(
                x, max(top, y.low + 0.06 * height) + 0.035 * height, Style(form.format(value), INK), name=name
            )
    return chart


def coverages(title: str, shares: Mapping[Style, float]) -> Chart:
    y = Axis("share of samples covered", 0, 1.08, percent=True)
    chart = compared(title, y, shares, "{:.0%}")
    chart.level(0.9, PROMISE)
    return chart


def series_chart(title: str, values: Array, y: Axis, style: Style) -> Chart:
    chart = Chart(title, Axis("date", 0, len(values), whole=True), y, span=(2, 1))
    chart.line(np.arange(1, len(values) + 1), values, Style("", style.color, width=1.2), name=style.label)
    return chart
