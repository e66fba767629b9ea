"""Worlds that the recommended band was not made for: other laws of shocks, outliers and trending levels."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from bootlab._base import Array, Seed, entropy, substream
from bootlab._compiled.recursions import decay_filter
from bootlab.processes.innovations import SkewedChi2, StudentT
from bootlab.processes.linear import VarProcess
from bootlab.processes.volatility import Garch

K, BURN_IN = 3, 300
SLOPES = [
    [[0.6, 0.1, -0.1], [0.15, 0.7, 0.05], [0.1, 0.2, 0.65]],
    [[0.1, -0.05, 0], [0, 0.05, -0.1], [0.05, 0, 0.1]],
]
IMPACT = np.array([[1, 0, 0], [0.4, 0.8, 0], [-0.3, 0.5, 0.6]])
ONE_TREND = [[[1, 0.1, -0.1], [0, 0.8, 0.1], [0, 0.2, 0.6]]]
SLOPES_OF_CHANGES = np.array([[0.3, 0.1, 0], [0, 0.3, 0.1], [0.1, 0, 0.2]])


class ShockWorld(VarProcess):
    """A VAR whose (n, K) shocks come from a function. A drift is added at every date."""

    def __init__(
        self, coefs: ArrayLike, shocks: Callable[[int, Generator], Array], drift: ArrayLike = 0.0
    ) -> None:
        super().__init__(coefs, impact=IMPACT)
        self._shocks, self._drift = shocks, np.asarray(drift, float)

    def simulate(self, n: int, *, rng: Seed = None) -> Array:
        shocks = self._shocks(BURN_IN + n, substream(entropy(rng)))
        return self._filter(self._drift + shocks @ self.impact.T)[-n:]


def normal(n: int, rng: Generator) -> Array:
    return rng.standard_normal((n, K))


def scalar_bekk(n: int, rng: Generator, alpha: float = 0.09, beta: float = 0.88) -> Array:
    """H_t = (1 − α − β) I + α ε ε′ + β H_{t-1}, so the shocks' correlations cluster too."""
    shocks, covariance = normal(n, rng), np.eye(K)
    for t in range(n):
        shocks[t] = np.linalg.cholesky(covariance) @ shocks[t]
        covariance = (
            (1 - alpha - beta) * np.eye(K) + alpha * np.outer(shocks[t], shocks[t]) + beta * covariance
        )
    return shocks


def one_volatility(n: int, rng: Generator, decay: float = 0.96, spread: float = 0.25) -> Array:
    """All shocks share a variance, whose logarithm is an AR(1)."""
    log_variance = decay_filter(spread * rng.standard_normal(n), decay) - spread**2 / (1 - decay**2) / 2
    return np.exp(log_variance / 2)[:, None] * normal(n, rng)


def regimes(n: int, rng: Generator, entering: float = 0.0125, leaving: float = 0.05) -> Array:
    """All shocks are three times as large while a Markov chain is in its stormy state."""
    sizes, stormy = np.ones(n), False
    for t, chance in enumerate(rng.random(n)):
        stormy = chance > leaving if stormy else chance < entering
        sizes[t] = 3 if stormy else 1
    variance = 1 + 8 * entering / (entering + leaving)
    return sizes[:, None] * normal(n, rng) / np.sqrt(variance)


def pandemic(n: int, rng: Generator) -> Array:
    """Shocks of 10 to 15 standard deviations on three dates in a row, near the end."""
    shocks = normal(n, rng)
    shocks[-15:-12] = rng.uniform(10, 15, (3, K)) * rng.choice([-1, 1], (3, K))
    return shocks


def in_levels(pull: list[float]) -> list[Array]:
    """The slopes of Δy = pull × (y₁ − y₂)₋₁ + G Δy₋₁ + u, as a VAR(2) in levels."""
    return [np.eye(K) + np.outer(pull, [1, -1, 0]) + SLOPES_OF_CHANGES, -SLOPES_OF_CHANGES]


def hard_worlds() -> dict[str, tuple[VarProcess, int, int]]:
    """Each world's process, sample size and last horizon."""
    laws = {
        "normal": Garch(),
        "t4": Garch(innovations=StudentT(4)),
        "exponential": Garch(innovations=SkewedChi2(2)),
    }
    plain = {name: (VarProcess(SLOPES, impact=IMPACT, volatility=law), 200, 12) for name, law in laws.items()}
    return plain | {
        "BEKK": (ShockWorld(SLOPES, scalar_bekk), 300, 12),
        "one volatility": (ShockWorld(SLOPES, one_volatility), 200, 12),
        "regimes": (ShockWorld(SLOPES, regimes), 200, 12),
        "cointegrated": (ShockWorld(in_levels([-0.15, 0.1, 0.05]), normal), 200, 20),
        "unit roots": (ShockWorld(in_levels([0, 0, 0]), normal, drift=[0.3, 0.2, 0.1]), 200, 20),
        "outliers": (ShockWorld(SLOPES, pandemic), 200, 12),
        # The cure for a unit root was chosen in the two level worlds above, and never saw these.
        "one trend": (ShockWorld(ONE_TREND, normal, drift=[0.3, 0, 0]), 150, 20),
        "unit roots, short": (ShockWorld(in_levels([0, 0, 0]), one_volatility), 100, 12),
        "cointegrated, outliers": (ShockWorld(in_levels([-0.1, 0, 0]), pandemic, drift=0.2), 400, 24),
    }
