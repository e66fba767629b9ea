"""Least squares on many resamples at once, without ever forming their lag matrices."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from bootlab._base import Array, packed
from bootlab._compiled.compiler import kernel
from bootlab._compiled.dots import add_multiple, four, four_dots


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
    `starts[j]`. The K responses come first. Each of the next `lagged` columns lags the one K before it.
    The last `optional` regressors are left out of any regression in which they are redundant.
    """

    values: Array
    shared: Array
    starts: Array
    n: int
    k: int
    lagged: int = 0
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
        return cls(packed(paths).reshape(size, -1), terms.T.flatten(), starts, n, k, lags * k)

    @classmethod
    def of_rows(cls, columns: Array, rows: Array, k: int, optional: int) -> "Regressions":
        """For each of the (B, n) `rows`, the regression on those rows of the (c, n) columns."""
        values = _gathered(packed(columns), np.ascontiguousarray(rows, np.intp))
        return replace(cls.of_columns(values, k), optional=optional)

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
        layout = self.starts, self.n, self.lagged, self.optional
        _least_squares(self.values, self.shared, *layout, robust, *out)
        return out

    def residuals(self, params: Array, factor: float = 1.0) -> Array:
        """The (B, K, n) residuals under (B, m, K) coefficients, times a factor."""
        u = np.empty((len(self.values), self.k, self.n))
        _residuals(self.values, self.shared, self.starts, packed(params), float(factor), u)
        return u


@kernel
def _gathered(columns: Array, rows: Array) -> Array:
    size, n = rows.shape
    values = np.empty((size, len(columns), n))
    for b in range(size):
        for j in range(len(columns)):
            for t in range(n):
                values[b, j, t] = columns[j, rows[b, t]]
    return values


@kernel
def _copy(source: Array, target: Array, start: int) -> None:
    for t in range(len(source)):  # numba is slow to compile an assignment to a slice, and to run it
        target[np.uint64(start + t)] = source[t]


@kernel
def _subtract_fit(z: Array, starts: Array, params: Array, factor: float, u: Array) -> None:
    (m, k), n = params.shape, u.shape[1]
    for i in range(k):
        u[i].fill(0.0)
        add_multiple(u[i], factor, z, starts[i], n)
        for j in range(m):
            add_multiple(u[i], -factor * params[j, i], z, starts[k + j], n)


@kernel
def _residuals(values: Array, shared: Array, starts: Array, params: Array, factor: float, u: Array) -> None:
    z = np.empty(values.shape[1] + len(shared))
    _copy(shared, z, values.shape[1])
    for b in range(len(values)):
        _copy(values[b], z, 0)
        _subtract_fit(z, starts, params[b], factor, u[b])


@kernel
def _cross_products(z: Array, starts: Array, n: int, k: int, lagged: int, products: Array) -> None:
    for i in range(len(starts)):
        if k <= i < k + lagged:  # one lag further back is the same sum but for its two ends
            for j in range(k, i + 1):
                a, b = np.uint64(starts[i]), np.uint64(starts[j])
                ends = z[a] * z[b] - z[a + np.uint64(n)] * z[b + np.uint64(n)]
                products[i, j] = products[i - k, j - k] + ends
            continue
        low, high = (i, len(starts)) if i < k else (k, i + 1)
        for first in range(low, high, 4):
            c, d, e, f = four(first, high)
            sums = four_dots(z, starts[i], z, (starts[c], starts[d], starts[e], starts[f]), n)
            products[i, c], products[i, d], products[i, e], products[i, f] = sums
            products[c, i], products[d, i], products[e, i], products[f, i] = sums


@kernel
def _factorise(products: Array, k: int, optional: int, factor: Array, scales: Array) -> None:
    """Cholesky's L with L L' = X'X, and under it the K rows of Y'X L'⁻¹. `scales` is 1 / L's diagonal."""
    m, flat = len(scales), factor.ravel()
    for j in range(m):
        for first in range(j, m + k, 4):
            rows = four(first, m + k)
            known = four_dots(flat, j * m, flat, (rows[0] * m, rows[1] * m, rows[2] * m, rows[3] * m), j)
            if first == j:
                whole = products[k + j, k + j]
                pivot = whole - known[0]
                if j >= m - optional and pivot <= 1e-10 * whole:
                    scales[j] = 0.0
                else:
                    scales[j] = 1 / np.sqrt(pivot) if pivot > 1e-13 * whole else np.nan
            for row, part in zip(rows, known):
                factor[row, j] = (products[row + k if row < m else row - m, k + j] - part) * scales[j]


@kernel
def _solve_backwards(factor: Array, scales: Array, x: Array) -> None:
    """Turn x into L'⁻¹ x."""
    m, flat = len(scales), factor.ravel()
    for j in range(m - 1, -1, -1):
        x[j] *= scales[j]
        add_multiple(x, -x[j], flat, j * m, j)


@kernel
def _inverse_row(factor: Array, scales: Array, j: int, x: Array) -> None:
    """Fill x with row j of (X'X)⁻¹ = L'⁻¹ L⁻¹."""
    x.fill(0.0)
    for i in range(j, len(scales)):
        known = 0.0
        for earlier in range(j, i):
            known += factor[i, np.uint64(earlier)] * x[np.uint64(earlier)]
        x[i] = ((i == j) - known) * scales[i]
    _solve_backwards(factor, scales, x)


@kernel
def _least_squares(
    values: Array, shared: Array, starts: Array, n: int, lagged: int, optional: int, robust: bool,
    params: Array, sigma: Array, errors: Array, u: Array,
) -> None:  # fmt: skip
    _, m, k = params.shape
    products, factor, scales = np.empty((k + m, k + m)), np.empty((m + k, m)), np.empty(m)
    z, x, leverage = np.empty(values.shape[1] + len(shared)), np.empty(m), np.empty(n)
    _copy(shared, z, values.shape[1])
    for b in range(len(values)):
        _copy(values[b], z, 0)
        _cross_products(z, starts, n, k, lagged, products)
        _factorise(products, k, optional, factor, scales)
        for i in range(k):
            for other in range(i + 1):
                explained = 0.0
                for j in range(m):
                    explained += factor[m + i, j] * factor[m + other, j]
                sigma[b, i, other] = sigma[b, other, i] = (products[i, other] - explained) / n
            _copy(factor[m + i], x, 0)
            _solve_backwards(factor, scales, x)
            for j in range(m):
                params[b, j, i] = x[j]
        if u.shape[2]:
            _subtract_fit(z, starts, params[b], 1.0, u[b])
        for j in range(errors.shape[1]):
            _inverse_row(factor, scales, j, x)
            if robust:  # White: Σ_t ([(X'X)⁻¹ x_t]_j u_t)²
                leverage.fill(0.0)
                for other in range(m):
                    add_multiple(leverage, x[other], z, starts[k + other], n)
            for i in range(k):
                variance = 0.0 if robust else x[j] * sigma[b, i, i] * n / (n - m)
                for t in range(n if robust else 0):
                    variance += (leverage[t] * u[b, i, t]) ** 2
                errors[b, j, i] = np.sqrt(variance)
