"""One shock by an external instrument (Mertens and Ravn 2013; Gertler and Karadi 2015)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.random import Generator

from bootlab import _checks
from bootlab._base import Array, Data, Variables, inverse
from bootlab.errors import InputError
from bootlab.identification.garch.svar import GarchSvar, with_garch
from bootlab.identification.protocol import (
    Identification,
    ReducedForms,
    Reestimates,
    Reestimator,
    SvarFit,
    impact_of,
)
from bootlab.identification.proxy.first_stage import FirstStage
from bootlab.identification.registry import identify, register_identification, require_var
from bootlab.models.var import VarFit
from bootlab.processes.linear import VarProcess
from bootlab.schemes.kinds import is_wild

FEWEST_DATES = 10


@dataclass(frozen=True, eq=False)
class Proxy(Identification):
    """The shock's impact is proportional to Cov(u, z), over the dates at which the instrument z is known."""

    instrument: Array
    target: int

    schemes_for: ClassVar = "residuals"
    recommended: ClassVar = "moving_block"
    rivals: ClassVar = ("iid", "rademacher")
    resampled: ClassVar = "of the residuals together with the instrument"
    unit_shock: ClassVar = "A unit shock raises the target by one on impact."
    unit: ClassVar = "own series"

    def in_words(self, fit: Any) -> str:
        stage = fit.first_stage
        return (
            f"for {fit.shock_names[0]} alone, by an external instrument (Mertens and Ravn 2013; Gertler and "
            f"Karadi 2015) that is known at {stage.n:,} dates and has a first-stage F of {stage.f:.1f} "
            f"(robust, {stage.robust_f:.1f}). It is resampled together with the residuals "
            "(Jentsch and Lunsford 2019)"
        )

    def impacts(self, batch: ReducedForms) -> Array:
        return self._impacts_and_relevance(batch)[0]

    def estimate(self, var: VarFit) -> "ProxySvar":
        return ProxySvar(var, impact_of(self, var), self)

    def unit_impacts(self, impact: Array) -> Array:
        return impact / impact[..., self.target, None, :]

    def reestimator(self, fit: Any, seed: int, **options: Any) -> Reestimator:
        (relevance,) = self._impacts_and_relevance(ReducedForms.of(fit.var, self.instrument))[1]

        def reestimate(batch: ReducedForms) -> Reestimates:
            impacts, resampled = self._impacts_and_relevance(batch)
            return Reestimates(impacts, relative_relevance=resampled / relevance)

        return reestimate

    def _impacts_and_relevance(self, batch: ReducedForms) -> tuple[Array, Array]:
        """Relevance is the covariance of the target's residual with the instrument."""
        known, given = np.isfinite(self.instrument), np.asarray(batch.instrument)
        z = np.where(known, given - given[:, known].mean(axis=1, keepdims=True), 0)
        moments = batch.residuals @ z[:, :, None] / known.sum()
        relevance = moments[:, self.target, 0]
        with np.errstate(invalid="ignore", divide="ignore"):  # a resample may miss every event
            # For an impact b of one standard deviation, b′ Σ⁻¹ b = 1.
            size = np.sqrt(moments.swapaxes(1, 2) @ inverse(batch.sigma) @ moments)
            return moments / size * np.sign(relevance)[:, None, None], relevance

    def groups(self, n: int) -> list[Array]:
        return [np.flatnonzero(np.isfinite(self.instrument))]

    def companion(self) -> Array:
        return self.instrument

    def objection(self, scheme: object) -> str:
        if not is_wild(scheme):
            return ""
        fault = "leave every product of residual and instrument unchanged, so the bands are far too narrow"
        if scheme.multiplier != "rademacher":
            fault = "misjudge how much the products of residual and instrument vary"
        return f"these wild multipliers {fault} (Jentsch and Lunsford 2019); use MovingBlock(length)"

    def as_truth(self, fit: Any) -> tuple[GarchSvar, Identification]:
        """The shock, with others at right angles to it; and an instrument as closely tied to it."""
        k = len(fit.names)
        whitened = np.linalg.solve(fit.var.impact, fit.impact)
        others = np.linalg.qr(whitened, mode="complete")[0][:, 1:]
        impact = fit.var.impact @ np.insert(others, [self.target], whitened, axis=1).reshape(k, k)
        return with_garch(fit.var, impact), _Lookalike(self.instrument, self.target, fit.shocks[:, 0])


