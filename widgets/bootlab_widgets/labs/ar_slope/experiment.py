"""Gonçalves and Kilian's experiment: symmetric percentile-t intervals for the slope of an AR(1)."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

import bootlab as bl
from bootlab_widgets.labs.common.design import Stream, capped_garch, capped_length, first_chunk, make_scheme

if TYPE_CHECKING:
    from bootlab.studies.tally import Tally

N_TRIALS = 1000
FIXED_MODELS = {
    "egarch": bl.Egarch(),
    "agarch": bl.Agarch(),
    "gjr": bl.Gjr(),
    "sv": bl.StochasticVolatility(),
}


class Settings(NamedTuple):
    model: str
    persistence: float
    alpha: float
    sample_size: int
    std_errors: str
    slope: float
    stacked: str
    schemes: tuple[str, ...]
    block_length: int
    seed: int

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([self.stacked, *self.schemes]))

    @property
    def volatility(self) -> Any:
        innovations = bl.StudentT(5) if self.model == "garch_t" else bl.Normal()
        return FIXED_MODELS.get(self.model) or capped_garch(
            self.persistence, self.alpha, innovations=innovations
        )

    def errors_of(self, name: str) -> str:
        """The paper studentises its iid bootstrap with classical errors, and the others with robust ones."""
        if self.std_errors != "paper":
            return self.std_errors
        return "classical" if name == "iid" else "robust"


class Sample(NamedTuple):
    """One of the simulated samples, and each scheme's errors in the slope over its resamples."""

    number: int
    series: np.ndarray
    errors: dict[str, np.ndarray]


class Results(NamedTuple):
    settings: Settings
    study: bl.CoverageStudy
    first: Sample
    tally: "Tally"


def experiment(settings: Settings, stream: Stream = bl.stream_study) -> Iterator[Results]:
    n, process = settings.sample_size, bl.VarProcess([settings.slope], volatility=settings.volatility)
    length = capped_length(settings.block_length, n)
    methods = {
        name: bl.Method(make_scheme(name, length), std_errors=settings.errors_of(name))
        for name in settings.names
    }
    methods["normal"] = bl.Method(std_errors=settings.errors_of("normal"))
    study = bl.CoverageStudy(process, n, methods, bl.Target("coefs", method="symmetric_t"), record=True)
    first = one_sample(settings, study, 1)
    for tally in stream(study, N_TRIALS, rng=settings.seed, chunk_size=first_chunk(12, 2.5 + n / 80)):
        yield Results(settings, study, first, tally)


def one_sample(settings: Settings, study: bl.CoverageStudy, number: int) -> Sample:
    fit, errors = bl.fit_var(study.sample(number - 1, rng=settings.seed), lags=1), {}
    for name in settings.names:
        boot = bl.bootstrap(fit, study.methods[name].scheme, n_resamples=199, rng=settings.seed)
        errors[name] = boot.coefs.replicates.ravel() - fit.coefs.item()
    return Sample(number, fit.data[:, 0], errors)


def report(results: Results) -> None:
    for name in results.study.methods:
        print(name, results.tally[name].coverage.item())
