"""What VAR coefficients imply: roots, responses, variance shares and spectra.

Coefficients are (..., p, K, K), so one call serves an estimate or all of its replicates.
"""

import math
from collections.abc import Sequence
from typing import TypedDict

import numpy as np

from bootlab import _checks
from bootlab._base import Array, Cumulative, transposed
from bootlab._compiled.recursions import response_paths
from bootlab._compiled.stability import powers_die_out


def companion(coefs: Array) -> Array:
    *batch, lags, k, _ = coefs.shape
    matrix = np.zeros((*batch, lags * k, lags * k)) + np.eye(lags * k, k=-k)
    if lags:
        matrix[..., :k, :] = np.moveaxis(coefs, -3, -2).reshape(*batch, k, lags * k)
    return matrix


def largest_root(coefs: Array) -> Array:
    """The largest modulus among the companion matrix's eigenvalues: below 1 means stable."""
    return np.abs(np.linalg.eigvals(np.nan_to_num(companion(coefs)))).max(axis=-1, initial=0.0)


def is_stable(coefs: Array) -> Array:
    """Whether `largest_root` is below 1, for (B, p, K, K) slopes, at a fraction of its cost."""
    stable, undecided = powers_die_out(coefs)
    if undecided.any():
        stable[undecided] = largest_root(coefs[undecided]) < 1
    return stable


def responses(coefs: Array, impact: Array, horizon: int) -> Array:
    """Θ_0 = impact and Θ_h = A_1 Θ_{h-1} + ... + A_p Θ_{h-p}, as (..., horizon + 1, K, S)."""
    horizon = _checks.count(horizon, "horizon", 0, _checks.MAX_HORIZON)
    floats = math.prod(coefs.shape[:-3]) * (horizon + 1) * coefs.shape[-1] ** 2
    _checks.memory(3 * floats, "the responses", "lower the horizon or n_resamples")
    return response_paths(coefs, impact, horizon)


def cumulated(cumulative: Cumulative, names: Sequence[str]) -> list[int]:
    """The variables whose responses are summed: all (True), none (False) or those listed."""
    if isinstance(cumulative, bool | np.bool_ | None):
        return list(range(len(names) if cumulative else 0))
    return _checks.positions(cumulative, names)


def cumulate(theta: Array, cumulative: Cumulative, names: Sequence[str]) -> Array:
    """Sum the `cumulated` variables' responses over the horizons."""
    if not (chosen := cumulated(cumulative, names)):
        return theta
    return np.where(np.isin(np.arange(len(names)), chosen)[:, None], theta.cumsum(axis=-3), theta)


def normalized(impact: Array, normalization: str) -> Array:
    """Impacts of shocks with unit variance ("B"), or with a unit diagonal in the inverse ("A")."""
    _checks.choice(normalization, "normalization", ("B", "A"))
    if normalization == "B":
        return impact
    return impact * np.diagonal(np.linalg.inv(impact), axis1=-2, axis2=-1)[..., None, :]


class ResponseOptions(TypedDict):
    """The keywords of `irf`, for passing on."""

    cumulative: Cumulative
    orthogonal: bool
    normalization: str


class ImpulseResponses:
    """Responses of anything that has VAR coefficients, an impact matrix and names."""

    coefs: Array
    impact: Array
    names: tuple[str, ...]

    def _scaled_impact(self, normalization: str) -> Array:
        """The impact of shocks of one standard deviation ("B"), or of unit shocks ("A")."""
        return normalized(self.impact, normalization)

    def _whole_impact(self) -> Array:
        """A square root of the residual covariance, which is needed where only some shocks are identified."""
        raise NotImplementedError

    def irf(
        self,
        horizon: int,
        *,
        cumulative: Cumulative = False,
        orthogonal: bool = True,
        normalization: str = "B",
    ) -> Array:
        """Impulse responses, indexed [horizon, response, shock].

        Parameters
        ----------
        horizon : int
            The last horizon; 0 is the impact.
        cumulative : bool or list of names
            Sum the responses over horizons, for all variables or the listed ones.
        orthogonal : bool
            False gives forecast-error responses, to a unit change in one residual.
        normalization : {"B", "A"}
            Shocks of one standard deviation, or scaled so that the inverse impact matrix has a
            unit diagonal. An instrument's unit shock raises its target by one.
        """
        _checks.choice(normalization, "normalization", ("B", "A"))
        impact = self._scaled_impact(normalization) if orthogonal else np.eye(len(self.names))
        return cumulate(responses(self.coefs, impact, horizon), cumulative, self.names)

    def fevd(self, horizon: int) -> Array:
        """Each shock's share of the forecast error variance; row h is the (h + 1)-step forecast."""
        variance = (self.irf(horizon) ** 2).cumsum(axis=-3)
        every_shock = variance
        if variance.shape[-1] < variance.shape[-2]:
            every_shock = (responses(self.coefs, self._whole_impact(), horizon) ** 2).cumsum(axis=-3)
        return variance / every_shock.sum(axis=-1, keepdims=True)


def lag_polynomial(coefs: Array, frequencies: Array) -> Array:
    """Σ_l coefs[l-1] e^{-ilω} at each frequency."""
    phases = np.exp(-1j * np.outer(frequencies, np.arange(1, len(coefs) + 1)))
    return np.tensordot(phases, coefs, axes=1)


def spectral_density(transfer: Array, sigma: Array) -> Array:
    return transfer @ sigma @ transposed(transfer) / (2 * np.pi)


def var_spectrum(coefs: Array, sigma: Array, frequencies: Array) -> Array:
    return spectral_density(np.linalg.inv(np.eye(len(sigma)) - lag_polynomial(coefs, frequencies)), sigma)


def burn_in(persistence: float) -> int:
    """Periods after which a start-up error has shrunk 10,000-fold: about 1,000 at 0.99."""
    if abs(persistence) >= 1:
        return 2_000
    return int(min(max(math.log(1e-4, max(abs(persistence), 0.5)), 100), 20_000))
