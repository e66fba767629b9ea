"""Jentsch and Kreiss's study: how well does each scheme estimate the variance of the mean?"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from bootlab._base import Array, entropy
from bootlab.inference.series import bootstrap_statistic
from bootlab.processes.linear import LinearProcess
from bootlab.schemes.kinds import Scheme
from bootlab.studies.tally import Results


@dataclass(frozen=True)
class LongRunStudy:
    """Keeps each scheme's estimate of n · Cov(sample mean), a (K, K) matrix, for every sample.

    With `squares`, the means of the K squared series follow, whose variance depends on fourth moments.
    "mean" keeps √n times the statistic itself, so that its covariance over trials is the truth.
    """

    process: LinearProcess
    n: int
    schemes: Mapping[str, Scheme]
    _: KW_ONLY
    n_resamples: int = 300
    squares: bool = False

    def __call__(self, rng: Generator) -> Results:
        sample, seed = self.process.simulate(self.n, rng=rng), entropy(rng)
        results: Results = {"mean": self._statistic(sample[None])[0]}
        for name, scheme in self.schemes.items():
            draws = bootstrap_statistic(
                sample, self._statistic, scheme, n_resamples=self.n_resamples, rng=seed, vectorized=True
            )
            results[name] = np.atleast_2d(np.cov(draws.replicates.T))
        return results

    def _statistic(self, samples: Array) -> Any:
        ones = np.ones(self.n)  # a product sums a middle axis faster than sum does
        sums = [ones @ samples, ones @ samples**2] if self.squares else [ones @ samples]
        return np.hstack(sums) / np.sqrt(self.n)
