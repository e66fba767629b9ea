"""What VAR coefficients imply: roots, responses, variance shares and spectra.

Coefficients are (..., p, K, K), so one call serves an estimate or all of its replicates.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from bootlab import _checks
from bootlab._base import Array, transposed
from bootlab._compiler import kernel
from bootlab._dots import add_multiple, four, four_dots
from bootlab.processes.recursions import oldest_first

# Stability is judged on powers from 2⁶ to 2²³. In higher ones, rounding could decide.
FIRST_POWER, SQUARINGS = 64, 18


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
    stable, undecided = _powers_die_out(oldest_first(coefs))
    if undecided.any():
        stable[undecided] = largest_root(coefs[undecided]) < 1
    return stable


@kernel
def _powers_die_out(slopes: Array) -> tuple[Array, Array]:
    """Square each companion matrix until it shows its roots. Also says which did not show them.

    A norm below 1 bounds every root, and a trace above the matrix's size needs a root above 1.
    """
    count, k, size = slopes.shape
    rows = np.empty((FIRST_POWER * k, size))
    stable, undecided = np.zeros(count, np.bool_), np.zeros(count, np.bool_)
    power, squared = np.empty((size, size)), np.empty((size, size))
    for b in range(count):
        _fill_with_power(power, slopes[b], FIRST_POWER, rows)
        for _ in range(SQUARINGS):
            norm = trace = 0.0
            for i in range(size):
                trace += power[i, i]
                for j in range(size):
                    norm += power[i, j] ** 2
            stable[b] = norm < 1
            if stable[b] or not abs(trace) <= size:
                break
            np.dot(power, power, squared)
            power, squared = squared, power
        else:
            undecided[b] = True
    return stable, undecided


@kernel
def _fill_with_power(power: Array, slopes: Array, n: int, rows: Array) -> None:
    """The companion matrix to the power n ≥ p, whose rows give the last p values from the p values n earlier.

    Each of the `rows` is the one K above it, taken one period further. That is cheaper than a squaring.
    """
    k, size = slopes.shape
    flat_slopes, flat_rows = slopes.ravel(), rows.ravel()
    rows.fill(0.0)
    add_multiple(flat_rows, 1.0, flat_slopes, 0, k * size)
    for i in range(k, n * k):
        add_multiple(rows[i, k:], 1.0, flat_rows, (i - k) * size, size - k)
        for j in range(k if size else 0):
            add_multiple(rows[i], rows[i - k, size - k + j], flat_slopes, j * size, size)
    for i in range(size):
        for j in range(size):
            power[i, j] = rows[n * k - size + i, j]


def responses(coefs: Array, impact: Array, horizon: int) -> Array:
    """Θ_0 = impact and Θ_h = A_1 Θ_{h-1} + ... + A_p Θ_{h-p}, as (..., horizon + 1, K, S)."""
    horizon = _checks.count(horizon, "horizon", 0, _checks.MAX_HORIZON)
    *batch, lags, k, _ = coefs.shape
    size, shocks = math.prod(batch), impact.shape[-1]
    _checks.memory(3 * size * (horizon + 1) * k * k, "the responses", "lower the horizon or n_resamples")
    theta = np.empty((*batch, horizon + 1, k, shocks))
    theta[..., 0, :, :] = impact
    slopes = oldest_first(coefs).reshape(size, k * lags * k)
    _response_recursion(theta.reshape(size, horizon + 1, k, shocks), slopes, lags)
    return theta


@kernel
def _response_recursion(theta: Array, slopes: Array, lags: int) -> None:
    size, length, k, shocks = theta.shape
    span = length * k
    y = np.empty(shocks * span)  # each shock's responses, laid end to end
    for b in range(size):
        for s in range(shocks):
            for i in range(k):
                y[s * span + i] = theta[b, 0, i, s]
        rows = slopes[b]
        for h in range(1, length):
            reach = min(h, lags) * k
            for first in range(0, shocks, 4):
                chosen, oldest = four(first, shocks), h * k - reach
                c, d, e, f = chosen
                past = (c * span + oldest, d * span + oldest, e * span + oldest, f * span + oldest)
                for i in range(k):
                    sums = four_dots(rows, (i + 1) * lags * k - reach, y, past, reach)
                    for lane in range(4):
                        y[np.uint64(past[lane] + reach + i)] = sums[lane]
                        theta[b, h, i, np.uint64(chosen[lane])] = sums[lane]


def cumulate(theta: Array, cumulative: Any, names: Sequence[str]) -> Array:
    """Sum responses over horizons: for all variables (True), none (False) or those listed."""
    if isinstance(cumulative, bool | np.bool_ | None):
        return theta.cumsum(axis=-3) if cumulative else theta
    chosen = np.isin(np.arange(len(names)), _checks.positions(cumulative, names))
    return np.where(chosen[:, None], theta.cumsum(axis=-3), theta)


def normalized(impact: Array, normalization: str) -> Array:
    """Impacts of shocks with unit variance ("B"), or with a unit diagonal in the inverse ("A")."""
    _checks.choice(normalization, "normalization", ("B", "A"))
    if normalization == "B":
        return impact
    return impact * np.diagonal(np.linalg.inv(impact), axis1=-2, axis2=-1)[..., None, :]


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
        self, horizon: int, *, cumulative: Any = False, orthogonal: bool = True, normalization: str = "B"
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
