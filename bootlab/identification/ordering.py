"""Volatility leaves the order and signs of the shocks open. These rules settle them."""

import numpy as np

from bootlab._base import Array

Rows = tuple[int, ...] | None


def ordering(matrices: Array, rows: Rows = None) -> Array:
    """For each (K, K) matrix, the column that each row takes: by largest share, or row by row."""
    size, k, _ = matrices.shape
    shares = np.nan_to_num(matrices**2 / (matrices**2).sum(axis=2, keepdims=True))
    columns, each = np.empty((size, k), dtype=int), np.arange(size)
    for turn in range(k):
        row = shares.max(axis=2).argmax(axis=1) if rows is None else rows[turn]
        column = shares[each, row].argmax(axis=1)
        columns[each, row] = column
        shares[each, row] = shares[each, :, column] = -1
    return columns


def arranged(impacts: Array, rows: Rows = None, like: Array | None = None) -> tuple[Array, Array]:
    """(B, K, K) impacts with their columns ordered and signed, and where each column came from.

    Each shock goes with a variable by `ordering`, and raises it; or it resembles a shock of `like`.
    """
    # In terms of the estimated shocks a replicate is near the identity, whatever the units.
    guide = impacts if like is None else np.linalg.inv(like) @ impacts
    columns = ordering(guide, rows if like is None else None)
    signs = np.copysign(1, np.take_along_axis(guide, columns[:, :, None], axis=2)).swapaxes(1, 2)
    return np.take_along_axis(impacts, columns[:, None], axis=2) * signs, columns
