"""The pictures that are drawn for single steps of the tour."""

import numpy as np

import bootlab as bl
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.style import GREY, INK, Style
from bootlab_widgets.labs.common.step_charts import series_chart
from bootlab_widgets.picture.frame import Frame

FEW = 8
SKETCHED = (2, 4, 6, 9)


def calm_and_stormy(frame: Frame) -> Frame:
    """One axis for both, or the storms would be shrunk to the size of the calm."""
    settings, garch, stormy = frame.result
    calm, y = bl.Garch().simulate(len(stormy), rng=settings.seed), Axis("shock", group="shocks")
    titles = "Steady shocks: α = 0", f"The same luck with α = {garch.alpha:g}"
    return Frame(
        [series_chart(title, each, y, Style("shock", INK)) for title, each in zip(titles, (calm, stormy))], ""
    )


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
