"""Shocks by their long-run effects (Blanchard and Quah 1989)."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from bootlab._base import Array
from bootlab._compiled.cholesky import cholesky
from bootlab.errors import IdentificationWarning, InputError, warn
from bootlab.identification.protocol import Identification, ReducedForms, SvarFit, impact_of
from bootlab.identification.registry import register_identification, require_var
from bootlab.models.doubts import UNIT_ROOT_POINTS
from bootlab.models.var import VarFit
from bootlab.processes.dynamics import companion


@dataclass(frozen=True)
class LongRun(Identification):
    """A(1)⁻¹ B, the responses summed over all horizons, is lower triangular."""

    allows_unit_root: ClassVar = False

    def in_words(self, fit: object) -> str:
        return (
            "by long-run restrictions (Blanchard and Quah 1989): "
            "a shock has no lasting effect on the sums of the series listed before its own"
        )

    def impacts(self, batch: ReducedForms) -> Array:
        # With Σ = P P′, B = P Q for the rotation Q that makes A(1)⁻¹ P Q lower triangular. Finding it by QR
        # keeps the digits that the Cholesky factor of A(1)⁻¹ Σ A(1)⁻ᵀ would lose near a unit root.
        root, at_one = cholesky(batch.sigma), _at_one(batch.coefs)
        usable = np.isfinite(root + at_one).all(axis=(1, 2))
        summed = np.linalg.solve(at_one[usable], root[usable])
        rotation, triangle = np.linalg.qr(summed.swapaxes(1, 2))
        root[usable] = root[usable] @ rotation * np.sign(np.diagonal(triangle, axis1=1, axis2=2))[:, None]
        return np.where(usable[:, None, None], root, np.nan)

    def estimate(self, var: VarFit) -> "LongRunSvar":
        return LongRunSvar(var, impact_of(self, var), self)


class LongRunSvar(SvarFit):
    """A shock leaves no lasting mark on the sums of the variables before its own."""

    @property
    def long_run(self) -> Array:
        """The (K, K) responses summed over all horizons."""
        return np.tril(np.linalg.solve(_at_one(self.coefs), self.impact))

    def _about(self) -> tuple[str, dict[str, Array]]:
        return "long-run restrictions", {f"long run on {n}": row for n, row in zip(self.names, self.long_run)}


def identify_long_run(fit: VarFit, *, allow_near_unit_root: bool = False) -> LongRunSvar:
    """Find B from restrictions on the long run: only the first shock moves the first sum for good.

    Enter a variable in differences to restrict its level, and cumulate its responses to see that level.

    Parameters
    ----------
    allow_near_unit_root : bool
        The long run is infinite at a unit root. A root that Dickey and Fuller's 5% point cannot tell from
        one gives a warning. One at under half that distance is refused, unless this is set.

    Returns
    -------
    LongRunSvar
        With `impact` (K, K), `irf(horizon)`, and the lower triangular `long_run`.
    """
    require_var(fit, "identify_long_run")
    roots = np.linalg.eigvals(companion(fit.coefs))
    distance = np.abs(1 - roots).min(initial=np.inf)
    cure = "enter the trending series in differences"
    if not fit.is_stable:
        raise InputError(
            f"the VAR has a unit root or more ({fit.largest_root:.4f}), so it has no long run; {cure}"
        )
    if (nearness := len(fit.residuals) * distance / UNIT_ROOT_POINTS[fit.trend]) < 1:
        doubt = (
            f"the VAR's root of {1 - distance:.3f} may well be a unit root, where the long run is infinite"
        )
        if nearness < 0.5 and not allow_near_unit_root:
            raise InputError(f"{doubt}; {cure}, or set allow_near_unit_root")
        warn(f"{doubt}, so these shocks and their bands are fragile; {cure}", IdentificationWarning)
    return LongRun().estimate(fit)


def _at_one(coefs: Array) -> Array:
    """A(1) = I − A_1 − ... − A_p."""
    return np.eye(coefs.shape[-1]) - coefs.sum(axis=-3)


register_identification("long_run", "Long-run effects", identify_long_run, needs=("allow_near_unit_root",))
