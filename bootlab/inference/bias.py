"""Kilian's (1998) bootstrap-after-bootstrap correction of the slopes."""

from dataclasses import replace

import numpy as np

from bootlab._base import Array
from bootlab.errors import InputError
from bootlab.inference.chunks import stack
from bootlab.inference.var_resampling import VarResamples
from bootlab.models.var import VarFit
from bootlab.processes.dynamics import is_stable
from bootlab.schemes.kinds import keeps_the_regressors

SHARES = np.linspace(1, 0.01, 100)  # of the bias: all of it, then 1% less at each step


def debiased(resamples: VarResamples) -> tuple[VarResamples, Array]:
    """The first stage: resamples of the corrected fit, and the bias that their slopes must lose too."""
    if keeps_the_regressors(resamples.scheme):
        raise InputError("bias correction needs a recursive scheme; use IID(), Wild() or a block scheme")
    fit, first_stage = resamples.fit, replace(resamples, seed=resamples.seed + 2**63)
    chunks = first_stage.chunks(resamples.method.floats(fit))
    (coefs,) = stack(([resamples.refit(chunk)[0].coefs] for chunk in chunks), resamples.n_resamples)
    bias = np.nanmean(coefs, axis=0) - fit.coefs
    return replace(resamples, fit=corrected_fit(fit, bias)), bias


def corrected(coefs: Array, bias: Array) -> Array:
    """Kilian's rule: take out as much of the bias as leaves the slopes stable. Unstable ones stay.

    This is the rule as stated. `corrected_fast` is what runs, and a test holds the two equal.
    """
    if is_stable(coefs[None]):
        for share in SHARES:
            candidate = coefs - share * bias
            if is_stable(candidate[None]):
                return candidate
    return coefs


def corrected_fast(coefs: Array, bias: Array) -> Array:
    """`corrected` for (B, p, K, K) slopes at once, skipping the shares that cannot leave them stable."""
    result, pending = coefs.copy(), np.flatnonzero(is_stable(coefs))
    for shares in (SHARES[:1], SHARES[1:]):  # most take the whole correction, so that is tried by itself
        untried = _may_be_stable(coefs[pending], bias, shares)
        while (trying := np.flatnonzero(untried.any(axis=1))).size:
            largest = untried[trying].argmax(axis=1)
            untried[trying, largest] = False
            candidates = coefs[pending[trying]] - shares[largest, None, None, None] * bias
            stable = is_stable(candidates)
            settled = trying[stable]
            result[pending[settled]] = candidates[stable]
            pending, untried = np.delete(pending, settled), np.delete(untried, settled, axis=0)
    return result


def _may_be_stable(coefs: Array, bias: Array, shares: Array) -> Array:
    """det A(z) is 1 at z = 0, so if it is not positive at z = 1 it has a root on the way. (B, shares)."""
    at_one = np.eye(bias.shape[-1]) - coefs.sum(axis=1)
    return np.linalg.det(at_one[:, None] + shares[:, None, None] * bias.sum(axis=0)) > 0


def corrected_fit(fit: VarFit, bias: Array) -> VarFit:
    """The fit with corrected slopes, and deterministic terms refitted so that the mean stays put."""
    coefs, n = corrected_fast(fit.coefs[None], bias)[0], len(fit.residuals)
    lagged = np.array([fit.data[fit.lags - lag :][:n] for lag in range(1, fit.lags + 1)]).reshape(
        fit.lags, *fit.residuals.shape
    )
    change = np.einsum("lij,ltj->ti", fit.coefs - coefs, lagged)
    terms = fit.terms[fit.lags :]
    scales = np.linalg.norm(terms, axis=0)  # or a regressor in billions would hide the constant
    shift = np.linalg.lstsq(terms / scales, change)[0] / scales[:, None]
    return replace(fit, coefs=coefs, deterministic=fit.deterministic + shift)
