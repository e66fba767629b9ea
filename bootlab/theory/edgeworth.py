"""Edgeworth expansions of a t-statistic's distribution, and the moments that justify them."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from bootlab import _checks
from bootlab._base import Array
from bootlab.errors import InputError

NEGATIVE_MASS_LIMIT = 0.05


def _density(z: Array) -> Array:
    return np.exp(-z * z / 2) / np.sqrt(2 * np.pi)


@dataclass(frozen=True)
class Edgeworth:
    """P(t ≤ x) ≈ Φ(z) + φ(z) [first(z) + second(z)], with z = (x − mean) / sd.

    Build one with `of_mean`, `of_cumulants` or `of_sample`. Nothing is clipped: the curves can leave
    [0, 1], and `breaks_down` says when they should not be believed.
    """

    first: Polynomial
    second: Polynomial
    mean: float = 0.0
    sd: float = 1.0

    @classmethod
    def of_mean(cls, n: int, skewness: float, excess_kurtosis: float) -> "Edgeworth":
        """The exact terms for the studentised mean of `n` iid values, variance divisor n (Hall 1992)."""
        n, skew = _checks.count(n, "n", 2), _checks.number(skewness, "skewness")
        kurt = _checks.number(excess_kurtosis, "excess_kurtosis")
        second = [0, skew**2 / 6 - kurt / 4 - 3 / 4, 0, kurt / 12 - skew**2 / 9 - 1 / 4, 0, -(skew**2) / 18]
        return cls(
            Polynomial(np.array([1, 0, 2]) * skew / (6 * np.sqrt(n))), Polynomial(np.array(second) / n)
        )

    @classmethod
    def of_cumulants(cls, mean: float, sd: float, skewness: float, excess_kurtosis: float) -> "Edgeworth":
        """The terms −γ He₂/6 and −(κ He₃/24 + γ² He₅/72), from the statistic's own cumulants."""
        he2, he3, he5 = np.array([[-1, 0, 1, 0, 0, 0], [0, -3, 0, 1, 0, 0], [0, 15, 0, -10, 0, 1]])
        second = -excess_kurtosis * he3 / 24 - skewness**2 * he5 / 72
        return cls(Polynomial(-skewness * he2 / 6), Polynomial(second), mean, sd)

    @classmethod
    def of_sample(cls, t: Any) -> "Edgeworth":
        """As `of_cumulants`, with the cumulants of simulated values of t."""
        t = np.asarray(t, float)
        t = t[np.isfinite(t)]
        if len(t) < 4 or not t.std() > 0:
            raise InputError("cumulants need at least 4 finite values that differ; simulate more")
        z = (t - t.mean()) / t.std()
        return cls.of_cumulants(t.mean(), t.std(), np.mean(z * z * z), np.mean((z * z) ** 2) - 3)

    def cdf(self, x: ArrayLike, *, terms: int = 2) -> Array:
        """P(t ≤ x), by one or two terms."""
        z = (np.asarray(x) - self.mean) / self.sd
        return ndtr(z) + _density(z) * self._correction(terms)(z)

    def pdf(self, x: ArrayLike, *, terms: int = 2) -> Array:
        """The density at x, by one or two terms."""
        z, correction = (np.asarray(x) - self.mean) / self.sd, self._correction(terms)
        return _density(z) * (1 + correction.deriv()(z) - z * correction(z)) / self.sd

    def quantile(self, probability: ArrayLike, *, terms: int = 2) -> Array:
        """The Cornish-Fisher inversion of the expansion."""
        z = ndtri(probability)
        shift = -self._correction(terms)(z)
        if terms == 2:
            shift += self.first(z) * (self.first.deriv()(z) - z * self.first(z) / 2)
        return self.mean + self.sd * (z + shift)

    def coverage(self, level: ArrayLike, *, one_sided: bool = False, terms: int = 2) -> Array:
        """The predicted coverage of the normal interval, |t| ≤ z; or of its upper bound, t ≥ −z."""
        if one_sided:
            return 1 - self.cdf(-ndtri(level), terms=terms)
        z = ndtri((1 + np.asarray(level)) / 2)
        return self.cdf(z, terms=terms) - self.cdf(-z, terms=terms)

    @property
    def negative_mass(self) -> float:
        """The total "probability" that the two-term density puts below zero."""
        return float(np.maximum(-np.diff(self.cdf(self.mean + self.sd * np.linspace(-8, 8, 321))), 0).sum())

    @property
    def breaks_down(self) -> bool:
        """Whether the negative mass passes 5%. A trace of it, far in a tail, is normal."""
        return not self.negative_mass <= NEGATIVE_MASS_LIMIT

    def _correction(self, terms: int) -> Polynomial:
        return self.first if _checks.count(terms, "terms", 1, 2) == 1 else self.first + self.second


class MomentOrders(NamedTuple):
    """Orders of the innovations' moments: Theorem 1's two, and the bound that Theorem 2's must exceed."""

    necessary: int
    sufficient: int
    refinement: float


def required_moments(terms: int = 2, *, block_rate: float = 0.0, gain: float = 0.0) -> MomentOrders:
    """The moments behind an expansion of the GARCH QMLE's t-statistic (Corradi and Iglesias 2008).

    Parameters
    ----------
    terms : int
        Their k: 2 for equal-tailed intervals and 3 for symmetric ones.
    block_rate, gain : float
        Their γ and ξ: blocks grow as T^γ, and the bootstrap gains a factor T^-ξ. The defaults give
        the weakest demand, reached as both tend to zero.

    Returns
    -------
    MomentOrders
        The `necessary` and the `sufficient` order, and the one that a `refinement` must exceed.
    """
    k = _checks.count(terms, "terms")
    if not (0 <= gain <= block_rate and gain + block_rate < 0.5):
        raise InputError("Theorem 2 needs 0 ≤ gain ≤ block_rate and a sum below 1/2; choose smaller rates")
    p = (k / 2) / (2 * (0.5 - gain - block_rate))
    return MomentOrders(2 * (k + 2) * (k + 4), 2 * (k + 3) * (k + 5), 2 * (2 * k + 6) * (k + 2) * p)
