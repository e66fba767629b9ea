"""Second-order statistics of a series: autocovariances, Yule-Walker fits and spectra.

The estimators take an (n, K) sample or a (B, n, K) stack of resamples.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from bootlab import _checks
from bootlab._base import Array, Data, transposed
from bootlab._compiled.cholesky import cholesky
from bootlab.data.frames import observations
from bootlab.errors import InputError
from bootlab.plots.spectra import spectrum_figure
from bootlab.processes.dynamics import var_spectrum

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def fourier_frequencies(n: int) -> Array:
    """2πj / n from 0 to π; the other half of the circle holds the complex conjugates."""
    return 2 * np.pi * np.fft.rfftfreq(n)


def default_bandwidth(n: int) -> float:
    """1.1 n^(-1/3), which gives Jentsch and Kreiss's 0.3 at n = 50 and 0.15 at n = 400."""
    return 1.1 * n ** (-1 / 3)


def autocovariances(values: Array, lags: int) -> Array:
    """Γ(h) = (1/n) Σ (x_{t+h} − x̄)(x_t − x̄)' for h = 0, ..., lags."""
    n = values.shape[-2]
    x = values - values.mean(axis=-2, keepdims=True)
    return np.stack([transposed(x[..., h:, :]) @ x[..., : n - h, :] for h in range(lags + 1)], axis=-3) / n


def to_correlations(covariances: Array) -> Array:
    scale = np.sqrt(np.diagonal(covariances[..., :1, :, :], axis1=-2, axis2=-1))
    return covariances / (scale[..., :, None] * scale[..., None, :])


def raw_periodogram(values: Array) -> Array:
    """I(ω) = J(ω) J(ω)* of the demeaned series, at the Fourier frequencies."""
    dft = np.fft.rfft(values - values.mean(axis=-2, keepdims=True), axis=-2)
    return dft[..., :, None] * dft[..., None, :].conj() / (2 * np.pi * values.shape[-2])


def smooth(ordinates: Array, n: int, bandwidth: float) -> Array:
    """Average (..., F, K, K) ordinates over ±π·bandwidth with the Bartlett-Priestley kernel.

    Frequencies wrap round the circle. The ordinate at zero is left out, since demeaning erased it.
    A circular convolution is a product in the lag domain, so the cost is n log n.
    """
    if _checks.number(bandwidth, "bandwidth", 0, 1) * n <= 2:
        raise InputError(
            f"bandwidth {bandwidth:g} reaches no neighbouring frequency of {n} observations; "
            f"choose one above {2 / n:.3g}"
        )
    window = np.fft.irfft(np.maximum(1 - (fourier_frequencies(n) / (np.pi * bandwidth)) ** 2, 0), n)
    kept = np.arange(n // 2 + 1)[:, None, None] > 0

    def convolve(values: Array) -> Array:
        return np.fft.rfft(np.fft.irfft(values, n, axis=-3) * window[:, None, None], axis=-3)

    return convolve(ordinates * kept) / convolve(kept.astype(float)).real


def coherence(matrix: Array) -> Array:
    power = np.diagonal(matrix, axis1=-2, axis2=-1).real
    return np.abs(matrix) ** 2 / (power[..., :, None] * power[..., None, :])


SPECTRAL_PARTS: dict[str, Callable[[Array], Array]] = {
    "cospectrum": np.real,
    "quadrature": lambda matrix: -matrix.imag,
    "coherence": coherence,
}


@dataclass(frozen=True, eq=False)
class Spectrum:
    """A spectral density matrix f = cospectrum − i · quadrature, as (F, K, K), over radians."""

    frequencies: Array
    matrix: Array
    names: tuple[str, ...]

    @property
    def cospectrum(self) -> Array:
        """The real part. Its diagonal holds each series' own spectrum."""
        return SPECTRAL_PARTS["cospectrum"](self.matrix)

    @property
    def quadrature(self) -> Array:
        return SPECTRAL_PARTS["quadrature"](self.matrix)

    @property
    def coherence(self) -> Array:
        """Squared coherence |f_ij|² / (f_ii f_jj)."""
        return coherence(self.matrix)

    def plot(self) -> "Figure":
        """A matplotlib figure: spectra on the diagonal, cospectra above it and coherences below."""
        with np.errstate(invalid="ignore"):  # a periodogram is zero at frequency 0
            coherences = self.coherence
        return spectrum_figure(self.names, self.frequencies, self.cospectrum, coherences)


def autocorrelation(data: Data, lags: int = 10) -> Array:
    """Sample correlations of x_{t+h} with x_t for h = 0, ..., lags, as (lags + 1, K, K)."""
    values = observations(data).values
    return to_correlations(autocovariances(values, _checks.count(lags, "lags", 0, len(values) - 1)))


def periodogram(data: Data) -> Spectrum:
    """The periodogram matrix of the demeaned data, scaled to integrate to their variance.

    Returns
    -------
    Spectrum
        The n // 2 + 1 Fourier `frequencies`, and a complex (K, K) `matrix` at each.
    """
    values, names, *_ = observations(data)
    return Spectrum(fourier_frequencies(len(values)), raw_periodogram(values), names)


def spectrum(data: Data, *, bandwidth: float | None = None) -> Spectrum:
    """The kernel estimate of the spectral density matrix. The default bandwidth is 1.1 n^(-1/3).

    Returns
    -------
    Spectrum
        The Fourier `frequencies`, and the (F, K, K) `matrix`, `cospectrum`, `quadrature` and `coherence`.
    """
    values, names, *_ = observations(data)
    n = len(values)
    bandwidth = default_bandwidth(n) if bandwidth is None else bandwidth
    return Spectrum(fourier_frequencies(n), smooth(raw_periodogram(values), n, bandwidth), names)


@dataclass(frozen=True, eq=False)
class YuleWalkerFit:
    """A VAR that matches the first autocovariances. It is always stable."""

    mean: Array
    coefs: Array
    sigma: Array
    residuals: Array

    def spectrum(self, frequencies: Array) -> Array:
        """The fitted VAR's spectral density matrix at each frequency, as (F, K, K)."""
        return var_spectrum(self.coefs, self.sigma, frequencies)


def yule_walker(data: Data, lags: int = 1) -> YuleWalkerFit:
    """Solve Γ(h) = A_1 Γ(h − 1) + ... + A_p Γ(h − p) for h = 1, ..., p. Order 0 is white noise.

    Returns
    -------
    YuleWalkerFit
        With `mean`, `coefs` (p, K, K), `sigma`, `residuals` and `spectrum(frequencies)`.
    """
    values = observations(data).values
    n, k = values.shape
    lags = _checks.count(lags, "lags", 0, _checks.MAX_LAGS)
    if n <= (lags + 1) * k + lags:
        raise InputError(f"{n} rows are too few for {lags} lags of {k} series; choose fewer lags")
    gamma = autocovariances(values, lags)
    span = range(lags + 1)
    toeplitz = np.block([[gamma[j - i] if j >= i else gamma[i - j].T for j in span] for i in span])
    if np.isnan(cholesky(toeplitz)).any():
        raise InputError("the series are collinear; leave one out")
    stacked = np.linalg.solve(toeplitz[k:, k:], toeplitz[k:, :k])
    coefs = transposed(stacked.reshape(lags, k, k))
    x = values - values.mean(axis=0)
    residuals = x[lags:] - sum(x[lags - h : n - h] @ matrix.T for h, matrix in enumerate(coefs, start=1))
    return YuleWalkerFit(values.mean(axis=0), coefs, gamma[0] - toeplitz[:k, k:] @ stacked, residuals)
