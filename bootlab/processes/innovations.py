"""Distributions of the iid innovations, each with mean zero and unit variance."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.random import Generator

from bootlab import _checks
from bootlab._base import Array
from bootlab.errors import InputError


class Innovations(Protocol):
    @property
    def skewness(self) -> float: ...

    @property
    def kurtosis(self) -> float: ...

    def draw(self, shape: int | tuple[int, ...], rng: Generator) -> Array: ...


@dataclass(frozen=True)
class Normal:
    """Standard normal innovations."""

    skewness = 0.0
    kurtosis = 3.0

    def draw(self, shape: int | tuple[int, ...], rng: Generator) -> Array:
        """An array of independent innovations."""
        return rng.standard_normal(shape)


@dataclass(frozen=True)
class StudentT:
    """Student's t scaled to unit variance. Only moments of order below `df` exist."""

    df: float = 5

    skewness = 0.0

    def __post_init__(self) -> None:
        if _checks.number(self.df, "df") <= 2:
            raise InputError(f"a t distribution with df={self.df} has no variance; choose df above 2")

    @property
    def kurtosis(self) -> float:
        return 3 + 6 / (self.df - 4) if self.df > 4 else np.inf

    def draw(self, shape: int | tuple[int, ...], rng: Generator) -> Array:
        """An array of independent innovations."""
        return rng.standard_t(self.df, shape) * np.sqrt(1 - 2 / self.df)


@dataclass(frozen=True)
class SkewedChi2:
    """−(χ² − df) / √(2 df): a long left tail, as in Lütkepohl and Schlaak (2019, section 4.3.1)."""

    df: float = 4

    def __post_init__(self) -> None:
        _checks.number(self.df, "df", 0.1)

    @property
    def skewness(self) -> float:
        return -float(np.sqrt(8 / self.df))

    @property
    def kurtosis(self) -> float:
        return 3 + 12 / self.df

    def draw(self, shape: int | tuple[int, ...], rng: Generator) -> Array:
        """An array of independent innovations."""
        return (self.df - rng.chisquare(self.df, shape)) / np.sqrt(2 * self.df)


class Empirical:
    """Draws with replacement from the given values, standardised."""

    def __init__(self, values: Array) -> None:
        self.values = (values - values.mean()) / values.std()
        self.skewness = float(np.mean(self.values**3))
        self.kurtosis = float(np.mean(self.values**4))

    def draw(self, shape: int | tuple[int, ...], rng: Generator) -> Array:
        return self.values[rng.integers(len(self.values), size=shape)]


@dataclass(frozen=True)
class TwoPoint:
    """The only two-valued law with a given skewness: Rademacher's at 0, Mammen's at 1."""

    skewness: float

    @property
    def kurtosis(self) -> float:
        return 1 + self.skewness**2

    def draw(self, shape: int | tuple[int, ...], rng: Generator) -> Array:
        high = (self.skewness + np.sqrt(self.skewness**2 + 4)) / 2
        return np.where(rng.random(shape) < 1 / (1 + high**2), high, -1 / high)


@dataclass(frozen=True)
class BoxMuller(Normal):
    """Standard normals in single precision, which vectorises to about half the usual cost.

    Values beyond 5.77, one in 10⁸, never occur: harmless in a multiplier.
    """

    def draw(self, shape: int | tuple[int, ...], rng: Generator) -> Array:
        *rows, n = np.atleast_1d(shape)
        radius, angle = np.moveaxis(rng.random((*rows, 2, (n + 1) // 2), dtype=np.float32), -2, 0)
        radius, angle = np.sqrt(-2 * np.log(1 - radius)), 2 * np.pi * angle
        return np.concatenate([radius * np.cos(angle), radius * np.sin(angle)], axis=-1, dtype=float)[..., :n]


MULTIPLIERS: dict[str, Innovations] = {
    "normal": BoxMuller(),
    "rademacher": TwoPoint(0),
    "mammen": TwoPoint(1),
}
