"""Vector autoregressions by least squares."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from bootlab import _checks
from bootlab._base import Array
from bootlab.errors import InputError, StabilityWarning, warn
from bootlab.models.regression import Regressions, cholesky
from bootlab.models.summary import Summary
from bootlab.processes import dynamics

TRENDS = {"n": 0, "c": 1, "ct": 2}
PENALTIES: dict[str, Callable[[int], float]] = {
    "aic": lambda n: 2.0,
    "bic": np.log,
    "hqic": lambda n: 2 * np.log(np.log(n)),
}


def deterministic_terms(n: int, trend: str) -> Array:
    """The constant and the trend 1, ..., n, as far as `trend` has them."""
    return np.vander(np.arange(1.0, n + 1), TRENDS[trend], increasing=True)


def slopes(params: Array, lags: int) -> Array:
    """From regression layout (..., m, K) to (..., p, K, K), indexed [lag, equation, variable]."""
    k = params.shape[-1]
    return np.swapaxes(params[..., : lags * k, :].reshape(*params.shape[:-2], lags, k, k), -1, -2)


@dataclass(frozen=True, eq=False, repr=False)
class VarFit(dynamics.ImpulseResponses, Summary):
    """A fitted VAR. Responses are to Cholesky shocks, in the order of the columns.

    Attributes
    ----------
    coefs : (p, K, K) array, indexed [lag, equation, variable]
    deterministic : (d, K) array, the constant and then the slope of the trend
    sigma : (K, K) residual covariance, with divisor T, or T − m under `df_correction`
    impact : its lower Cholesky factor
    residuals : (T, K) array
    """

    data: Array
    names: tuple[str, ...]
    trend: str
    coefs: Array
    deterministic: Array
    residuals: Array
    sigma: Array
    impact: Array
    df_correction: bool = False

    @property
    def df_factor(self) -> float:
        """T / (T − m), for m regressors an equation: by so much the residuals understate the variance."""
        n, k = self.residuals.shape
        return n / (n - self.lags * k - len(self.deterministic))

    @property
    def inflation(self) -> float:
        """`sigma` over the residuals' own covariance."""
        return self.df_factor if self.df_correction else 1.0

    @cached_property
    def scaled_residuals(self) -> Array:
        """The residuals, scaled to have the covariance `sigma`. Schemes resample these."""
        return self.residuals * np.sqrt(self.inflation)

    def with_df_correction(self) -> "VarFit":
        """The same fit, as `fit_var(..., df_correction=True)` gives it."""
        sigma = self.sigma * self.df_factor / self.inflation
        return replace(self, sigma=sigma, impact=cholesky(sigma), df_correction=True)

    @property
    def drift(self) -> Array:
        """What the deterministic terms add at each date, (T, K)."""
        return self._terms @ self.deterministic

    @property
    def lags(self) -> int:
        return len(self.coefs)

    @property
    def shock_names(self) -> tuple[str, ...]:
        return self.names

    @property
    def intercept(self) -> Array:
        return self.deterministic[:1].sum(axis=0)

    @property
    def std_errors(self) -> Array:
        """White's (HC0) standard errors of `coefs`, valid under conditional heteroskedasticity."""
        return slopes(self._regression.solve(std_errors="robust").std_errors[0], self.lags)

    @property
    def classical_std_errors(self) -> Array:
        """Standard errors of `coefs` for iid errors, corrected for degrees of freedom."""
        return slopes(self._regression.solve(std_errors="classical").std_errors[0], self.lags)

    @cached_property
    def largest_root(self) -> float:
        return float(dynamics.largest_root(self.coefs))

    @property
    def is_stable(self) -> bool:
        return self.largest_root < 1

    @property
    def loglik(self) -> float:
        n, k = self.residuals.shape
        return float(
            -n / 2 * (k * (1 + np.log(2 * np.pi)) + np.linalg.slogdet(self.sigma / self.inflation)[1])
        )

    @cached_property
    def _origin(self) -> Array:
        return _origin(self.data, self.trend)

    @cached_property
    def _terms(self) -> Array:
        return deterministic_terms(len(self.residuals), self.trend)

    @cached_property
    def _regression(self) -> Regressions:
        return Regressions.of_paths((self.data - self._origin).T[None], self.lags, self._terms)

    def _summary(self) -> tuple[str, list[list[str]]]:
        title = (
            f"VAR({self.lags}) on {len(self.residuals)} observations, largest root {self.largest_root:.3f}; "
            "robust standard errors in brackets"
        )
        errors, rows = self.std_errors, [["", *self.names]]
        for lag, j in np.ndindex(self.lags, len(self.names)):
            cells = [f"{c:.4g} ({e:.2g})" for c, e in zip(self.coefs[lag, :, j], errors[lag, :, j])]
            rows.append([f"{self.names[j]}, lag {lag + 1}", *cells])
        for term, values in zip(("constant", "trend"), self.deterministic):
            rows.append([term, *(f"{value:.4g}" for value in values)])
        return title, rows


