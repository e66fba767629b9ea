"""Shocks by their different volatility clusters (Lütkepohl and Schlaak 2019)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from bootlab import _checks
from bootlab._base import Array, substream
from bootlab._compiled import rotation
from bootlab._compiled.cholesky import cholesky
from bootlab.errors import EstimationWarning, InputError, warn
from bootlab.identification.cholesky import method_of
from bootlab.identification.garch.evidence import IdentificationTests, identification_tests
from bootlab.identification.garch.search import (
    GARCH_STARTS,
    best_garch,
    conditional_variances,
    global_search,
    likelihood_gains,
)
from bootlab.identification.ordering import Rows, arranged
from bootlab.identification.protocol import Identification, ReducedForms, Reestimates, Reestimator, SvarFit
from bootlab.identification.registry import Fit, identify, register_identification, require_var
from bootlab.models.var import VarFit
from bootlab.processes.linear import VarProcess
from bootlab.processes.volatility import Garch

FEWEST_RESIDUALS = 30
# At a persistence of one, a simulated variance dwindles to nothing.
MAX_PERSISTENCE = 0.995
STAGES = {
    "conditional": ("conditional",),
    "true_garch": ("conditional",),
    "first_step": ("first_step",),
    "ml": ("first_step", "ml"),
}


@dataclass(frozen=True)
class GarchRotation(Identification):
    """B = C R, for a square root C of Σ and the rotation R under which the shocks' GARCH fits best."""

    search: str = "ml"
    rows: Rows = None

    schemes_for: ClassVar = "svar"
    rivals: ClassVar = ("wild", "garch_recursive")
    options: ClassVar = ("refit", "true_garch", "match", "start")

    def in_words(self, fit: object) -> str:
        how = "Gaussian maximum likelihood" if self.search == "ml" else "the sequential first step"
        return f"by their different GARCH(1,1) volatilities, using {how} (Lütkepohl and Schlaak 2019)"

    def impacts(self, batch: ReducedForms) -> Array:
        return np.array([self._peak(root, u)[0] for root, u in zip(cholesky(batch.sigma), batch.residuals)])

    def estimate(self, var: VarFit) -> "GarchSvar":
        _require_enough(var)
        impact, garch, converged = self._peak(var.impact, var.informative_part(var.scaled_residuals.T))
        return GarchSvar(var, impact, self, garch, converged)

    def _peak(self, root: Array, residuals: Array) -> tuple[Array, Array, bool]:
        turn, garch, converged = global_search(np.linalg.solve(root, residuals), self.search)
        (impact,), (columns,) = arranged((root @ turn)[None], self.rows)
        return impact, garch[columns], converged

    def reestimator(self, fit: Any, seed: int, **options: Any) -> Reestimator:
        """Local searches from the estimate. `bootstrap` describes the options."""
        refit, match = options.get("refit", "conditional"), options.get("match", "estimate")
        start = options.get("start", "estimate")
        _checks.choice(refit, "refit", STAGES)
        _checks.choice(match, "match", ("estimate", "rule"))
        _checks.choice(start, "start", ("estimate", "random"))
        # The strongest GARCH goes first, as the sequential step takes them.
        strongest = np.argsort(-fit.gains)
        estimate = fit.impact[:, strongest]
        garch = _starting_garch(fit, refit, options.get("true_garch"))[strongest]
        unmix, rng = np.linalg.inv(estimate), substream(seed, 2)

        def reestimate(batch: ReducedForms) -> Reestimates:
            root = cholesky(unmix @ batch.sigma @ unmix.T)
            if start == "random":
                root = root @ np.linalg.qr(rng.standard_normal(root.shape))[0]
            whitened = np.linalg.inv(root) @ unmix @ fit.var.informative_part(batch.residuals)
            found = rotation.search(whitened, garch, STAGES[refit])
            like = fit.impact if match == "estimate" else None
            impact, columns = arranged(estimate @ root @ found.rotation, self.rows, like)
            return Reestimates(
                impact,
                switched=(strongest[columns] != np.arange(len(strongest))).any(axis=1),
                unconverged=~found.converged,
                garch=np.take_along_axis(found.garch, columns[:, :, None], axis=1),
                garch_held=np.full(len(impact), STAGES[refit] == ("conditional",)),
            )

        return reestimate

    def truth(self, process: VarProcess) -> Array:
        return arranged(process.irf(0), self.rows)[0][0]

    def as_truth(self, fit: Any) -> tuple["GarchSvar", Identification]:
        return fit, GarchRotation(rows=self.rows)


