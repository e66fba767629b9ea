from dataclasses import dataclass, field

from numpy.random import Generator

from bootlab._base import Array
from bootlab.processes.innovations import Innovations, Normal
from bootlab.schemes.garch_residual import rebuild
from bootlab.schemes.registry import register_scheme


@dataclass(frozen=True)
class Parametric:
    """Simulate the fitted GARCH with innovations from a known distribution, by default the normal.

    The sharpest scheme when that distribution is right (Corradi and Iglesias 2008, section 5).
    """

    distribution: Innovations = field(default=Normal())

    @property
    def in_words(self) -> str:
        return f"simulating the fitted GARCH(1,1) with {self.distribution!r} innovations"

    def shocks(
        self, innovations: Array, volatility: Array, garch: Array, n_resamples: int, rng: Generator
    ) -> Array:
        """(B, n, K) shocks. `garch` has a row (omega, alpha, beta) for each."""
        return rebuild(self.distribution.draw((n_resamples, *innovations.shape), rng), volatility, garch)


register_scheme("parametric", "parametric", lambda length: Parametric())
