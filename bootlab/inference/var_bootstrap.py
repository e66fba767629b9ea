"""Refitting a VAR on its resamples, and identifying its shocks anew on each."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from operator import methodcaller
from typing import Any

import numpy as np

from bootlab import _checks
from bootlab._base import Array
from bootlab._compiled.regression import Regressions
from bootlab.identification.protocol import Responses
from bootlab.identification.registry import Fit
from bootlab.inference import bias
from bootlab.inference.chunks import count_failures
from bootlab.inference.delta import Linearization, coefficient_axes, covariance_axes, response_axes
from bootlab.inference.draws import Draws, Facts
from bootlab.inference.interval import positive_diagonal
from bootlab.inference.var_resampling import VarResamples
from bootlab.models.var import VarFit, slopes
from bootlab.processes.dynamics import is_stable

_HELD = "these refits hold the GARCH parameters fixed, so they have no interval; use refit='ml'"


class VarBootstrap:
    """The replicates of a VAR. Each statistic is a `Draws`.

    Explosive replicates are kept, and counted in `n_explosive`. Singular ones are NaN, left out of
    intervals, and counted in `n_failed`.

    Attributes
    ----------
    fit : the estimate, after any bias correction
    scheme : the scheme, with any automatic block length filled in
    """

    def __init__(self, fit: Fit, resamples: VarResamples, found: dict[str, Array], kind: str) -> None:
        self.fit, self.scheme, self.n_resamples = fit, resamples.scheme, resamples.n_resamples
        self._resamples, self._kind, self._estimates = resamples, kind, found
        self._found = Responses(found["coefs"], found["impact"], found["sigma"], fit.names, resamples.method)
        self.n_failed = count_failures(found["impact"])

    @property
    def n_switched(self) -> int:
        """Refits whose shocks came out in another order, and were put back in the estimate's."""
        return self._count("switched")

    @property
    def n_unconverged(self) -> int:
        """Refits whose search stopped short. They are kept at their last iterate."""
        return self._count("unconverged")

    @cached_property
    def n_explosive(self) -> int:
        return int((~is_stable(np.nan_to_num(self._found.coefs))).sum())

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

    @cached_property
    def garch(self) -> Draws:
        """For shocks identified by GARCH: each one's alpha and beta."""
        held = _HELD if self._estimates.get("garch_held", [False])[0] else ""
        return self._of_shocks("garch", Facts(0, 1, held=held), parameter=("alpha", "beta"))

    @cached_property
    def variance_ratios(self) -> Draws:
        """For shocks identified by a break: the ratios by which their variances changed."""
        return self._of_shocks("variance_ratios", Facts(0))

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
        facts = self._facts(power=int(orthogonal and normalization == "B"), low=low)
        if orthogonal and normalization == "A" and "relative_relevance" in self._estimates:
            facts = replace(facts, ratio=partial(self._ratio_errors, horizon, cumulative))
        return Draws(
            estimate,
            self._found.irf(horizon, **options),
            std_errors=errors if is_cholesky or not orthogonal else None,
            axes=response_axes(self.fit if orthogonal else self.fit.var, horizon),
            facts=facts,
        )

    def fevd(self, horizon: int) -> Draws:
        """Draws of the forecast error variance decomposition."""
        axes, facts = response_axes(self.fit, horizon), self._facts(low=0, high=1)
        return Draws(self.fit.fevd(horizon), self._found.fevd(horizon), axes=axes, facts=facts)

    def _count(self, flag: str) -> int:
        finite = np.isfinite(self._found.impact).all(axis=(1, 2))
        return int((finite & self._estimates.get(flag, False)).sum())

    def _of_shocks(self, name: str, facts: Facts, **axes: tuple[str, ...]) -> Draws:
        if name not in self._estimates:
            raise AttributeError(f"this identification has no {name}")
        replicates = self._estimates[name].copy()
        replicates[~np.isfinite(self._found.impact).all(axis=(1, 2))] = np.nan
        return Draws(
            getattr(self.fit, name), replicates, axes={"shock": self.fit.shock_names, **axes}, facts=facts
        )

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
        fit, replicated = self._resamples.fit, self._estimates.get("std_errors")
        if replicated is None:
            (replicated,) = self._resamples.map(
                lambda chunk: [slopes(chunk.solve(std_errors=self._kind).std_errors, fit.lags)]
            )
        return fit.std_errors if self._kind == "robust" else fit.classical_std_errors, replicated

    def _ratio_errors(self, horizon: int, cumulative: Any) -> tuple[Array, Array]:
        """An instrument's unit responses are ratios N / D. These are N* − θ̂ D* and D*, over D.

        The errors of the slopes and of the impacts enter one at a time, as in the delta method. Their
        product would count a weak instrument's noise once too often.
        """
        fit, found, options = self.fit, self._found, {"cumulative": cumulative, "normalization": "A"}
        estimate, divisors = fit.irf(horizon, **options), self._estimates["relative_relevance"]
        by_slopes = replace(found, impact=fit.impact).irf(horizon, **options)
        by_impacts = replace(found, coefs=np.broadcast_to(fit.coefs, found.coefs.shape)).irf(
            horizon, **options
        )
        return by_slopes - estimate + divisors[:, None, None, None] * (by_impacts - estimate), divisors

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
    fit: Fit,
    resamples: VarResamples,
    *,
    std_errors: str | None = None,
    bias_correct: bool = False,
    **options: Any,
) -> VarBootstrap:
    """The one bootstrap of a VAR, whatever its identification. `options` go to that."""
    _checks.choice(std_errors, "std_errors", (None, "robust", "classical"))
    var, names = fit.var, list[str]()
    reestimate = resamples.method.reestimator(fit, resamples.seed, **options)
    if bias_correct:
        resamples, slope_bias = bias.debiased(resamples)
        fit = fit.with_var(resamples.fit)

    def refit(chunk: Regressions, instrument: Array | None) -> list[Array]:
        batch, errors = resamples.refit(chunk, instrument, std_errors)
        if bias_correct:
            batch = replace(batch, coefs=bias.corrected(batch.coefs, slope_bias))
        found = {"coefs": batch.coefs, "sigma": batch.sigma, **reestimate(batch)}
        if std_errors:
            found["std_errors"] = errors
        names[:] = found
        return list(found.values())

    replicates = resamples.map_jointly(refit, resamples.method.floats(var))
    return VarBootstrap(fit, resamples, dict(zip(names, replicates)), std_errors or "robust")
