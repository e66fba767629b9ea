"""Forecasts of a VAR, whose shocks start from their last fitted volatility."""

from copy import copy

import numpy as np
from numpy.random import Generator

from bootlab._base import Array, Data, substream
from bootlab._compiled.regression import Regressions
from bootlab.errors import InputError, OutlierWarning, StabilityWarning, issue, warn
from bootlab.identification.garch.svar import FEWEST_RESIDUALS, GarchSvar, garch_shocks
from bootlab.inference import accounts
from bootlab.inference.chunks import count_failures
from bootlab.inference.garch_forecast import variances_ahead
from bootlab.inference.interval import About
from bootlab.inference.prediction import METHOD, Forecast, futures_each
from bootlab.inference.var_resampling import VarResamples
from bootlab.models.terms import deterministic_terms, regressors_ahead
from bootlab.models.var import VarFit, origin_of
from bootlab.schemes.garch_residual import GarchResidual
from bootlab.schemes.iid import IID

# A root that would multiply a shock by more than this within the horizon leaves no forecast.
MAX_GROWTH = 10


def forecast_var(fit: VarFit, horizon: int, n_resamples: int, seed: int, exog: Data | None) -> Forecast:
    _check_stability(fit, horizon)
    var, terms = fit.with_df_correction(), _terms_ahead(fit, horizon, exog)
    shocks = garch_shocks(var) if len(var.informative) >= FEWEST_RESIDUALS else None
    resamples = VarResamples(
        var, GarchResidual() if shocks else IID(), n_resamples, seed, svar=shocks and shocks.capped()
    )
    (refits,) = resamples.map(_coefficients)
    (estimate,) = _coefficients(var.regression)

    k, rng = len(var.names), substream(seed, 4)
    n_paths = n_resamples * futures_each(n_resamples, max(horizon * k, var.n_regressors))
    if shocks:
        errors = _errors_ahead(shocks, n_paths, horizon, rng)
    else:
        errors = rng.choice(var.scaled_residuals[var.informative], (n_paths, horizon))
    paths = _paths(var, refits, terms, errors.reshape(n_resamples, -1, horizon, k))
    (point,) = _paths(var, estimate, terms, np.zeros((1, 1, horizon, k)))
    drawn = accounts.resamples_in_words(n_resamples, resamples.scheme, seed, count_failures(refits))
    about = About((*accounts.model_in_words(var), drawn, METHOD))
    return Forecast(point, paths, var.names, var.data, var.index, about)


def _coefficients(regressions: Regressions) -> list[Array]:
    return [regressions.solve().params]


def _paths(fit: VarFit, params: Array, terms: Array, errors: Array) -> Array:
    """From the last observed rows, under (B, m, K) coefficients. `errors` is (B, futures, horizon, K)."""
    paths, width = np.empty(errors.shape), fit.lags * len(fit.names)
    # They run in deviations from the origin, as the regression did. The latest row comes first.
    lags = np.broadcast_to((fit.data[::-1][: fit.lags] - fit.origin).ravel(), (*errors.shape[:2], width))
    for step, its_terms in enumerate(terms):
        drift = its_terms @ params[:, width:]
        paths[:, :, step] = lags @ params[:, :width] + drift[:, None] + errors[:, :, step]
        lags = np.concatenate([paths[:, :, step], lags], axis=2)[:, :, :width]
    return paths.reshape(-1, *errors.shape[2:]) + fit.origin


def _errors_ahead(svar: GarchSvar, n_paths: int, horizon: int, rng: Generator) -> Array:
    """Each shock's GARCH goes on from its last date, and innovations are drawn by date."""
    rows = svar.var.informative
    innovations, (alpha, beta) = svar.innovations[rows], svar.garch.T
    draws = rng.choice((innovations - innovations.mean(axis=0)) / innovations.std(axis=0), (n_paths, horizon))
    theta = np.column_stack([np.zeros_like(alpha), 1 - alpha - beta, alpha, beta])
    first = theta[:, 1] + alpha * svar.shocks[rows[-1]] ** 2 + beta * svar.volatility[rows[-1]] ** 2
    variances = [variances_ahead(theta[[j]], first[j], draws[:, :, j]) for j in range(len(theta))]
    return np.sqrt(np.stack(variances, axis=-1)) * draws @ svar.impact.T


def _terms_ahead(fit: VarFit, horizon: int, exog: Data | None) -> Array:
    """The (horizon, d) terms, centred as they are in the fit's regression."""
    past = fit.regressors.values
    extra = np.vstack([past, regressors_ahead(fit.regressors, fit.index, horizon, exog)])
    return deterministic_terms(fit.trend, extra - origin_of(past, fit.trend), fit.lags)[-horizon:]


def _check_stability(fit: VarFit, horizon: int) -> None:
    root, cure = fit.largest_root, "forecast the differences of the trending series"
    if horizon * np.log(max(root, 1)) > np.log(MAX_GROWTH):
        raise InputError(f"the VAR is explosive (largest root {root:.4f}) over {horizon} steps; {cure}")
    for doubt in fit.doubts:
        if isinstance(doubt, OutlierWarning):
            issue(copy(doubt))
    if root >= 1 or any(isinstance(doubt, StabilityWarning) for doubt in fit.doubts):
        how = "is unstable" if root >= 1 else "may have a unit root"
        cause = (
            f"the VAR {how} (largest root {root:.4f}), so its intervals may be too narrow beyond a few steps"
        )
        warn(f"{cause}; {cure}", StabilityWarning)
