from dataclasses import dataclass

from numpy.random import Generator

from bootlab._base import Array
from bootlab.schemes.blocks import BlockScheme, join
from bootlab.schemes.registry import register_scheme


@dataclass(frozen=True)
class CircularBlock(BlockScheme):
    """Blocks that wrap from the last residual round to the first.

    Every date is then equally likely at every position, so the overall mean centres them all.
    """

    @property
    def in_words(self) -> str:
        return f"joining circular blocks of {self.length} residuals"

    def dates(self, n: int, n_resamples: int, rng: Generator) -> Array:
        """(B, n) dates."""
        length = self._length(n)
        return join(rng.integers(n, size=(n_resamples, -(-n // length))), length, n) % n

    def innovations(self, residuals: Array, n_resamples: int, rng: Generator) -> Array:
        """(B, n, K) errors from (n, K) residuals."""
        centred = residuals - residuals.mean(axis=0)
        return centred.take(self.dates(len(residuals), n_resamples, rng), axis=0)


register_scheme("circular_block", "circular block", CircularBlock)
