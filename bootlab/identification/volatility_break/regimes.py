"""A VAR whose residual covariance breaks at a known date: its likelihood's peak, and a test."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from bootlab._base import Array, transposed
from bootlab._compiled.cholesky import cholesky
from bootlab.identification.protocol import SIGNIFICANCE
from bootlab.models.summary import Summary

MAX_ITERATIONS, TOLERANCE = 500, 1e-8


def diagonalized(first: Array, second: Array) -> tuple[Array, Array]:
    """B and the ratios λ with first = B B′ and second = B diag(λ) B′, for stacks of covariances."""
    root = cholesky(first)
    usable = np.isfinite(root + cholesky(second)).all(axis=(1, 2), keepdims=True)
    whiten = np.linalg.inv(np.where(usable, root, np.eye(first.shape[-1])))
    ratios, rotation = np.linalg.eigh(np.where(usable, whiten @ second @ transposed(whiten), 0))
    return np.where(usable, root @ rotation, np.nan), np.where(usable[:, 0], ratios, np.nan)


class Regimes(NamedTuple):
    """The residuals' row at which the second regime starts, and how many informative rows each has."""

    split: int
    n_before: int
    n_after: int

    def covariances(self, residuals: Array) -> tuple[Array, Array]:
        """Of (B, K, T) residuals, in each regime."""
        before, after = np.split(residuals, [self.split], axis=2)
        return before @ transposed(before) / self.n_before, after @ transposed(after) / self.n_after


def gls_step(regressors: Array, residuals: Array, regimes: Regimes) -> Array:
    """What iterated GLS adds to the (B, m, K) least-squares coefficients, given their residuals.

    In terms of the shocks, GLS is one weighted regression each, with weights 1 and 1 / λ. The regressors
    are first recombined to be uncorrelated within both regimes, so an iteration only divides.
    """
    split, n_before, n_after = regimes
    whiten = np.linalg.inv(np.nan_to_num(cholesky(regressors @ transposed(regressors))) + _tiny(regressors))
    later = whiten @ regressors[:, :, split:]
    late_share, axes = np.linalg.eigh(np.nan_to_num(later @ transposed(later)))
    # Least squares makes the regressors' products with the residuals cancel between the regimes.
    products = transposed(axes) @ later @ transposed(residuals[:, :, split:])
    before, after = regimes.covariances(residuals)
    share, step = late_share[:, :, None], np.zeros_like(products)
    for _ in range(MAX_ITERATIONS):
        cross = transposed(products) @ step + transposed(step) @ products
        impact, ratios = diagonalized(
            before + (cross + transposed(step) @ ((1 - share) * step)) / n_before,
            after + (transposed(step) @ (share * step) - cross) / n_after,
        )
        weights, unmix = 1 / ratios[:, None], transposed(np.linalg.inv(impact))
        in_shocks = products @ unmix * (weights - 1) / (1 - share + share * weights)
        moved, step = np.abs(in_shocks - step @ unmix), in_shocks @ transposed(impact)
        if not (moved > TOLERANCE).any():
            break
    return transposed(whiten) @ axes @ step


def _tiny(regressors: Array) -> Array:
    """Keeps a failed resample's zeros invertible; its residuals are NaN anyway."""
    return 1e-150 * np.eye(regressors.shape[1])


@dataclass(frozen=True, eq=False, repr=False)
class RatioTests(Summary):
    """For each pair of shocks, a Wald test that their variances changed by the same ratio.

    If they did, any rotation of the pair fits as well, so the statistic has two degrees of freedom: the
    difference of the squares, and the product. Its variance allows for heavy tails and brief clusters.
    """

    statistics: Mapping[tuple[str, str], float]

    @property
    def p_values(self) -> dict[tuple[str, str], float]:
        return {pair: float(chdtrc(2, statistic)) for pair, statistic in self.statistics.items()}

    @property
    def identified(self) -> bool:
        return all(p_value < SIGNIFICANCE for p_value in self.p_values.values())

    @property
    def verdict(self) -> str:
        if self.identified:
            return "Every shock's variance changed by a ratio of its own: the shocks are identified."
        (first, second), p_value = max(self.p_values.items(), key=lambda item: item[1])
        return (
            f"The variances of the {first} and {second} shocks may have changed "
            f"by the same ratio (p-value {p_value:.2f}): the data do not clearly tell them apart. "
            "Try another date or method."
        )

    def _summary(self) -> tuple[str, list[list[str]]]:
        rows = [[*pair, f"{self.statistics[pair]:.2f}", f"{p:.3f}"] for pair, p in self.p_values.items()]
        return self.verdict, [["shock", "against", "statistic", "p-value"], *rows]


def ratio_tests(
    shocks: Array, ratios: Array, split: int, names: Sequence[str], n_regressors: int
) -> RatioTests:
    """`shocks` are the informative ones, (n, K), with unit variance before the break."""
    statistics = {}
    for i, j in itertools.combinations(range(len(names)), 2):
        variance = np.zeros((2, 2))
        for regime, scales in ((shocks[:split], (1, 1)), (shocks[split:], np.sqrt(ratios[[i, j]]))):
            first, second = (regime[:, [i, j]] / scales).T
            long_run = _long_run_covariance(np.column_stack([first**2 - second**2, 2 * first * second]))
            # A short regime tends to hide its tails, so the normal law's value of 4 is a floor.
            values, axes = np.linalg.eigh(long_run)
            # GLS may spend more than a short regime's share of the regressors on it.
            spent = n_regressors * max(len(regime) / len(shocks), 0.5)
            variance += axes * np.maximum(values, 4) @ axes.T / max(len(regime) - spent, 1)
        gap = np.array([np.log(ratios[i] / ratios[j]), 0])
        statistics[names[i], names[j]] = float(gap @ np.linalg.solve(variance, gap))
    return RatioTests(statistics)


def _long_run_covariance(values: Array) -> Array:
    """By Bartlett's weights over T^(1/3) lags."""
    n, centred = len(values), values - values.mean(axis=0)
    reach, total = round(n ** (1 / 3)), centred.T @ centred
    for lag in range(1, reach):
        product = centred[lag:].T @ centred[:-lag]
        total += (1 - lag / reach) * (product + product.T)
    return total / n
