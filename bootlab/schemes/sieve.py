from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.random import Generator

from bootlab._base import Array
from bootlab._compiled.cholesky import cholesky
from bootlab._compiled.recursions import var_paths
from bootlab.errors import InputError
from bootlab.models.spectra import YuleWalkerFit, fourier_frequencies, yule_walker
from bootlab.processes.dynamics import burn_in, largest_root
from bootlab.schemes.registry import register_scheme


@dataclass(frozen=True)
class Sieve:
    """The autoregressive bootstrap: fit a VAR by Yule-Walker and drive it with iid residuals.

    Steps 1 and 2 of Jentsch and Kreiss (2011). It reproduces the fitted VAR's spectrum, right or wrong.
    """

    lags: int = 1

    def fit(self, data: Array) -> "SieveModel":
        """The model of these data, whose `draw` gives resamples."""
        var = yule_walker(data, self.lags)
        centred = var.residuals - var.residuals.mean(axis=0)
        root = cholesky(centred.T @ centred / len(centred))
        if np.isnan(root).any():
            raise InputError(f"the residuals of {self.lags} lags are collinear; choose fewer lags")
        # The residuals are rescaled to have exactly the Yule-Walker covariance.
        return SieveModel(
            var, (cholesky(var.sigma) @ np.linalg.solve(root, centred.T)).T, len(centred) + self.lags
        )


@dataclass(frozen=True, eq=False)
class SieveModel:
    var: YuleWalkerFit
    residuals: Array
    n: int

    @property
    def mean(self) -> Array:
        return self.var.mean

    @cached_property
    def spectrum(self) -> Array:
        """The spectrum of the resamples at the Fourier frequencies."""
        return self.var.spectrum(fourier_frequencies(self.n))

    @cached_property
    def _burn_in(self) -> int:
        return burn_in(float(largest_root(self.var.coefs)))

    def deviations(self, n_resamples: int, rng: Generator) -> Array:
        dates = rng.integers(len(self.residuals), size=(n_resamples, self._burn_in + self.n))
        paths = var_paths(self.var.coefs, self.residuals.take(dates, axis=0))
        return paths[:, :, -self.n :].transpose(0, 2, 1)

    def draw(self, n_resamples: int, rng: Generator) -> Array:
        return self.mean + self.deviations(n_resamples, rng)


register_scheme("sieve", "autoregressive", lambda length: Sieve())
