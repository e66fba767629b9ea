from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from bootlab._base import Array, transposed
from bootlab._compiled.cholesky import cholesky
from bootlab.data.frames import observations
from bootlab.errors import ResampleWarning, warn
from bootlab.models.spectra import default_bandwidth, raw_periodogram, smooth
from bootlab.schemes.registry import register_scheme
from bootlab.schemes.sieve import Sieve, SieveModel


@dataclass(frozen=True)
class Hybrid:
    """An autoregressive bootstrap, corrected frequency by frequency towards the data's spectrum.

    Valid for means and spectra of linear processes at any order (Jentsch and Kreiss 2011, Theorems
    5.1 and 5.2). It reproduces neither GARCH fourth moments nor autocovariances in general.

    Parameters
    ----------
    lags : int
        Order of the Yule-Walker fit; 0 fits nothing.
    bandwidth : float, optional
        The correction is smoothed over ±π·bandwidth. Default 1.1 n^(-1/3).
    """

    lags: int = 1
    bandwidth: float | None = None

    def fit(self, data: Array) -> "HybridModel":
        """The model of these data, whose `draw` gives resamples."""
        values = observations(data).values
        n, k = values.shape
        sieve = Sieve(self.lags).fit(values)
        root = cholesky(sieve.spectrum)
        whiten = np.linalg.inv(root)
        # What the VAR missed: the periodogram relative to the VAR's spectrum, smoothed (eq. 4.2).
        bandwidth = default_bandwidth(n) if self.bandwidth is None else self.bandwidth
        missed = smooth(np.nan_to_num(whiten @ raw_periodogram(values) @ transposed(whiten)), n, bandwidth)
        correction = cholesky(root @ missed @ transposed(root)) @ whiten
        undefined = np.isnan(correction).any(axis=(1, 2))
        correction[undefined] = np.eye(k)
        if undefined.any():
            warn(
                f"the correction is undefined at {undefined.sum()} of {len(correction)} frequencies, "
                "which keep the VAR's spectrum; choose a wider bandwidth",
                ResampleWarning,
            )
        return HybridModel(sieve, correction, int(undefined.sum()))


@dataclass(frozen=True, eq=False)
class HybridModel:
    """The sieve, its correction Q(ω), and at how many frequencies Q fell back to I (Remark 4.1 iv)."""

    sieve: SieveModel
    correction: Array
    n_fallbacks: int

    @property
    def mean(self) -> Array:
        return self.sieve.mean

    @property
    def spectrum(self) -> Array:
        """The corrected spectrum Q f_AR Q* at the Fourier frequencies."""
        return self.correction @ self.sieve.spectrum @ transposed(self.correction)

    def draw(self, n_resamples: int, rng: Generator) -> Array:
        """(B, n, K) resamples."""
        dft = np.fft.rfft(self.sieve.deviations(n_resamples, rng), axis=1)
        corrected = (dft.transpose(1, 0, 2) @ self.correction.transpose(0, 2, 1)).transpose(1, 0, 2)
        # The real transform takes Q(−ω) to be the conjugate of Q(ω), so the resamples are real.
        return self.mean + np.fft.irfft(corrected, self.sieve.n, axis=1)


register_scheme("hybrid", "hybrid", lambda length: Hybrid())
