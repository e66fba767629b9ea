from dataclasses import dataclass

from numpy.lib.stride_tricks import sliding_window_view
from numpy.random import Generator

from bootlab._base import Array
from bootlab.schemes.blocks import BlockScheme, block_starts, join, window_sums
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
        length = self._length(n, "observations")
        return join(block_starts(n, length, n_resamples, rng), length, n)

    def innovations(self, residuals: Array, n_resamples: int, rng: Generator) -> Array:
        (n, k), length = residuals.shape, self._length(len(residuals))
        every_block = sliding_window_view(residuals.ravel(), length * k)[::k]
        blocks = every_block[block_starts(n, length, n_resamples, rng)]
        # Edge residuals fall in fewer blocks, so each position in a block has its own mean.
        blocks -= window_sums(residuals, len(every_block)).ravel() / len(every_block)
        return blocks.reshape(n_resamples, -1, k)[:, :n]


register_scheme("moving_block", "moving block", MovingBlock)
