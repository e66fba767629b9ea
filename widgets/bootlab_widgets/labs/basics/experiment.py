"""Three small experiments: a stormy series, a bootstrap interval, and a shock in a VAR."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

import bootlab as bl
from bootlab_widgets.labs.common.design import Stream

if TYPE_CHECKING:
    from bootlab.models.var import VarFit
    from bootlab.studies.tally import Tally

DATES, MOST_PERSISTENCE = 600, 0.99
SLOPE, ROWS, N_SAMPLES = 0.4, 150, 100


class Settings(NamedTuple):
    part: str
    alpha: float
    beta: float
    draws: int
    tail: float
    periods: int
    spillover: float
    seed: int

    @property
    def garch(self) -> bl.Garch:
        return bl.Garch(self.alpha, min(self.beta, round(MOST_PERSISTENCE - self.alpha, 10)))


class Storms(NamedTuple):
    settings: Settings
    garch: bl.Garch
    shocks: np.ndarray


class Bootstrapped(NamedTuple):
    """One sample's fit, its latest resample at each stage, every resample's slope, and other samples'."""

    settings: Settings
    fit: "VarFit"
    drawn: np.ndarray
    rebuilt: np.ndarray
    slopes: np.ndarray
    tally: "Tally"


class Shock(NamedTuple):
    settings: Settings
    responses: np.ndarray


Results = Storms | Bootstrapped | Shock


def experiment(settings: Settings, stream: Stream = bl.stream_study) -> Iterator[Results]:
    if settings.part == "storms":
        yield Storms(settings, settings.garch, settings.garch.simulate(DATES, rng=settings.seed))
    elif settings.part == "shock":
        process = bl.VarProcess([[[0.6, 0], [settings.spillover, 0.5]]])
        yield Shock(settings, process.irf(max(settings.periods, 2))[:, :, 0])
    else:
        yield from bootstrap_a_slope(settings, stream)


def bootstrap_a_slope(settings: Settings, stream: Stream) -> Iterator[Bootstrapped]:
    process, draws, seed = bl.VarProcess([SLOPE]), settings.draws, settings.seed
    fit = bl.fit_var(process.simulate(ROWS + 1, rng=seed))
    slopes = bl.bootstrap(fit, bl.IID(), n_resamples=draws, rng=seed).coefs.replicates.ravel()

    # The latest resample again, by hand. The same seed draws the same dates.
    drawn = bl.resample(fit.residuals, bl.IID(), n_resamples=draws, rng=seed)[-1, :, 0]
    rebuilt = [fit.data[0, 0]]
    for residual in drawn:
        rebuilt.append(fit.intercept.item() + fit.coefs.item() * rebuilt[-1] + residual)

    target = bl.Target("coefs", level=1 - 2 * max(settings.tail, 0.005))
    study = bl.CoverageStudy(process, ROWS, {"iid": bl.IID()}, target, record=True)
    for tally in stream(study, N_SAMPLES, rng=seed, chunk_size=20):
        yield Bootstrapped(settings, fit, drawn, np.array(rebuilt), slopes, tally)


def report(results: Results) -> None:
    if isinstance(results, Storms):
        print("persistence", results.garch.persistence, "\n", bl.fit_garch(results.shocks))
    elif isinstance(results, Shock):
        print("responses of y₁ and y₂, by horizon\n", results.responses)
    else:
        print("estimate", results.fit.coefs.item())
        print("spread", results.slopes.std())
        print("coverage", results.tally["iid"].coverage.item())
