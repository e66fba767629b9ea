"""Least squares on many resamples at once, without ever forming their lag matrices."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bootlab._base import Array, packed
from bootlab._compiler import kernel


class Refits(NamedTuple):
    """One regression for each resample. A singular one is NaN throughout."""

    params: Array  # (B, m, K)
    sigma: Array  # (B, K, K), divisor n
    std_errors: Array  # (B, m, K), or empty
    residuals: Array  # (B, K, n), or empty


@dataclass(frozen=True)
class Regressions:
    """B regressions whose columns are windows of `n` numbers.

    Regression b's numbers are `values[b]` followed by `shared`, and its column j begins at
    `starts[j]`. The K responses come first. The last `optional` regressors are left out of any regression
    in which they are redundant.
    """

    values: Array
    shared: Array
    starts: Array
    n: int
    k: int
    optional: int = 0

    @classmethod
    def of_columns(cls, columns: Array, k: int, shared: Array | None = None) -> "Regressions":
        """From explicit (B, c, n) columns, followed by any (d, n) that all regressions share."""
        size, width, n = columns.shape
        shared = np.empty((0, n)) if shared is None else shared
        return cls(
            packed(columns).reshape(size, -1), shared.flatten(), np.arange(width + len(shared)) * n, n, k
        )

    @classmethod
    def of_paths(cls, paths: Array, lags: int, terms: Array) -> "Regressions":
        """The autoregressions of (B, K, p + n) paths, with the (n, d) deterministic terms last."""
        size, k, length = paths.shape
        n, d = terms.shape
        lagged = np.arange(lags, -1, -1)[:, None] + np.arange(k) * length
        starts = np.concatenate([lagged.ravel(), k * length + np.arange(d) * n])
        return cls(packed(paths).reshape(size, -1), terms.T.flatten(), starts, n, k)

    def columns(self) -> Array:
        """The explicit responses and regressors, (B, K + m, n)."""
        numbers = np.hstack([self.values, np.tile(self.shared, (len(self.values), 1))])
        return numbers.take(self.starts[:, None] + np.arange(self.n), axis=1)

    def solve(self, *, std_errors: str | None = None, residuals: bool = False) -> Refits:
        size, k, m = len(self.values), self.k, len(self.starts) - self.k
        robust = std_errors == "robust"
        out = Refits(
            np.empty((size, m, k)),
            np.empty((size, k, k)),
            np.empty((size, m if std_errors else 0, k)),
            np.empty((size, k, self.n if residuals or robust else 0)),
        )
        _least_squares(self.values, self.shared, self.starts, self.n, self.optional, robust, *out)
        return out

    def residuals(self, params: Array, factor: float = 1.0) -> Array:
        """The (B, K, n) residuals under (B, m, K) coefficients, times a factor."""
        u = np.empty((len(self.values), self.k, self.n))
        _residuals(self.values, self.shared, self.starts, packed(params), float(factor), u)
        return u


@kernel
def _dot(z: Array, a: int, b: int, n: int) -> float:
    total = 0.0
    for t in range(n):
        total += z[np.uint64(a + t)] * z[np.uint64(b + t)]  # unsigned, or the loop would not vectorise
    return total


@kernel
def _add_multiple(target: Array, factor: float, z: Array, start: int) -> None:
    for t in range(len(target)):
        target[t] += factor * z[np.uint64(start + t)]


@kernel
def _subtract_fit(z: Array, starts: Array, params: Array, factor: float, u: Array) -> None:
    m, k = params.shape
    for i in range(k):
        u[i].fill(0.0)
        _add_multiple(u[i], factor, z, starts[i])
        for j in range(m):
            _add_multiple(u[i], -factor * params[j, i], z, starts[k + j])


@kernel
def _residuals(values: Array, shared: Array, starts: Array, params: Array, factor: float, u: Array) -> None:
    own = values.shape[1]
    z = np.empty(own + len(shared))
    for t in range(len(shared)):
        z[own + t] = shared[t]
    for b in range(len(values)):
        for t in range(own):
            z[t] = values[b, t]
        _subtract_fit(z, starts, params[b], factor, u[b])


@kernel
def _cross_products(z: Array, starts: Array, n: int, k: int, products: Array) -> None:
    for i in range(len(starts)):
        for j in range(i + 1):
            a, b = starts[i], starts[j]
            if j >= k and a + 1 == starts[i - k] and b + 1 == starts[j - k]:
                # One lag further back is the same sum but for its two ends.
                value = products[i - k, j - k] + z[a] * z[b] - z[a + n] * z[b + n]
            else:
                value = _dot(z, a, b, n)
            products[i, j] = products[j, i] = value


@kernel
def _sweep(products: Array, k: int, optional: int, floors: Array) -> None:
    """Gauss-Jordan on the regressors, leaving (X'X)⁻¹, the coefficients and the residual products."""
    size = len(products)
    for i in range(size):
        floors[i] = 1e-13 * products[i, i]
    for pivot in range(k, size):
        if pivot >= size - optional and products[pivot, pivot] <= 1e3 * floors[pivot]:
            for j in range(size):
                products[pivot, j] = products[j, pivot] = 0.0
            continue
        scale = 1 / products[pivot, pivot] if products[pivot, pivot] > floors[pivot] else np.nan
        products[pivot, pivot] = 1.0
        for j in range(size):
            products[pivot, j] *= scale
        for i in range(size):
            if i != pivot:
                factor, products[i, pivot] = products[i, pivot], 0.0
                for j in range(size):
                    products[i, j] -= factor * products[pivot, j]


@kernel
def _least_squares(
    values: Array, shared: Array, starts: Array, n: int, optional: int, robust: bool,
    params: Array, sigma: Array, errors: Array, u: Array,
) -> None:  # fmt: skip
    m, k = params.shape[1], params.shape[2]
    products, floors, leverage = np.empty((k + m, k + m)), np.empty(k + m), np.empty(n)
    own = values.shape[1]
    z = np.empty(own + len(shared))
    for t in range(len(shared)):
        z[own + t] = shared[t]
    for b in range(len(values)):
        for t in range(own):
            z[t] = values[b, t]
        _cross_products(z, starts, n, k, products)
        _sweep(products, k, optional, floors)
        for i in range(k):
            for j in range(k):
                sigma[b, i, j] = products[max(i, j), min(i, j)] / n
            for j in range(m):
                params[b, j, i] = products[k + j, i]
        if u.shape[2]:
            _subtract_fit(z, starts, params[b], 1.0, u[b])
        for j in range(errors.shape[1]):
            if robust:  # White: Σ_t ([(X'X)⁻¹ x_t]_j u_t)²
                leverage.fill(0.0)
                for other in range(m):
                    _add_multiple(leverage, products[k + j, k + other], z, starts[k + other])
            for i in range(k):
                variance = 0.0 if robust else products[k + j, k + j] * products[i, i] / (n - m)
                for t in range(n if robust else 0):
                    variance += (leverage[t] * u[b, i, t]) ** 2
                errors[b, j, i] = np.sqrt(variance)


def cholesky(matrices: Array) -> Array:
    """Lower Cholesky factors of a stack, NaN where a matrix is not positive definite."""
    factor = np.zeros_like(matrices)
    with np.errstate(invalid="ignore", divide="ignore"):
        for j in range(matrices.shape[-1]):
            known = (factor[..., j:, :j] * factor[..., j, None, :j].conj()).sum(axis=-1)
            column = matrices[..., j:, j] - known
            pivot = column[..., :1].real
            usable = pivot > 1e-12 * np.abs(matrices[..., j, j, None])
            factor[..., j:, j] = column / np.sqrt(np.where(usable, pivot, np.nan))
    return np.where(np.isfinite(factor[..., -1:, -1:]), factor, np.nan)


def inverse(matrices: Array) -> Array:
    """Inverses of a stack of symmetric matrices in any units, NaN where one is singular."""
    with np.errstate(all="ignore"):
        spread = np.sqrt(np.abs(np.diagonal(matrices, axis1=-2, axis2=-1)))
        scale = spread[..., :, None] * spread[..., None, :]
        unit = matrices / scale
        usable = np.isfinite(np.linalg.slogdet(unit)[1])[..., None, None]
        result = np.linalg.inv(np.where(usable, unit, np.eye(matrices.shape[-1])))
        usable = usable & (np.abs(result).max(axis=(-2, -1), keepdims=True, initial=0) < 1e13)
        return np.where(usable, result / scale, np.nan)
