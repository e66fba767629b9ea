"""Kilian's (1998) bootstrap-after-bootstrap correction of the slopes."""

from dataclasses import replace

import numpy as np

from bootlab._base import Array
from bootlab.errors import InputError
from bootlab.inference.var_resampling import VarResamples
from bootlab.models.var import VarFit
from bootlab.processes.dynamics import is_stable

SHARES = np.linspace(1, 0.01, 100)


def debiased(resamples: VarResamples) -> tuple[VarResamples, Array]:
    """The first stage: resamples of the corrected fit, and the bias that their slopes must lose too."""
    if not resamples.recursive:
        raise InputError("bias correction needs a recursive scheme; use IID(), Wild() or a block scheme")
    fit = resamples.fit
    first_stage = replace(resamples, seed=resamples.seed + 2**63)
    (coefs,) = first_stage.map_jointly(
        lambda *drawn: [resamples.refit(*drawn)[0].coefs], resamples.method.floats(fit)
    )
    bias = np.nanmean(coefs, axis=0) - fit.coefs
    return replace(resamples, fit=corrected_fit(fit, bias)), bias


def corrected(coefs: Array, bias: Array) -> Array:
    """Subtract the bias from (B, p, K, K) slopes, shrinking it by 1% a step until they are stable.

    Slopes that are unstable to begin with stay as they are.
    """
    result, stable = coefs.copy(), np.flatnonzero(is_stable(coefs))
    # Most take the whole correction. For the others, one determinant rules out most of the shares.
    hopeful = np.zeros((len(coefs), len(SHARES)), dtype=bool)
    hopeful[stable, :1] = _may_be_stable(coefs[stable], bias, SHARES[:1])
    short = stable[~_try_next(result, bias, hopeful)[stable]]
    hopeful[short, 1:] = _may_be_stable(coefs[short], bias, SHARES[1:])
    while hopeful.any():
        _try_next(result, bias, hopeful)
    return result


def _may_be_stable(coefs: Array, bias: Array, shares: Array) -> Array:
    """det A(z) is 1 at z = 0, so if it is not positive at z = 1 it has a root on the way. (B, shares)."""
    at_one = np.eye(bias.shape[-1]) - coefs.sum(axis=1)
    return np.linalg.det(at_one[:, None] + shares[:, None, None] * bias.sum(axis=0)) > 0


def _try_next(coefs: Array, bias: Array, hopeful: Array) -> Array:
    """Correct each of the slopes by its largest hopeful share if that leaves it stable, and say which."""
    pending, took = np.flatnonzero(hopeful.any(axis=1)), np.zeros(len(coefs), dtype=bool)
    largest = hopeful[pending].argmax(axis=1)
    candidates = coefs[pending] - SHARES[largest, None, None, None] * bias
    took[pending] = is_stable(candidates)
    coefs[took] = candidates[took[pending]]
    hopeful[pending, largest] = hopeful[took] = False
    return took


def corrected_fit(fit: VarFit, bias: Array) -> VarFit:
    """The fit with corrected slopes, and deterministic terms refitted so that the mean stays put."""
    coefs, n = corrected(fit.coefs[None], bias)[0], len(fit.residuals)
    lagged = np.array([fit.data[fit.lags - lag :][:n] for lag in range(1, fit.lags + 1)]).reshape(
        fit.lags, *fit.residuals.shape
    )
    change = np.einsum("lij,ltj->ti", fit.coefs - coefs, lagged)
    terms = fit.terms[fit.lags :]
    scales = np.linalg.norm(terms, axis=0)  # or a regressor in billions would hide the constant
    shift = np.linalg.lstsq(terms / scales, change)[0] / scales[:, None]
    return replace(fit, coefs=coefs, deterministic=fit.deterministic + shift)
