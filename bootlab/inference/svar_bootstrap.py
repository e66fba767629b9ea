"""Refitting a structural VAR identified by GARCH on its resamples."""

from collections.abc import Sequence

import numpy as np

from bootlab import _checks
from bootlab._base import Array, substream
from bootlab.errors import InputError
from bootlab.inference import bias
from bootlab.inference.draws import Draws, Facts
from bootlab.inference.var_bootstrap import Replicates, VarBootstrap
from bootlab.inference.var_resampling import VarResamples
from bootlab.models import rotation
from bootlab.models.regression import Regressions, cholesky
from bootlab.models.svar import SvarFit, ordering
from bootlab.models.var import slopes
from bootlab.processes.volatility import Garch

STAGES = {
    "conditional": ("conditional",),
    "true_garch": ("conditional",),
    "first_step": ("first_step",),
    "ml": ("first_step", "ml"),
}
_HELD = "these refits hold the GARCH parameters fixed, so they have no interval; use refit='ml'"


class SvarBootstrap(VarBootstrap):
    """The replicates of a structural VAR, with their columns put in the estimate's order.

    Attributes
    ----------
    garch : Draws of each shock's alpha and beta
    n_unconverged : refits that stopped short; they are kept at their last iterate
    n_switched : refits whose columns had to be reordered
    """

    garch: Draws
    n_unconverged: int
    n_switched: int


def bootstrap_svar(
    svar: SvarFit,
    resamples: VarResamples,
    *,
    refit: str = "conditional",
    true_garch: Sequence[Garch] | None = None,
    match: str = "estimate",
    start: str = "estimate",
    bias_correct: bool = False,
) -> SvarBootstrap:
    _checks.choice(refit, "refit", STAGES)
    _checks.choice(match, "match", ("estimate", "rule"))
    _checks.choice(start, "start", ("estimate", "random"))
    k, garch, inflation = len(svar.names), svar.garch, svar.var.inflation
    complete = isinstance(true_garch, Sequence) and [type(model) for model in true_garch] == [Garch] * k
    if not (complete if refit == "true_garch" else true_garch is None):
        raise InputError(f"refit='true_garch' goes with true_garch=, a list of {k} Garch models, one a shock")
    if true_garch is not None:
        garch = np.array([(model.alpha, model.beta) for model in true_garch])
    # Each search starts from the estimate, strongest GARCH first, as the sequential step takes them.
    strongest = np.argsort(-svar._gains)
    estimate = svar.impact[:, strongest]
    unmix, rng = np.linalg.inv(estimate), substream(resamples.seed, 2)

    def identify(chunk: Regressions) -> list[Array]:
        refits = chunk.solve(residuals=True)
        root = cholesky(unmix @ refits.sigma @ unmix.T)
        if start == "random":
            root = root @ np.linalg.qr(rng.standard_normal(root.shape))[0]
        whitened = np.linalg.inv(root) @ unmix @ refits.residuals
        found = rotation.search(whitened, garch[strongest], STAGES[refit])
        sigma, impact = refits.sigma * inflation, estimate @ root @ found.rotation * np.sqrt(inflation)
        return [refits.params, sigma, impact, found.garch, found.converged]

    if bias_correct:
        resamples, slope_bias = bias.debiased(resamples)
        svar = svar.with_var(resamples.fit)
    params, sigma, impact, garches, converged = resamples.map(identify)
    coefs = slopes(params, svar.var.lags)
    coefs = bias.corrected(coefs, slope_bias) if bias_correct else coefs
    # In terms of the estimated shocks a replicate is near the identity, whatever the units.
    guide = np.linalg.inv(svar.impact) @ impact if match == "estimate" else impact
    columns = ordering(guide, None if match == "estimate" else svar._order)
    signs = np.copysign(1, np.take_along_axis(guide, columns[:, :, None], axis=2)).swapaxes(1, 2)
    impact = np.take_along_axis(impact, columns[:, None], axis=2) * signs
    found = Replicates(coefs, impact, svar.names, sigma)
    boot, finite = SvarBootstrap(svar, resamples, found, "robust"), np.isfinite(impact).all(axis=(1, 2))
    boot.garch = Draws(
        svar.garch,
        np.where(finite[:, None, None], np.take_along_axis(garches, columns[:, :, None], axis=1), np.nan),
        axes={"shock": svar.shock_names, "parameter": ("alpha", "beta")},
        facts=Facts(0, 1, held=_HELD if STAGES[refit] == ("conditional",) else ""),
    )
    boot.n_unconverged = int((finite & ~converged).sum())
    boot.n_switched = int((finite & (strongest[columns] != np.arange(k)).any(axis=1)).sum())
    return boot
