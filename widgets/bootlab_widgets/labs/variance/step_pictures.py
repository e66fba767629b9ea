"""The pictures that are drawn for single steps of the tour."""

from functools import lru_cache

import numpy as np

import bootlab as bl
from bootlab._base import Array
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.style import GREY, ORANGE, TRUTH, Style
from bootlab.schemes.registry import scheme_style
from bootlab_widgets.labs.common.design import grown_length
from bootlab_widgets.labs.common.step_charts import compared
from bootlab_widgets.picture.frame import Frame

N_SAMPLES, N_LONG_SAMPLES = 300, 15
SKETCHED = (1, 10, 50, 250)
LONG_SIZES = (500, 2000, 10_000, 50_000, 200_000)
UNCERTAINTY = "uncertainty, T × Var(σ̂²)"


def estimated_variances(frame: Frame) -> Frame:
    (garch, n, _), seed = frame.result.chosen, frame.result.settings.seed
    x, y = Axis("estimated variance σ̂²", 0.4, 1.8), Axis("number of samples", 0, whole=True)
    chart = Chart(f"The estimates from {N_SAMPLES} samples", x, y)
    for style, model in (
        (Style("without storms", GREY), bl.Garch()),
        (Style("at your persistence", ORANGE), garch),
    ):
        estimates = np.mean(model.simulate(N_SAMPLES * n, rng=seed).reshape(-1, n) ** 2, axis=1)
        chart.histogram(estimates, np.linspace(x.low, x.high, 43), style, density=False)
    chart.marker(1, TRUTH.named("true variance"))
    return Frame([chart], "", facts={"calm_dates": 2 * n / frame.facts["truth"]})


def beside_the_truth(scheme: str, frame: Frame) -> Frame:
    truth, style = frame.facts["truth"], scheme_style(scheme)
    y = Axis(UNCERTAINTY, 0, max(1.15 * min(truth, 1000), 12))
    values = {Style("the truth", GREY): truth, style: frame.facts[scheme]}
    return Frame([compared("What the bootstrap says in a typical sample", y, values)], "")


def by_block_length(frame: Frame) -> Frame:
    lengths = [design.length for design in frame.result.sweeps[0]]
    medians = np.median(frame.result.tally["moving_block"][:, : len(lengths)], axis=0)
    x = Axis("block length", 0.85, 300, log=True, whole=True, labels={each: str(each) for each in SKETCHED})
    chart = Chart("What blocks say in a typical sample", x, Axis(UNCERTAINTY, 0))
    chart.level(frame.facts["truth"], TRUTH)
    chart.line(lengths, medians, scheme_style("moving_block"))
    facts = {
        "medians": np.interp(SKETCHED, lengths, medians),
        "peak": medians.max(),
        "peak_length": lengths[medians.argmax()],
    }
    return Frame([chart], "", facts=facts)


def in_long_samples(frame: Frame) -> Frame:
    """Far beyond the lab's sizes, since the wild bootstrap is the nearer by luck in any of those."""
    (garch, n, length), seed = frame.result.chosen, frame.result.settings.seed
    medians = _long_medians(garch, tuple(grown_length(length, n, size) for size in LONG_SIZES), seed)
    x = Axis("sample size T", 400, 250_000, log=True, whole=True)
    chart = Chart("What each bootstrap says in a typical sample", x, Axis(UNCERTAINTY, 0, include=[10]))
    chart.line(LONG_SIZES, [bl.theory.true_variance(garch, size) for size in LONG_SIZES], TRUTH)
    for name, values in medians.items():
        chart.line(LONG_SIZES, values, scheme_style(name))
    return Frame([chart], "", facts={f"{name}_in_the_end": values[-1] for name, values in medians.items()})


@lru_cache(4)
def _long_medians(garch: bl.Garch, lengths: tuple[int, ...], seed: int) -> dict[str, Array]:
    designs = [(garch, size, length) for size, length in zip(LONG_SIZES, lengths)]
    tally = bl.run_study(bl.studies.VarianceSweep(designs), N_LONG_SAMPLES, rng=seed)
    return {name: np.median(tally[name], axis=0) for name in ("pairwise", "wild", "moving_block")}
