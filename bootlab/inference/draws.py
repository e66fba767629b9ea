"""A statistic's estimate and replicates, and every kind of interval that they make."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from bootlab import _checks
from bootlab._base import Array, Axes, Levels
from bootlab.errors import BiasWarning, InputError, ResampleWarning, warn
from bootlab.inference.anderson_rubin import anderson_rubin
from bootlab.inference.interval import About, Interval, at_levels
from bootlab.inference.order_statistics import ROUNDING, Aim, Bounds, equal_tails, symmetric_tails
from bootlab.plots.bands import draws_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def percentile(draws: "Draws", aim: Aim) -> Bounds:
    """The quantiles of the replicates: the estimate plus those of θ* − θ̂."""
    low, high, n_invalid = equal_tails(draws._deviations, aim)
    return Bounds(draws.estimate + low, draws.estimate + high, n_invalid)


def hall(draws: "Draws", aim: Aim) -> Bounds:
    """The estimate less the reversed quantiles of θ* − θ̂, which is twice the estimate less those of θ*."""
    low, high, n_invalid = equal_tails(draws._deviations, aim)
    return Bounds(draws.estimate - high, draws.estimate - low, n_invalid)


def normal(draws: "Draws", aim: Aim) -> Bounds:
    """The estimate ± z bootstrap standard errors. For a whole path, the replicates say what z must be."""
    if not aim.whole_path:
        aim.require(len(draws.replicates), 2)
    scale = draws.std_error
    scores = draws._deviations_over(scale)
    z = symmetric_tails(scores, aim).high if aim.whole_path else ndtri(1 - aim.miss / 2)
    n_invalid = int((~np.isfinite(scores)).sum(axis=0).max(initial=0))
    return Bounds(draws.estimate - z * scale, draws.estimate + z * scale, n_invalid)


def equal_t(draws: "Draws", aim: Aim) -> Bounds:
    """Hall's interval in units of standard errors: it reverses the quantiles of t*."""
    low, high, n_invalid = equal_tails(draws.t_statistics, aim)
    scale = draws.studentizers[0]
    return Bounds(draws.estimate - high * scale, draws.estimate - low * scale, n_invalid)


def symmetric_t(draws: "Draws", aim: Aim) -> Bounds:
    """The estimate ± c standard errors, where c is a quantile of |t*|."""
    _, critical, n_invalid = symmetric_tails(draws.t_statistics, aim)
    scale = draws.studentizers[0]
    return Bounds(draws.estimate - critical * scale, draws.estimate + critical * scale, n_invalid)


