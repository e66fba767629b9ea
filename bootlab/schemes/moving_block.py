from dataclasses import dataclass

from numpy.random import Generator

from bootlab._base import Array
from bootlab.schemes.blocks import BlockScheme, block_dates, block_starts, every_block, position_means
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

    @property
    def in_words(self) -> str:
        source = "Brüggemann, Jentsch and Trenkler 2014"
        return f"joining moving blocks of residuals, of length {self.length} ({source})"

    def dates(self, n: int, n_resamples: int, rng: Generator) -> Array:
        """(B, n) dates."""
        return block_dates(n, self._length(n, "observations"), n_resamples, rng)

    def innovations(self, residuals: Array, n_resamples: int, rng: Generator) -> Array:
        """(B, n, K) errors from (n, K) residuals."""
        (n, k), length = residuals.shape, self._length(len(residuals))
        blocks = every_block(residuals, length)[block_starts(n, length, n_resamples, rng)]
        # Edge residuals fall in fewer blocks, so each position in a block has its own mean.
        blocks -= position_means(residuals, length)
        return blocks.reshape(n_resamples, -1, k)[:, :n]  # end to end, with the last one cut


register_scheme("moving_block", "moving block", MovingBlock)
