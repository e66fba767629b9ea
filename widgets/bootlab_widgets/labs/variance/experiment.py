"""Each scheme's estimate of T × Var(σ̂²), across block length, persistence and sample size."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

import bootlab as bl
from bootlab_widgets.labs.common.design import (
    Stream,
    capped_garch,
    capped_length,
    first_chunk,
    grown_length,
    lengths_to_try,
)

if TYPE_CHECKING:
    from bootlab.studies.tally import Tally

N_TRIALS = 300
SWEPT_PERSISTENCES = (0.0, 0.8, 0.9, 0.95, 0.98, 0.99, 0.995)
SWEPT_SIZES = (100, 200, 500, 1000, 2000, 5000)


class Settings(NamedTuple):
    persistence: float
    block_length: int
    sample_size: int
    multiplier: str
    alpha: float
    seed: int


class Design(NamedTuple):
    garch: bl.Garch
    n: int
    length: int


class Results(NamedTuple):
    """`tally[scheme]` has a row for each sample, and a column for each design of the sweeps in turn."""

    settings: Settings
    chosen: Design
    sweeps: list[list[Design]]
    study: bl.studies.VarianceSweep
    tally: "Tally"


def experiment(settings: Settings, stream: Stream = bl.stream_study) -> Iterator[Results]:
    garch, n = capped_garch(settings.persistence, settings.alpha), settings.sample_size
    length = capped_length(settings.block_length, n)
    persistences = sorted({*SWEPT_PERSISTENCES, settings.persistence})
    sweeps = [
        [Design(garch, n, each) for each in lengths_to_try(length, n)],
        [Design(capped_garch(each, settings.alpha), n, length) for each in persistences],
        [Design(garch, each, grown_length(length, n, each)) for each in sorted({n, *SWEPT_SIZES})],
    ]
    designs = [design for sweep in sweeps for design in sweep]
    study = bl.studies.VarianceSweep(designs, multiplier=settings.multiplier)
    for tally in stream(study, N_TRIALS, rng=settings.seed, chunk_size=first_chunk(10, 4.5 + n / 500)):
        yield Results(settings, Design(garch, n, length), sweeps, study, tally)


def report(results: Results) -> None:
    print("truth", bl.theory.true_variance(results.chosen.garch, results.chosen.n))
    column = results.sweeps[0].index(results.chosen)
    for scheme in ("pairwise", "wild", "moving_block", "block_wild"):
        print(scheme, np.median(results.tally[scheme][:, column]))