METHODS = {method.__name__: method for method in (percentile, hall, normal, equal_t, symmetric_t)}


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
    about : its origin, for its intervals to tell
    """

    low: Array | float = -np.inf
    high: Array | float = np.inf
    shrinkage: float = 1.0
    cure: str = "method='normal' is centred on it"
    held: str = ""
    ratio: Callable[[], tuple[Array, Array]] | None = None
    about: About = About()  # noqa: RUF009 (as in Interval)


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
        estimate: ArrayLike,
        replicates: ArrayLike,
        *,
        center: Any = None,
        std_errors: tuple[Array, Array] | Callable[[], tuple[Array, Array]] | None = None,
        axes: Axes | None = None,
        facts: Facts | None = None,
    ) -> None:
        self.estimate, self.replicates = np.asarray(estimate, float), np.asarray(replicates, float)
        if self.replicates.ndim == 0 or self.replicates.shape[1:] != self.estimate.shape:
            raise InputError(
                f"replicates of shape {self.replicates.shape} do not fit an estimate "
                f"of shape {self.estimate.shape}; put the resample on axis 0"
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
        """Each replicate's deviation over its own standard error; 0 for a constant of the model."""
        return self._deviations_over(self.studentizers[1])

    @property
    def _deviations(self) -> Array:
        return self.replicates - self.center

    def _deviations_over(self, scale: Array) -> Array:
        """A constant, such as a unit shock's own impact, deviates by rounding alone, and has no scale."""
        deviations = self._deviations
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(np.abs(deviations) <= 1e-14 * np.abs(self.center), 0.0, deviations / scale)

    @property
    def _is_centred(self) -> bool:
        return self.center is self.estimate or np.array_equal(self.center, self.estimate, equal_nan=True)

    @cached_property
    def studentizers(self) -> tuple[Array, Array]:
        """The standard errors of the estimate and of each replicate."""
        if self._std_errors is None:
            raise InputError(
                "this statistic has no standard errors, so it has no t interval; "
                "choose method='percentile', 'hall' or 'normal'"
            )
        return self._std_errors() if callable(self._std_errors) else self._std_errors

    def interval(
        self, level: Levels = 0.90, *, method: str | None = None, joint: str | None = None
    ) -> Interval:
        """A confidence interval for each element.

        Quantiles are order statistics by the (B + 1) rule, rounded outwards. Bounds stay within the
        values that the statistic can take, and an interval that excludes its own estimate warns.

        Parameters
        ----------
        level : one, or several such as (0.68, 0.90), which give the widest with the others in its `inner`
        method : {"percentile", "hall", "normal", "equal_t", "symmetric_t", "anderson_rubin"}
            Quantiles of the replicates; those reflected about the estimate; the bootstrap standard
            error with normal quantiles; quantiles of t*; a quantile of |t*|. The default is
            "percentile"; where a VAR's variances lack their degrees of freedom, it restores them and
            is named "df-corrected percentile". Draws with a `center` default to "hall", since their
            percentile interval, shifted by estimate − center, would double any bias. "anderson_rubin" is
            for the unit responses to a shock found by an instrument. It stays valid when that is weak, and
            may then be unbounded.
        joint : {None, "bonferroni", "sup_t"}
            Cover a whole path along the first axis (the horizon of a response) at once. "sup_t"
            widens the pointwise band just until it holds that share of the replicated paths.

        Returns
        -------
        Interval
            Its `lower` and `upper` are shaped like the estimate.

        Examples
        --------
        >>> import bootlab as bl
        >>> draws = bl.Draws(60, replicates=range(1, 100))
        >>> for method in ("percentile", "hall"):
        ...     band = draws.interval(0.90, method=method)
        ...     print(method, band.lower, band.upper)
        percentile 5.0 95.0
        hall 25.0 115.0
        """
        return at_levels(level, lambda each: self._interval(each, method, joint))

    def _interval(self, level: float, method: str | None, joint: str | None) -> Interval:
        facts, draws, notes, name = self.facts, self, [], ""
        about = facts.about
        if not about.sentences:
            about = replace(about, sentences=(f"We draw {len(self.replicates):,} resamples.",))
        if method == "anderson_rubin":
            return replace(anderson_rubin(self.estimate, facts.ratio, level, joint, self.axes), about=about)
        if method is None and facts.shrinkage != 1:
            draws, name = Draws(self.estimate, self.replicates * facts.shrinkage), "df-corrected "
            notes = [f"The replicates were scaled by {facts.shrinkage:.3f} for lost degrees of freedom."]
        method = method or ("percentile" if self._is_centred else "hall")
        lower, upper, n_invalid = draws._bounds(level, method, joint)
        lower, upper = np.clip(lower, facts.low, facts.high), np.clip(upper, facts.low, facts.high)
        if facts.held:
            warn(facts.held, ResampleWarning)
            lower, upper, notes = lower * np.nan, upper * np.nan, [facts.held]
        name += f"{method}, joint {joint}" if joint else method
        band = Interval(self.estimate, lower, upper, level, name, self.axes, n_invalid, notes, about=about)
        self._warn_of_bias(band)
        return band

    def _bounds(self, level: float, method: str, joint: str | None) -> Bounds:
        miss = 1 - _checks.level(level)
        _checks.choice(method, "method", (*METHODS, "anderson_rubin"))
        _checks.choice(joint, "joint", (None, "bonferroni", "sup_t"))
        if joint and not (self.estimate.ndim and self.estimate.size):
            raise InputError("this statistic is not a path, so it has no joint band; leave out joint")
        if joint == "bonferroni":
            miss /= len(self.estimate)
        return METHODS[method](self, Aim(level, miss, whole_path=joint == "sup_t"))

    def _warn_of_bias(self, band: Interval) -> None:
        rounding, size = ROUNDING * np.abs(self.estimate), self.estimate.size
        outside = (self.estimate < band.lower - rounding) | (self.estimate > band.upper + rounding)
        if count := int(outside.sum()):
            message = (
                f"the {band.name} excludes its own estimate for {count} of {size} elements, a sign of bias"
            )
            warn(
                f"{message}; {self.facts.cure}", BiasWarning, n_outside=count, n_elements=size, interval=band
            )

    def plot(self, level: float = 0.90, *, method: str | None = None) -> "Figure":
        """A matplotlib figure of the replicates and their interval, as histograms or as paths."""
        band = self.interval(level, method=method)
        return draws_figure(self.replicates, band, band.name)

    def __repr__(self) -> str:
        return f"<Draws: {len(self.replicates)} replicates of an estimate with shape {self.estimate.shape}>"