@dataclass(frozen=True, eq=False, repr=False)
class GarchSvar(SvarFit):
    """Each shock is a GARCH(1,1) with unit variance, and B B′ equals the residual covariance.

    Attributes
    ----------
    garch : (K, 2) array, alpha and beta of each shock (γ and g in the paper)
    """

    garch: Array
    converged: bool
    scale: Array | float = (
        1.0  # a known factor on each date's shocks, as after a break, that the GARCH comes on top of
    )

    @cached_property
    def shocks(self) -> Array:
        """The structural shocks, (T, K)."""
        return np.linalg.solve(self.impact, self.var.scaled_residuals.T).T / self.scale

    @cached_property
    def volatility(self) -> Array:
        """The shocks' conditional standard deviations, (T, K)."""
        rows = self.var.informative
        # Across a dummy's dates, where nothing is learnt, the volatility waits.
        following = np.minimum(np.searchsorted(rows, np.arange(len(self.shocks))), len(rows) - 1)
        return np.sqrt(conditional_variances(self._observed, self.garch)).T[following]

    @property
    def innovations(self) -> Array:
        return self.shocks / self.volatility

    @cached_property
    def gains(self) -> Array:
        """How far each shock's GARCH raises the log-likelihood."""
        return likelihood_gains(self._observed, self.garch)

    @property
    def loglik(self) -> float:
        return self.var.loglik + float(self.gains.sum())

    @cached_property
    def identification(self) -> IdentificationTests:
        """Tests of whether all shocks but one have GARCH, and whether any two share their volatility."""
        first, second = np.triu_indices(len(self.names), 1)
        shared_gains = np.empty(0)
        if first.size:
            # If two shocks have one variance, their mean square has its GARCH, and counts for both.
            pooled = np.sqrt((self._observed[first] ** 2 + self._observed[second] ** 2) / 2)
            shared_gains = 2 * likelihood_gains(pooled, best_garch(pooled, self.garch[first])[0])
        return identification_tests(
            self.innovations[self.var.informative], self.garch, self.gains, shared_gains, self.names
        )

    def with_var(self, var: VarFit) -> "GarchSvar":
        return replace(self, var=var, impact=self.impact * np.sqrt(var.inflation / self.var.inflation))

    def capped(self) -> "GarchSvar":
        """The model to simulate from: no shock is more persistent than `MAX_PERSISTENCE`."""
        persistence = np.maximum(self.garch.sum(axis=1, keepdims=True), MAX_PERSISTENCE)
        return replace(self, garch=self.garch * (MAX_PERSISTENCE / persistence))

    def rotate(self, angle: float, *, pair: tuple[int, int] = (0, 1)) -> "GarchSvar":
        """The model with two shocks turned by an angle in radians, and the GARCH parameters refitted.

        Its `loglik` over the angle is the profile likelihood, which is flat without GARCH.
        """
        i, j = self._pair(pair)
        turn = np.eye(len(self.names))
        turn[[i, j, i, j], [i, j, j, i]] = np.cos(angle), np.cos(angle), -np.sin(angle), np.sin(angle)
        garch, converged = best_garch(turn.T @ self._observed, self.garch)
        return replace(self, impact=self.impact @ turn, garch=garch, converged=converged)

    def angle_to(self, impact: Array, *, pair: tuple[int, int] = (0, 1)) -> float:
        """The angle for `rotate` that turns the pair's first shock towards that of another impact matrix."""
        i, j = self._pair(pair)
        direction = np.linalg.solve(self.impact, np.asarray(impact)[:, i])
        return float(np.arctan2(direction[j], direction[i]))

    def _pair(self, pair: tuple[int, int]) -> list[int]:
        found = _checks.positions(pair, self.names)
        if len(found) != 2 or found[0] == found[1]:
            raise InputError(f"pair is {pair!r}; name two different shocks")
        return found

    @property
    def _observed(self) -> Array:
        """The (K, n) shocks without a dummy's zeros, which would pass for a deep calm."""
        return self.var.informative_part(self.shocks.T)

    def _volatility(self) -> Array:
        return self.volatility

    def _about(self) -> tuple[str, dict[str, Array]]:
        return f"GARCH, log-likelihood {self.loglik:.2f}", dict(zip(("alpha", "beta"), self.garch.T))


