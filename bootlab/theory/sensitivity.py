"""How errors in a VAR's slopes and covariance carry over to its responses, to first order."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bootlab._base import Array, Cumulative, transposed
from bootlab._compiled.convolutions import add_squared_convolutions
from bootlab.processes.dynamics import cumulate, normalized, responses


class Influences(NamedTuple):
    """A covariance of the slopes, as N independent errors that are each an outer product u w'.

    Under White's covariance, each date gives one: its residual u, and w = (X'X)⁻¹ x.
    """

    by_equation: Array  # (B, K, N)
    by_regressor: Array  # (B, p K, N)


def unvech(values: Array) -> Array:
    """Symmetric matrices from their lower triangles, stacked row by row on the last axis."""
    k = int(np.sqrt(2 * values.shape[-1]))
    rows, columns = np.tril_indices(k)
    matrices = np.empty((*values.shape[:-1], k, k))
    matrices[..., rows, columns] = matrices[..., columns, rows] = values
    return matrices


def gaussian_sigma_covariance(sigma: Array) -> Array:
    """Cov(u_i u_j, u_k u_l) = σ_ik σ_jl + σ_il σ_jk for normal u, in vech order."""
    k, m = np.tril_indices(sigma.shape[-1])
    i, j = k[:, None], m[:, None]
    return sigma[..., i, k] * sigma[..., j, m] + sigma[..., i, m] * sigma[..., j, k]


def response_variances(
    coefs: Array,
    impact: Array,
    horizon: int,
    slope_covariance: Array | Influences,
    sigma_covariance: Array | None,
    cumulative: Cumulative = False,
    names: Sequence[str] = (),
    normalization: str = "B",
) -> Array:
    """Variances of Cholesky responses for (B, p, K, K) slopes, as (B, horizon + 1, K, K).

    Without `sigma_covariance`, the impact matrix counts as known.
    """
    _, lags, k, _ = coefs.shape
    # Every change in a response is linear in the Φ_m, so cumulating those cumulates it.
    phi = cumulate(responses(coefs, np.eye(k), horizon), cumulative, names)
    theta = responses(coefs, normalized(impact, normalization), horizon)
    if isinstance(slope_covariance, Influences):
        variances = _through_influences(phi, theta, lags, slope_covariance)
    else:
        variances = _quadratic_form(_by_slope(phi, theta, lags), slope_covariance)
    if sigma_covariance is not None:
        by_sigma = phi[:, None] @ _impact_by_sigma(impact, normalization)[:, :, None]
        variances += _quadratic_form(by_sigma, sigma_covariance)
    return np.maximum(variances, 0)


def _quadratic_form(jacobian: Array, covariance: Array) -> Array:
    """The variances of responses whose derivatives are (B, parameters, horizon + 1, K, K)."""
    size, parameters, *shape = jacobian.shape
    flat = jacobian.reshape(size, parameters, np.prod(shape))
    return (covariance @ flat * flat).sum(axis=1).reshape(size, *shape)


def _by_slope(phi: Array, theta: Array, lags: int) -> Array:
    """∂Θ_h[i, s] / ∂A_l[a, c] = Σ_m Φ_m[i, a] Θ_{h-l-m}[c, s]."""
    size, length, k, _ = theta.shape
    jacobian = np.zeros((size, lags, k, k, length, k, k))
    for gap in range(length - 1):
        summed = np.einsum("bmia,bmcs->bacis", phi[:, : gap + 1], theta[:, gap::-1])
        for lag in range(min(lags, length - 1 - gap)):
            jacobian[:, lag, :, :, gap + lag + 1] = summed
    return jacobian.reshape(size, lags * k * k, length, k, k)


def _impact_by_sigma(impact: Array, normalization: str) -> Array:
    """dP = P · (the lower triangle of P⁻¹ dΣ P⁻¹', with its diagonal halved), for each entry of vech Σ."""
    k, unmix = impact.shape[-1], np.linalg.inv(impact)[:, None]
    whitened = unmix @ unvech(np.eye(k * (k + 1) // 2)) @ transposed(unmix)
    if normalization == "B":
        return impact[:, None] @ (whitened * (np.tri(k) - np.eye(k) / 2)) * np.tri(k)
    # Dividing each column by its diagonal entry takes out the diagonal's change.
    sizes = np.diagonal(impact, axis1=1, axis2=2)[:, None, None]
    return impact[:, None] @ (whitened * np.tri(k, k=-1)) * np.tri(k, k=-1) / sizes


def _through_influences(phi: Array, theta: Array, lags: int, errors: Influences) -> Array:
    """An error u w' in the slopes moves Θ_h by Σ_m (Φ_m u)(w' X_{h-m}), where X_r stacks Θ_{r-1} to Θ_{r-p}.

    That is a convolution of two vectors, so a large VAR's Jacobian need never be formed.
    """
    size, length, k, _ = theta.shape
    stacked = np.zeros((size, lags, k, k, length))
    for lag in range(1, min(lags, length - 1) + 1):
        stacked[:, lag - 1, :, :, lag:] = np.moveaxis(theta[:, :-lag], 1, -1)
    newest_first = stacked[..., ::-1].reshape(size, lags * k, k * length)
    by_residual = phi.transpose(0, 3, 2, 1).reshape(size, k, k * length)
    variances = np.zeros(theta.shape)
    for b in range(size):
        spreads = errors.by_equation[b].T @ by_residual[b]
        pushes = errors.by_regressor[b].T @ newest_first[b]
        add_squared_convolutions(spreads, pushes, variances[b])
    return variances
