from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.random import Generator

from bootlab import _checks
from bootlab._base import Array
from bootlab.processes.innovations import MULTIPLIERS
from bootlab.schemes.registry import register_scheme


def scaled(residuals: Array, multipliers: Array) -> Array:
    """One multiplier a date, shared by all variables, so that their correlation survives."""
    product = np.empty((*multipliers.shape, residuals.shape[1]))
    for i, column in enumerate(residuals.T):
        np.multiply(multipliers, column, out=product[:, :, i])
    return product


@dataclass(frozen=True)
class Wild:
    """u*_t = η_t û_t: each residual stays at its date and is multiplied by fresh noise.

    Valid for slopes (Gonçalves and Kilian 2002, Theorems 3.2 and 3.3), but not for covariances.

    Parameters
    ----------
    multiplier : {"normal", "rademacher", "mammen"}
        Rademacher signs leave every u_t u_t' unchanged, so a covariance then hardly varies.
    design : {"recursive", "fixed"}
        Rebuild the series from its own past, or keep the observed lags as regressors.
    """

    multiplier: str = "normal"
    _: KW_ONLY
    design: str = "recursive"

    def __post_init__(self) -> None:
        _checks.choice(self.multiplier, "multiplier", MULTIPLIERS)
        _checks.choice(self.design, "design", ("recursive", "fixed"))

    @property
    def in_words(self) -> str:
        law = self.multiplier if self.multiplier == "normal" else self.multiplier.title()
        return f"the {self.design}-design wild bootstrap with {law} multipliers (Gonçalves and Kilian 2002)"

    def innovations(self, residuals: Array, n_resamples: int, rng: Generator) -> Array:
        """(B, n, K) errors from (n, K) residuals."""
        return scaled(residuals, MULTIPLIERS[self.multiplier].draw((n_resamples, len(residuals)), rng))


register_scheme("wild", "wild", lambda length: Wild())
register_scheme("fixed_wild", "fixed-design wild", lambda length: Wild(design="fixed"))
register_scheme("rademacher", "wild with signs", lambda length: Wild("rademacher"))
