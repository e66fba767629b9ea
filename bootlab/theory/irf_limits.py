"""Limiting covariances and coverage for a VAR whose shocks are independent GARCH(1,1) series.

After Brüggemann, Jentsch and Trenkler (2014, Appendix B). Innovations must be symmetric, which
leaves the slopes uncorrelated with the covariance.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from bootlab import _checks
from bootlab._base import Array
from bootlab.errors import InputError
from bootlab.processes.dynamics import companion, largest_root
from bootlab.processes.linear import VarProcess
from bootlab.theory import garch_moments as moments
from bootlab.theory.sensitivity import gaussian_sigma_covariance, response_variances

# Whether each scheme reproduces the slopes' covariance, and what it makes of the covariance's.
LIMITS = {
    "true": (True, "true"),
    "moving_block": (True, "true"),
    "circular_block": (True, "true"),
    "stationary_block": (True, "true"),
    "wild": (True, "wild"),
    "fixed_wild": (True, "wild"),
    "rademacher": (True, "none"),
    "pairwise": (True, "iid"),
    "iid": (False, "iid"),
    "classical": (False, "gaussian"),
}


def _geometric_sum(matrix: Array, term: Array) -> Array:
    """Σ_h matrix^h · term · matrix'^h, by doubling."""
    while np.abs(matrix).max(initial=0) > 1e-12:
        term, matrix = term + matrix @ term @ matrix.T, matrix @ matrix
    return term


def limiting_covariances(process: VarProcess, scheme: str = "true") -> tuple[Array, Array]:
    """T · Cov of the flattened slopes and of vech(Σ): the true ones, or a scheme's idea of them.

    `scheme` is "true", "classical" (the delta method for iid normal errors) or a scheme's name.
    """
    _checks.choice(scheme, "scheme", LIMITS)
    models: tuple[Any, ...] = process.volatility
    if any(moments.fourth_moment_margin(model) <= 0 for model in models):
        raise InputError("the shocks have no fourth moment, so the limit is infinite; lower alpha or beta")
    if any(model.innovations.skewness for model in models) or largest_root(process.coefs) >= 1:
        raise InputError("the limits need a stable VAR with symmetric innovations; simulate instead")
    (lags, k, _), sigma, matrix = process.coefs.shape, process.sigma, companion(process.coefs)
    robust_slopes, kind = LIMITS[scheme]
    loadings = np.eye(lags * k, k) @ process.impact
    bread = np.linalg.inv(_geometric_sum(matrix, np.eye(lags * k, k) @ sigma @ np.eye(k, lags * k)))
    slopes, covariance = np.kron(bread, sigma), gaussian_sigma_covariance(sigma)
    rows, columns = np.tril_indices(k)
    for model, column, loading in zip(models, process.impact.T, loadings.T):
        own = np.outer(column, column)
        if robust_slopes:
            clustered = _geometric_sum(np.sqrt(model.persistence) * matrix, np.outer(loading, loading))
            slopes += moments.squares_autocovariance(model, 1) * np.kron(bread @ clustered @ bread, own)
        if kind != "gaussian":
            spread = moments.true_variance(model) if kind == "true" else moments.pairwise_variance(model)
            covariance += (spread - 2 * model.variance**2) * np.outer(own[rows, columns], own[rows, columns])
    if kind == "wild":
        covariance = 2 * (covariance + np.outer(sigma[rows, columns], sigma[rows, columns]))
    elif kind == "none":
        covariance = np.zeros_like(covariance)
    order = np.arange(lags * k * k).reshape(lags, k, k).swapaxes(1, 2).ravel()
    return slopes[np.ix_(order, order)], covariance


def irf_variances(
    process: VarProcess, horizon: int, scheme: str = "true", *, normalization: str = "B"
) -> Array:
    """T · Var of the Cholesky responses in the limit, indexed [horizon, response, shock]."""
    return _irf_variances(process, horizon, [scheme], normalization)[0]


def _irf_variances(process: VarProcess, horizon: int, schemes: list[str], normalization: str = "B") -> Array:
    slopes, sigma = map(np.array, zip(*(limiting_covariances(process, scheme) for scheme in schemes)))
    coefs, impact = (
        np.array([part] * len(schemes)) for part in (process.coefs, np.linalg.cholesky(process.sigma))
    )
    return response_variances(coefs, impact, horizon, slopes, sigma, normalization=normalization)


def asymptotic_coverage(
    process: VarProcess,
    horizon: int,
    scheme: str | Sequence[str],
    *,
    level: float = 0.90,
    normalization: str = "B",
) -> Array:
    """The coverage to which a scheme's bands converge. NaN where a response is fixed by construction.

    With a list of schemes, the result has one of them on each row of a new first axis.

    Returns
    -------
    array
        Shares, indexed [horizon, response, shock].
    """
    variances = _irf_variances(
        process, horizon, ["true", *([scheme] if isinstance(scheme, str) else scheme)], normalization
    )
    with np.errstate(invalid="ignore"):
        ratio = np.sqrt(variances[1 if isinstance(scheme, str) else slice(1, None)] / variances[0])
    return 2 * ndtr(ratio * ndtri((1 + _checks.level(level)) / 2)) - 1
