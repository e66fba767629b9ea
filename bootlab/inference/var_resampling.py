"""From a fitted VAR and a scheme to the regressions of its resamples."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TypeAlias

import numpy as np

from bootlab._base import Array, substream
from bootlab._compiled.recursions import var_paths
from bootlab._compiled.regression import Regressions
from bootlab.errors import InputError
from bootlab.identification.cholesky import Cholesky
from bootlab.identification.garch.svar import GarchSvar, garch_shocks
from bootlab.identification.protocol import Identification, ReducedForms
from bootlab.inference.chunks import replicate
from bootlab.inference.innovations import InnovationSampler, partition
from bootlab.models.var import VarFit, slopes
from bootlab.schemes.kinds import RowScheme, Scheme, draws_rows, draws_shocks, keeps_the_regressors

Drawn: TypeAlias = tuple[Regressions, Array | None]


@dataclass(frozen=True)
class VarResamples:
    """A replayable set of resamples: the seed is kept in place of the T × B numbers."""

    fit: VarFit
    scheme: Scheme
    n_resamples: int
    seed: int
    presample: str = "observed"
    svar: GarchSvar | None = None  # the shocks that a GARCH scheme simulates
    method: Identification = field(default_factory=Cholesky)

    def map(self, statistic: Callable[[Regressions], Sequence[Array]], floats_each: int = 0) -> list[Array]:
        """Apply a batched statistic to all resamples. Every call sees the same ones."""
        return self.map_jointly(lambda chunk, instrument: statistic(chunk), floats_each)

    def map_jointly(
        self, statistic: Callable[[Regressions, Array | None], Sequence[Array]], floats_each: int = 0
    ) -> list[Array]:
        """As `map`, for a statistic that also takes the instrument that was resampled with the residuals."""
        n, k = self.fit.residuals.shape
        if draws_rows(self.scheme):
            draw, columns = self._pairs(self.scheme), len(self.fit.regression.starts)
        else:
            draw, columns = self._rebuilt(), k
        floats_each = max(floats_each, n * columns)
        return replicate(lambda size: statistic(*draw(size)), self.n_resamples, floats_each)

    def refit(
        self, chunk: Regressions, instrument: Array | None, std_errors: str | None = None
    ) -> tuple[ReducedForms, Array]:
        """A chunk's reduced forms, estimated as the fit was; and any standard errors of their slopes."""
        refits, scale = chunk.solve(std_errors=std_errors), self.fit.residual_scale
        coefs, sigma = slopes(refits.params, self.fit.lags), refits.sigma * self.fit.inflation
        residuals = partial(chunk.residuals, refits.params, scale)
        batch = self.method.refined(ReducedForms(coefs, sigma, residuals, chunk, instrument, scale))
        return batch, slopes(refits.std_errors, self.fit.lags if std_errors else 0)

    @property
    def recursive(self) -> bool:
        return not keeps_the_regressors(self.scheme)

    def _pairs(self, scheme: RowScheme) -> Callable[[int], Drawn]:
        (n, k), rng = self.fit.residuals.shape, substream(self.seed, 0)
        columns, informative = self.fit.regression.columns()[0], self.fit.informative
        columns[:k] += (self.fit.scaled_residuals - self.fit.residuals).T

        def draw(size: int) -> Drawn:
            rows = scheme.rows(len(informative), size, rng)
            _check_rows(scheme, rows, size, len(informative))
            if len(informative) < n:  # a dummy's row stays in place, so no resample misses it
                drawn, rows = informative[rows], np.tile(np.arange(n), (size, 1))
                rows[:, informative] = drawn
            # A resample may miss the few dates of a sparse regressor, and then does without it.
            return Regressions.of_rows(columns, rows, k, optional=len(self.fit.regressors.names)), None

        return draw

    def _rebuilt(self) -> Callable[[int], Drawn]:
        fit, draw_errors = self.fit, self._error_sampler()
        n, k = fit.residuals.shape
        if not self.recursive:
            columns = fit.regression.columns()[0]
            fitted = columns[:k] - fit.residuals.T

            def fixed(size: int) -> Drawn:
                errors, instrument = draw_errors(size)
                return Regressions.of_columns(fitted + errors.swapaxes(1, 2), k, columns[k:]), instrument

            return fixed

        starts = self._starts() - fit.origin
        presample_rng = substream(self.seed, 1) if self.presample == "random" else None
        drift = fit.drift - (np.eye(k) - fit.coefs.sum(axis=0)) @ fit.origin

        def recursive(size: int) -> Drawn:
            start = starts[presample_rng.integers(n + 1, size=size)] if presample_rng else starts[0]
            errors, instrument = draw_errors(size)
            return fit.regressions(var_paths(fit.coefs, errors, start, drift)), instrument

        return recursive

    def _starts(self) -> Array:
        """The presamples to choose from, as (choices, p, K)."""
        data, lags = self.fit.data, self.fit.lags
        if self.presample == "observed" or not lags:
            return np.broadcast_to(data[:lags], (len(data) + 1, lags, data.shape[1]))
        if self.presample == "zero":
            _require_zero_near(data)
            return np.zeros((1, lags, data.shape[1]))
        # A later stretch must be moved back along the trend and the regressors to the first dates.
        terms = self.fit.terms / np.linalg.norm(self.fit.terms, axis=0)
        path = terms @ np.linalg.lstsq(terms, data)[0]
        return (data - path)[np.arange(len(data) - lags + 1)[:, None] + np.arange(lags)] + path[:lags]

    def _error_sampler(self) -> Callable[[int], tuple[Array, Array | None]]:
        residuals, rows = self.fit.scaled_residuals, self.fit.informative
        scheme = self.scheme
        if not draws_shocks(scheme):
            groups = partition(rows, self.method.groups(len(residuals)))
            return InnovationSampler(scheme, residuals, groups, self.method.companion(), self.seed)
        svar = self.svar or garch_shocks(self.fit)
        garch, rng = np.column_stack([1 - svar.garch.sum(axis=1), svar.garch]), substream(self.seed, 0)
        innovations, volatility = svar.innovations[rows], svar.volatility[rows]

        def simulate(size: int) -> tuple[Array, None]:
            shocks = scheme.shocks(innovations, volatility, garch, size, rng)
            errors = (shocks.reshape(-1, len(garch)) @ svar.impact.T).reshape(shocks.shape)
            if len(rows) < len(residuals):
                drawn, errors = errors, np.zeros((size, *residuals.shape))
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
