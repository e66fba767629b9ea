"""The pictures that are drawn for single steps of the tour."""

import numpy as np

from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.style import PURPLE, TRUTH
from bootlab.schemes.registry import scheme_style
from bootlab_widgets.labs.ar_slope.picture import STACKED
from bootlab_widgets.labs.common.charts import stack_intervals
from bootlab_widgets.labs.common.step_charts import coverages
from bootlab_widgets.picture.frame import Frame

SKETCHED = (-0.4, -0.2, 0, 0.2, 0.4)


def coverage_bars(frame: Frame) -> Frame:
    settings = frame.result.settings

    def label(name: str) -> str:
        errors = settings.errors_of(name)
        is_crowded = len(settings.names) > 2  # three long names do not fit on a phone
        return name if is_crowded and errors == "robust" else f"{name}, {errors}"

    shares = {scheme_style(name).named(label(name)): frame.facts[name] for name in settings.names}
    stack = Chart(
        f"The intervals of {STACKED} samples", Axis("slope"), Axis("sample", 0, STACKED + 1, whole=True)
    )
    lower, _, upper = frame.result.tally[settings.stacked, "bounds"][:STACKED, :, 0, 0, 0].T
    stack_intervals(stack, lower, upper, settings.slope, PURPLE)
    return Frame([stack, coverages("Coverage of 90% intervals", shares)], "")


def spread_of_slopes(frame: Frame) -> Frame:
    results = frame.result
    errors = results.tally["normal", "bounds"][:, 1, 0, 0, 0] - results.settings.slope
    chart = Chart("How far the slope strays", Axis("error in the slope", -0.7, 0.7), Axis("density", 0))
    chart.density(results.first.errors["iid"], scheme_style("iid").named("iid resamples"))
    chart.density(errors, TRUTH.named("real samples"))
    truth = chart.marks[-1]
    return Frame([chart], "", facts={"true_density": np.interp(SKETCHED, truth.x, truth.y)})
