"""What the "Your data" lab shows beside the bands: the series, a preview, and one series' intervals."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

import bootlab as bl
from bootlab.identification.registry import Fit
from bootlab.plots.axis import Axis, as_dates, as_years
from bootlab.plots.chart import Chart
from bootlab.plots.labels import short_names
from bootlab.plots.style import BLUE, GREY, INK, Style
from bootlab.studies.audit.result import Audit, coverage_charts
from bootlab_widgets.picture.frame import percent

FEWEST_ROWS = 10


def audit_charts(audit: Audit, level: float, shown: Sequence[str]) -> list[Chart]:
    """One for each world. They open with the schemes whose bands are `shown`, and the best."""
    charts = coverage_charts(audit, level)
    for chart in charts:
        chart.folded = set(audit.schemes) - {*shown, audit.best}
    return charts


def data_charts(whole: Any, data: Any, fit: Fit, shock: int) -> list[Chart]:
    """Each series with the period in use picked out, the shocked one first; then its residuals."""
    dated = data.index.dtype.kind == "M"
    every, used = (as_years(part.index) if dated else np.arange(1, len(part) + 1) for part in (whole, data))
    ends = np.concatenate([every, used])
    x = Axis(
        "date" if dated else "row",
        ends.min(),
        ends.max(),
        dated=dated,
        whole=not dated,
    )
    residuals = fit.var.residuals[:, shock]

    def chart_of(name: str) -> Chart:
        chart = Chart(name, x, Axis("value"))
        if dated:
            chart.brushes, chart.hint = "period", "drag to choose a period"
        if len(whole) > len(data):
            chart.stripes(used[0], used[-1], Style("period in use", BLUE), opacity=0.1)
        return chart

    charts, short = [], short_names(fit.names)
    for name in dict.fromkeys([fit.names[shock], *fit.names]):
        chart = chart_of(short[name])
        if len(whole) > len(data):
            chart.line(
                every, whole[name], Style("", GREY, width=1, opacity=0.6), name=f"{short[name]}, all dates"
            )
        chart.line(used, data[name], Style("", INK, width=1.2, opacity=0.75), name=short[name])
        charts.append(chart)
    chart = chart_of(f"Residuals of {charts[0].title}")
    chart.line(used[-len(residuals) :], residuals, Style("", BLUE, width=1.2), name=chart.title)
    return [*charts, chart]


def period_between(dates: Any, first: float, last: float) -> tuple[str, str]:
    """The start and end for a sweep between two years with fractions. An end of the data is left open."""
    low, high = as_dates([first, last])
    inside = dates[(dates >= low) & (dates <= high)]
    if len(inside) < FEWEST_ROWS:
        raise bl.InputError(
            f"that period has only {len(inside)} rows, so it is unchanged; drag across a longer one"
        )
    form = "%Y-%m" if dates.to_period("M").is_unique else "%Y-%m-%d"
    edge = max(2, len(dates) // 100)  # a hand cannot hit the very first date
    return (
        inside[0].strftime(form) if inside[0] > dates[edge] else "",
        inside[-1].strftime(form) if inside[-1] < dates[-1 - edge] else "",
    )


def preview(data: Any) -> tuple[str, list[list[str]]]:
    ends = data.iloc[[0, 1, -2, -1]]
    rows = [
        [str(label).removesuffix(" 00:00:00"), *(f"{value:.6g}".replace("nan", "") for value in values)]
        for label, values in zip(ends.index, ends.to_numpy())
    ]
    return f"The {len(data):,} rows in use", [["", *short_names(data).values()], *rows[:2], ["…"], *rows[2:]]


def single_series_tables(found: Mapping[str, bl.Interval]) -> list[tuple[str, list[list[str]]]]:
    tables = []
    if slopes := found.get("slopes"):
        lags = [f"lag {i + 1}" for i in range(slopes.estimate.size)]
        tables.append(_table("AR slopes, wild bootstrap-t", lags, [slopes]))
    if "garch" in found:
        title = "GARCH of the residuals, residual bootstrap-t"
        tables.append(_table(title, ["ω", "α", "β", "α + β"], [found["garch"], found["persistence"]]))
    return tables


def _table(title: str, labels: list[str], intervals: list[bl.Interval]) -> tuple[str, list[list[str]]]:
    numbers = np.hstack([np.reshape([each.estimate, each.lower, each.upper], (3, -1)) for each in intervals])
    rows = [[label, *(f"{value:.3g}" for value in values)] for label, values in zip(labels, numbers.T)]
    return f"{title}, {percent(intervals[0].level)}", [["", "estimate", "lower", "upper"], *rows]
