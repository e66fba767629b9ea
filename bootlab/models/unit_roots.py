"""The VAR that fits best among those with a unit root: a world to resample from and to audit in."""

from dataclasses import replace

import numpy as np

from bootlab._base import Array, least_squares
from bootlab.models.var import VarFit, slopes


def with_unit_roots(fit: VarFit) -> VarFit:
    """The fit with one unit root, and as many more as the data allow. It keeps its residuals.

    Write the VAR as Δy_t = Π y_{t-1} + lagged changes + terms. A unit root is a combination of y_{t-1}
    that Π leaves out, so those that predict Δy_t least are dropped (Johansen 1988).
    """
    p, k, changes = fit.lags, len(fit.names), np.diff(fit.data, axis=0)
    change, level = changes[p - 1 :], fit.data[p - 1 : -1]
    others = np.hstack([*(changes[p - 1 - lag : -lag] for lag in range(1, p)), fit.terms[p:]])
    of_change, _ = np.linalg.qr(change - others @ least_squares(others, change))
    of_level, triangle = np.linalg.qr(level - others @ least_squares(others, level))
    directions, correlations, _ = np.linalg.svd(of_level.T @ of_change)
    rank = k - _n_unit_roots(correlations, len(change))
    kept = np.linalg.solve(triangle, directions[:, :rank])

    params = least_squares(np.hstack([level @ kept, others]), change)
    pull, of_changes = (kept @ params[:rank]).T, slopes(params[rank:], p - 1)
    # Back to levels: A_1 = I + Π + Γ_1, then A_i = Γ_i − Γ_{i-1}, and A_p = −Γ_{p-1}.
    coefs = np.diff(np.concatenate([[-np.eye(k) - pull], of_changes, np.zeros((1, k, k))]), axis=0)
    return replace(fit, coefs=coefs, deterministic=params[rank + (p - 1) * k :])


def _n_unit_roots(correlations: Array, n: int) -> int:
    """The most that Johansen's trace test does not reject. For r roots, its 5% point is near 2r² + 4r."""
    traces = np.cumsum(-n * np.log1p(-(correlations[::-1] ** 2)))
    counts = np.arange(1, len(traces) + 1)
    return int(counts[traces < 2 * counts**2 + 4 * counts].max(initial=1))
