"""Resampling residuals in groups: each regime by itself, around dummies, or beside an instrument."""

from dataclasses import replace

import numpy as np

from bootlab import _checks
from bootlab._base import Array, substream
from bootlab.schemes.blocks import BlockScheme
from bootlab.schemes.kinds import Scheme, checked_innovations, draws_dates

FEWEST_BLOCKS = 3


def partition(rows: Array, groups: list[Array]) -> list[Array]:
    """The rows that are in each group, and then any others."""
    if len(groups) == 1 and groups[0][-1] == len(groups[0]) - 1 >= rows[-1]:  # one group of all rows
        return [rows]
    parts = [*(np.intersect1d(rows, group) for group in groups), np.setdiff1d(rows, np.concatenate(groups))]
    return [part for part in parts if part.size]


class InnovationSampler:
    """Called with a number of resamples, it gives their (B, T, K) errors and their (B, T) instruments.

    Each of the `groups` of rows is resampled among itself, from a random stream of its own. Rows in none
    get no errors.
    """

    def __init__(
        self, scheme: Scheme, residuals: Array, groups: list[Array], instrument: Array | None, seed: int
    ) -> None:
        if isinstance(scheme, BlockScheme) and len(groups) > 1:
            _checks.block_length(scheme.length, len(residuals))
        self._residuals, self._groups, self._instrument = residuals, groups, instrument
        self._schemes = [scheme] if len(groups) == 1 else [_fitting(scheme, len(rows)) for rows in groups]
        keys = [(0,), *((3, i) for i in range(1, len(groups)))]
        self._streams = [substream(seed, *key) for key in keys]
        # For an instrument, a twin of each stream tells which dates the scheme drew.
        self._twins = [] if instrument is None else [substream(seed, *key) for key in keys]

    def __call__(self, size: int) -> tuple[Array, Array | None]:
        if len(self._groups[0]) == len(self._residuals):
            return self._draw(0, self._residuals, self._instrument, size)
        errors = np.zeros((size, *self._residuals.shape))
        instruments = np.full((size, len(self._residuals)), np.nan)
        for i, rows in enumerate(self._groups):
            at = (
                slice(rows[0], rows[-1] + 1) if rows[-1] - rows[0] < len(rows) else rows
            )  # slices copy faster
            known = self._instrument is not None and np.isfinite(self._instrument[rows[0]])
            instrument = self._instrument[at] if self._instrument is not None and known else None
            errors[:, at], drawn = self._draw(i, self._residuals[at], instrument, size)
            if drawn is not None:
                instruments[:, at] = drawn
        return errors, None if self._instrument is None else instruments

    def _draw(
        self, group: int, residuals: Array, instrument: Array | None, size: int
    ) -> tuple[Array, Array | None]:
        scheme, rng = self._schemes[group], self._streams[group]
        if len(residuals) == 1:  # centring would leave nothing of it
            return residuals[None], None
        if instrument is None:
            return checked_innovations(scheme, residuals, size, rng), None
        if draws_dates(scheme):
            # The errors are centred, so the instrument need not be, and its zeros stay zero.
            dates = scheme.dates(len(residuals), size, self._twins[group])
            return checked_innovations(scheme, residuals, size, rng), instrument.take(dates)
        both = checked_innovations(scheme, np.column_stack([residuals, instrument]), size, rng)
        return both[:, :, :-1], both[:, :, -1]


def _fitting(scheme: Scheme, n: int) -> Scheme:
    """The scheme with blocks that are short enough for a group of n rows."""
    if not isinstance(scheme, BlockScheme):
        return scheme
    return replace(scheme, length=min(scheme.length, max(n // FEWEST_BLOCKS, 1)))
