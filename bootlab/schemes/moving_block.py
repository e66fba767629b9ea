from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from bootlab._base import Array
from bootlab.schemes.blocks import BlockScheme, block_dates, position_means
from bootlab.schemes.registry import register_scheme


@dataclass(frozen=True)
class MovingBlock(BlockScheme):
    """Join blocks of consecutive residuals, keeping their volatility clusters.

    Valid for slopes and covariances alike (Brüggemann, Jentsch and Trenkler 2014, Theorem 5.1).

    Parameters
    ----------
    length : int or "auto"
        "auto" applies the Politis-White rule to vech(u_t u_t') of a fit's residuals, or to the
        series itself in `resample`.
    """

    def dates(self, n: int, n_resamples: int, rng: Generator) -> Array:
        """(B, n) dates."""
        return block_dates(n, self._length(n, "observations"), n_resamples, rng)

    def innovations(self, residuals: Array, n_resamples: int, rng: Generator) -> Array:
        """(B, n, K) errors from (n, K) residuals."""
        n, length = len(residuals), self._length(len(residuals))
        errors = residuals.take(block_dates(n, length, n_resamples, rng), axis=0)
        # Edge residuals fall in fewer blocks, so each position in a block has its own mean.
        errors -= position_means(residuals, length)[np.arange(n) % length]
        return errors


register_scheme("moving_block", "moving block", MovingBlock)
