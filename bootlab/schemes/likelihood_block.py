from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from bootlab._base import Array
from bootlab.schemes.blocks import BlockScheme, block_dates, window_sums
from bootlab.schemes.registry import register_scheme


@dataclass(frozen=True)
class LikelihoodBlock(BlockScheme):
    """Resample blocks of a GARCH's log-likelihood terms, not of its data (Corradi and Iglesias 2008).

    The variance is always filtered on the original series, so a resample is a weighted likelihood:
    each date counts as often as it was drawn.
    """

    @property
    def in_words(self) -> str:
        return f"drawing blocks of {self.length} terms of the likelihood (Corradi and Iglesias 2008)"

    def weights(self, n: int, n_resamples: int, rng: Generator) -> Array:
        """(B, n) counts of how often each date is drawn."""
        dates = block_dates(n, self._length(n, "returns"), n_resamples, rng)
        cells = dates + n * np.arange(n_resamples)[:, None]
        return np.bincount(cells.ravel(), minlength=n_resamples * n).reshape(n_resamples, n)

    def score_moments(self, scores: Array) -> tuple[Array, Array]:
        """The exact mean and covariance of a resample's summed score.

        The mean recentres the likelihood. The covariance is the paper's eq. 8, which corrects the
        t-statistic for the dependence within a block.
        """
        n, length = len(scores), self._length(len(scores), "returns")
        whole, rest = divmod(n, length)
        mean, covariance = np.zeros(scores.shape[1]), np.zeros((scores.shape[1],) * 2)
        for repeats, size in [(whole, length), (1, rest)] if rest else [(whole, length)]:
            sums = window_sums(scores, size)[: n - length + 1]
            mean += repeats * sums.mean(axis=0)
            covariance += repeats * np.cov(sums.T, bias=True)
        return mean, covariance


register_scheme("likelihood_block", "likelihood block", LikelihoodBlock)
