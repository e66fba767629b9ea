"""How errors in a VAR's slopes and covariance carry over to its responses, to first order."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bootlab._base import Array, transposed
from bootlab.processes.dynamics import cumulate, normalized, responses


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
    slope_covariance: Array,
    sigma_covariance: Array | None,
    cumulative: Any = False,
    names: Sequence[str] = (),
    normalization: str = "B",
) -> Array:
    """Variances of Cholesky responses for (B, p, K, K) slopes, as (B, horizon + 1, K, K).

    Without `sigma_covariance`, the impact matrix counts as known.
    """
    size, lags, k, _ = coefs.shape
    phi, theta = (
        responses(coefs, np.eye(k), horizon),
        responses(coefs, normalized(impact, normalization), horizon),
    )
    # ∂Θ_h[i, s] / ∂A_l[a, c] = Σ_m Φ_m[i, a] Θ_{h-l-m}[c, s]
    by_slope = np.zeros((size, lags, k, k, horizon + 1, k, k))
    for gap in range(horizon):
        summed = np.einsum("bmia,bmcs->bacis", phi[:, : gap + 1], theta[:, gap::-1])
        for lag in range(min(lags, horizon - gap)):
            by_slope[:, lag, :, :, gap + lag + 1] = summed
    parts = [(by_slope.reshape(size, lags * k * k, horizon + 1, k, k), slope_covariance)]
    if sigma_covariance is not None:
        # dP = P · (the lower triangle of P⁻¹ dΣ P⁻¹', with its diagonal halved)
        unmix = np.linalg.inv(impact)[:, None]
        whitened = unmix @ unvech(np.eye(k * (k + 1) // 2)) @ transposed(unmix)
        if normalization == "B":
            by_sigma = impact[:, None] @ (whitened * (np.tri(k) - np.eye(k) / 2)) * np.tri(k)
        else:  # dividing each column by its diagonal entry takes out the diagonal's change
            sizes = np.diagonal(impact, axis1=1, axis2=2)[:, None, None]
            by_sigma = impact[:, None] @ (whitened * np.tri(k, k=-1)) * np.tri(k, k=-1) / sizes
        parts.append((phi[:, None] @ by_sigma[:, :, None], sigma_covariance))
    variances = np.zeros((size, theta[0].size))
    for jacobian, covariance in parts:
        flat = cumulate(jacobian, cumulative, names).reshape(*jacobian.shape[:2], theta[0].size)
        variances += (covariance @ flat * flat).sum(axis=1)
    return np.maximum(variances, 0).reshape(theta.shape)
