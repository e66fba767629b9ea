from dataclasses import dataclass

from numpy.random import Generator

from bootlab._base import Array
from bootlab.schemes.registry import register_scheme


@dataclass(frozen=True)
class Pairwise:
    """Draw whole rows of the regression, each y_t together with its lags, with replacement.

    Valid for slopes (Gonçalves and Kilian 2002, Theorem 3.4), but not for covariances under GARCH.
    """

    @property
    def in_words(self) -> str:
        return "the pairwise bootstrap (Gonçalves and Kilian 2002)"

    def rows(self, n: int, n_resamples: int, rng: Generator) -> Array:
        """(B, n) rows of the regression."""
        return rng.integers(n, size=(n_resamples, n))


register_scheme("pairwise", "pairwise", lambda length: Pairwise())
