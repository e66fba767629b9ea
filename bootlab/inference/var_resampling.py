"""The resamples of a fitted VAR: a scheme draws errors, the VAR rebuilds a series, and that is refitted."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from bootlab._base import Array, substream
from bootlab._compiled.recursions import var_paths
from bootlab._compiled.regression import Regressions
from bootlab.errors import InputError
from bootlab.identification.cholesky import Cholesky
from bootlab.identification.garch.svar import GarchSvar, garch_shocks
from bootlab.identification.protocol import Identification, ReducedForms
from bootlab.inference.chunks import chunk_sizes, stack
from bootlab.inference.innovations import InnovationSampler, partition
from bootlab.models.var import VarFit, slopes
from bootlab.schemes.kinds import (
    RowScheme,
    Scheme,
    ShockScheme,
    checked_innovations,
    draws_rows,
    draws_shocks,
    keeps_the_regressors,
)


class Chunk(NamedTuple):
    """Some resamples: the regression on each, and any instrument that was drawn with its errors."""

    regressions: Regressions
    instrument: Array | None = None


@dataclass(frozen=True)
class VarResamples:
    """A replayable set of resamples: the seed is kept in place of the T × B numbers."""

    fit: VarFit
    scheme: Scheme
    n_resamples: int
    seed: int
    presample: str = "observed"
    svar: GarchSvar | None = None  # the shocks that a GARCH scheme simulates; by default any
    method: Identification = field(default_factory=Cholesky)

    def chunks(self, floats_each: int = 0) -> Iterator[Chunk]:
        """The resamples, the same at every call. Chunks are smaller if the caller needs `floats_each`."""
        n, k = self.fit.residuals.shape
        columns = len(self.fit.regression.starts) if draws_rows(self.scheme) else k
        sizes = chunk_sizes(self.n_resamples, max(floats_each, n * columns))
        if draws_rows(self.scheme):
            return self._pairs(self.scheme, sizes)
        return self._fixed_design(sizes) if keeps_the_regressors(self.scheme) else self._recursive(sizes)

    def refit(self, chunk: Chunk, std_errors: str | None = None) -> tuple[ReducedForms, Array | None]:
        """A chunk's VARs, estimated as the fit was; and their slopes' standard errors, if a kind is named."""
        fit, refits = self.fit, chunk.regressions.solve(std_errors=std_errors)
        coefs, sigma = slopes(refits.params, fit.lags), refits.sigma * fit.inflation
        residuals = partial(chunk.regressions.residuals, refits.params, fit.residual_scale)  # made on demand
        batch = ReducedForms(coefs, sigma, residuals, chunk.regressions, chunk.instrument, fit.residual_scale)
        return self.method.refined(batch), slopes(refits.std_errors, fit.lags) if std_errors else None

    def map(self, statistic: Callable[[Regressions], Sequence[Array]], floats_each: int = 0) -> list[Array]:
        """The replicates of each array that a statistic of the regressions returns."""
        regressions = map(attrgetter("regressions"), self.chunks(floats_each))
        return stack(map(statistic, regressions), self.n_resamples)

    def _recursive(self, sizes: Iterable[int]) -> Iterator[Chunk]:
        """Draw errors, and rebuild the series from its own past: y*_t = drift_t + Σ A_l y*_{t-l} + u*_t."""
        fit, draw_errors = self.fit, self._error_sampler()
        n, k = fit.residuals.shape
        # Paths run in deviations from the data's mean, `origin`, so that a large mean costs no digits.
        starts = self._starts() - fit.origin
        drift = fit.drift - (np.eye(k) - fit.coefs.sum(axis=0)) @ fit.origin
        presample_rng = substream(self.seed, 1) if self.presample == "random" else None

        def rebuilt(size: int) -> Chunk:
            start = starts[presample_rng.integers(n + 1, size=size)] if presample_rng else starts[0]
            errors, instrument = draw_errors(size)  # (B, T, K)
            paths = var_paths(fit.coefs, errors, start, drift)  # (B, K, p + T): time is now last
            return Chunk(fit.regressions(paths), instrument)  # set up, for `refit` to solve

        return map(rebuilt, sizes)  # unlike a loop, this frees each chunk before it makes the next

    def _error_sampler(self) -> Callable[[int], tuple[Array, Array | None]]:
        """A function from a number of resamples to their (B, T, K) errors, and any instrument's values."""
        scheme, residuals, rng = self.scheme, self.fit.scaled_residuals, substream(self.seed, 0)
        if draws_shocks(scheme):
            return _garch_sampler(scheme, self.svar or garch_shocks(self.fit), self.fit.informative, rng)
        instrument = self.method.companion()
        groups = partition(self.fit.informative, self.method.groups(len(residuals)))
        if instrument is not None or len(groups[0]) < len(residuals):  # an instrument, a break or a dummy
            return InnovationSampler(scheme, residuals, groups, instrument, self.seed)
        # The usual case: `scheme.innovations`, with a check of the shape that it returns.
        return lambda size: (checked_innovations(scheme, residuals, size, rng), None)

    def _starts(self) -> Array:
        """The presamples to choose from, as (choices, p, K)."""
        data, lags = self.fit.data, self.fit.lags
        if self.presample == "observed" or not lags:  # every choice is the observed start
            return np.broadcast_to(data[:lags], (len(data) + 1, lags, data.shape[1]))
        if self.presample == "zero":
            _require_zero_near(data)
            return np.zeros((1, lags, data.shape[1]))
        # A later stretch must be moved back along the trend and the regressors to the first dates.
        terms = self.fit.terms / np.linalg.norm(self.fit.terms, axis=0)
        path = terms @ np.linalg.lstsq(terms, data)[0]
        return (data - path)[np.arange(len(data) - lags + 1)[:, None] + np.arange(lags)] + path[:lags]

    def _fixed_design(self, sizes: Iterable[int]) -> Iterator[Chunk]:
        """Draw errors, add them to the fitted values, and keep the observed regressors."""
        k, draw_errors = len(self.fit.names), self._error_sampler()
        observed, regressors = np.split(self.fit.regression.columns()[0], [k])
        fitted = observed - self.fit.residuals.T
        for size in sizes:
            errors, instrument = draw_errors(size)
            yield Chunk(Regressions.of_columns(fitted + errors.swapaxes(1, 2), k, regressors), instrument)

    def _pairs(self, scheme: RowScheme, sizes: Iterable[int]) -> Iterator[Chunk]:
        """Draw whole rows of the regression."""
        (n, k), rng = self.fit.residuals.shape, substream(self.seed, 0)
        columns, informative = self.fit.regression.columns()[0], self.fit.informative
        columns[:k] += (self.fit.scaled_residuals - self.fit.residuals).T
        for size in sizes:
            rows = scheme.rows(len(informative), size, rng)
            _check_rows(scheme, rows, size, len(informative))
            if len(informative) < n:  # a dummy's row stays in place, so no resample misses it
                drawn, rows = informative[rows], np.tile(np.arange(n), (size, 1))
                rows[:, informative] = drawn
            # A resample may miss the few dates of a sparse regressor, and then does without it.
            yield Chunk(Regressions.of_rows(columns, rows, k, optional=len(self.fit.regressors.names)))


