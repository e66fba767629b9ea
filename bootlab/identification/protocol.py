"""What an identification is: a rule that takes reduced forms to impact matrices."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.random import Generator

from bootlab._base import Array
from bootlab._compiled.cholesky import cholesky
from bootlab._compiled.regression import Regressions
from bootlab.errors import InputError
from bootlab.models.shocks import Shocks
from bootlab.models.summary import Summary
from bootlab.models.var import VarFit
from bootlab.processes import dynamics
from bootlab.processes.linear import VarProcess


@dataclass(frozen=True, eq=False)
class ReducedForms:
    """A batch of B fitted VARs: the resamples of a bootstrap, or the estimate alone.

    Attributes
    ----------
    coefs : (B, p, K, K) slopes
    sigma : (B, K, K) residual covariances
    residuals : (B, K, T), scaled to have those covariances; they are zero wherever a dummy fits a date
    instrument : (B, T), for a method that has one; it is resampled with the residuals
    """

    coefs: Array
    sigma: Array
    _residuals: Callable[[], Array]
    regressions: Regressions | None = None
    instrument: Array | None = None
    residual_scale: float = 1.0

    @cached_property
    def residuals(self) -> Array:
        return self._residuals()

    @classmethod
    def of(cls, var: VarFit, instrument: Array | None = None) -> "ReducedForms":
        instrument = None if instrument is None else instrument[None]
        return cls(
            var.coefs[None], var.sigma[None], lambda: var.scaled_residuals.T[None], var.regression, instrument
        )


class Reestimates(NamedTuple):
    """What an identification finds on each of B resamples. What it does not estimate is None."""

    impact: Array  # (B, K, S)
    switched: Array | None = None  # whether the shocks came out in another order than the estimate's
    unconverged: Array | None = None
    garch: Array | None = None  # (B, K, 2)
    garch_held: Array | None = None  # whether that was held fixed, and not estimated
    variance_ratios: Array | None = None  # (B, K), across a break
    relative_relevance: Array | None = None  # an instrument's covariance with its target, over the sample's


Reestimator: TypeAlias = Callable[[ReducedForms], Reestimates]


SIGNIFICANCE = 0.05  # of the tests behind any `Evidence`


class Evidence(Protocol):
    """Whether the data identify the shocks, and that in words."""

    @property
    def identified(self) -> bool: ...
    @property
    def verdict(self) -> str: ...


class Identification(Protocol):
    """A way to find B in u_t = B ε_t. Subclass it and write `impacts`; all else has a default.

    `identify` then applies it to a fit, and `bootstrap`, `bands` and `audit` take the result.
    """

    # Which schemes apply, as a key of `named_schemes`; the one behind `bands`; and its rivals in an audit.
    schemes_for: ClassVar[str] = "var"
    recommended: ClassVar[str] = "garch_recursive"
    rivals: ClassVar[tuple[str, ...]] = ("iid", "wild", "pairwise")
    # What `bootstrap` may pass on to `reestimator`.
    options: ClassVar[tuple[str, ...]] = ()
    # Whether the shocks are still defined at a unit root.
    allows_unit_root: ClassVar[bool] = True
    # For a band's notes and labels. A unit shock is one `unit` in its "own equation" or in its "own series".
    unit: ClassVar[str] = "own equation"
    resampled: ClassVar[str] = "over the whole sample"
    unit_shock: ClassVar[str] = (
        "A unit shock is one unit in its own structural equation, as in the A-model. "
        "Through the other equations, its own series may move by more or less than one."
    )

    @abstractmethod
    def impacts(self, batch: ReducedForms) -> Array:
        """The (B, K, S) impacts of S shocks of one standard deviation, with NaN where there is none."""

    def in_words(self, fit: Any) -> str:
        """For a methods paragraph, the end of "The shocks are identified"."""
        return f"by the rule {type(self).__name__}"

    # Estimating

    def estimate(self, var: VarFit) -> "VarFit | SvarFit":
        """The fit with its shocks identified."""
        return SvarFit(var, impact_of(self, var), self)

    def unit_impacts(self, impact: Array) -> Array:
        """The impacts of unit shocks, for normalization="A"."""
        return dynamics.normalized(impact, "A")

    # Resampling

    def refined(self, batch: ReducedForms) -> ReducedForms:
        """The batch with any better slopes than those of least squares."""
        return batch

    def reestimator(self, fit: Any, seed: int, **options: Any) -> Reestimator:
        """The function that identifies the shocks anew on each batch of resamples."""
        return lambda batch: Reestimates(self.impacts(batch))

    def floats(self, var: VarFit) -> int:
        """Roughly how many numbers a resample takes to re-estimate, if far more than its residuals."""
        return 0

    def groups(self, n: int) -> list[Array]:
        """Sets of the residuals' rows to resample apart from each other, and from any that are left."""
        return [np.arange(n)]

    def companion(self) -> Array | None:
        """A series to resample together with the residuals."""
        return None

    def objection(self, scheme: object) -> str:
        """Why a scheme is invalid for this method, or ""."""
        return ""

    def sizes(self, fit: "VarFit | SvarFit", impacts: Array) -> Array:
        """How large each resample's shocks are beside the fit's, (B, S). Turning a shock keeps its size."""
        square = fit.impact if fit.impact.shape[0] == fit.impact.shape[1] else fit.var.impact
        return np.linalg.norm(np.linalg.inv(square) @ impacts, axis=1)

    # Simulating

    def truth(self, process: VarProcess) -> Array:
        """What the method aims at, when the data come from this process."""

        def no_residuals() -> Array:
            raise InputError("a process has no residuals; give this identification a truth(process) method")

        return self.impacts(ReducedForms(process.coefs[None], process.sigma[None], no_residuals))[0]

    def as_truth(self, fit: Any) -> tuple["SvarFit | None", "Identification"]:
        """The `GarchSvar` to simulate a fit from, or None if any will do; and the method in that world."""
        return None, self

    def on_sample(self, shocks: Callable[[], Array], rng: Generator) -> "Identification":
        """The method for one simulated sample, whose true shocks it may need to make an instrument."""
        return self


