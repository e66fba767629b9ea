"""Pictures of series by date: residuals, shocks, their volatility and what they did."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from bootlab._base import Array
from bootlab.data.frequencies import stamps
from bootlab.plots.axis import Axis, as_years
from bootlab.plots.chart import Chart
from bootlab.plots.labels import short_names, shorten
from bootlab.plots.style import BLUE, GREEN, GREY, INK, ORANGE, PINK, PURPLE, SKY, VERMILION, Style

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

FILLS = (BLUE, ORANGE, GREEN, PINK, SKY, VERMILION, PURPLE)
STORM = Style("", ORANGE)


def time_axis(n: int, dates: "pd.Index | None") -> tuple[Array, Axis]:
    """Where `n` observations go, at their dates or else counted from 1, and the axis for them."""
    if dates is None:
        return np.arange(1, n + 1), Axis("date", 0, n, whole=True)
    years = as_years(stamps(dates))
    return years, Axis("date", years[0], years[-1], dated=True)


def volatility_chart(
    title: str,
    series: Array,
    volatility: Array,
    style: Style,
    shade: Style = STORM,
    mean: float = 0,
    dates: "pd.Index | None" = None,
) -> Chart:
    """A series inside the band that its conditional standard deviation draws."""
    x, axis = time_axis(len(series), dates)
    chart = Chart(title, axis, Axis("value"))
    lower, upper = mean - 2 * volatility, mean + 2 * volatility
    chart.area(x, lower, upper, shade, opacity=0.3, name="±2 conditional standard deviations")
    chart.line(x, series, Style("", style.color, width=1), name=style.label)
    return chart


def series_figure(
    title: str, names: Sequence[str], series: Array, dates: "pd.Index | None", volatility: Array | None = None
) -> "Figure":
    """A panel for each column of residuals or shocks. `title` has a {} for its name."""
    from bootlab.plots.figure import draw

    (x, axis), charts = time_axis(len(series), dates), []
    for i, name in enumerate(names):
        heading = title.format(short_names(names)[name])
        if volatility is None:
            chart = Chart(heading, axis, Axis("value"))
            chart.level(0)
            chart.line(x, series[:, i], Style("", BLUE, width=1.2))
        else:
            heading += ", within ±2 standard deviations"
            chart = volatility_chart(heading, series[:, i], volatility[:, i], Style(name, BLUE), dates=dates)
        charts.append(replace(chart, span=(2, 1)))
    return draw(charts, 2)


def decomposition_figure(
    panels: Mapping[str, tuple[Array, Array]], shock_names: Sequence[str], dates: "pd.Index | None"
) -> "Figure":
    """For each variable, its (T, S) contributions stacked above and below zero, and their total."""
    from bootlab.plots.figure import draw

    charts, short = [], short_names([*panels, *shock_names])
    for name, (parts, total) in panels.items():
        x, axis = time_axis(len(total), dates)
        chart = Chart(f"What moved {short[name]}", axis, Axis("contribution"), span=(3, 1))
        for side in (np.maximum(parts, 0), np.minimum(parts, 0)):
            edges = np.column_stack([np.zeros(len(x)), side.cumsum(axis=1)])
            for j, shock in enumerate(shock_names):
                style = Style(f"{short[shock]} shock", FILLS[j % len(FILLS)])
                chart.area(x, edges[:, j], edges[:, j + 1], style, opacity=0.75 if j < len(FILLS) else 0.35)
        chart.line(x, total, Style("all shocks", INK, width=1.2))
        charts.append(chart)
    return draw(charts, 3)


def garch_figure(
    name: str,
    returns: Array,
    mean: float,
    volatility: Array,
    dates: "pd.Index | None",
    memory: Sequence[Array],
) -> "Figure":
    """`memory` holds the autocorrelations of the squares from lag 1, before and after standardising."""
    from bootlab.plots.figure import draw

    title = f"{shorten(name)}, within ±2 standard deviations"
    series = volatility_chart(title, returns, volatility, Style(name, BLUE), mean=mean, dates=dates)
    series.span = (2, 1)
    path = Chart("Conditional standard deviation", series.x, Axis("value", 0))
    path.line(time_axis(len(returns), dates)[0], volatility, Style("", BLUE, width=1.3))

    lags = np.arange(1, len(memory[0]) + 1)
    left = Chart("Autocorrelation of the squares", Axis("lag", 0, len(lags), whole=True), Axis("correlation"))
    left.level(0)
    left.line(lags, memory[0], Style("returns", GREY))
    left.line(lags, memory[1], Style("standardised", BLUE))
    return draw([series, path, left], 2)
