"""The pictures that are drawn for single steps of the tour."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

import bootlab as bl
from bootlab._base import Array
from bootlab.errors import collecting
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.style import BLUE, EDGEWORTH, GREY, INK, NORMAL, VERMILION, Style
from bootlab_widgets.labs.common.step_charts import coverages
from bootlab_widgets.labs.edgeworth.experiment import SWEPT_SIZES
from bootlab_widgets.labs.edgeworth.picture import NORMAL_POINT
from bootlab_widgets.picture.frame import Frame

SKETCHED = SWEPT_SIZES["mean"][2:]
N_FITS = 200


def beyond_the_normal_points(frame: Frame) -> Frame:
    shape = replace(frame.charts[0], y=Axis("density", 0, 0.5), marks=list(frame.charts[0].marks), folded=())
    shape.stripes([-6, NORMAL_POINT], [-NORMAL_POINT, 6], Style("beyond ±1.645", VERMILION), opacity=0.08)
    return Frame([shape], "")


def coverage_bars(frame: Frame) -> Frame:
    shares = {NORMAL: frame.facts["normal"], Style("bootstrap-t", BLUE): frame.facts.get("bootstrap", np.nan)}
    return Frame([coverages("Coverage of 90% intervals", shares)], "")


def shrinking_error(frame: Frame) -> Frame:
    """On a plain axis, where a simulated error may be zero."""
    results, sizes = frame.result, np.array(SWEPT_SIZES["mean"][1:])
    law = results.settings.garch.innovations
    predicted = [
        0.9 - bl.theory.Edgeworth.of_mean(n, law.skewness, law.kurtosis - 3).coverage(0.9) for n in sizes
    ]
    x = Axis("sample size", 17, 190, log=True, whole=True, labels={size: str(size) for size in sizes})
    chart = Chart("How far the coverage falls short of 90%", x, Axis("shortfall", -0.01, 0.1, percent=True))
    chart.level(0)
    chart.line(sizes[1:], predicted[1:], EDGEWORTH)
    for size in (size for size in sizes if size in results.tallies):
        coverage, error = bl.studies.t_coverage(results.tallies[size], 0.9, method="normal")
        style = Style("simulated" if size == sizes[0] else "", INK, width=1.5)
        name = "simulated" if size == sizes[0] else "simulated, larger samples"
        chart.segments(size, 0.9 - coverage - 2 * error, size, 0.9 - coverage + 2 * error, style, name=name)
        chart.dots(size, 0.9 - coverage, style, name=name)
    return Frame([chart], "", facts={"shortfalls": np.array(predicted[1:])})


def garch_estimates(frame: Frame) -> Frame:
    settings = frame.result.settings
    alphas, betas, on_boundary = _estimates(settings.garch, settings.sample_size, settings.seed).T
    chart = Chart(f"Estimates from {N_FITS} samples", Axis("α", -0.02, 0.6), Axis("β", -0.04, 1.04))
    chart.line([0.6, 0, 0, 0.6], [0, 0, 1, 0.4], Style("boundary", INK, width=1.2), guide=True)
    for flag, style in enumerate([Style("inside", GREY, opacity=0.6), Style("on a boundary", VERMILION)]):
        chart.dots(alphas[on_boundary == flag], betas[on_boundary == flag], style, size=7)
    chart.dots(settings.garch.alpha, settings.garch.beta, Style("truth", INK), size=16, hollow=True)
    return Frame([chart], "", facts={"on_boundary": on_boundary.mean()})


@lru_cache(4)
def _estimates(garch: bl.Garch, n: int, seed: int) -> Array:
    with collecting():  # each fit on a boundary would warn of it
        fits = [
            bl.fit_garch(sample, mean="zero")
            for sample in garch.simulate(N_FITS * n, rng=seed).reshape(-1, n)
        ]
    return np.array([[fit.params["alpha"], fit.params["beta"], fit.on_boundary] for fit in fits])