def fit_var(
    data: Any,
    lags: int | str = 1,
    *,
    trend: str = "c",
    max_lags: int | None = None,
    df_correction: bool = False,
) -> VarFit:
    """y_t = ν + δ t + A_1 y_{t-1} + ... + A_p y_{t-p} + u_t, by least squares.

    Parameters
    ----------
    data : array, Series or DataFrame, with time down the rows
    lags : int or {"aic", "bic", "hqic"}
        The order, or the criterion that selects it from 0 to `max_lags` on a common sample.
    trend : {"c", "n", "ct"}
        A constant, nothing, or a constant and a linear trend.
    max_lags : int, optional
        Default 12 (rows / 100)^(1/4), lowered to what the sample can bear.
    df_correction : bool
        Divide the residual covariance by T − m, for m regressors an equation, as R's vars and statsmodels
        do. Resamples and the delta method follow suit. The default divisor is T, as in the papers.
    """
    values, names = _checks.series(data)
    _checks.choice(trend, "trend", TRENDS)
    _checks.choice(df_correction, "df_correction", (True, False))
    if isinstance(lags, str):
        _checks.choice(lags, "lags", PENALTIES)
        lags = _select_lags(values, names, trend, lags, max_lags)
    lags = _checks.count(lags, "lags", 0, _checks.MAX_LAGS)
    k, d = len(names), TRENDS[trend]
    columns, triangle = _triangularize(values, names, lags, trend)
    m = d + lags * k
    params = np.linalg.solve(triangle[:m, :m], triangle[:m, m:])
    residuals = columns[:, m:] - columns[:, :m] @ params
    coefs, deterministic = slopes(params[d:], lags), params[:d].copy()
    deterministic[:1] += (np.eye(k) - coefs.sum(axis=0)) @ _origin(values, trend)
    sigma = residuals.T @ residuals / len(residuals)
    fit = VarFit(values, names, trend, coefs, deterministic, residuals, sigma, cholesky(sigma))
    if not fit.is_stable:
        warn(
            f"the fitted VAR is unstable (largest root {fit.largest_root:.4f}), so bootstrap bands "
            "are unreliable; difference the trending series or add trend='ct'",
            StabilityWarning,
        )
    return fit.with_df_correction() if df_correction else fit


def _origin(values: Array, trend: str) -> Array:
    # Working in deviations keeps series with a large mean from losing digits.
    return values.mean(axis=0) * (trend != "n")


def _triangularize(values: Array, names: tuple[str, ...], lags: int, trend: str) -> tuple[Array, Array]:
    """The columns [terms, lag 1, ..., lag p, y] and the R of their QR factorisation."""
    rows, k = values.shape
    n, d = rows - lags, TRENDS[trend]
    width = d + (lags + 1) * k
    if n <= width:
        raise InputError(
            f"{rows} rows are too few for {lags} lags of {k} series; "
            f"supply at least {width + lags + 1} rows or choose fewer lags"
        )
    _checks.memory(3 * n * width, "this VAR", "choose fewer rows, variables or lags")
    centred = values - _origin(values, trend)
    lagged = [centred[lags - lag : rows - lag] for lag in (*range(1, lags + 1), 0)]
    columns = np.hstack([deterministic_terms(n, trend), *lagged])
    triangle = np.asarray(np.linalg.qr(columns, mode="r"))
    redundant = np.abs(np.diag(triangle)) <= 1e-6 * np.linalg.norm(triangle, axis=0)
    if redundant.any():
        raise InputError(
            f"series {names[(int(redundant.argmax()) - d) % k]!r} is collinear with the other series, "
            "the lags or the trend; leave it out or difference it"
        )
    return columns, triangle


def _select_lags(values: Array, names: tuple[str, ...], trend: str, rule: str, max_lags: int | None) -> int:
    rows, k = values.shape
    if max_lags is None:
        max_lags = int(min(12 * (rows / 100) ** 0.25, rows / (2 * (k + 1)), _checks.MAX_LAGS))
    max_lags = _checks.count(max_lags, "max_lags", 0, _checks.MAX_LAGS)
    _, triangle = _triangularize(values, names, max_lags, trend)
    n = rows - max_lags
    # The rows of R below a model's regressors hold what that model leaves unexplained.
    unexplained = [triangle[TRENDS[trend] + lags * k :, -k:] for lags in range(max_lags + 1)]
    fit = np.array([np.linalg.slogdet(block.T @ block)[1] for block in unexplained])
    return int(np.argmin(fit + PENALTIES[rule](n) * k * k * np.arange(max_lags + 1) / n))
