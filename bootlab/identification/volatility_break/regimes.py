"""A VAR whose residual covariance breaks at a known date: its likelihood's peak."""

from typing import NamedTuple

import numpy as np

from bootlab._base import Array, transposed
from bootlab._compiled.cholesky import cholesky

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
