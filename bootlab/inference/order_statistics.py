"""Quantiles of replicates by the (B + 1) rule, rounded outwards. Resamples run along the last axis."""

import numpy as np

from bootlab._base import Array
from bootlab.errors import InputError

ROUNDING = 1e-9


class Ordered:
    """Values in ascending order, leaving out those that are not finite."""

    def __init__(self, values: Array) -> None:
        self.values = np.array(values, order="C")
        self.values.sort()  # which puts infinities and NaN at the ends
        self.count: Array | int = values.shape[-1]
        if not np.isfinite(self.values[..., [0, -1]]).all():
            finite = np.isfinite(self.values)
            self.values, self.count = np.sort(np.where(finite, self.values, np.nan)), finite.sum(axis=-1)

    def tails(self, share: float) -> tuple[Array, Array]:
        """The two points that each cut off at most this share."""
        return self.at_rank(np.int64((self.count + 1) * share + ROUNDING))

    def at_rank(self, rank: Array | np.int64) -> tuple[Array, Array]:
        """The rank-th smallest and the rank-th largest, or NaN for rank 0."""
        if np.ndim(rank) == np.ndim(self.count) == 0 and rank >= 1:
            return self.values[..., rank - 1], self.values[..., self.count - rank]
        ranks = np.broadcast_to(rank, self.values.shape[:-1])
        picks = np.stack([ranks - 1, self.count - ranks], axis=-1).clip(0, self.values.shape[-1] - 1)
        found = np.where(ranks[..., None] >= 1, np.take_along_axis(self.values, picks, axis=-1), np.nan)
        return found[..., 0], found[..., 1]


def path_rank(paths: Array, miss: float) -> Array:
    """The deepest rank whose pointwise band leaves at most a share `miss` of whole paths outside."""
    ranks, valid = paths.argsort().argsort() + 1.0, np.isfinite(paths)
    depth = np.minimum(ranks, valid.sum(axis=-1, keepdims=True) + 1 - ranks)
    depth[~np.nan_to_num(paths).any(axis=-1)] = paths.shape[-1]  # a constant is inside any band
    shallowest = np.where(valid, depth, np.nan).min(axis=0)
    # A path helps to make the band that it is judged by; against the others alone it is one rank shallower.
    rank = np.nan_to_num(Ordered(shallowest).tails(miss)[0]).astype(int) - 1
    if (rank < 1).any():
        raise InputError(
            f"{paths.shape[-1]} resamples are too few for a joint band over {len(paths)} points; "
            f"use n_resamples={int(np.ceil(2 * len(paths) / miss))} or more"
        )
    return rank
