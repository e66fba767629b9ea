"""From the iid band to the recommended one, a part at a time, on the same samples."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

import bootlab as bl
from bootlab_widgets.labs.common.design import Stream, capped_garch

if TYPE_CHECKING:
    from bootlab.models.var import VarFit
    from bootlab.studies.tally import Tally

N_TRIALS, N_RESAMPLES, HORIZON = 400, 99, 8
# Each stage keeps the parts before it. Its second entry says whether degrees of freedom are corrected.
STAGES = {
    "iid": (bl.Method(bl.IID()), False),
    "garch": (bl.Method(bl.GarchResidual()), False),
    "freedom": (bl.Method(bl.GarchResidual()), True),
    "slopes": (bl.Method(bl.GarchResidual(), bias_correct=True), True),
    "sizes": (bl.Method("recommended"), True),
}


class Settings(NamedTuple):
    stage: str
    persistence: float
    sample_size: int
    lags: int
    earlier: bool
    alpha: float
    seed: int

    @property
    def stages(self) -> list[str]:
        """Those that are computed, the chosen one first."""
        before = list(STAGES)[: list(STAGES).index(self.stage)]
        return [self.stage, *(reversed(before) if self.earlier else ())]


class Results(NamedTuple):
    """One sample's `fit` and its `band` at the chosen stage, and each stage's coverage over many samples."""

    settings: Settings
    truth: np.ndarray
    fit: "VarFit"
    band: bl.Interval
    tallies: "dict[str, Tally]"


def experiment(settings: Settings, stream: Stream = bl.stream_study) -> Iterator[Results]:
    # One lag would do. The idle ones stand for those that a researcher adds to be safe.
    slopes = [np.array([[0.8, 0], [0.4, 0.5]])] + [np.zeros((2, 2))] * (settings.lags - 1)
    process = bl.VarProcess(slopes, volatility=capped_garch(settings.persistence, settings.alpha))
    target, n = bl.Target(horizon=HORIZON), settings.sample_size

    method, df_correction = STAGES[settings.stage]
    sample = process.simulate(n + settings.lags, rng=settings.seed)
    fit = bl.fit_var(sample, settings.lags, df_correction=df_correction)
    band = method.interval(method(fit, n_resamples=N_RESAMPLES, rng=settings.seed), target)
    results = Results(settings, target.of(process), fit, band, {})
    yield results

    for stage in settings.stages:
        method, df_correction = STAGES[stage]
        study = bl.CoverageStudy(
            process, n, {"band": method}, target, n_resamples=N_RESAMPLES, df_correction=df_correction
        )
        for tally in stream(study, N_TRIALS, rng=settings.seed):
            results = results._replace(tallies=results.tallies | {stage: tally})
            yield results


def report(results: Results) -> None:
    """The coverage for y₁'s response to its own shock, on average over the horizons."""
    for stage, tally in results.tallies.items():
        print(stage, tally["band"].coverage[:, 0, 0].mean())