def identify_garch(fit: VarFit, *, method: str = "ml", order: Sequence[str | int] | None = None) -> GarchSvar:
    """Find B in u_t = B ε_t from the shocks' different volatility clusters.

    B = C R, where C is a square root of the residual covariance and R is orthogonal. The starting
    rotations are built from the whitened residuals alone, so one data set has one answer whatever
    its units or the order of its columns.

    Parameters
    ----------
    fit : the result of `fit_var`
    method : {"ml", "first_step"}
        Joint Gaussian maximum likelihood, or only the sequential step that starts it.
    order : list of variables, optional
        GARCH leaves the order and signs of the shocks open. By default each variable is paired
        with the shock that has the largest share in its impact variance, largest shares first.
        With `order`, the listed variables in turn take the remaining shock that moves them most.
        Each shock is signed to raise its own variable.

    Returns
    -------
    GarchSvar
        With `impact` (K, K), each shock's alpha and beta in `garch`, `irf(horizon)`, and the evidence in
        `identification`.

    Examples
    --------
    >>> import bootlab as bl
    >>> process = bl.designs.instrumented(bl.Garch(0.2, 0.7))  # its impact is [[1, -0.5], [0.5, 1]]
    >>> svar = bl.identify_garch(bl.fit_var(process.simulate(5000, rng=1)))
    >>> print(abs(svar.impact - process.impact).max() < 0.15, svar.identification.identified)
    True True
    """
    k = len(require_var(fit, "identify_garch").names)
    _checks.choice(method, "method", ("ml", "first_step"))
    rows = None if order is None else tuple(_checks.positions(order, fit.names))
    if rows is not None and sorted(rows) != list(range(k)):
        raise InputError(f"order is {order!r}; list each of the {k} variables once")
    svar = identify(fit, GarchRotation(method, rows))
    if not svar.converged:
        warn("the optimiser did not converge; check for outliers", EstimationWarning)
    return svar


def garch_shocks(var: VarFit) -> GarchSvar:
    """What `identify_garch` finds, without its warnings. To simulate shocks, any rotation will do."""
    return GarchRotation().estimate(var)


def shocks_to_simulate(fit: Fit) -> GarchSvar:
    """The fit's own shocks, each with a GARCH; or any, if its identification does not care which."""
    shocks = method_of(fit).as_truth(fit)[0]
    return shocks if isinstance(shocks, GarchSvar) else garch_shocks(fit.var)


def with_garch(var: VarFit, impact: Array, scale: Array | float = 1.0) -> GarchSvar:
    """A GARCH for each of some shocks that were identified in another way."""
    _require_enough(var)
    shocks = np.linalg.solve(impact, var.scaled_residuals.T).T / scale
    garch, converged = best_garch(var.informative_part(shocks.T), np.tile(GARCH_STARTS[0], (len(impact), 1)))
    return GarchSvar(var, impact, GarchRotation(), garch, converged, scale)


def _require_enough(var: VarFit) -> None:
    if (n := len(var.informative)) < FEWEST_RESIDUALS:
        raise InputError(f"{n} residuals are too few to fit GARCH; supply at least {FEWEST_RESIDUALS}")


def _starting_garch(fit: GarchSvar, refit: str, true_garch: Sequence[Garch] | None) -> Array:
    k = len(fit.names)
    complete = isinstance(true_garch, Sequence) and [type(model) for model in true_garch] == [Garch] * k
    if not (complete if refit == "true_garch" else true_garch is None):
        raise InputError(f"refit='true_garch' goes with true_garch=, a list of {k} Garch models, one a shock")
    return fit.garch if true_garch is None else np.array([(model.alpha, model.beta) for model in true_garch])


register_identification("garch", "GARCH", identify_garch)