@dataclass(frozen=True, eq=False)
class Instrument(Identification):
    """For a `CoverageStudy`: each sample gets the instrument strength × a true shock + normal noise."""

    strength: float
    target: int = 0
    shock: int = 0

    def impacts(self, batch: ReducedForms) -> Array:
        raise InputError("an Instrument is made anew for each simulated sample; for data, use identify_proxy")

    def unit_impacts(self, impact: Array) -> Array:
        return impact / impact[..., self.target, None, :]

    def truth(self, process: VarProcess) -> Array:
        impact = process.irf(0)[0][:, [self.shock]]
        return impact * np.sign(impact[self.target])

    def on_sample(self, shocks: Callable[[], Array], rng: Generator) -> Proxy:
        shock = shocks()[:, self.shock]
        return Proxy(self.strength * shock + rng.standard_normal(len(shock)), self.target)


@dataclass(frozen=True, eq=False)
class _Lookalike(Proxy):
    """For the audit: a simulated shock gets the instrument of a date at which the estimated one was alike.

    That keeps the instrument's strength, its zeros and its missing dates, whatever its distribution.
    """

    estimated: Array

    def on_sample(self, shocks: Callable[[], Array], rng: Generator) -> Proxy:
        known = np.isfinite(self.instrument)
        order = np.argsort(self.estimated[known])
        ranks = np.searchsorted(self.estimated[known][order], shocks()[:, self.target])
        near = np.clip(ranks + rng.integers(-2, 2, len(ranks)), 0, len(order) - 1)
        return Proxy(np.where(known, self.instrument[known][order][near], np.nan), self.target)


class ProxySvar(SvarFit):
    """One shock, signed to raise the target. A unit shock raises it by one on impact."""

    method: Proxy

    @property
    def shock_names(self) -> tuple[str, ...]:
        return (self.names[self.method.target],)

    @cached_property
    def first_stage(self) -> FirstStage:
        return FirstStage.of(self.var.residuals[:, self.method.target], self.method.instrument)

    @property
    def identification(self) -> FirstStage:
        return self.first_stage

    def _about(self) -> tuple[str, dict[str, Array]]:
        return f"an instrument at {self.first_stage.n:,} dates", {}


def identify_proxy(fit: VarFit, instrument: Data, *, target: Variables = 0) -> ProxySvar:
    """Find the one shock that an outside series is correlated with, while it is with no other.

    Responses have one shock, so they are (h + 1, K, 1). With normalization="A" the shock raises the
    target by one on impact, and the impacts are those of two-stage least squares.

    Parameters
    ----------
    instrument : one series, matched by date; or without dates, a value for each row of the data or residual
        It may be missing at any dates. A zero is a value, such as "no event".
    target : name or position of the variable that the shock is sure to move, such as the policy rate

    Returns
    -------
    ProxySvar
        With `impact` (K, 1), `irf(horizon)`, and the instrument's strength in `first_stage`.
    """
    n = len(require_var(fit, "identify_proxy").residuals)
    if len(targets := _checks.positions(target, fit.names)) != 1:
        raise InputError(f"target is {target!r}; name one series")
    values, names = fit.alongside(instrument, "the instrument")
    if len(names) != 1:
        raise InputError(f"the instrument has {len(names)} columns; choose one")
    z = np.full(n, np.nan)
    z[fit.informative] = values[fit.informative, 0]
    known = np.isfinite(z)
    if np.isinf(z).any():
        raise InputError("the instrument has an infinite value; mark it as missing")
    if known.sum() < FEWEST_DATES:
        raise InputError(
            f"the instrument overlaps the {n:,} residuals at {known.sum()} dates, and needs {FEWEST_DATES}; "
            f"check its dates, or widen the sample"
        )
    if np.ptp(z[known]) == 0:
        where = "over the sample" if len(fit.informative) == n else "at the dates without a dummy"
        raise InputError(f"the instrument is constant {where}, so it tells nothing; choose another")
    if FirstStage.of(fit.residuals[:, targets[0]], z).f < 1e-12:
        raise InputError(
            "the instrument is one of the regressors, so no residual moves with it; take it out of exog"
        )
    return identify(fit, Proxy(z, targets[0]))


register_identification("proxy", "An instrument", identify_proxy, needs=("instrument", "target"))
