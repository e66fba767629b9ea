"""A fitted vector autoregression."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from bootlab import _checks
from bootlab._base import Array, Data, least_squares
from bootlab._compiled.cholesky import cholesky
from bootlab._compiled.regression import Regressions
from bootlab.data.frames import Observations, aligned, as_frame, dated_table, is_frame
from bootlab.data.frequencies import is_dated
from bootlab.errors import Doubt
from bootlab.models.doubts import influential_rows, outlier_doubt, unit_root_doubt
from bootlab.models.shocks import Shocks
from bootlab.models.summary import Summary
from bootlab.models.terms import TRENDS, Regressors, deterministic_terms
from bootlab.plots.series import series_figure
from bootlab.processes import dynamics

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


def origin_of(values: Array, trend: str) -> Array:
    """What to subtract from each column, so that series with a large mean lose no digits."""
    return np.zeros(values.shape[1]) if trend == "n" else values.mean(axis=0)


def slopes(params: Array, lags: int) -> Array:
    """From regression layout (..., m, K) to (..., p, K, K), as [lag, equation, variable]. Lags come first."""
    k = params.shape[-1]
    return np.swapaxes(params[..., : lags * k, :].reshape(*params.shape[:-2], lags, k, k), -1, -2)


@dataclass(frozen=True, eq=False, repr=False)
class VarFit(Shocks, Summary):
    """A fitted VAR. Responses are to Cholesky shocks, in the order of the columns.

    Attributes
    ----------
    coefs : (p, K, K) array, indexed [lag, equation, variable]
    deterministic : (d, K) array, the coefficients of the terms that `term_names` lists
    sigma : (K, K) residual covariance, with divisor T, or T − m under `df_correction`
    impact : its lower Cholesky factor
    residuals : (T, K) array
    index : the dates of the data's rows, or None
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
    regressors: Regressors = field(kw_only=True)
    index: "pd.Index | None" = field(default=None, kw_only=True)
    _order: Any = field(default_factory=lambda: slice(None), kw_only=True)  # of the rows as they were given

    @property
    def var(self) -> "VarFit":
        """Itself, as every identified fit has its reduced form here."""
        return self

    @property
    def identification(self) -> None:
        """The data cannot test an order of the variables."""
        return None

    @property
    def n_regressors(self) -> int:
        """m, the regressors in each equation."""
        return self.lags * len(self.names) + len(self.deterministic)

    @property
    def term_names(self) -> tuple[str, ...]:
        return (*("constant", "trend")[: TRENDS[self.trend]], *self.regressors.names)

    @cached_property
    def terms(self) -> Array:
        """The constant, the trend and the other regressors at each of the data's rows."""
        return deterministic_terms(self.trend, self.regressors.values, self.lags)

    @property
    def df_factor(self) -> float:
        """T / (T − m), for m regressors an equation: by so much the residuals understate the variance."""
        return len(self.residuals) / (len(self.residuals) - self.n_regressors)

    @property
    def inflation(self) -> float:
        """`sigma` over the residuals' own covariance."""
        return self.df_factor if self.df_correction else 1.0

    @cached_property
    def informative(self) -> Array:
        """The rows of the residuals that tell of the shocks: all but those that a dummy fits exactly."""
        if not self.regressors.names:
            return np.arange(len(self.residuals))
        return np.flatnonzero((np.abs(self.residuals) > 1e-7 * self.residuals.std(axis=0)).any(axis=1))

    def informative_part(self, values: Array) -> Array:
        """Of an array with time on its last axis. Without dummies, nothing is copied."""
        return values if len(self.informative) == values.shape[-1] else values[..., self.informative]

    @property
    def residual_scale(self) -> float:
        """The factor that gives the informative residuals the covariance `sigma`."""
        return float(np.sqrt(self.inflation * len(self.informative) / len(self.residuals)))

    @cached_property
    def scaled_residuals(self) -> Array:
        """What schemes resample, and what shocks are made of."""
        return self.residuals * self.residual_scale

    def with_df_correction(self) -> "VarFit":
        """The same fit, as `fit_var(..., df_correction=True)` gives it."""
        sigma = self.sigma * self.df_factor / self.inflation
        return replace(self, sigma=sigma, impact=cholesky(sigma), df_correction=True)

    def with_var(self, var: "VarFit") -> "VarFit":
        """The other fit, since a Cholesky factor comes with it."""
        return var

    def moved_by(self, step: Array) -> "VarFit":
        """The fit with an (m, K) step added to the coefficients of `regression`."""
        k, change = len(self.names), slopes(step, self.lags)
        residuals = self.residuals - self.regression.columns()[0, k:].T @ step
        deterministic = self.deterministic + step[self.lags * k :]
        extra = slice(self.lags * k + TRENDS[self.trend], None)
        deterministic[:1] -= change.sum(axis=0) @ self.origin
        deterministic[:1] -= origin_of(self.regressors.values, self.trend) @ step[extra]
        sigma = residuals.T @ residuals / len(residuals) * self.inflation
        moved = replace(self, coefs=self.coefs + change, deterministic=deterministic, residuals=residuals)
        return replace(moved, sigma=sigma, impact=cholesky(sigma))

    def alongside(self, series: Data, what: str) -> tuple[Array, tuple[str, ...]]:
        """Further series at the residuals' dates. Undated ones may start with the data or with those."""
        undated = self.index is None or not (is_frame(series) and is_dated(as_frame(series).index))
        if undated and self.lags and np.shape(series)[:1] == (len(self.residuals),):
            return _checks.numbers(as_frame(series) if is_frame(series) else series, f"the values of {what}")
        values, names = aligned(series, Observations(self.data, self.names, self.index, self._order), what)
        return values[self.lags :], names

    @property
    def drift(self) -> Array:
        """What the deterministic terms add at each date, (T, K)."""
        return self.terms[self.lags :] @ self.deterministic

    @property
    def lags(self) -> int:
        return len(self.coefs)

    @property
    def shock_names(self) -> tuple[str, ...]:
        return self.names

    @property
    def intercept(self) -> Array:
        return self.deterministic[: min(TRENDS[self.trend], 1)].sum(axis=0)

    @property
    def std_errors(self) -> Array:
        """White's (HC0) standard errors of `coefs`, valid under conditional heteroskedasticity."""
        return slopes(self.regression.solve(std_errors="robust").std_errors[0], self.lags)

    @property
    def classical_std_errors(self) -> Array:
        """Standard errors of `coefs` for iid errors, corrected for degrees of freedom."""
        return slopes(self.regression.solve(std_errors="classical").std_errors[0], self.lags)

    @cached_property
    def largest_root(self) -> float:
        return float(dynamics.largest_root(self.coefs))

    @property
    def is_stable(self) -> bool:
        return bool(dynamics.is_stable(self.coefs[None])[0])

    @cached_property
    def doubts(self) -> list[Doubt]:
        """The warnings for any band of this fit: of a few dates that decide it, and of a unit root."""
        if not self.lags:
            return []
        k, columns = len(self.names), self.regression.columns()[0].T
        targets, lagged, terms = np.split(columns, [k, k + self.lags * k], axis=1)
        outliers = influential_rows(targets, lagged, terms, self.informative, self.lags)
        found: list[Doubt] = []
        coefs = self.coefs
        if outliers:  # they can make a root, or hide one, so the roots are judged without them
            found.append(outlier_doubt([row + self.lags for row in outliers], self.index))
            others = np.delete(columns, outliers, axis=0)
            coefs = slopes(least_squares(others[:, k:], others[:, :k]), self.lags)
        root = unit_root_doubt(coefs, len(self.residuals), self.trend)
        return [*found, root] if root else found

    @property
    def loglik(self) -> float:
        n, k = self.residuals.shape
        return float(
            -n / 2 * (k * (1 + np.log(2 * np.pi)) + np.linalg.slogdet(self.sigma / self.inflation)[1])
        )

    def to_frame(self) -> "pd.DataFrame":
        """The residuals by date."""
        return dated_table(self.residuals, self.names, self.dates, self.lags)

    def plot(self) -> "Figure":
        """A matplotlib figure of the residuals by date."""
        return series_figure("Residuals of {}", self.names, self.residuals, self.dates)

    @cached_property
    def origin(self) -> Array:
        return origin_of(self.data, self.trend)

    def regressions(self, paths: Array) -> Regressions:
        """This model's regression on each of (B, K, p + T) paths, given as deviations from `origin`."""
        return Regressions.of_paths(paths, self.lags, self._centred_terms)

    @cached_property
    def regression(self) -> Regressions:
        """The regression on the data."""
        return self.regressions((self.data - self.origin).T[None])

    @cached_property
    def _centred_terms(self) -> Array:
        extra = self.regressors.values
        return deterministic_terms(self.trend, extra - origin_of(extra, self.trend), self.lags)[self.lags :]

    def _summary(self) -> tuple[str, list[list[str]]]:
        title = (
            f"VAR({self.lags}) on {len(self.residuals)} observations, largest root {self.largest_root:.3f}; "
            "robust standard errors in brackets"
        )
        errors, rows = self.std_errors, [["", *self.names]]
        for lag, j in np.ndindex(self.lags, len(self.names)):
            cells = [f"{c:.4g} ({e:.2g})" for c, e in zip(self.coefs[lag, :, j], errors[lag, :, j])]
            rows.append([f"{self.names[j]}, lag {lag + 1}", *cells])
        for term, values in zip(self.term_names, self.deterministic):
            rows.append([term, *(f"{value:.4g}" for value in values)])
        return title, rows
