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
ASPECT = 1.75


def coloured_cloud(frame: Frame) -> Frame:
    """Alone it is wider than in the lab, and its right angles must still look right."""
    cloud = frame.charts[0]
    reach = 1.05 * cloud.y.include[1]
    x, y = Axis("first residual", -ASPECT * reach, ASPECT * reach), Axis("second residual", -reach, reach)
    return Frame([replace(cloud, title="Each date's two residuals, rescaled", x=x, y=y)], "")


def plain_cloud(frame: Frame) -> Frame:
    """Before the colours and the ovals mean anything."""
    (cloud,), grey = coloured_cloud(frame).charts, Style("", GREY, width=5, opacity=0.45)
    dots = [replace(mark, style=grey, name="a date") for mark in cloud.marks if mark.kind == "dots"]
    return Frame([replace(cloud, marks=[*dots, *(mark for mark in cloud.marks if mark.drags)])], "")


def likelihood_alone(frame: Frame) -> Frame:
    losses = frame.result.losses
    x, y = Axis("angle", -48, 48, whole=True), Axis("log-likelihood, less the best", high=5, include=[-10])
    chart = Chart("The log-likelihood of each angle", x, y)
    chart.line(ANGLES, losses, Style("", BLUE, width=3), name="log-likelihood")
    return Frame([chart], "", facts={"losses": np.interp(SKETCHED, ANGLES, losses)})


def coverage_bars(frame: Frame) -> Frame:
    models = {"B": Style("one standard deviation", BLUE), "A": Style("one unit", GREY)}
    shares = {style: frame.facts.get(f"{model}_model", np.nan) for model, style in models.items()}
    return Frame([coverages("Coverage on impact, by the size of the shock", shares)], "")
