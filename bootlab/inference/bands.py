"""The recommended band for impulse responses: GARCH resamples, with three biases corrected."""

from dataclasses import replace
from typing import Any

import numpy as np

from bootlab import _checks
from bootlab._base import Array, Seed, entropy
from bootlab.errors import InputError
from bootlab.inference.draws import Draws, Facts
from bootlab.inference.interval import Interval
from bootlab.inference.svar_bootstrap import bootstrap_svar
from bootlab.inference.var_bootstrap import bootstrap_var
from bootlab.inference.var_resampling import VarResamples
from bootlab.models.svar import FEWEST_RESIDUALS, MAX_PERSISTENCE, SvarFit, garch_shocks
from bootlab.models.var import VarFit
from bootlab.schemes.garch_residual import GarchResidual
from bootlab.schemes.wild import Wild


def bands(
    fit: VarFit | SvarFit,
    *,
    horizon: int = 20,
    level: float = 0.90,
    normalization: str = "B",
    cumulative: Any = False,
    n_resamples: int = 999,
    rng: Seed = None,
) -> Interval:
    """The band to use unless you have a reason for another. Its `notes` say what was done.

    Resamples run each shock's fitted GARCH anew. Three biases are then taken out of a percentile band:

    1. Residuals understate the variance, so it is corrected for degrees of freedom.
    2. Slopes understate persistence, so they get Kilian's (1998) correction.
    3. Most resamples miss the worst storms and understate a shock's size, just as most samples do. So the
       sizes are centred on the estimate, and their errors are reflected on a log scale as Hall's are.

    The band's `estimate` has the first two corrections, and so differs a little from `fit.irf`.

    Parameters
    ----------
    fit : from `fit_var` for Cholesky responses, or from `identify_garch`
    normalization : {"B", "A"}
        Shocks of one standard deviation, or unit shocks, whose bands are more reliable.
    horizon, cumulative : as in `fit.irf`
    """
    _checks.level(level)
    boot = RecommendedBootstrap(fit, n_resamples, rng)
    band = boot.irf(horizon, cumulative=cumulative, normalization=normalization).interval(level)
    return replace(band, method="recommended", notes=boot.notes(normalization))


class RecommendedBootstrap:
    """The replicates behind `bands`."""

    def __init__(self, fit: VarFit | SvarFit, n_resamples: int, rng: Seed) -> None:
        if not isinstance(fit, VarFit | SvarFit):
            raise InputError("bands are for a fitted VAR; call fit_var on the data first")
        self.var = var = (fit if isinstance(fit, VarFit) else fit.var).with_df_correction()
        self.shocks: SvarFit | None = None
        if isinstance(fit, SvarFit):
            self.shocks = fit = fit.with_var(var)
        elif len(var.residuals) >= FEWEST_RESIDUALS:
            self.shocks = garch_shocks(var)
        scheme, simulated = (GarchResidual(), self.shocks.capped()) if self.shocks else (Wild(), None)
        resamples = VarResamples(var, scheme, n_resamples, entropy(rng), svar=simulated)
        if isinstance(fit, VarFit):
            self.boot = bootstrap_var(resamples, bias_correct=True)
        else:
            self.boot = boot = bootstrap_svar(fit, resamples, bias_correct=True)
            self.n_switched, self.n_unconverged = boot.n_switched, boot.n_unconverged

    def irf(self, horizon: int, *, cumulative: Any = False, normalization: str = "B") -> Draws:
        draws = self.boot.irf(horizon, cumulative=cumulative, normalization=normalization)
        replicates, cure = draws.replicates, "the slopes' bias is large here, so prefer shorter horizons"
        if normalization == "B":
            sizes = self._sizes()
            reflected = np.nanmedian(sizes, axis=0) / sizes
            replicates = replicates * (reflected / sizes)[:, None, None, :]
            cure = "unit shocks (normalization='A') and shorter horizons are more reliable"
        return Draws(draws.estimate, replicates, axes=draws.axes, facts=Facts(cure=cure))

    def _sizes(self) -> Array:
        """The size of each replicate's shocks over the estimate's, (B, K)."""
        impact = self.boot.irf(0)
        relative = np.linalg.inv(impact.estimate[0]) @ impact.replicates[:, 0]
        if isinstance(self.boot.fit, VarFit):
            return np.diagonal(relative, axis1=1, axis2=2)
        return np.linalg.norm(relative, axis=1)  # a shock that is only turned keeps its length

    def notes(self, normalization: str) -> list[str]:
        var, count, failed = self.var, self.boot.n_resamples, self.boot.n_failed
        how = "the wild bootstrap, as the sample is too short to fit GARCH"
        if self.shocks:
            persistences = ", ".join(f"{value:.3f}" for value in self.shocks.garch.sum(axis=1))
            how = f"the shocks' fitted GARCH, with persistence {persistences}"
            if self.shocks.garch.sum(axis=1).max() > MAX_PERSISTENCE:
                how += f" (simulated with at most {MAX_PERSISTENCE})"
        notes = [
            f"{count:,} resamples by {how}" + (f"; {failed} failed and were left out." if failed else "."),
            f"The estimate and its band are corrected for degrees of freedom, which raises variances by "
            f"{var.df_factor - 1:.1%}" + (", and for the slopes' bias." if var.is_stable else "."),
        ]
        if not var.is_stable:
            notes.append(
                f"The VAR is unstable (largest root {var.largest_root:.4f}), "
                "so its slopes were not corrected, and long horizons are unreliable."
            )
        if normalization == "A" and isinstance(self.boot.fit, SvarFit):
            notes.append(
                "A unit shock is one unit in its own structural equation, as in the A-model. "
                "Through the other equations, its own series may move by more or less than one."
            )
        if normalization == "B":
            notes.append(
                "The resampled sizes of the shocks are centred on their estimates. "
                "Under persistent volatility a shock's size stays uncertain, "
                "and unit shocks are more reliable."
            )
        return notes
