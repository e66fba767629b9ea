"""The kinds of scheme. Any object with one of these methods is one, and only this file asks which.

A scheme draws its random numbers resample by resample, so that the size of a chunk changes nothing.
"""

from typing import Protocol, TypeAlias, TypeGuard, cast

import numpy as np
from numpy.random import Generator

from bootlab._base import Array
from bootlab.errors import InputError


class InnovationScheme(Protocol):
    def innovations(self, residuals: Array, n_resamples: int, rng: Generator) -> Array:
        """(B, n, K) errors from (n, K) residuals."""


class WildScheme(InnovationScheme, Protocol):
    @property
    def multiplier(self) -> str: ...


class DateScheme(Protocol):
    def dates(self, n: int, n_resamples: int, rng: Generator) -> Array:
        """(B, n) dates. If the scheme also has `innovations`, one generator gives both the same dates."""


class RowScheme(Protocol):
    def rows(self, n: int, n_resamples: int, rng: Generator) -> Array:
        """(B, n) rows of a regression."""


class ShockScheme(Protocol):
    def shocks(
        self, innovations: Array, volatility: Array, garch: Array, n_resamples: int, rng: Generator
    ) -> Array:
        """(B, n, K) shocks from a fitted GARCH, with a row (omega, alpha, beta) for each."""


class WeightScheme(Protocol):
    def weights(self, n: int, n_resamples: int, rng: Generator) -> Array:
        """(B, n) counts of how often each term of a likelihood is drawn."""

    def score_moments(self, scores: Array) -> tuple[Array, Array]:
        """The mean and covariance of a resample's summed score."""


class SeriesModel(Protocol):
    def draw(self, n_resamples: int, rng: Generator) -> Array:
        """(B, n, K) series."""


class ModelScheme(Protocol):
    def fit(self, data: Array) -> SeriesModel: ...


Scheme: TypeAlias = InnovationScheme | DateScheme | RowScheme | ShockScheme | WeightScheme | ModelScheme


def _can(scheme: object, method: str) -> bool:
    return callable(getattr(scheme, method, None))


def draws_innovations(scheme: object) -> TypeGuard[InnovationScheme]:
    return _can(scheme, "innovations")


def is_wild(scheme: object) -> TypeGuard[WildScheme]:
    return hasattr(scheme, "multiplier")


def draws_dates(scheme: object) -> TypeGuard[DateScheme]:
    return _can(scheme, "dates")


def draws_rows(scheme: object) -> TypeGuard[RowScheme]:
    return _can(scheme, "rows")


def draws_shocks(scheme: object) -> TypeGuard[ShockScheme]:
    return _can(scheme, "shocks")


def draws_weights(scheme: object) -> TypeGuard[WeightScheme]:
    return _can(scheme, "weights")


def fits_a_model(scheme: object) -> TypeGuard[ModelScheme]:
    return _can(scheme, "fit")


def keeps_volatility(scheme: object) -> bool:
    """Whether a scheme's model of the series has volatility clusters, so that a GARCH can be refitted."""
    return hasattr(scheme, "keeps_volatility")


def keeps_the_regressors(scheme: object) -> bool:
    """Whether a resample keeps the observed lags, instead of rebuilding the series from its own past."""
    return draws_rows(scheme) or getattr(scheme, "design", None) == "fixed"


def keeps_the_volatility_path(scheme: object) -> bool:
    return getattr(scheme, "volatility", None) == "fixed"


def checked_innovations(scheme: Scheme, residuals: Array, size: int, rng: Generator) -> Array:
    """A scheme's (B, n, K) errors. It may be the user's own, and compiled code does not check its bounds."""
    errors = np.asarray(cast(InnovationScheme, scheme).innovations(residuals, size, rng))
    if errors.shape != (size, *residuals.shape):
        raise InputError(
            f"{type(scheme).__name__}.innovations returned shape {errors.shape}; "
            f"return (n_resamples, n, K), here {(size, *residuals.shape)}"
        )
    return errors
