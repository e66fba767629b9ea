"""The pictures that are drawn for single steps of the tour."""

from dataclasses import replace

import numpy as np

from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.style import BLUE, GREY, Style
from bootlab_widgets.labs.common.step_charts import coverages
from bootlab_widgets.labs.identification.experiment import ANGLES
from bootlab_widgets.picture.frame import Frame

SKETCHED = (-40, -20, 0, 20, 40)


def plain_cloud(frame: Frame) -> Frame:
    """The lab's cloud and axes, before colours and ovals mean anything."""
    cloud, grey = frame.charts[0], Style("", GREY, width=5, opacity=0.45)
    dots = [replace(mark, style=grey, name="a date") for mark in cloud.marks if mark.kind == "dots"]
    axes = [mark for mark in cloud.marks if mark.drags]
    return Frame([replace(cloud, title="Each date's two residuals", marks=[*dots, *axes])], "")


def likelihood_alone(frame: Frame) -> Frame:
    losses = frame.result.losses
    x, y = Axis("angle", -48, 48, whole=True), Axis("score, less its best", high=5, include=[-10])
    chart = Chart("The score of each angle", x, y)
    chart.line(ANGLES, losses, Style("", BLUE, width=3), name="log-likelihood")
    return Frame([chart], "", facts={"losses": np.interp(SKETCHED, ANGLES, losses)})


def coverage_bars(frame: Frame) -> Frame:
    models = {"B": Style("one standard deviation", BLUE), "A": Style("one unit", GREY)}
    shares = {style: frame.facts.get(f"{model}_model", np.nan) for model, style in models.items()}
    return Frame([coverages("Coverage on impact, by the size of the shock", shares)], "")
