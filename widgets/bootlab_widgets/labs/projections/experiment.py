"""An AR(1)'s response to a unit shock, by iterating the fitted model and by local projections."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

import bootlab as bl
from bootlab_widgets.labs.common.design import Stream, capped_garch

if TYPE_CHECKING:
    from bootlab.studies.tally import Tally

N_TRIALS, N_RESAMPLES, HORIZON, DELAY = 300, 99, 18, 6


class Settings(NamedTuple):
    root: float
    echo: float
    persistence: float
    sample_size: int
    unit_root: bool
    alpha: float
    seed: int


class Results(NamedTuple):
    """One `sample` and its `bands`, and each band's coverage and width over many samples."""

    settings: Settings
    sample: np.ndarray
    truth: np.ndarray
    bands: dict[str, bl.Interval]
    tally: "Tally | None" = None


def experiment(settings: Settings, stream: Stream = bl.stream_study) -> Iterator[Results]:
    garch = capped_garch(settings.persistence, settings.alpha)
    process = bl.designs.echo(settings.root, settings.echo, garch, delay=DELAY)
    target = bl.Target(horizon=HORIZON, options={"normalization": "A"})
    methods = {
        "var": bl.Method("recommended", unit_root=settings.unit_root),
        "projection": bl.Method("projections"),
    }

    sample = process.simulate(settings.sample_size + 1, rng=settings.seed)
    fit = bl.fit_var(sample, lags=1)
    bands = {
        name: method.interval(method(fit, n_resamples=N_RESAMPLES, rng=settings.seed), target)
        for name, method in methods.items()
    }
    results = Results(settings, sample[1:, 0], target.of(process)[:, 0, 0], bands)
    yield results

    study = bl.CoverageStudy(process, settings.sample_size, methods, target, n_resamples=N_RESAMPLES)
    for tally in stream(study, N_TRIALS, rng=settings.seed):
        yield results._replace(tally=tally)


def report(results: Results) -> None:
    assert results.tally is not None
    for name in results.bands:
        coverage = results.tally[name].coverage[:, 0, 0]
        print(f"{name}_at_the_echo", coverage[DELAY])
        print(f"{name}_late", coverage[HORIZON])
