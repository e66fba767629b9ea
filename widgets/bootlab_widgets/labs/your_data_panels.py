"""What the "Your data" lab shows beside the bands: the series, a preview, and one series' intervals."""

from typing import Any

import numpy as np

import bootlab as bl
from bootlab_widgets import analysis as shared
from bootlab_widgets.analysis import Analysis, shorten
from bootlab_widgets.charts import Axis, Chart
from bootlab_widgets.frame import percent
from bootlab_widgets.theme import BLUE, GREY, Style


def data_charts(data: Any, fit: Any, shock: int, room: int) -> list[Chart]:
    """As many as there is room for: the shocked series' residuals, then the series."""
    var, dated = shared.reduced_form(fit), data.index.dtype.kind == "M"
    time = (data.index.year + data.index.day_of_year / 366).to_numpy() if dated else np.arange(len(data))
    time = time if np.ptp(time) > 0 else np.arange(len(time))
    shown = [(f"Residuals of {shorten(var.names[shock])}", var.residuals[:, shock], BLUE)]
    shown += [(shorten(name), column, GREY) for name, column in zip(var.names, var.data.T)]
    if room == len(var.names) == 3:
        shown = shown[1:]
    charts = []
    for title, values, color in shown[:room]:
        chart = Chart(
            title, Axis("year" if dated else "row", time[0], time[-1]), Axis.around("value", values)
        )
        chart.line(time[-len(values) :], values, Style("", color, width=1.2), name=title)
        charts.append(chart)
    return charts


def preview(data: Any) -> tuple[str, list[list[str]]]:
    ends = data.iloc[[0, 1, -2, -1]]
    rows = [
        [str(label)[:10], *(f"{value:.6g}" for value in values)]
        for label, values in zip(ends.index, ends.to_numpy())
    ]
    return f"The {len(data):,} rows in use", [["", *map(shorten, data)], *rows[:2], ["…"], *rows[2:]]


def single_series_tables(analysis: Analysis, ar: Any) -> list[Any]:
    options: dict[str, Any] = {"n_resamples": analysis.n_resamples, "rng": analysis.seed}
    slopes = bl.bootstrap(ar, bl.Wild(), std_errors="robust", **options).coefs.interval(
        analysis.level, method="symmetric_t"
    )
    intervals = [("AR slopes, wild bootstrap-t", [f"lag {i + 1}" for i in range(ar.lags)], [slopes])]
    if len(ar.residuals) >= 50:
        boot = bl.bootstrap(bl.fit_garch(ar.residuals, mean="zero"), bl.GarchResidual(), **options)
        found = [
            draws.interval(analysis.level, method="symmetric_t") for draws in (boot.params, boot.persistence)
        ]
        intervals.append(("GARCH of the residuals, residual bootstrap-t", ["ω", "α", "β", "α + β"], found))
    tables = []
    for title, labels, bands in intervals:
        numbers = np.vstack(
            [np.column_stack([np.ravel(part) for part in (b.estimate, b.lower, b.upper)]) for b in bands]
        )
        rows = [[label, *(f"{value:.3g}" for value in values)] for label, values in zip(labels, numbers)]
        tables.append((f"{title}, {percent(analysis.level)}", [["", "estimate", "lower", "upper"], *rows]))
    return tables
