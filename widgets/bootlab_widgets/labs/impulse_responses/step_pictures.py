"""The pictures that are drawn for single steps of the tour."""

import numpy as np

from bootlab.plots.axis import Axis
from bootlab.plots.chart import horizon_chart
from bootlab_widgets.labs.common.methods import method_style
from bootlab_widgets.labs.common.step_charts import PROMISE
from bootlab_widgets.labs.impulse_responses.experiment import HORIZON
from bootlab_widgets.picture.frame import Frame

SKETCHED = (0, 2, 5, 10)


def coverage_by_horizon(frame: Frame) -> Frame:
    """Without the lab's limits and noise floor, which a newcomer has not met."""
    tally, facts = frame.result.tally, {}
    chart = horizon_chart("How often the band covers", HORIZON, Axis("coverage", 0.2, 1.02, percent=True))
    chart.level(0.9, PROMISE)
    for name in frame.result.settings.schemes if tally is not None else ():
        coverage, error = tally[name].coverage[:, 1, 1], tally[name].std_error[:, 1, 1]
        chart.estimate(
            np.arange(HORIZON + 1),
            coverage,
            error,
            method_style(name).named(f"{method_style(name).label} coverage"),
        )
        facts["sketched"] = coverage[list(SKETCHED)]
    return Frame([chart], "", facts=facts)


def assumed_zero(frame: Frame) -> Frame:
    (band, *_) = frame.result.bands.values()
    return Frame([], "", facts={"impact_width": band.width[0, 0, 1], "next_width": band.width[1, 0, 1]})
