"""Vector autoregressions and moving averages driven by shocks with clustered volatility."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bootlab import _checks
from bootlab._base import Array, Seed, entropy
from bootlab._compiled.recursions import var_paths
from bootlab.errors import InputError
from bootlab.processes import dynamics
from bootlab.processes.dynamics import burn_in
from bootlab.processes.volatility import Garch, Volatility


class LinearProcess(ABC):
    """A linear filter of u_t = impact · ε_t, where the shocks in ε_t are independent of each other."""

    def __init__(
        self,
        coefs: ArrayLike,
        *,
        impact: ArrayLike | None = None,
        volatility: Volatility | Sequence[Volatility] | None = None,
    ) -> None:
        try:
            self.coefs = np.array(coefs, dtype=float)
        except (TypeError, ValueError):
            raise InputError("the coefficients must be numbers, in matrices of one size") from None
        if self.coefs.ndim <= 1:
            k = 1 if self.coefs.size or impact is None else len(np.atleast_2d(impact))
            self.coefs = self.coefs.reshape(-1, k, k)
        if self.coefs.ndim != 3 or self.coefs.shape[1] != self.coefs.shape[2]:
            raise InputError(
                f"the coefficients have shape {self.coefs.shape}; pass a list of square matrices, one a lag"
            )
        _checks.count(len(self.coefs), "the number of lags", 0, _checks.MAX_LAGS)
        k = _checks.count(self.coefs.shape[1], "the number of variables", 1, _checks.MAX_VARIABLES)
        self.impact = np.eye(k) if impact is None else np.array(impact, dtype=float, ndmin=2)
        if self.impact.shape != (k, k):
            raise InputError(f"impact has shape {self.impact.shape}; {k} variables need ({k}, {k})")
        if not (np.isfinite(self.coefs).all() and np.isfinite(self.impact).all()):
            raise InputError("a coefficient is missing or infinite; pass finite numbers")
        volatility = Garch() if volatility is None else volatility
        self.volatility = tuple(volatility) if isinstance(volatility, Sequence) else (volatility,) * k
        if len(self.volatility) != k or not all(isinstance(v, Volatility) for v in self.volatility):
            raise InputError(f"pass one volatility model, such as Garch(0.05, 0.9), or a list of {k}")
        self.names = _checks.default_names(k)

    @property
    def sigma(self) -> Array:
        """The covariance matrix of u_t."""
        return self._unit_impact @ self._unit_impact.T

    @property
    def _unit_impact(self) -> Array:
        variances = [model.variance for model in self.volatility]
        if not np.isfinite(variances).all():
            raise InputError(
                "the shocks' true variance is known only for Garch with alpha + beta below 1, "
                "StochasticVolatility, and Egarch with normal innovations"
            )
        return self.impact * np.sqrt(variances)

    def simulate(self, n: int, *, rng: Seed = None) -> Array:
        """An (n, K) sample, after a burn-in. A seed gives the same shocks at any n or parameters."""
        n, seed = _checks.count(n, "n", 1, _checks.MAX_ROWS), entropy(rng)
        shocks = [model.path(n, self._memory, seed, i) for i, model in enumerate(self.volatility)]
        return self._filter(np.column_stack(shocks) @ self.impact.T)[-n:]

    def long_run_variance(self) -> Array:
        """The limit of n · Var(sample mean): 2π times the spectrum at frequency zero."""
        return 2 * np.pi * self.spectrum(np.zeros(1))[0].real

    @abstractmethod
    def spectrum(self, frequencies: Array) -> Array:
        """The spectral density matrix at each frequency in radians, as (F, K, K)."""

    @property
    @abstractmethod
    def _memory(self) -> int: ...

    @abstractmethod
    def _filter(self, errors: Array) -> Array: ...

    def __repr__(self) -> str:
        lags, k, _ = self.coefs.shape
        return f"<{type(self).__name__}: {k} variables, {lags} lags, volatility {list(self.volatility)}>"


class VarProcess(LinearProcess, dynamics.ImpulseResponses):
    """y_t = A_1 y_{t-1} + ... + A_p y_{t-p} + impact · ε_t.

    Parameters
    ----------
    coefs : list of (K, K) matrices, or of numbers for one variable
    impact : (K, K) matrix, default the identity
    volatility : a volatility model, or one for each shock; default iid normal

    An unstable process has no stationary law to burn in to, so its samples start from zero.
    """

    _drift: Array | float = 0.0

    @cached_property
    def _memory(self) -> int:
        root = float(dynamics.largest_root(self.coefs))
        return burn_in(root) if root < 1 else 0

    def _filter(self, errors: Array) -> Array:
        return var_paths(self.coefs, errors[None])[0].T

    def _scaled_impact(self, normalization: str) -> Array:
        return dynamics.normalized(self._unit_impact, normalization)

    def _with_echoes(self, responses: Array) -> Array:
        """Its true responses, given those that its slopes imply. For a VAR they are the same."""
        return responses

    def shocks_in(self, sample: Array) -> Array:
        """The shocks behind a sample's rows after its first p, in units of their standard deviation."""
        lags, n = len(self.coefs), len(sample)
        errors = sample[lags:] - self._drift
        for lag, matrix in enumerate(self.coefs, start=1):
            errors = errors - sample[lags - lag : n - lag] @ matrix.T
        return np.linalg.solve(self._unit_impact, errors.T).T

    def spectrum(self, frequencies: Array) -> Array:
        if dynamics.largest_root(self.coefs) >= 1:
            raise InputError("an unstable process has no spectrum; choose coefficients with roots below 1")
        return dynamics.var_spectrum(self.coefs, self.sigma, frequencies)


class EchoProcess(VarProcess):
    """A VAR whose errors are u_t + echo · u_{t-delay}, which no few lags can capture."""

    def __init__(self, coefs: ArrayLike, echo: float, delay: int, volatility: Volatility | None) -> None:
        super().__init__(coefs, volatility=volatility)
        self.echo, self.delay = _checks.number(echo, "echo", -0.99, 0.99), _checks.count(delay, "delay")

    def _with_echoes(self, responses: Array) -> Array:
        """Anything along time, and again after the delay."""
        echoed = responses.copy()
        echoed[self.delay :] += self.echo * responses[: -self.delay]
        return echoed

    def irf(self, horizon: int, **options: Any) -> Array:
        """The true responses, with the options of `VarProcess.irf`."""
        return self._with_echoes(super().irf(horizon, **options))

    def spectrum(self, frequencies: Array) -> Array:
        gain = np.abs(1 + self.echo * np.exp(-1j * self.delay * np.asarray(frequencies))) ** 2
        return gain[:, None, None] * super().spectrum(frequencies)

    def _filter(self, errors: Array) -> Array:
        return super()._filter(self._with_echoes(errors))


class VmaProcess(LinearProcess):
    """y_t = u_t + M_1 u_{t-1} + ... + M_q u_{t-q}, with u_t = impact · ε_t. Arguments as `VarProcess`."""

    @property
    def _memory(self) -> int:
        return len(self.coefs)

    def _filter(self, errors: Array) -> Array:
        values = errors.copy()
        for lag, matrix in enumerate(self.coefs, start=1):
            values[lag:] += errors[:-lag] @ matrix.T
        return values

    def spectrum(self, frequencies: Array) -> Array:
        transfer = np.eye(len(self.impact)) + dynamics.lag_polynomial(self.coefs, frequencies)
        return dynamics.spectral_density(transfer, self.sigma)
