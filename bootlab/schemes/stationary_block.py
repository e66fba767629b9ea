from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from bootlab._base import Array
from bootlab.schemes.circular_block import CircularBlock
from bootlab.schemes.registry import register_scheme


@dataclass(frozen=True)
class StationaryBlock(CircularBlock):
    """Circular blocks of geometric length with mean `length`, so that resamples are stationary."""

    _rule = "stationary"

    @property
    def in_words(self) -> str:
        return f"joining blocks of residuals whose random length is {self.length} on average"

    def dates(self, n: int, n_resamples: int, rng: Generator) -> Array:
        """(B, n) dates."""
        uniform, clock = rng.random((n_resamples, 2, n)), np.arange(n)
        restarts = uniform[:, 0] * self._length(n) < 1
        block_began = np.maximum.accumulate(np.where(restarts, clock, 0), axis=1)
        starts = np.take_along_axis((uniform[:, 1] * n).astype(int), block_began, axis=1)
        return (starts + clock - block_began) % n


register_scheme("stationary_block", "stationary block", StationaryBlock)