def impact_of(method: Identification, var: VarFit) -> Array:
    impacts, k = np.asarray(method.impacts(ReducedForms.of(var, method.companion()))), len(var.names)
    if impacts.ndim != 3 or impacts.shape[:2] != (1, k) or not 0 < impacts.shape[2] <= k:
        raise InputError(
            f"{type(method).__name__}.impacts returned shape {impacts.shape}; "
            f"return (batch, variable, shock), here (1, {k}, up to {k})"
        )
    if not np.isfinite(impacts).all():
        raise InputError(f"{type(method).__name__} finds no finite impact on these data; try another method")
    return impacts[0]


@dataclass(frozen=True, eq=False)
class Responses(dynamics.ImpulseResponses):
    """Slopes and impacts under some identification, singly or in a batch."""

    coefs: Array
    impact: Array
    sigma: Array
    names: tuple[str, ...]
    method: Identification

    def _scaled_impact(self, normalization: str) -> Array:
        return self.method.unit_impacts(self.impact) if normalization == "A" else self.impact

    def _whole_impact(self) -> Array:
        return cholesky(self.sigma)


@dataclass(frozen=True, eq=False, repr=False)
class SvarFit(Shocks, Summary):
    """A VAR with identified shocks: u_t = impact · ε_t.

    Attributes
    ----------
    var : the reduced form
    impact : (K, S) matrix B, for shocks of one standard deviation
    method : the identification that found it
    """

    var: VarFit
    impact: Array
    method: Identification

    def __post_init__(self) -> None:
        object.__setattr__(self, "coefs", self.var.coefs)
        object.__setattr__(self, "names", self.var.names)

    @property
    def shock_names(self) -> tuple[str, ...]:
        """Each shock is named after the variable that it goes with."""
        return self.names[: self.impact.shape[1]]

    @property
    def identification(self) -> Evidence | None:
        """None for restrictions that are assumed, and that the data cannot test."""
        return None

    @property
    def impact_shares(self) -> Array:
        """[variable, shock]: the share of a variable's residual variance that is due to a shock."""
        return self.fevd(0)[0]

    def with_var(self, var: VarFit) -> "SvarFit":
        """The same identification of a corrected reduced form."""
        return replace(self, var=var, impact=impact_of(self.method, var))

    def _scaled_impact(self, normalization: str) -> Array:
        return self.method.unit_impacts(self.impact) if normalization == "A" else self.impact

    def _whole_impact(self) -> Array:
        return self.var.impact

    def _about(self) -> tuple[str, dict[str, Array]]:
        """How the shocks were identified, and further rows for the summary."""
        return type(self.method).__name__, {}

    def _summary(self) -> tuple[str, list[list[str]]]:
        how, more = self._about()
        rows = [["", *(f"{name} shock" for name in self.shock_names)]]
        impacts = {f"impact on {name}": row for name, row in zip(self.names, self.impact)}
        rows += [[label, *(f"{value:.4g}" for value in row)] for label, row in (impacts | more).items()]
        verdict = f" {self.identification.verdict}" if self.identification else ""
        return f"VAR({self.var.lags}) identified by {how}.{verdict}", rows
