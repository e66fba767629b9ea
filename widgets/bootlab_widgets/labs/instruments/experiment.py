"""y₂'s response to a shock that raises y₁ by one, found by an instrument of chosen strength."""

from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

import bootlab as bl
from bootlab_widgets.labs.common.design import Stream, capped_garch, capped_length, make_scheme

if TYPE_CHECKING:
    from bootlab.models.var import VarFit
    from bootlab.studies.tally import Tally

N_TRIALS, N_RESAMPLES, N_PATHS, HORIZON = 500, 99, 12, 4
STRENGTHS = (0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1.0)
SETS = "anderson_rubin"


class Settings(NamedTuple):
    strength: float
    persistence: float
    block_length: int
    sample_size: int
    alpha: float
    schemes: tuple[str, ...]
    seed: int


class Sweep(NamedTuple):
    """The block band and the Anderson-Rubin set on impact, at each of the `STRENGTHS`."""

    bands: list[bl.Interval]
    sets: list[bl.Interval]


class Results(NamedTuple):
    """`pairs` are y₂'s residuals beside the instrument. `sums` add up their products in resamples."""

    settings: Settings
    svar: Any
    truth: np.ndarray
    bands: dict[str, bl.Interval]
    pairs: np.ndarray
    sums: dict[str, np.ndarray]
    sweep: Sweep
    tally: "Tally | None" = None


def experiment(settings: Settings, stream: Stream = bl.stream_study) -> Iterator[Results]:
    garch, n, seed = capped_garch(settings.persistence, settings.alpha), settings.sample_size, settings.seed
    length = capped_length(settings.block_length, n)
    schemes = {
        name: make_scheme("moving_block" if name == SETS else name, length) for name in settings.schemes
    }
    targets = {
        kind: bl.Target(horizon=HORIZON, method=kind, options={"normalization": "A"})
        for kind in ("percentile", SETS)
    }
    study = bl.CoverageStudy(
        bl.designs.instrumented(garch),
        n,
        schemes,
        targets,
        n_resamples=N_RESAMPLES,
        identification=bl.studies.Instrument(settings.strength),
    )

    var, shock, noise = one_sample(garch, n, seed)
    instrument = settings.strength * shock + noise
    svar = bl.identify_proxy(var, instrument)
    pairs, bands, sums = np.column_stack([var.residuals[:, 1], instrument - instrument.mean()]), {}, {}
    for name, scheme in schemes.items():
        bands[name] = targets[kind_of(name)].interval(
            bl.bootstrap(svar, scheme, n_resamples=N_RESAMPLES, rng=seed)
        )
        if name != SETS or len(schemes) == 1:
            sums[name] = bl.resample(pairs, scheme, n_resamples=N_PATHS, rng=seed).prod(axis=2).cumsum(axis=1)
    sweep = by_strength(garch, n, length, seed)
    results = Results(settings, svar, study.truths[SETS][:, 1, 0], bands, pairs, sums, sweep)
    yield results

    for tally in stream(study, N_TRIALS, rng=seed):
        yield results._replace(tally=tally)


def kind_of(name: str) -> str:
    return SETS if name == SETS else "percentile"


def one_sample(garch: bl.Garch, n: int, seed: int) -> tuple["VarFit", np.ndarray, np.ndarray]:
    """Its fit, and the shock and the noise from which an instrument of any strength is made."""
    process = bl.designs.instrumented(garch)
    data = process.simulate(n + 1, rng=seed)
    return bl.fit_var(data), process.shocks_in(data)[:, 0], bl.Garch().simulate(n, rng=seed + 2**32)


@lru_cache(8)  # it stays the same while the strength is dragged
def by_strength(garch: bl.Garch, n: int, length: int, seed: int) -> Sweep:
    (var, shock, noise), sweep = one_sample(garch, n, seed), Sweep([], [])
    for strength in STRENGTHS:
        svar = bl.identify_proxy(var, strength * shock + noise)
        boot = bl.bootstrap(svar, bl.MovingBlock(length), n_resamples=N_RESAMPLES, rng=seed)
        sweep.bands.append(boot.irf(0, normalization="A").interval(method="percentile"))
        sweep.sets.append(boot.irf(0, normalization="A").interval(method=SETS))
    return sweep


def report(results: Results) -> None:
    assert results.tally is not None
    print("f", results.svar.first_stage.f)
    for name in results.settings.schemes:
        print(name, *results.tally[name, kind_of(name)].coverage[:, 1, 0])  # by horizon
