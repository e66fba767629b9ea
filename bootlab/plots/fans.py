"""A fan chart: a series, and after it the ranges that its next values should fall into."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from bootlab._base import Array
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.series import time_axis
from bootlab.plots.style import BLUE, INK, Style

if TYPE_CHECKING:
    import pandas as pd

OBSERVED, FORECAST = Style("observed", INK, width=1.4), Style("forecast", BLUE, width=2)


def fan_chart(
    title: str, past: Array, point: Array, ranges: Mapping[float, Array], dates: "pd.Index | None"
) -> Chart:
    """`ranges` has a (2, horizon) array for each level. `dates` are those of the past and then the future."""
    n, horizon = len(past), len(point)
    x, axis = time_axis(n + horizon, dates)
    if dates is None:
        x, axis = x - n, Axis("steps from today", 1 - n, horizon, whole=True)
    # Half a step on either side gives a single step a width, and shows where the fan begins.
    half = (x[n] - x[n - 1]) / 2 if horizon == 1 else 0
    chart = Chart(title, replace(axis, high=x[-1] + 2 * half), Axis("value"), span=(2, 1))
    ahead = x[n:] + np.array([-half, half]) if half else x[n:]
    for depth, (level, (lower, upper)) in enumerate(sorted(ranges.items(), reverse=True)):
        style = Style(f"{100 * level:g}% interval", BLUE)
        chart.area(ahead, lower, upper, style, opacity=min(0.2 + 0.15 * depth, 0.6))
    chart.line(x[:n], past, OBSERVED)
    chart.line(ahead, point, FORECAST)
    return chart
