"""The pictures that are drawn for single steps of the tour."""

from dataclasses import replace

import numpy as np

import bootlab as bl
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.style import BLUE, DASHED, GREY, INK, Style
from bootlab_widgets.labs.common.step_charts import series_chart
from bootlab_widgets.picture.frame import Frame

DATES, FEW = 300, 8
SKETCHED = (2, 4, 6, 9)


def calm_and_stormy(frame: Frame) -> Frame:
    """The storms are added to the calm, on one axis. The lab's own keep the average variance at 1 instead."""
    settings, y = frame.result.settings, Axis("shock", group="shocks")
    calm = bl.Garch().simulate(DATES, rng=settings.seed)
    stormy = bl.Garch(settings.alpha, 0, omega=1).simulate(DATES, rng=settings.seed)
    titles = "Steady shocks: α = 0", f"The same random draws with α = {settings.alpha:g}"
    charts = [
        series_chart(title, each, y, Style("shock", INK)) for title, each in zip(titles, (calm, stormy))
    ]
    return Frame(charts, "")


def half_gone(frame: Frame) -> Frame:
    chart = replace(frame.charts[1], y=Axis("variance", 0, include=[2.3]), marks=list(frame.charts[1].marks))
    chart.level((1 + chart.marks[0].y.max()) / 2, Style("half of the extra variance", BLUE, DASHED))
    return Frame([chart], "")


def few_residuals(frame: Frame) -> Frame:
    residuals = frame.result.fit.residuals[:FEW, 0]
    residuals, places = residuals - residuals.mean(), np.arange(1, FEW + 1)
    labels, reach = {place: str(place) for place in range(1, FEW + 1)}, 1.15 * np.abs(residuals).max()
    y = Axis("residual", -reach, reach)
    sample = Chart(
        "Eight residuals, with mean 0", Axis("number", 0.5, FEW + 0.5, labels=labels, whole=True), y
    )
    yours = Chart("Your resample", Axis("draw", 0.5, FEW + 0.5, labels=labels, whole=True), y)
    sample.bars(places - 0.2, places + 0.2, residuals, Style("", GREY), opacity=0.8, name="residual")
    for chart in (sample, yours):
        chart.span = (2, 1)
        chart.level(0)
    return Frame([sample, yours], "", facts={"pieces": residuals[:, None]})


def share_left(frame: Frame) -> Frame:
    return Frame([], "", facts={"level": 1 - 2 * frame.facts["tail"]})


def later_responses(frame: Frame) -> Frame:
    responses = frame.result.responses[:, 1]
    return Frame([], "", facts={"later": responses[list(SKETCHED)]} if len(responses) > SKETCHED[-1] else {})
