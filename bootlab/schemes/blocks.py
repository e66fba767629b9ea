"""What the block schemes share: the length, its automatic choice, and where blocks start."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.random import Generator

from bootlab import _checks
from bootlab._base import Array
from bootlab.errors import InputError
from bootlab.schemes.kinds import Scheme


def second_moments(residuals: Array) -> Array:
    """vech(u_t u_t') for each date of (..., n, K) residuals."""
    rows, columns = np.tril_indices(residuals.shape[-1])
    return residuals[..., rows] * residuals[..., columns]


def block_starts(n: int, length: int, n_resamples: int, rng: Generator) -> Array:
    """For each resample, the first dates of enough blocks to fill n rows."""
    return rng.integers(n - length + 1, size=(n_resamples, math.ceil(n / length)))


def join(starts: Array, length: int, n: int) -> Array:
    """The dates of blocks laid end to end; the last block is cut at `n`."""
    return (starts[:, :, None] + np.arange(length)).reshape(len(starts), -1)[:, :n]


def block_dates(n: int, length: int, n_resamples: int, rng: Generator) -> Array:
    """(B, n) dates: blocks that start anywhere that they fit, laid end to end."""
    return join(block_starts(n, length, n_resamples, rng), length, n)


def every_block(residuals: Array, length: int) -> Array:
    """The (length, K) block that starts at each date. Whole blocks are picked faster than their rows."""
    return sliding_window_view(np.ascontiguousarray(residuals), length, axis=0).swapaxes(1, 2)


def position_means(residuals: Array, length: int) -> Array:
    """(length, K): the mean of the first residual of every block, then of the second, and so on."""
    n_blocks = len(residuals) - length + 1
    return window_sums(residuals, n_blocks) / n_blocks  # position j runs over n_blocks rows, from row j


def window_sums(values: Array, length: int) -> Array:
    """The sum of every run of `length` consecutive rows."""
    totals = np.cumsum(values, axis=0)
    return np.concatenate([totals[length - 1 : length], totals[length:] - totals[:-length]])


@dataclass(frozen=True)
class BlockScheme:
    length: Any

    _rule = "circular"

    def __post_init__(self) -> None:
        if not (isinstance(self.length, str) and self.length == "auto"):
            _checks.count(self.length, "block length")

    def tuned(self, dependent: Array) -> Self:
        """This scheme with "auto" replaced by the longest Politis-White length of the columns."""
        if self.length != "auto":
            return self
        from arch.bootstrap import optimal_block_length

        n = len(dependent)
        if n < 20:
            raise InputError(f"{n} observations are too few to choose a block length; give a number")
        varying = dependent[:, np.ptp(dependent, axis=0) > 0]
        longest = optimal_block_length(varying)[self._rule].max() if varying.size else 1
        return replace(self, length=int(np.clip(np.ceil(np.nan_to_num(longest)), 1, n // 2)))

    def _length(self, n: int, unit: str = "residuals") -> int:
        """The length, checked against the n rows that there are."""
        if self.length == "auto":
            raise InputError(
                "an automatic length needs data; use bootstrap() or resample(), or give a number"
            )
        return _checks.block_length(self.length, n, unit)


def tuned(scheme: Scheme, dependent: Callable[[], Array]) -> Scheme:
    """Fix an automatic length. `dependent` makes the series whose dependence the blocks must keep."""
    if isinstance(scheme, BlockScheme) and scheme.length == "auto":
        return scheme.tuned(dependent())
    return scheme
