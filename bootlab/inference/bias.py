"""Kilian's (1998) bootstrap-after-bootstrap correction of the slopes."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bootlab._base import Array, least_squares
from bootlab.errors import InputError
from bootlab.inference.chunks import stack
from bootlab.inference.var_resampling import VarResamples
from bootlab.models.unit_roots import with_unit_roots
from bootlab.models.var import VarFit
from bootlab.processes.dynamics import is_stable, largest_root
from bootlab.schemes.kinds import keeps_the_regressors

ROOM_OVER_ONE = 4  # a root of 1 + 4/T grows a shock by e⁴ over the whole sample, and no more
SHARES = np.linspace(1, 0.01, 100)  # of the bias: all of it, then 1% less at each step


class Correction(NamedTuple):
    """The corrected `fit`, the `resamples` of the second stage, and what to `apply` to their slopes."""

    fit: VarFit
    resamples: VarResamples
    apply: Callable[[Array], Array]
    in_words: str


def kilian(resamples: VarResamples) -> Correction:
    """Resample from the corrected fit, and take the bias out of each refit too."""
    bias = _slope_bias(resamples)
    fit = with_slopes(resamples.fit, corrected_fast(resamples.fit.coefs[None], bias)[0])
    words = "The slopes are corrected for bias by a first round of as many resamples (Kilian 1998)."
    if not resamples.fit.is_stable:
        words = "The estimate is unstable, so only stable refits are corrected for bias (Kilian 1998)."
    return Correction(fit, replace(resamples, fit=fit), lambda coefs: corrected_fast(coefs, bias), words)


def at_unit_roots(resamples: VarResamples) -> Correction:
    """Measure the slopes' bias and spread in a world with unit roots, and let corrected roots pass one.

    The bias grows as a root nears one, so at the estimate it is understated. And a rule that keeps every
    root below one can never cover the responses of a root that is one.
    """
    world = with_unit_roots(resamples.fit)
    at_the_roots = replace(resamples, fit=world)
    bias = _slope_bias(at_the_roots)
    centre, limit = resamples.fit.coefs - bias, 1 + ROOM_OVER_ONE / len(world.residuals)
    fit = with_slopes(resamples.fit, _reined_in(centre[None], limit)[0])
    words = (
        "The resamples come from the VAR with as many unit roots imposed as the data allow, and at least one "
        "(Johansen 1988). A first round of them measures the slopes' bias, which is removed as in Kilian "
        f"(1998), but with roots of up to 1 + {ROOM_OVER_ONE}/T; "
        "the second is centred on the corrected slopes."
    )
    return Correction(
        fit, at_the_roots, lambda coefs: _reined_in(centre + (coefs - bias - world.coefs), limit), words
    )


def _reined_in(coefs: Array, limit: float) -> Array:
    """Slopes with no root over the limit. Multiplying each A_l by c^l multiplies every root by c."""
    powers = np.arange(1, coefs.shape[1] + 1)[:, None, None]
    beyond = ~is_stable(np.nan_to_num(coefs) / limit**powers)
    factors = np.ones(len(coefs))
    factors[beyond] = limit / largest_root(coefs[beyond])
    return coefs * factors[:, None, None, None] ** powers


def _slope_bias(resamples: VarResamples) -> Array:
    """The first stage, which has resamples of its own."""
    if keeps_the_regressors(resamples.scheme):
        raise InputError("bias correction needs a recursive scheme; use IID(), Wild() or a block scheme")
    fit, first_stage = resamples.fit, replace(resamples, seed=resamples.seed + 2**63)
    chunks = first_stage.chunks(resamples.method.floats(fit))
    (coefs,) = stack(([resamples.refit(chunk)[0].coefs] for chunk in chunks), resamples.n_resamples)
    return np.nanmean(coefs, axis=0) - fit.coefs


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


def with_slopes(fit: VarFit, coefs: Array) -> VarFit:
    """The fit with other slopes, and deterministic terms refitted so that the mean stays put."""
    n, k = fit.residuals.shape
    lagged = np.array([fit.data[fit.lags - lag :][:n] for lag in range(1, fit.lags + 1)]).reshape(-1, n, k)
    change = np.einsum("lij,ltj->ti", fit.coefs - coefs, lagged)
    shift = least_squares(fit.terms[fit.lags :], change)
    return replace(fit, coefs=coefs, deterministic=fit.deterministic + shift)
