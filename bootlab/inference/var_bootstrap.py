"""Refitting a VAR on its resamples."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from operator import methodcaller
from typing import Any

import numpy as np

from bootlab import _checks
from bootlab._base import Array
from bootlab.inference import bias
from bootlab.inference.chunks import count_failures
from bootlab.inference.delta import Linearization, coefficient_axes, covariance_axes, response_axes
from bootlab.inference.draws import Draws, Facts
from bootlab.inference.interval import positive_diagonal
from bootlab.inference.var_resampling import VarResamples
from bootlab.models.regression import Regressions, cholesky
from bootlab.models.svar import SvarFit
from bootlab.models.var import VarFit, slopes
from bootlab.processes.dynamics import ImpulseResponses, largest_root


@dataclass(frozen=True, eq=False)
class Replicates(ImpulseResponses):
    coefs: Array
    impact: Array
    names: tuple[str, ...]
    sigma: Array
    std_errors: Array | None = None


class VarBootstrap:
    """The replicates of a VAR. Each statistic is a `Draws`.

    Explosive replicates are kept, and counted in `n_explosive`. Singular ones are NaN, left out of
    intervals, and counted in `n_failed`.

    Attributes
    ----------
    fit : the estimate, after any bias correction
    scheme : the scheme, with any automatic block length filled in
    """

    def __init__(self, fit: VarFit | SvarFit, resamples: VarResamples, found: Replicates, kind: str) -> None:
        self.fit, self.scheme, self.n_resamples = fit, resamples.scheme, resamples.n_resamples
        self._resamples, self._found, self._kind = resamples, found, kind
        self.n_failed = count_failures(found.impact)

    @cached_property
    def n_explosive(self) -> int:
        return int((largest_root(self._found.coefs) >= 1).sum())

    @cached_property
    def coefs(self) -> Draws:
        fit, errors = self._resamples.fit, self._slope_errors
        return Draws(
            fit.coefs, self._found.coefs, std_errors=errors, axes=coefficient_axes(fit), facts=self._facts()
        )

    @cached_property
    def sigma(self) -> Draws:
        fit, errors = self._resamples.fit, partial(self._delta_errors, Linearization.sigma_errors)
        facts = self._facts(power=2, low=positive_diagonal(fit.sigma))
        return Draws(fit.sigma, self._found.sigma, std_errors=errors, axes=covariance_axes(fit), facts=facts)

    def irf(
        self, horizon: int, *, cumulative: Any = False, orthogonal: bool = True, normalization: str = "B"
    ) -> Draws:
        """Draws of `fit.irf`. Cholesky responses are studentised by the delta method."""
        options: dict[str, Any] = {
            "cumulative": cumulative,
            "orthogonal": orthogonal,
            "normalization": normalization,
        }
        estimate, is_cholesky = self.fit.irf(horizon, **options), isinstance(self.fit, VarFit)
        errors = partial(self._delta_errors, methodcaller("irf_errors", horizon, **options), horizon)
        low = np.full(estimate.shape, -np.inf)
        if is_cholesky:  # a shock's impact on its own series is a standard deviation
            low[0] = positive_diagonal(estimate[0])
        return Draws(
            estimate,
            self._found.irf(horizon, **options),
            std_errors=errors if is_cholesky or not orthogonal else None,
            axes=response_axes(self.fit, horizon),
            facts=self._facts(power=int(orthogonal and normalization == "B"), low=low),
        )

    def fevd(self, horizon: int) -> Draws:
        """Draws of the forecast error variance decomposition."""
        axes, facts = response_axes(self.fit, horizon), self._facts(low=0, high=1)
        return Draws(self.fit.fevd(horizon), self._found.fevd(horizon), axes=axes, facts=facts)

    def _facts(self, power: int = 0, low: Any = -np.inf, high: Any = np.inf) -> Facts:
        """For a statistic that grows with this power of the shocks' standard deviation.

        Without the correction a variance is too small by T / (T − m), and a replicate's by that twice over.
        """
        fit = self._resamples.fit
        shrinkage = 1.0 if fit.df_correction else fit.df_factor**power
        cure = "use bands(fit), which corrects the responses' biases"
        return Facts(
            low, high, shrinkage, f"fit with df_correction=True, or {cure}" if shrinkage > 1 else cure
        )

    # Draws compute their standard errors on demand. They hold these methods, as a lambda cannot be pickled.

    def _slope_errors(self) -> tuple[Array, Array]:
        fit, replicated = self._resamples.fit, self._found.std_errors
        if replicated is None:
            (replicated,) = self._resamples.map(
                lambda chunk: [slopes(chunk.solve(std_errors=self._kind).std_errors, fit.lags)]
            )
        return fit.std_errors if self._kind == "robust" else fit.classical_std_errors, replicated

    def _delta_errors(
        self, errors: Callable[[Linearization], Array], horizon: int = 0
    ) -> tuple[Array, Array]:
        fit = self._resamples.fit

        def of(chunk: Regressions) -> list[Array]:
            return [errors(Linearization(chunk, fit, self._kind))]

        return of(fit.regression)[0][0], self._resamples.map(of, Linearization.floats(fit, horizon))[0]

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__}: {self.n_resamples} resamples by {self.scheme!r}, "
            f"{self.n_failed} failed>"
        )


def bootstrap_var(
    resamples: VarResamples, *, std_errors: str | None = None, bias_correct: bool = False
) -> VarBootstrap:
    _checks.choice(std_errors, "std_errors", (None, "robust", "classical"))
    fit = resamples.fit

    def refit(chunk: Regressions) -> list[Array]:
        refits = chunk.solve(std_errors=std_errors)
        return [refits.params, refits.sigma * fit.inflation, refits.std_errors]

    if bias_correct:
        resamples, slope_bias = bias.debiased(resamples)
    params, sigma, errors = resamples.map(refit)
    coefs = bias.corrected(slopes(params, fit.lags), slope_bias) if bias_correct else slopes(params, fit.lags)
    found = Replicates(
        coefs, cholesky(sigma), fit.names, sigma, slopes(errors, fit.lags) if std_errors else None
    )
    return VarBootstrap(resamples.fit, resamples, found, std_errors or "robust")
