"""Cholesky responses of Brüggemann, Jentsch and Trenkler's VAR(2): bands and their coverage."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

import bootlab as bl
from bootlab_widgets.labs.common.design import Stream, capped_garch, capped_length, make_method, normalization

if TYPE_CHECKING:
    from bootlab.studies.tally import Tally

N_TRIALS, HORIZON = 500, 10
# Theory knows the limit of these methods' coverage, which for a valid one is that of the true variance.
LIMITS = {
    **{name: name for name in ("iid", "wild", "fixed_wild", "rademacher", "pairwise")},
    **dict.fromkeys(("moving_block", "circular_block", "stationary_block", "delta"), "true"),
}


class Settings(NamedTuple):
    persistence: float
    block_length: int
    sample_size: int
    unit_shocks: bool
    alpha: float
    interval: str
    schemes: tuple[str, ...]
    seed: int


class Results(NamedTuple):
    """One sample's `bands`, and each method's coverage in the `limits` and over many samples."""

    settings: Settings
    garch: bl.Garch
    truth: np.ndarray
    estimate: np.ndarray
    bands: dict[str, bl.Interval]
    limits: dict[str, np.ndarray]
    tally: "Tally | None" = None


def experiment(settings: Settings, stream: Stream = bl.stream_study) -> Iterator[Results]:
    garch, n = capped_garch(settings.persistence, settings.alpha), settings.sample_size
    process, scaling = bl.designs.bjt(garch), normalization(settings.unit_shocks)
    target = bl.Target(horizon=HORIZON, method=settings.interval, options={"normalization": scaling})
    length = capped_length(settings.block_length, n)
    methods = {name: bl.Method.of(make_method(name, length)) for name in settings.schemes}

    fit = bl.fit_var(process.simulate(n + 2, rng=settings.seed), lags=2)
    bands = {
        name: method.interval(method(fit, n_resamples=59, rng=settings.seed), target)
        for name, method in methods.items()
    }
    limits = {}
    if bl.theory.fourth_moment_margin(garch) > 0:  # otherwise there is no limit
        known = {name: LIMITS[name] for name in methods if name in LIMITS}
        found = bl.theory.asymptotic_coverage(process, HORIZON, list(known.values()), normalization=scaling)
        limits = dict(zip(known, found))
    results = Results(settings, garch, target.of(process), target.of(fit), bands, limits)
    yield results

    study = bl.CoverageStudy(process, n, methods, target, n_resamples=99)
    for tally in stream(study, N_TRIALS, rng=settings.seed):
        yield results._replace(tally=tally)


def report(results: Results) -> None:
    assert results.tally is not None
    for name in results.settings.schemes:
        print(name, *results.tally[name].coverage[:, 1, 1])  # y₂ to shock 2, by horizon
