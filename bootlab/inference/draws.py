"""A statistic's estimate and replicates, and every kind of interval that they make."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import ndtri

from bootlab import _checks
from bootlab._base import Array
from bootlab.errors import InputError, ResampleWarning, warn
from bootlab.inference.anderson_rubin import anderson_rubin
from bootlab.inference.interval import Axes, Interval
from bootlab.inference.pictures import draws_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

METHODS = ("percentile", "hall", "normal", "equal_t", "symmetric_t")
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Facts:
    """What a model knows of a statistic beyond its replicates.

    Attributes
    ----------
    low, high : the values that it can take, which no interval leaves
    shrinkage : the factor by which its replicates are known to be too small
    cure : what to do if an interval excludes its own estimate
    held : why it has no interval, if it has none
    ratio : for a ratio N / D, a function that gives each replicate's N* − estimate × D* and D*, both over D
    """

    low: Any = -np.inf
    high: Any = np.inf
    shrinkage: float = 1.0
    cure: str = "method='normal' is centred on it"
    held: str = ""
    ratio: Callable[[], tuple[Array, Array]] | None = None


class Draws:
    """An estimate with its bootstrap replicates.

    Parameters
    ----------
    estimate : array
    replicates : array, with the resample on axis 0
    center : array, optional
        The statistic's true value in the bootstrap world, where that is not the estimate.
    std_errors : (array, array) or a function returning them, optional
        Standard errors of the estimate and of each replicate, which t intervals need.
    axes : mapping from each axis' name to its labels, optional
    facts : `Facts`, optional
    """

    def __init__(
        self,
        estimate: Any,
        replicates: Any,
        *,
        center: Any = None,
        std_errors: tuple[Array, Array] | Callable[[], tuple[Array, Array]] | None = None,
        axes: Axes | None = None,
        facts: Facts | None = None,
    ) -> None:
        self.estimate, self.replicates = np.asarray(estimate, float), np.asarray(replicates, float)
        if self.replicates.ndim == 0 or self.replicates.shape[1:] != self.estimate.shape:
            raise InputError(
                f"replicates of shape {self.replicates.shape} do not fit an estimate of shape "
                f"{self.estimate.shape}; put the resample on axis 0"
            )
        self.center = self.estimate if center is None else np.asarray(center, float)
        self.axes = dict(axes or {})
        self._std_errors, self.facts = std_errors, facts or Facts()

    @property
    def std_error(self) -> Array:
        """The standard deviation of the finite replicates."""
        finite = np.isfinite(self.replicates)
        return np.std(self.replicates, axis=0, ddof=1, where=True if finite.all() else finite)

    @property
    def t_statistics(self) -> Array:
        """Each replicate's error over its own standard error; 0 for a constant of the model."""
        return _ratio(self.replicates - self.center, self._errors[1])

    @cached_property
    def _errors(self) -> tuple[Array, Array]:
        if self._std_errors is None:
            raise InputError(
                "this statistic has no standard errors, so it has no t interval; "
                "choose method='percentile', 'hall' or 'normal'"
            )
        return self._std_errors() if callable(self._std_errors) else self._std_errors

    def interval(
        self, level: float = 0.90, *, method: str | None = None, joint: str | None = None
    ) -> Interval:
        """A confidence interval for each element.

        Quantiles are order statistics by the (B + 1) rule, rounded outwards. Bounds stay within the
        values that the statistic can take, and an interval that excludes its own estimate warns.

        Parameters
        ----------
        method : {"percentile", "hall", "normal", "equal_t", "symmetric_t", "anderson_rubin"}
            Quantiles of the replicates; those reflected about the estimate; the bootstrap standard
            error with normal quantiles; quantiles of t*; a quantile of |t*|. The default is
            "percentile", with a VAR's variances corrected for degrees of freedom. Draws with a
            `center` default to "hall", since their percentile interval, shifted by
            estimate − center, would double any bias. "anderson_rubin" is for the unit responses to a shock
            found by an instrument. It stays valid when that is weak, and may then be unbounded.
        joint : {None, "bonferroni", "sup_t"}
            Cover a whole path along the first axis (the horizon of a response) at once. "sup_t"
            widens the pointwise band just until it holds that share of the replicated paths.
        """
        facts, plain, notes = self.facts, self, []
        if method == "anderson_rubin":
            return anderson_rubin(self.estimate, facts.ratio, level, joint, self.axes)
        if method is None and facts.shrinkage != 1:
            plain = Draws(self.estimate, self.replicates * facts.shrinkage, axes=self.axes)
            notes = [f"The replicates were scaled by {facts.shrinkage:.3f} for lost degrees of freedom."]
        method = method or ("percentile" if np.array_equal(self.center, self.estimate, True) else "hall")
        band = plain._textbook_interval(level, method, joint)
        if facts.held:
            warn(facts.held, ResampleWarning)
            return replace(band, lower=band.lower * np.nan, upper=band.upper * np.nan, notes=[facts.held])
        lower, upper = np.clip(band.lower, facts.low, facts.high), np.clip(band.upper, facts.low, facts.high)
        rounding = _ROUNDING * np.abs(self.estimate)
        if outside := int(((self.estimate < lower - rounding) | (self.estimate > upper + rounding)).sum()):
            warn(
                f"the {band.name} excludes its own estimate for {outside} of {self.estimate.size} elements, "
                f"a sign of bias; {facts.cure}",
                ResampleWarning,
            )
        return replace(band, lower=lower, upper=upper, notes=notes)

    def _textbook_interval(self, level: float, method: str, joint: str | None) -> Interval:
        miss = 1 - _checks.level(level)
        _checks.choice(method, "method", (*METHODS, "anderson_rubin"))
        _checks.choice(joint, "joint", (None, "bonferroni", "sup_t"))
        if joint and not (self.estimate.ndim and self.estimate.size):
            raise InputError("this statistic is not a path, so it has no joint band; leave out joint")
        if joint == "bonferroni":
            miss /= len(self.estimate)
        symmetric, studentized = method in ("normal", "symmetric_t"), method.endswith("_t")
        by_formula = method == "normal" and joint != "sup_t"
        fewest = 2 if by_formula else int(np.ceil((1 if symmetric else 2) / miss - 1 - _ROUNDING))
        if len(self.replicates) < fewest:
            raise InputError(
                f"{len(self.replicates)} resamples are too few for this {100 * level:g}% interval; "
                f"use n_resamples={fewest} or more"
            )
        if studentized:
            roots, scale = self.t_statistics, self._errors[0]
        elif method == "normal":
            scale = self.std_error
            roots = _ratio(self.replicates - self.center, scale)
        else:
            roots, scale = self.replicates - self.center, np.array(1.0)
        # The resample goes last, where sorting is fastest; NaN sorts to the end.
        roots = np.ascontiguousarray(np.moveaxis(roots, 0, -1))
        invalid = ~np.isfinite(roots)
        roots[invalid] = np.nan
        if symmetric:
            sizes = np.abs(roots).max(axis=0) if joint == "sup_t" else np.abs(roots)
            high = np.asarray(ndtri(1 - miss / 2)) if by_formula else _extremes(sizes, _rank(sizes, miss))[1]
            low = -high
        else:
            low, high = _extremes(
                roots, _path_rank(roots, miss) if joint == "sup_t" else _rank(roots, miss / 2)
            )
        if method != "percentile":
            low, high = -high, -low
        name = f"{method}, joint {joint}" if joint else method
        lower, upper = self.estimate + low * scale, self.estimate + high * scale
        return Interval(
            self.estimate, lower, upper, level, name, self.axes, int(invalid.sum(-1).max(initial=0))
        )

    def plot(self, level: float = 0.90, *, method: str | None = None) -> "Figure":
        """A matplotlib figure of the replicates and their interval, as histograms or as paths."""
        return draws_figure(self.replicates, self.interval(level, method=method))

    def __repr__(self) -> str:
        return f"<Draws: {len(self.replicates)} replicates of an estimate with shape {self.estimate.shape}>"


