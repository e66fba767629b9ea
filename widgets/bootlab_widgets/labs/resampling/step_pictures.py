"""The pictures that are drawn for single steps of the tour."""

import numpy as np

from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.style import GREY, INK, Style
from bootlab.schemes.registry import scheme_style
from bootlab_widgets.labs.common.step_charts import series_chart
from bootlab_widgets.labs.resampling.picture import DATA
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


def share_kept(frame: Frame) -> Frame:
    return Frame([], "", facts={"share_kept": frame.facts["kept"] / frame.facts["memory"]})
