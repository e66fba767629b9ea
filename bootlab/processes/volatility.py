"""Models of volatility clustering. The asymmetric ones default to Gonçalves and Kilian's Table 4."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field

import numpy as np
from numpy.random import Generator

from bootlab import _checks
from bootlab._base import Array, Seed, entropy, substream
from bootlab._compiled.recursions import decay_filter, garch_paths
from bootlab.errors import InputError
from bootlab.processes.dynamics import burn_in
from bootlab.processes.innovations import Innovations, Normal


@dataclass(frozen=True)
class Volatility(ABC):
    """Shocks ε_t = √h_t v_t, with iid innovations v_t."""

    innovations: Innovations = field(default=Normal(), kw_only=True)

    @property
    @abstractmethod
    def persistence(self) -> float:
        """The rate at which a change in volatility decays."""

    @property
    def variance(self) -> float:
        """The shocks' true variance, or NaN where no closed form is at hand."""
        return np.nan

    @abstractmethod
    def _shocks(self, noise: Array) -> Array: ...

    def _noise(self, n: int, rng: Generator) -> Array:
        return self.innovations.draw(n, rng)

    def simulate(self, n: int, *, rng: Seed = None) -> Array:
        """`n` shocks, after a burn-in long enough for the persistence."""
        return self.path(_checks.count(n, "n", 1, _checks.MAX_ROWS), 0, entropy(rng), 0)

    def path(self, n: int, earlier: int, seed: int, variable: int) -> Array:
        """`n` shocks for one variable of a process, preceded by `earlier` ones for its burn-in."""
        # The past has its own stream and is drawn backwards, so each date keeps its innovation
        # whatever the burn-in or the sample size: a slider then changes the parameter alone.
        past = self._noise(earlier + burn_in(self.persistence), substream(seed, variable, 1))[::-1]
        noise = np.concatenate([past, self._noise(n, substream(seed, variable, 0))])
        shocks = self._shocks(noise)[-(n + earlier) :]
        if not np.abs(shocks).max() < 1e50:
            raise InputError(f"{self} explodes when simulated; lower its persistence")
        return shocks

    def _require_non_negative(self, *names: str) -> None:
        for name in names:
            _checks.number(getattr(self, name), name, 0)


@dataclass(frozen=True)
class Garch(Volatility):
    """h_t = ω + α ε²_{t-1} + β h_{t-1}. The variance is one unless `omega` is given."""

    alpha: float = 0.0
    beta: float = 0.0
    omega: float | None = None

    def __post_init__(self) -> None:
        self._require_non_negative("alpha", "beta")
        if self.omega is not None and _checks.number(self.omega, "omega") <= 0:
            raise InputError(f"omega is {self.omega}; choose a positive number")
        if self.omega is None and self.persistence >= 1:
            raise InputError(
                f"alpha + beta is {self.persistence:g}, so the variance is infinite; "
                "keep the sum below 1, or give omega"
            )

    @property
    def persistence(self) -> float:
        return self.alpha + self.beta

    @property
    def variance(self) -> float:
        if self.omega is None:
            return 1.0
        return self.omega / (1 - self.persistence) if self.persistence < 1 else np.inf

    def _shocks(self, noise: Array) -> Array:
        omega = 1 - self.persistence if self.omega is None else self.omega
        first = self.variance if self.persistence < 1 else omega
        return garch_paths(noise[None], omega, self.alpha, self.beta, first)[0]


@dataclass(frozen=True)
class Agarch(Volatility):
    """h_t = ω + α (ε_{t-1} − shift)² + β h_{t-1}. The defaults have no finite variance."""

    alpha: float = 0.3174
    beta: float = 0.6896
    omega: float = 0.0216
    shift: float = 0.1108

    def __post_init__(self) -> None:
        self._require_non_negative("alpha", "beta", "omega")

    @property
    def persistence(self) -> float:
        return self.alpha + self.beta

    def _shocks(self, noise: Array) -> Array:
        return garch_paths(noise[None], self.omega, self.alpha, self.beta, self.omega, shift=self.shift)[0]


@dataclass(frozen=True)
class Gjr(Volatility):
    """h_t = ω + α (|ε_{t-1}| − leverage · ε_{t-1})² + β h_{t-1}."""

    alpha: float = 0.28
    beta: float = 0.7
    omega: float = 0.005
    leverage: float = 0.23

    def __post_init__(self) -> None:
        self._require_non_negative("alpha", "beta", "omega")

    @property
    def persistence(self) -> float:
        return self.alpha * (1 + self.leverage**2) + self.beta

    def _shocks(self, noise: Array) -> Array:
        return garch_paths(noise[None], self.omega, self.alpha, self.beta, self.omega, 0, self.leverage)[0]


@dataclass(frozen=True)
class Egarch(Volatility):
    """ln h_t = ω + β ln h_{t-1} + α (v²_{t-1} − leverage · v_{t-1}).

    The innovation enters squared, as Gonçalves and Kilian print it, where Nelson's model has |v|.
    """

    alpha: float = 0.25
    beta: float = 0.9
    omega: float = -0.23
    leverage: float = 0.3

    def __post_init__(self) -> None:
        _checks.number(self.beta, "beta", -0.9999, 0.9999)

    @property
    def persistence(self) -> float:
        return self.beta

    @property
    def variance(self) -> float:
        """exp(ω / (1 − β)) Π E exp(c (v² − leverage · v)) over c = α βⁱ, for normal innovations."""
        c = self.alpha * self.beta ** np.arange(4 * burn_in(self.beta))
        if self.innovations != Normal() or c.max() >= 0.5:
            return np.nan
        terms = (c * self.leverage) ** 2 / (2 * (1 - 2 * c)) - np.log1p(-2 * c) / 2
        return float(np.exp(self.omega / (1 - self.beta) + terms.sum()))

    def _shocks(self, noise: Array) -> Array:
        news = self.omega + self.alpha * (noise**2 - self.leverage * noise)
        return noise[1:] * np.exp(decay_filter(news, self.beta)[:-1] / 2)


@dataclass(frozen=True)
class StochasticVolatility(Volatility):
    """ε_t = v_t exp(s_t), with s_t = decay · s_{t-1} + u_t / 2 and u_t ~ N(0, sigma²)."""

    decay: float = 0.936
    sigma: float = 0.424

    def __post_init__(self) -> None:
        _checks.number(self.decay, "decay", -0.9999, 0.9999)
        self._require_non_negative("sigma")

    @property
    def persistence(self) -> float:
        return self.decay

    @property
    def variance(self) -> float:
        """E exp(2 s), where s is normal with variance (sigma / 2)² / (1 − decay²)."""
        return float(np.exp(self.sigma**2 / 2 / (1 - self.decay**2)))

    def _noise(self, n: int, rng: Generator) -> Array:
        (volatility_rng,) = rng.spawn(1)
        return np.column_stack([self.innovations.draw(n, rng), volatility_rng.standard_normal(n)])

    def _shocks(self, noise: Array) -> Array:
        return noise[:, 0] * np.exp(decay_filter(self.sigma * noise[:, 1] / 2, self.decay))