def _ratio(errors: Array, scale: Array) -> Array:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(errors == 0, 0.0, errors / scale)


def _rank(values: Array, tail: float) -> Array:
    return ((np.isfinite(values).sum(axis=-1) + 1) * tail + _ROUNDING).astype(int)


def _extremes(values: Array, rank: Array) -> tuple[Array, Array]:
    """The rank-th smallest and the rank-th largest finite value along the last axis."""
    ordered, n_valid = np.sort(values), np.isfinite(values).sum(axis=-1)
    picks = np.stack(np.broadcast_arrays(rank - 1, n_valid - rank), axis=-1).clip(0, values.shape[-1] - 1)
    found = np.where(np.expand_dims(rank >= 1, -1), np.take_along_axis(ordered, picks, axis=-1), np.nan)
    return found[..., 0], found[..., 1]


def _path_rank(paths: Array, miss: float) -> Array:
    """The deepest rank whose pointwise band leaves at most a share `miss` of whole paths outside."""
    ranks, valid = paths.argsort().argsort() + 1.0, np.isfinite(paths)
    depth = np.minimum(ranks, valid.sum(axis=-1, keepdims=True) + 1 - ranks)
    depth[~np.nan_to_num(paths).any(axis=-1)] = paths.shape[-1]  # a constant is inside any band
    shallowest = np.where(valid, depth, np.nan).min(axis=0)
    # A path helps to make the band that it is judged by; against the others alone it is one rank shallower.
    rank = np.nan_to_num(_extremes(shallowest, _rank(shallowest, miss))[0]).astype(int) - 1
    if (rank < 1).any():
        raise InputError(
            f"{paths.shape[-1]} resamples are too few for a joint band over {len(paths)} points; "
            f"use n_resamples={int(np.ceil(2 * len(paths) / miss))} or more"
        )
    return rank
