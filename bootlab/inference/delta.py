"""Delta-method standard errors and bands (Brüggemann, Jentsch and Trenkler 2014, Corollary 6.1)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import ndtri

from bootlab import _checks
from bootlab._base import Array, Axes, Cumulative, Levels, inverse, transposed
from bootlab._compiled.cholesky import cholesky
from bootlab._compiled.regression import Regressions
from bootlab.errors import InputError
from bootlab.identification.registry import Fit
from bootlab.inference import accounts
from bootlab.inference.interval import About, Interval, at_levels, positive_diagonal
from bootlab.models.var import VarFit, slopes
from bootlab.processes.dynamics import ResponseOptions
from bootlab.schemes.blocks import second_moments
from bootlab.theory.sensitivity import Influences, gaussian_sigma_covariance, response_variances, unvech


def response_axes(fit: Fit, horizon: int) -> Axes:
    return {"horizon": range(horizon + 1), "response": fit.names, "shock": fit.shock_names}


def coefficient_axes(fit: VarFit) -> Axes:
    return {"lag": range(1, fit.lags + 1), "equation": fit.names, "variable": fit.names}


def covariance_axes(fit: VarFit) -> Axes:
    return {"row": fit.names, "column": fit.names}


def varhac(series: Array, max_lags: int) -> Array:
    """Long-run covariances of (B, d, n) series, from a VAR whose order AIC picks for each equation."""
    size, d, n = series.shape
    series, n = series - series.mean(axis=2, keepdims=True), n - max_lags
    best, params = np.full((size, d), np.inf), np.zeros((size, max_lags * d, d))
    for lags in range(max_lags + 1):
        regressions = Regressions.of_paths(series[:, :, max_lags - lags :], lags, np.empty((n, 0)))
        found = regressions.solve()
        with np.errstate(invalid="ignore", divide="ignore"):
            aic = np.log(np.diagonal(found.sigma, axis1=1, axis2=2)) + 2 * lags * d / n
        better = aic < best
        best[better] = aic[better]
        np.copyto(params[:, : lags * d], found.params, where=better[:, None])
    residuals = regressions.residuals(params)
    residuals[best == np.inf] = np.nan
    recolored = np.linalg.solve(np.eye(d) - slopes(params, max_lags).sum(axis=1), residuals)
    return recolored @ transposed(recolored) / n


class Linearization:
    """The covariances of slopes and of vech(Σ), for each of a batch of regressions.

    Robust: White's for the slopes and VARHAC for Σ. Classical: the forms for iid normal errors.
    The two blocks are taken as uncorrelated, as in the paper; that is exact for symmetric innovations.
    """

    def __init__(self, regressions: Regressions, fit: VarFit, kind: str, max_lags: int | None = None) -> None:
        self._regressions, self._fit = regressions, fit
        self._robust, self._max_lags = kind == "robust", max_lags
        self.refits = regressions.solve(residuals=True)
        self.sigma = self.refits.sigma * fit.inflation
        self.coefs = slopes(self.refits.params, fit.lags)

    @staticmethod
    def floats(fit: VarFit, horizon: int = 0) -> int:
        """Roughly the memory that one regression takes here."""
        n, k = fit.residuals.shape
        return (fit.coefs.size + k * k) * (n + fit.coefs.size + (horizon + 1) * k * k)

    def slope_covariance(self, picks: Any = slice(None)) -> Array:
        """For the picked entries of the flattened `coefs`."""
        lag, equation, variable = np.indices(self._fit.coefs.shape).reshape(3, -1)[:, picks]
        errors = self._influences()
        each = errors.by_regressor[:, lag * len(self._fit.names) + variable] * errors.by_equation[:, equation]
        return each @ transposed(each)

    def _influences(self) -> Influences:
        (n, k), width = self._fit.residuals.shape, self._fit.lags * len(self._fit.names)
        x = self._regressions.columns()[:, k:]
        m = x.shape[1]
        if self._regressions.optional:  # some terms may be redundant, so the lags are cleared of them first
            x, terms = np.split(x, [width], axis=1)
            terms = terms / np.maximum(np.linalg.norm(terms, axis=2, keepdims=True), 1e-300)
            projection = np.linalg.pinv(terms @ transposed(terms), 1e-11, hermitian=True)
            x = x - x @ transposed(terms) @ projection @ terms
        bread = inverse(x @ transposed(x))[:, :width]
        if self._robust:
            return Influences(self.refits.residuals * np.sqrt(self._fit.inflation), bread @ x)
        # (X'X)⁻¹ ⊗ Σ is what every pair of columns of their two square roots adds up to.
        roots = cholesky(self.refits.sigma * n / (n - m)), cholesky(bread[:, :, :width])
        return Influences(np.tile(roots[0], width), np.repeat(roots[1], k, axis=2))

    @cached_property
    def sigma_covariance(self) -> Array:
        # Under the correction, Σ is scaled up and rests on T − m observations.
        n = self._regressions.n
        if not self._robust:
            return gaussian_sigma_covariance(self.sigma) * self._fit.inflation / n
        squares = transposed(second_moments(transposed(self._fit.informative_part(self.refits.residuals))))
        most = squares.shape[2] // (2 * squares.shape[1] + 1)
        max_lags = min(round(n ** (1 / 3)), most // 2) if self._max_lags is None else self._max_lags
        scale = self._fit.residual_scale**4 * self._fit.inflation
        return varhac(squares, _checks.count(max_lags, "max_lags", 0, most)) * scale / n

    def sigma_errors(self) -> Array:
        return unvech(np.sqrt(np.diagonal(self.sigma_covariance, axis1=1, axis2=2)))

    def irf_errors(
        self, horizon: int, *, cumulative: Cumulative, orthogonal: bool, normalization: str
    ) -> Array:
        names = self._fit.names
        impact = cholesky(self.sigma) if orthogonal else np.eye(len(names))
        # Of the two ways to the same variances, the one that needs less memory is also the faster.
        by_date = 2 * self._fit.residuals.size * (horizon + 1) < self.floats(self._fit, horizon)
        of_slopes = self._influences() if by_date else self.slope_covariance()
        covariances = of_slopes, self.sigma_covariance if orthogonal else None
        return np.sqrt(
            response_variances(self.coefs, impact, horizon, *covariances, cumulative, names, normalization)
        )


@dataclass(frozen=True, eq=False)
class Asymptotic:
    """An estimate that is taken to be normal with a known standard error."""

    estimate: Array
    std_error: Array
    axes: Axes
    low: Array | float = -np.inf
    about: About = About()  # noqa: RUF009 (as in Interval)

    def interval(self, level: Levels = 0.90, *, joint: str | None = None) -> Interval:
        """The estimate ± z standard errors."""
        return at_levels(level, lambda each: self._interval(each, joint))

    def _interval(self, level: float, joint: str | None) -> Interval:
        _checks.choice(joint, "joint", (None, "bonferroni"))
        miss = (1 - _checks.level(level)) / (len(self.estimate) if joint else 1)
        margin = ndtri(1 - miss / 2) * self.std_error
        lower = np.maximum(self.estimate - margin, self.low)
        name = f"delta, joint {joint}" if joint else "delta"
        return Interval(
            self.estimate, lower, self.estimate + margin, level, name, self.axes, about=self.about
        )


@dataclass(frozen=True)
class DeltaMethod:
    """The counterpart of a VAR's bootstrap: `coefs`, `sigma` and `irf` each make intervals."""

    fit: VarFit
    std_errors: str
    max_lags: int | None

    @property
    def coefs(self) -> Asymptotic:
        robust = self.fit.std_errors * np.sqrt(self.fit.inflation)
        errors = robust if self.std_errors == "robust" else self.fit.classical_std_errors
        return Asymptotic(self.fit.coefs, errors, coefficient_axes(self.fit), about=self._about())

    @property
    def sigma(self) -> Asymptotic:
        sigma, errors = self.fit.sigma, self._linearization.sigma_errors()[0]
        return Asymptotic(sigma, errors, covariance_axes(self.fit), positive_diagonal(sigma), self._about())

    def irf(
        self,
        horizon: int,
        *,
        cumulative: Cumulative = False,
        orthogonal: bool = True,
        normalization: str = "B",
    ) -> Asymptotic:
        """The responses of `fit.irf`, whose options these are, with their standard errors."""
        options = ResponseOptions(cumulative=cumulative, orthogonal=orthogonal, normalization=normalization)
        estimate = self.fit.irf(horizon, **options)
        _checks.memory(
            3 * Linearization.floats(self.fit, horizon), "the delta method", "choose a smaller model"
        )
        errors = self._linearization.irf_errors(horizon, **options)
        return Asymptotic(estimate, errors[0], response_axes(self.fit, horizon), about=self._about(options))

    def _about(self, options: ResponseOptions | None = None) -> About:
        shocks = accounts.shocks_in_words(self.fit) if options and options["orthogonal"] else ""
        errors = "Standard errors assume iid normal shocks."
        if self.std_errors == "robust":
            errors = (
                "Standard errors allow for volatility clustering (Brüggemann, Jentsch and Trenkler 2014)."
            )
        scale = accounts.scale_of(self.fit, **options) if options else None
        return About((*accounts.model_in_words(self.fit), shocks, errors), scale)

    @cached_property
    def _linearization(self) -> Linearization:
        return Linearization(self.fit.regression, self.fit, self.std_errors, self.max_lags)


def delta_method(fit: VarFit, *, std_errors: str = "robust", max_lags: int | None = None) -> DeltaMethod:
    """Normal-approximation bands for a VAR's slopes, covariance and Cholesky responses.

    Parameters
    ----------
    std_errors : {"robust", "classical"}
        White's covariance for the slopes with VARHAC for Σ, or the forms for iid normal errors.
    max_lags : int, optional
        The longest VARHAC order; default T^(1/3), less in a short sample.

    Returns
    -------
    DeltaMethod
        Its `coefs`, `sigma` and `irf(horizon)` each have an `estimate`, a `std_error` and
        `interval(level)`.

    Examples
    --------
    >>> import bootlab as bl
    >>> fit = bl.fit_var(bl.designs.bjt("G2").simulate(300, rng=1), lags=2)
    >>> bl.delta_method(fit).irf(10).interval(0.90).upper.shape
    (11, 2, 2)
    """
    if not isinstance(fit, VarFit):
        raise InputError("the delta method takes the result of fit_var; use bootstrap for other models")
    _checks.choice(std_errors, "std_errors", ("robust", "classical"))
    return DeltaMethod(fit, std_errors, max_lags)
