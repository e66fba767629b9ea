"""One stormy series: its bootstrap variances, the coverage of intervals for its variance, and bands."""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

import bootlab as bl
from bootlab_widgets.labs.common.design import (
    Stream,
    capped_garch,
    capped_length,
    first_chunk,
    lengths_to_try,
    make_scheme,
    normalization,
)

if TYPE_CHECKING:
    from bootlab.models.var import VarFit
    from bootlab.studies.tally import Tally

N_TRIALS, HORIZON = 3000, 12


class Settings(NamedTuple):
    persistence: float
    block_length: int
    sample_size: int
    real_data: bool
    alpha: float
    unit_shocks: bool
    seed: int


class Responses(NamedTuple):
    """Real data have no `truth`."""

    rows: int
    bands: dict[str, bl.Interval]
    truth: np.ndarray | None


class Results(NamedTuple):
    """`variances[scheme]` is its estimate of T × Var(σ̂²) from the shocks, at each of the `lengths`."""

    settings: Settings
    garch: bl.Garch
    shocks: np.ndarray
    lengths: list[int]
    variances: dict[str, np.ndarray]
    responses: Responses
    tally: "Tally"


def experiment(settings: Settings, stream: Stream = bl.stream_study) -> Iterator[Results]:
    garch, n = capped_garch(settings.persistence, settings.alpha), settings.sample_size
    length = capped_length(settings.block_length, n)
    shocks, lengths = garch.simulate(n, rng=settings.seed), lengths_to_try(length, n)
    variances = bl.theory.bootstrap_variances(shocks, lengths)
    responses = bootstrap_responses(settings, bl.designs.bjt(garch))

    study = bl.studies.VarianceStudy(garch, n, length, n_resamples=199)
    chunk_size = first_chunk(11, 0.35 + n / 12_000 + n / length / 300)
    for tally in stream(study, N_TRIALS, rng=settings.seed, chunk_size=chunk_size):
        yield Results(settings, garch, shocks, lengths, variances, responses, tally)


def bootstrap_responses(settings: Settings, process: bl.VarProcess) -> Responses:
    scaling = normalization(settings.unit_shocks)
    if settings.real_data:
        fit, truth = quarterly_fit(), None
    else:
        fit = bl.fit_var(process.simulate(settings.sample_size + 2, rng=settings.seed), lags=2)
        truth = process.irf(HORIZON, normalization=scaling)
    length, bands = capped_length(settings.block_length, len(fit.residuals)), {}
    for name in ("moving_block", "wild", "iid"):
        boot = bl.bootstrap(fit, make_scheme(name, length), n_resamples=99, rng=settings.seed)
        bands[name] = boot.irf(HORIZON, normalization=scaling).interval(0.90, method="hall")
    return Responses(len(fit.residuals), bands, truth)


@cache
def quarterly_fit() -> "VarFit":
    return bl.fit_var(bl.load_data("us_quarterly"), lags=4)


def report(results: Results) -> None:
    print("truth", bl.theory.true_variance(results.garch, len(results.shocks)))
    print("block lengths", results.lengths, "say", results.variances["moving_block"])
    for method in ("normal", "bootstrap"):
        print(method, bl.studies.t_coverage(results.tally, 0.90, method=method)[0])
    print(results.responses.bands["moving_block"])
