"""From a fitted VAR and a scheme to the regressions of its resamples."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from bootlab._base import Array, substream
from bootlab.errors import InputError
from bootlab.inference.chunks import replicate
from bootlab.models.regression import Regressions
from bootlab.models.svar import SvarFit
from bootlab.models.var import VarFit
from bootlab.processes.recursions import var_paths
from bootlab.schemes.registry import Scheme


@dataclass(frozen=True)
class VarResamples:
    """A replayable set of resamples: the seed is kept in place of the T × B numbers."""

    fit: VarFit
    scheme: Scheme
    n_resamples: int
    seed: int
    presample: str = "observed"
    svar: SvarFit | None = None

    def map(self, statistic: Callable[[Regressions], Sequence[Array]], floats_each: int = 0) -> list[Array]:
        """Apply a batched statistic to all resamples. Every call sees the same ones."""
        draw = self._pairs() if hasattr(self.scheme, "rows") else self._rebuilt()
        n, k = self.fit.residuals.shape
        floats_each = max(
            floats_each, n * (len(self.fit.regression.starts) if hasattr(self.scheme, "rows") else k)
        )
        return replicate(lambda size: statistic(draw(size)), self.n_resamples, floats_each)

    @property
    def recursive(self) -> bool:
        return not hasattr(self.scheme, "rows") and getattr(self.scheme, "design", "recursive") != "fixed"

    def _pairs(self) -> Callable[[int], Regressions]:
        (n, k), rng = self.fit.residuals.shape, substream(self.seed, 0)
        columns = self.fit.regression.columns()[0]
        columns[:k] += (self.fit.scaled_residuals - self.fit.residuals).T

        def draw(size: int) -> Regressions:
            rows, resampled = self.scheme.rows(n, size, rng), np.empty((size, len(columns), n))
            for j, column in enumerate(columns):
                resampled[:, j] = column.take(rows)
            # A resample may miss a dummy's date, and then does without that dummy.
            return replace(Regressions.of_columns(resampled, k), optional=len(self.fit.regressors.names))

        return draw

    def _rebuilt(self) -> Callable[[int], Regressions]:
        fit, rng = self.fit, substream(self.seed, 0)
        n, k = fit.residuals.shape
        if not self.recursive:
            columns = fit.regression.columns()[0]
            fitted = columns[:k] - fit.residuals.T
            return lambda size: Regressions.of_columns(
                fitted + self._errors(size, rng).swapaxes(1, 2), k, columns[k:]
            )

        starts = self._starts() - fit.origin
        presample_rng = substream(self.seed, 1) if self.presample == "random" else None
        drift = fit.drift - (np.eye(k) - fit.coefs.sum(axis=0)) @ fit.origin

        def recursive(size: int) -> Regressions:
            start = starts[presample_rng.integers(n + 1, size=size)] if presample_rng else starts[0]
            paths = var_paths(fit.coefs, self._errors(size, rng), start, drift)
            return fit.regressions(paths)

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

    def _errors(self, size: int, rng: Generator) -> Array:
        if self.svar is not None and hasattr(self.scheme, "shocks"):
            garch = np.column_stack([1 - self.svar.garch.sum(axis=1), self.svar.garch])
            shocks = self.scheme.shocks(self.svar.innovations, self.svar.volatility, garch, size, rng)
            return (shocks.reshape(-1, len(garch)) @ self.svar.impact.T).reshape(shocks.shape)
        return checked_innovations(self.scheme, self.fit.scaled_residuals, size, rng)


def _require_zero_near(data: Array) -> None:
    """From a start far outside the data, the long way back would pin the slopes down and shrink the bands."""
    deviations = np.vstack([data, np.zeros(data.shape[1])]) - data.mean(axis=0)
    distances = np.linalg.norm(np.linalg.qr(deviations)[0], axis=1)  # as each row's leverage
    if distances[-1] > 1.5 * distances[:-1].max():
        raise InputError(
            "presample='zero' starts far outside these data, which would make the bands too narrow; "
            "use presample='observed', or demean the series"
        )


def checked_innovations(scheme: Scheme, residuals: Array, size: int, rng: Generator) -> Array:
    # The compiled recursion does not check its bounds, and a scheme may be the user's own.
    errors = np.asarray(scheme.innovations(residuals, size, rng))
    if errors.shape != (size, *residuals.shape):
        raise InputError(
            f"{type(scheme).__name__}.innovations returned shape {errors.shape}; "
            f"return (n_resamples, n, K), here {(size, *residuals.shape)}"
        )
    return errors