def _garch_sampler(
    scheme: ShockScheme, svar: GarchSvar, rows: Array, rng: Generator
) -> Callable[[int], tuple[Array, None]]:
    """Errors that are the impact matrix times simulated shocks, at these rows and zero at any others."""
    garch = np.column_stack([1 - svar.garch.sum(axis=1), svar.garch])
    innovations, volatility = svar.innovations[rows], svar.volatility[rows]

    def simulate(size: int) -> tuple[Array, None]:
        shocks = scheme.shocks(innovations, volatility, garch, size, rng)
        errors = (shocks.reshape(-1, len(garch)) @ svar.impact.T).reshape(shocks.shape)
        if len(rows) < len(svar.shocks):
            drawn, errors = errors, np.zeros((size, *svar.shocks.shape))
            errors[:, rows] = drawn
        return errors, None

    return simulate


def _check_rows(scheme: Scheme, rows: Array, size: int, n: int) -> None:
    # The compiled loop does not check its bounds, and a scheme may be the user's own.
    if np.shape(rows) != (size, n) or np.min(rows) < -n or np.max(rows) >= n:
        raise InputError(f"{type(scheme).__name__}.rows must return a ({size}, {n}) array of rows below {n}")


def _require_zero_near(data: Array) -> None:
    """From a start far outside the data, the long way back would pin the slopes down and shrink the bands."""
    deviations = np.vstack([data, np.zeros(data.shape[1])]) - data.mean(axis=0)
    distances = np.linalg.norm(np.linalg.qr(deviations)[0], axis=1)  # as each row's leverage
    if distances[-1] > 1.5 * distances[:-1].max():
        raise InputError(
            "presample='zero' starts far outside these data, which would make the bands too narrow; "
            "use presample='observed', or demean the series"
        )
