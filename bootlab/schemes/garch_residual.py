from dataclasses import dataclass, field

import numpy as np
from numpy.random import Generator

from bootlab import _checks
from bootlab._base import Array
from bootlab._compiled.recursions import garch_paths
from bootlab.schemes.iid import IID
from bootlab.schemes.registry import register_scheme


def rebuild(draws: Array, volatility: Array, garch: Array) -> Array:
    """GARCH shocks from (B, n, K) innovations; each row of `garch` is (omega, alpha, beta)."""
    paths = [
        garch_paths(draws[:, :, i], omega, alpha, beta, volatility[0, i] ** 2)
        for i, (omega, alpha, beta) in enumerate(garch)
    ]
    return np.stack(paths, axis=-1)


@dataclass(frozen=True)
class GarchResidual:
    """Draw the fitted model's standardised innovations iid, and give them back their volatility.

    Parameters
    ----------
    volatility : {"recursive", "fixed"}
        Run the GARCH recursion anew on innovations rescaled to unit variance (Corradi and Iglesias
        2008, section 4; Bruder's form in Lütkepohl and Schlaak 2019), or keep the fitted
        volatility path (Lütkepohl and Schlaak's eq. 10).
    """

    volatility: str = field(default="recursive", kw_only=True)

    def __post_init__(self) -> None:
        _checks.choice(self.volatility, "volatility", ("recursive", "fixed"))

    @property
    def in_words(self) -> str:
        path = "running its recursion anew" if self.volatility == "recursive" else "keeping its fitted path"
        return f"drawing the innovations of a fitted GARCH(1,1) and {path} (Lütkepohl and Schlaak 2019)"

    def shocks(
        self, innovations: Array, volatility: Array, garch: Array, n_resamples: int, rng: Generator
    ) -> Array:
        """(B, n, K) shocks. `garch` has a row (omega, alpha, beta) for each."""
        if self.volatility == "fixed":
            return volatility * IID().innovations(innovations, n_resamples, rng)
        return rebuild(
            IID().innovations(innovations / innovations.std(axis=0), n_resamples, rng), volatility, garch
        )


register_scheme("garch_recursive", "GARCH residual, recursive", lambda length: GarchResidual())
register_scheme(
    "garch_residual", "GARCH residual, fixed path", lambda length: GarchResidual(volatility="fixed")
)
