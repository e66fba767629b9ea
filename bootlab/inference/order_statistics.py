"""Quantiles of replicates by the (B + 1) rule, rounded outwards."""

from typing import NamedTuple

import numpy as np

from bootlab._base import Array
from bootlab.errors import InputError

ROUNDING = 1e-9


class Aim(NamedTuple):
    """What an interval is to achieve: it may `miss` this often, at one point or along a `whole_path`."""

    level: float
    miss: float
    whole_path: bool

    def require(self, n_resamples: int, fewest: float) -> None:
        if n_resamples < (needed := int(np.ceil(fewest - ROUNDING))):
            raise InputError(
                f"{n_resamples} resamples are too few for this {100 * self.level:g}% interval; "
                f"use n_resamples={needed} or more"
            )


class Bounds(NamedTuple):
    low: Array
    high: Array
    n_invalid: int  # the most replicates that any element left out for not being finite


def equal_tails(values: Array, aim: Aim) -> Bounds:
    """The points that leave half of the misses below and half above. Resamples are on axis 0."""
    aim.require(len(values), 2 / aim.miss - 1)
    values = np.moveaxis(values, 0, -1)
    ordered = Ordered(values)
    if aim.whole_path:
        return Bounds(*ordered.at_rank(path_rank(_finite(values), aim.miss)), ordered.n_invalid)
    return Bounds(*ordered.tails(aim.miss / 2), ordered.n_invalid)


def symmetric_tails(values: Array, aim: Aim) -> Bounds:
    """−c and c, where only the misses are larger than c in size. Resamples are on axis 0."""
    aim.require(len(values), 1 / aim.miss - 1)
    sizes = np.abs(np.moveaxis(values, 0, -1))
    ordered = Ordered(sizes)
    critical = (Ordered(_finite(sizes).max(axis=0)) if aim.whole_path else ordered).tails(aim.miss)[1]
    return Bounds(-critical, critical, ordered.n_invalid)


def _finite(values: Array) -> Array:
    return np.where(np.isfinite(values), values, np.nan)


class Ordered:
    """Values in ascending order along the last axis, leaving out those that are not finite."""

    def __init__(self, values: Array) -> None:
        self.values = np.array(values, order="C")
        self.values.sort()  # which puts infinities and NaN at the ends
        self.count: Array | int = values.shape[-1]
        if not np.isfinite(self.values[..., [0, -1]]).all():
            finite = np.isfinite(self.values)
            self.values, self.count = np.sort(np.where(finite, self.values, np.nan)), finite.sum(axis=-1)

    @property
    def n_invalid(self) -> int:
        return int(np.max(self.values.shape[-1] - self.count, initial=0))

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


class Extremes:
    """The two tails of replicates that arrive in chunks. The rest are not kept, which spares their memory."""

    def __init__(self, n_resamples: int, lowest_level: float) -> None:
        self._kept, self._n_resamples = int((n_resamples + 1) * (1 - lowest_level) / 2) + 1, n_resamples
        self._tails: Array | None = None  # the smallest values, and the smallest of their negatives
        self._count: Array | int = 0
        self.n_seen = 0

    def add(self, values: Array) -> None:
        """Resamples are on axis 0."""
        self.n_seen, self._count = self.n_seen + len(values), self._count + np.isfinite(values).sum(axis=0)
        values = _finite(np.moveaxis(values, 0, -1))
        tails = np.stack([values, -values])
        tails = tails if self._tails is None else np.concatenate([self._tails, tails], axis=-1)
        if tails.shape[-1] > self._kept:
            tails.partition(self._kept - 1)
        self._tails = tails[..., : self._kept]

    def equal_tails(self, level: float) -> Bounds:
        """What `equal_tails` would give for all the replicates."""
        Aim(level, 1 - level, whole_path=False).require(self._n_resamples, 2 / (1 - level) - 1)
        rank = np.asarray((self._count + 1) * (1 - level) / 2 + ROUNDING).astype(int)
        low, high = np.take_along_axis(np.sort(np.asarray(self._tails)), rank[None, ..., None] - 1, axis=-1)[
            ..., 0
        ]
        low, high = np.where(rank >= 1, [low, -high], np.nan)
        return Bounds(low, high, int(np.max(self.n_seen - self._count)))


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
