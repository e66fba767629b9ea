"""Confidence sets for a ratio whose denominator may be near zero (Montiel Olea, Stock and Watson 2021)."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from bootlab import _checks
from bootlab._base import Array, Axes
from bootlab.errors import InputError
from bootlab.inference.interval import Interval

FEWEST_RESAMPLES = 19


def anderson_rubin(
    estimate: Array,
    ratio: Callable[[], tuple[Array, Array]] | None,
    level: float,
    joint: str | None,
    axes: Axes,
) -> Interval:
    """Every θ for which N − θ D is within its normal margin of zero, where the estimate is N / D.

    Nothing is divided by D, so the test keeps its size however small D is. The variances are the replicates'.
    The condition is quadratic in θ, so the set is an interval, the whole line, or the line without a gap.
    """
    if ratio is None:
        raise InputError(
            "Anderson-Rubin sets are for unit responses to a shock found by an instrument; "
            "use identify_proxy and normalization='A'"
        )
    _checks.choice(joint, "joint", (None, "bonferroni"))
    miss = (1 - _checks.level(level)) / (len(estimate) if joint else 1)
    errors, resampled = ratio()
    _checks.count(len(errors), "n_resamples", FEWEST_RESAMPLES)
    critical = ndtri(1 - miss / 2) ** 2
    valid = np.isfinite(errors.reshape(len(errors), -1)).all(axis=1)
    # With θ = estimate + x, and in units of D, the statistic is −x and its replicates are errors − x D*.
    errors, resampled = errors[valid], resampled[valid].reshape(-1, *[1] * estimate.ndim)
    errors, resampled = errors - errors.mean(axis=0), resampled - resampled.mean()
    weight = critical / (len(errors) - 1)
    a = 1 - weight * (resampled**2).sum()
    b, c = weight * (errors * resampled).sum(axis=0), -weight * (errors**2).sum(axis=0)
    # The set is a x² + 2 b x + c ≤ 0, which holds at x = 0.
    with np.errstate(invalid="ignore"):
        roots = np.sort(estimate + (-b + np.multiply.outer([-1, 1], np.sqrt(b**2 - a * c))) / a, axis=0)
    name, n_invalid = "Anderson-Rubin" + (f", joint {joint}" if joint else ""), int((~valid).sum())
    if a > 0:
        notes = ["These are Anderson-Rubin sets, which stay valid with a weak instrument."]
        return Interval(estimate, roots[0], roots[1], level, name, axes, n_invalid, notes)
    fixed = c == 0
    lower, upper = np.where(fixed, estimate, -np.inf), np.where(fixed, estimate, np.inf)
    notes = [
        "These Anderson-Rubin sets are unbounded, "
        "since at this level the instrument may not move its target at all. Some exclude a gap."
    ]
    gap = np.where(fixed, np.nan, roots)
    return Interval(estimate, lower, upper, level, name, axes, n_invalid, notes, (gap[0], gap[1]))
