from dataclasses import dataclass

from numpy.random import Generator

from bootlab._base import Array
from bootlab.schemes.registry import register_scheme


@dataclass(frozen=True)
class IID:
    """Draw residuals one at a time with replacement, which destroys volatility clusters.

    Invalid for slopes and covariances under GARCH (Gonçalves and Kilian 2002, section 3).
    """

    @property
    def in_words(self) -> str:
        return "drawing residuals one at a time, with replacement"

    def dates(self, n: int, n_resamples: int, rng: Generator) -> Array:
        """(B, n) dates."""
        return rng.integers(n, size=(n_resamples, n))

    def innovations(self, residuals: Array, n_resamples: int, rng: Generator) -> Array:
        """(B, n, K) errors from (n, K) residuals."""
        centred = residuals - residuals.mean(axis=0)
        return centred.take(self.dates(len(residuals), n_resamples, rng), axis=0)


register_scheme("iid", "iid", lambda length: IID())
