"""The pictures that are drawn for single steps of the tour."""

from dataclasses import replace

import numpy as np

from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.style import GREY, INK, TRUTH, Style
from bootlab.schemes.registry import scheme_style
from bootlab_widgets.labs.common.step_charts import series_chart
from bootlab_widgets.labs.resampling.experiment import MOST_AVERAGED, squares_autocorrelation
from bootlab_widgets.labs.resampling.picture import DATA, LAGS
from bootlab_widgets.picture.frame import Frame

N_BLOCKS = 8


def series_and_resample(frame: Frame) -> Frame:
    results, y = frame.result, Axis("shock", group="series")
    style = scheme_style(results.settings.scheme)
    charts = [
        series_chart("The series", results.series, y, DATA),
        series_chart(f"One resample: {style.label}", results.latest.values, y, style),
    ]
    return Frame(charts, "")


def numbered_blocks(frame: Frame) -> Frame:
    length = len(frame.result.series) // N_BLOCKS
    series = frame.result.series[: N_BLOCKS * length]
    series = series / np.sqrt(np.mean(series**2))
    y, starts = (
        Axis("shock", -1.05 * abs(series).max(), 1.3 * abs(series).max()),
        length * np.arange(N_BLOCKS),
    )
    sample = series_chart("The series in eight blocks, with variance 1", series, y, DATA)
    yours = Chart("Your resample", sample.x, y, span=(2, 1))
    for chart in (sample, yours):
        chart.stripes(starts[::2], starts[1::2], Style("", GREY), opacity=0.13)
    for number, start in enumerate(starts, start=1):
        sample.text(start + length / 2, 0.92, Style(str(number), INK), across="y")
    pieces = series.reshape(N_BLOCKS, length)
    variances = (pieces**2).mean(axis=1)
    facts = {"pieces": pieces, "calmest": variances.min(), "stormiest": variances.max()}
    return Frame([sample, yours], "", facts=facts)


def resampled_variances(frame: Frame) -> Frame:
    """The lab's histogram, on an axis that stays put, and with plainer names."""
    (bars, *others), style = frame.charts[-1].marks, scheme_style(frame.result.settings.scheme)
    named = [replace(bars, style=bars.style.named(f"{style.label} resamples"))]
    named += [
        replace(mark, style=TRUTH.named("real samples"), name="real samples")
        for mark in others
        if mark.kind == "line"
    ]
    x = Axis("a resample's variance, less that of the series", -0.5, 0.5)
    chart = Chart("How the variance varies", x, Axis("number of resamples", 0, whole=True), marks=named)
    return Frame([*series_and_resample(frame).charts, chart], "")


def share_kept(frame: Frame) -> Frame:
    settings, series, lags = frame.result.settings, frame.result.series, np.arange(1, LAGS + 1)
    resamples = settings.resample(series, settings.draws)[-MOST_AVERAGED:]
    chart = Chart("How squared shocks correlate", Axis("lag", 1, LAGS, whole=True), Axis("autocorrelation"))
    chart.stripes(1, 5, Style("lags 1 to 5", GREY), opacity=0.12)
    chart.level(0)
    chart.line(lags, squares_autocorrelation(series, LAGS), Style("the series", GREY))
    average = np.mean([squares_autocorrelation(each, LAGS) for each in resamples], axis=0)
    chart.line(lags, average, scheme_style(settings.scheme).named("the average resample"))
    return Frame([chart], "", facts={"share_kept": frame.facts["kept"] / frame.facts["memory"]})
