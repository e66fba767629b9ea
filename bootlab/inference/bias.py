"""Kilian's (1998) bootstrap-after-bootstrap correction of the slopes."""

from dataclasses import replace

import numpy as np

from bootlab._base import Array
from bootlab.models.var import VarFit
from bootlab.processes.dynamics import largest_root


def corrected(coefs: Array, bias: Array) -> Array:
    """Subtract the bias from (B, p, K, K) slopes, shrinking it by 1% a step until they are stable.

    Slopes that are unstable to begin with stay as they are.
    """
    result, pending = coefs.copy(), np.flatnonzero(largest_root(coefs) < 1)
    for share in np.linspace(1, 0.01, 100):
        if not pending.size:
            break
        candidates = coefs[pending] - share * bias
        stable = largest_root(candidates) < 1
        result[pending[stable]] = candidates[stable]
        pending = pending[~stable]
    return result


def corrected_fit(fit: VarFit, bias: Array) -> VarFit:
    """The fit with corrected slopes, and deterministic terms refitted so that the mean stays put."""
    coefs, n = corrected(fit.coefs[None], bias)[0], len(fit.residuals)
    lagged = np.array([fit.data[fit.lags - lag :][:n] for lag in range(1, fit.lags + 1)]).reshape(
        fit.lags, *fit.residuals.shape
    )
    change = np.einsum("lij,ltj->ti", fit.coefs - coefs, lagged)
    return replace(fit, coefs=coefs, deterministic=fit.deterministic + np.linalg.lstsq(fit._terms, change)[0])
