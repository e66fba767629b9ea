"""What the bootstrap of a VAR returns: its replicates, and the `Draws` of each statistic made from them."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property, partial
from operator import methodcaller
from typing import Any, NamedTuple

import numpy as np

from bootlab._base import Array, Cumulative
from bootlab._compiled.regression import Regressions
from bootlab.identification.protocol import Reestimates, Responses
from bootlab.identification.registry import Fit
from bootlab.inference import accounts
from bootlab.inference.bias import Correction
from bootlab.inference.chunks import count_failures
from bootlab.inference.delta import Linearization, coefficient_axes, covariance_axes, response_axes
from bootlab.inference.draws import Draws, Facts
from bootlab.inference.interval import About, positive_diagonal
from bootlab.inference.var_resampling import VarResamples
from bootlab.models.var import VarFit, slopes
from bootlab.processes.dynamics import ResponseOptions, is_stable

_HELD = "these refits hold the GARCH parameters fixed, so they have no interval; use refit='ml'"


class Replicates(NamedTuple):
    """The estimates on each of B resamples."""

    coefs: Array  # (B, p, K, K)
    sigma: Array  # (B, K, K)
    std_errors: Array | None  # of the slopes, if they were asked for
    shocks: Reestimates


class VarBootstrap:
    """The replicates of a VAR. Each statistic is a `Draws`.

    Explosive replicates are kept, and counted in `n_explosive`. Singular ones are NaN, left out of
    intervals, and counted in `n_failed`.

    Attributes
    ----------
    fit : the estimate, after any bias correction
    uncorrected : the estimate before that, or None if there was none
    scheme : the scheme, with any automatic block length filled in
    """

    # Pickles of earlier releases lack these.
    uncorrected: Fit | None = None
    _correction = ""
    _options: Mapping[str, Any] = {}

    def __init__(
        self,
        fit: Fit,
        resamples: VarResamples,
        replicates: Replicates,
        kind: str,
        options: Mapping[str, Any],
        correction: Correction | None,
    ) -> None:
        self.fit, self.scheme, self.n_resamples = fit, resamples.scheme, resamples.n_resamples
        self._resamples, self._replicates, self._kind, self._options = resamples, replicates, kind, options
        if correction:
            self.fit, self.uncorrected, self._correction = (
                fit.with_var(correction.fit),
                fit,
                correction.in_words,
            )
        coefs, sigma, _, shocks = replicates
        self._refits = Responses(coefs, shocks.impact, sigma, fit.names, resamples.method)  # all B VARs
        self.n_failed = count_failures(shocks.impact)

    @property
    def n_switched(self) -> int:
        """Refits whose shocks came out in another order, and were put back in the estimate's."""
        return self._count(self._replicates.shocks.switched)

    @property
    def n_unconverged(self) -> int:
        """Refits whose search stopped short. They are kept at their last iterate."""
        return self._count(self._replicates.shocks.unconverged)

    @cached_property
    def n_explosive(self) -> int:
        return int((~is_stable(np.nan_to_num(self._refits.coefs))).sum())

    @cached_property
    def coefs(self) -> Draws:
        fit, facts = self._resamples.fit, self._facts(About(self._sentences()))
        std_errors, axes = self._slope_errors, coefficient_axes(fit)
        return Draws(fit.coefs, self._refits.coefs, std_errors=std_errors, axes=axes, facts=facts)

    @cached_property
    def sigma(self) -> Draws:
        fit, std_errors = self._resamples.fit, partial(self._delta_errors, Linearization.sigma_errors)
        facts = self._facts(About(self._sentences()), power=2, low=positive_diagonal(fit.sigma))
        return Draws(
            fit.sigma, self._refits.sigma, std_errors=std_errors, axes=covariance_axes(fit), facts=facts
        )

    @cached_property
    def garch(self) -> Draws:
        """For shocks identified by GARCH: each one's alpha and beta."""
        shocks = self._replicates.shocks
        facts = Facts(0, 1, held=_HELD if self._count(shocks.garch_held) else "")
        return self._of_shocks("garch", shocks.garch, facts, parameter=("alpha", "beta"))

    @cached_property
    def variance_ratios(self) -> Draws:
        """For shocks identified by a break: the ratios by which their variances changed."""
        return self._of_shocks("variance_ratios", self._replicates.shocks.variance_ratios, Facts(0))

    def irf(
        self,
        horizon: int,
        *,
        cumulative: Cumulative = False,
        orthogonal: bool = True,
        normalization: str = "B",
    ) -> Draws:
        """The `Draws` of `fit.irf`, whose options these are. Its replicates are (B, horizon + 1, K, S)."""
        options = ResponseOptions(cumulative=cumulative, orthogonal=orthogonal, normalization=normalization)
        estimate, replicates = self.fit.irf(horizon, **options), self._refits.irf(horizon, **options)
        # The delta method's standard errors exist for Cholesky and forecast-error responses only.
        std_errors = partial(self._delta_errors, methodcaller("irf_errors", horizon, **options), horizon)
        about = About(
            self._sentences(of_shocks=orthogonal),
            scale=accounts.scale_of(self.fit, **options),
            least_squares=self.uncorrected.irf(horizon, **options) if self.uncorrected else None,
        )
        return Draws(
            estimate,
            replicates,
            std_errors=std_errors if isinstance(self.fit, VarFit) or not orthogonal else None,
            axes=response_axes(self.fit if orthogonal else self.fit.var, horizon),
            facts=self._response_facts(estimate, options, about),
        )

    def fevd(self, horizon: int) -> Draws:
        """Draws of the forecast error variance decomposition."""
        axes, about = response_axes(self.fit, horizon), About(self._sentences(of_shocks=True))
        facts = self._facts(about, low=0, high=1)
        return Draws(self.fit.fevd(horizon), self._refits.fevd(horizon), axes=axes, facts=facts)

    def _count(self, flags: Array | None) -> int:
        finite = np.isfinite(self._refits.impact).all(axis=(1, 2))
        return 0 if flags is None else int((finite & flags).sum())

    def _of_shocks(self, name: str, replicates: Array | None, facts: Facts, **axes: tuple[str, ...]) -> Draws:
        if replicates is None:
            raise AttributeError(f"this identification has no {name}")
        replicates = replicates.copy()
        replicates[~np.isfinite(self._refits.impact).all(axis=(1, 2))] = np.nan
        facts = replace(facts, about=About(self._sentences(of_shocks=True)))
        return Draws(
            getattr(self.fit, name), replicates, axes={"shock": self.fit.shock_names, **axes}, facts=facts
        )

    def _response_facts(self, estimate: Array, options: ResponseOptions, about: About) -> Facts:
        low = np.full(estimate.shape, -np.inf)
        if isinstance(self.fit, VarFit):  # a shock's impact on its own series is a standard deviation
            low[0] = positive_diagonal(estimate[0])
        if options["orthogonal"] and options["normalization"] == "B":
            return self._facts(about, power=1, low=low)
        facts = self._facts(about, low=low)
        by_instrument = self._replicates.shocks.relative_relevance is not None
        if options["orthogonal"] and by_instrument:  # these are ratios, so they have Anderson-Rubin sets
            return replace(facts, ratio=partial(self._ratio_errors, len(estimate) - 1, options["cumulative"]))
        return facts

    def _facts(
        self, about: About, power: int = 0, low: Array | float = -np.inf, high: Array | float = np.inf
    ) -> Facts:
        """For a statistic that grows with this power of the shocks' standard deviation.

        Without the correction a variance is too small by T / (T − m), and a replicate's by that twice over.
        """
        fit = self._resamples.fit
        shrinkage = 1.0 if fit.df_correction else fit.df_factor**power
        cure = "use bands(fit), which corrects the responses' biases"
        cure = f"fit with df_correction=True, or {cure}" if shrinkage > 1 else cure
        return Facts(low, high, shrinkage, cure, about=about)

    def _sentences(self, *, of_shocks: bool = False) -> tuple[str, ...]:
        """For a methods paragraph."""
        fit, resamples = self.uncorrected or self.fit, self._resamples
        return (
            *accounts.model_in_words(resamples.fit),
            accounts.shocks_in_words(fit) if of_shocks else "",
            accounts.resamples_in_words(self.n_resamples, self.scheme, resamples.seed, self.n_failed),
            accounts.refits_in_words(resamples.method.options, self._options, resamples.presample),
            self._correction,
        )

    # Draws compute their standard errors on demand. They hold these methods, as a lambda cannot be pickled.

    def _slope_errors(self) -> tuple[Array, Array]:
        fit, replicated = self._resamples.fit, self._replicates.std_errors
        if replicated is None:
            (replicated,) = self._resamples.map(
                lambda chunk: [slopes(chunk.solve(std_errors=self._kind).std_errors, fit.lags)]
            )
        return fit.std_errors if self._kind == "robust" else fit.classical_std_errors, replicated

    def _ratio_errors(self, horizon: int, cumulative: Cumulative) -> tuple[Array, Array]:
        """An instrument's unit responses are ratios N / D. These are N* − θ̂ D* and D*, over D.

        The errors of the slopes and of the impacts enter one at a time, as in the delta method. Their
        product would count a weak instrument's noise once too often.
        """
        fit, refits = self.fit, self._refits
        options = ResponseOptions(cumulative=cumulative, orthogonal=True, normalization="A")
        estimate = fit.irf(horizon, **options)
        divisors = np.asarray(self._replicates.shocks.relative_relevance)
        by_slopes = replace(refits, impact=fit.impact).irf(horizon, **options)
        by_impacts = replace(refits, coefs=np.broadcast_to(fit.coefs, refits.coefs.shape)).irf(
            horizon, **options
        )
        return by_slopes - estimate + divisors[:, None, None, None] * (by_impacts - estimate), divisors

    def _delta_errors(
        self, std_errors: Callable[[Linearization], Array], horizon: int = 0
    ) -> tuple[Array, Array]:
        fit = self._resamples.fit

        def of(chunk: Regressions) -> list[Array]:
            return [std_errors(Linearization(chunk, fit, self._kind))]

        return of(fit.regression)[0][0], self._resamples.map(of, Linearization.floats(fit, horizon))[0]

    def __setstate__(self, state: dict[str, Any]) -> None:
        if named := state.pop("_estimates", None):  # release 0.2 pickled the replicates by name
            state["_refits"] = state.pop("_found")
            shocks = Reestimates(*map(named.get, Reestimates._fields))
            state["_replicates"] = Replicates(named["coefs"], named["sigma"], named.get("std_errors"), shocks)
        vars(self).update(state)

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__}: {self.n_resamples} resamples by {self.scheme!r}, "
            f"{self.n_failed} failed>"
        )
