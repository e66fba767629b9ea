"""Structural VARs identified by GARCH (Lütkepohl and Schlaak 2019)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from bootlab import _checks
from bootlab._base import Array, substream, transposed
from bootlab.data.frames import dated_table
from bootlab.errors import EstimationWarning, IdentificationWarning, InputError, warn
from bootlab.models import rotation
from bootlab.models.identification import IdentificationTests, identification_tests
from bootlab.models.pictures import shocks_figure
from bootlab.models.summary import Summary
from bootlab.models.var import VarFit
from bootlab.processes.dynamics import ImpulseResponses
from bootlab.processes.recursions import decay_filter

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

GARCH_STARTS = np.array([(0.08, 0.88), (0.25, 0.3), (0.03, 0.96)])
FEWEST_RESIDUALS = 30
# At a persistence of one, a simulated variance dwindles to nothing.
MAX_PERSISTENCE = 0.995


@dataclass(frozen=True, eq=False, repr=False)
class SvarFit(ImpulseResponses, Summary):
    """u_t = impact · ε_t, where each shock is a GARCH(1,1) with unit variance.

    Attributes
    ----------
    var : the reduced form
    impact : (K, K) matrix B, with B B' equal to the residual covariance
    garch : (K, 2) array, alpha and beta of each shock (γ and g in the paper)
    """

    var: VarFit
    impact: Array
    garch: Array
    converged: bool
    _order: tuple[int, ...] | None

    def __post_init__(self) -> None:
        object.__setattr__(self, "coefs", self.var.coefs)
        object.__setattr__(self, "names", self.var.names)

    @property
    def shock_names(self) -> tuple[str, ...]:
        """Each shock is named after the variable that the ordering rule pairs it with."""
        return self.names

    @cached_property
    def shocks(self) -> Array:
        """The structural shocks, (T, K)."""
        return np.linalg.solve(self.impact, self.var.scaled_residuals.T).T

    @cached_property
    def volatility(self) -> Array:
        """The shocks' conditional standard deviations, (T, K)."""
        return np.sqrt(_variances(self.shocks.T, self.garch)).T

    @property
    def innovations(self) -> Array:
        return self.shocks / self.volatility

    @property
    def loglik(self) -> float:
        return self.var.loglik + float(self._gains.sum())

    @property
    def impact_shares(self) -> Array:
        """[variable, shock]: the share of a variable's residual variance that is due to a shock."""
        return self.fevd(0)[0]

    @cached_property
    def identification(self) -> IdentificationTests:
        """Tests of whether all shocks but one have GARCH, and whether any two share their volatility."""
        first, second = np.triu_indices(len(self.names), 1)
        shared_gains = np.empty(0)
        if first.size:
            # If two shocks have one variance, their mean square has its GARCH, and counts for both.
            pooled = np.sqrt((self.shocks[:, first] ** 2 + self.shocks[:, second] ** 2).T / 2)
            shared_gains = 2 * _gains(pooled, _best_garch(pooled, self.garch[first])[0])
        return identification_tests(self.innovations, self.garch, self._gains, shared_gains, self.names)

    @property
    def dates(self) -> "pd.Index | None":
        return self.var.dates

    def to_frame(self) -> "pd.DataFrame":
        """The shocks and their volatility, by date."""
        names = [f"{name} {what}" for what in ("shock", "volatility") for name in self.shock_names]
        return dated_table(np.hstack([self.shocks, self.volatility]), names, self.dates, self.var.lags)

    def plot(self) -> "Figure":
        """A matplotlib figure of the shocks and their volatility, by date."""
        return shocks_figure(self.shock_names, self.shocks, self.volatility, self.dates)

    def with_var(self, var: VarFit) -> "SvarFit":
        """The same shocks on a corrected reduced form."""
        return replace(self, var=var, impact=self.impact * np.sqrt(var.inflation / self.var.inflation))

    def capped(self) -> "SvarFit":
        """The model to simulate from: no shock is more persistent than `MAX_PERSISTENCE`."""
        persistence = np.maximum(self.garch.sum(axis=1, keepdims=True), MAX_PERSISTENCE)
        return replace(self, garch=self.garch * (MAX_PERSISTENCE / persistence))

    def rotate(self, angle: float, *, pair: tuple[int, int] = (0, 1)) -> "SvarFit":
        """The model with two shocks turned by an angle in radians, and the GARCH parameters refitted.

        Its `loglik` over the angle is the profile likelihood, which is flat without GARCH.
        """
        i, j = self._pair(pair)
        turn = np.eye(len(self.names))
        turn[[i, j, i, j], [i, j, j, i]] = np.cos(angle), np.cos(angle), -np.sin(angle), np.sin(angle)
        garch, converged = _best_garch((self.shocks @ turn).T, self.garch)
        return SvarFit(self.var, self.impact @ turn, garch, converged, self._order)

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

    @cached_property
    def _gains(self) -> Array:
        return _gains(self.shocks.T, self.garch)

    def _summary(self) -> tuple[str, list[list[str]]]:
        title = f"VAR({self.var.lags}) identified by GARCH, log-likelihood {self.loglik:.2f}"
        rows = [["", *(f"{name} shock" for name in self.shock_names)]]
        labels = [*(f"impact on {name}" for name in self.names), "alpha", "beta"]
        for label, values in zip(labels, np.vstack([self.impact, self.garch.T])):
            rows.append([label, *(f"{value:.4g}" for value in values)])
        return f"{title}. {self.identification.verdict}", rows


def identify_garch(fit: VarFit, *, method: str = "ml", order: Sequence[Any] | None = None) -> SvarFit:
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
    """
    if not isinstance(fit, VarFit):
        raise InputError("identify_garch takes a fitted VAR; call fit_var on the data first")
    _checks.choice(method, "method", ("ml", "first_step"))
    k = len(fit.names)
    rows = None if order is None else tuple(_checks.positions(order, fit.names))
    if rows is not None and sorted(rows) != list(range(k)):
        raise InputError(f"order is {order!r}; list each of the {k} variables once")
    svar = garch_shocks(fit, method, rows)
    if not svar.converged:
        warn("the optimiser did not converge; check for outliers", EstimationWarning)
    if not svar.identification.identified:
        warn(svar.identification.verdict, IdentificationWarning)
    return svar


def garch_shocks(fit: VarFit, method: str = "ml", rows: tuple[int, ...] | None = None) -> SvarFit:
    """The search behind `identify_garch`, without its warnings. To simulate shocks, any rotation will do."""
    if (n := len(fit.residuals)) < FEWEST_RESIDUALS:
        raise InputError(f"{n} residuals are too few to fit GARCH; supply at least {FEWEST_RESIDUALS}")
    turn, garch, converged = _global_search(np.linalg.solve(fit.impact, fit.scaled_residuals.T), method)
    impact, columns = arranged(fit.impact @ turn, rows)
    return SvarFit(fit, impact, garch[columns], converged, rows)


def arranged(impact: Array, rows: tuple[int, ...] | None) -> tuple[Array, Array]:
    """An impact matrix with its columns ordered and signed by the rule, and where they came from."""
    columns = ordering(impact[None], rows)[0]
    return impact[:, columns] * np.copysign(1, np.diag(impact[:, columns])), columns


def ordering(matrices: Array, rows: tuple[int, ...] | None) -> Array:
    """For each (K, K) matrix, the column that each row takes: by largest share, or row by row."""
    size, k, _ = matrices.shape
    shares = np.nan_to_num(matrices**2 / (matrices**2).sum(axis=2, keepdims=True))
    columns, each = np.empty((size, k), dtype=int), np.arange(size)
    for turn in range(k):
        row = shares.max(axis=2).argmax(axis=1) if rows is None else rows[turn]
        column = shares[each, row].argmax(axis=1)
        columns[each, row] = column
        shares[each, row] = shares[each, :, column] = -1
    return columns


def _variances(shocks: Array, garch: Array) -> Array:
    """Conditional variances of (K, n) shocks, from a presample shock of 0 and variance of 1 (eq. 9)."""
    excess = np.hstack([np.zeros((len(shocks), 1)), shocks[:, :-1] ** 2]) - 1
    return np.array([1 + decay_filter(alpha * row, beta) for row, (alpha, beta) in zip(excess, garch)])


def _gains(shocks: Array, garch: Array) -> Array:
    """How far each shock's GARCH raises the log-likelihood above that of a constant variance."""
    variances = _variances(shocks, garch)
    return (shocks**2 - np.log(variances) - shocks**2 / variances).sum(axis=1) / 2


def _best_garch(shocks: Array, current: Array) -> tuple[Array, bool]:
    """Each shock's GARCH parameters, the best of several starts."""
    k = len(shocks)
    starts = np.concatenate([current[None], np.repeat(GARCH_STARTS[:, None], k, axis=1)])
    repeated = np.tile(shocks, (len(starts), 1))
    found = rotation.search(repeated[:, None], starts.reshape(-1, 1, 2), ("ml",), 1e-8)
    best = _gains(repeated, found.garch[:, 0]).reshape(-1, k).argmax(axis=0) * k + np.arange(k)
    return found.garch[best, 0], bool(found.converged[best].all())


def _starting_rotations(whitened: Array) -> Array:
    k, n = whitened.shape
    # Days that follow large shocks spread most along the directions with the strongest GARCH.
    recent = decay_filter((whitened**2).sum(axis=0), 0.9)[:-1]
    axes = np.linalg.eigh((whitened[:, 1:] * recent) @ whitened[:, 1:].T)[1][:, ::-1]
    axes = axes * np.copysign(1, ((axes.T @ whitened) ** 3).sum(axis=1))
    if k == 2:
        cos, sin = np.cos(np.arange(6) * np.pi / 6), np.sin(np.arange(6) * np.pi / 6)
        return axes @ np.array([[cos, -sin], [sin, cos]]).transpose(2, 0, 1)
    n_starts = int(np.clip(3e5 / (n * k * k), 2, 8 * k))
    fixed_turns = np.linalg.qr(substream(0).standard_normal((n_starts, k, k)))[0]
    return axes @ np.concatenate([np.eye(k)[None], fixed_turns])


def _global_search(whitened: Array, method: str) -> tuple[Array, Array, bool]:
    turns = _starting_rotations(whitened)
    starts = GARCH_STARTS[np.arange(len(turns)) % len(GARCH_STARTS), None]
    stages = ("first_step", "ml") if method == "ml" else ("first_step",)
    found = rotation.search(transposed(turns) @ whitened, starts, stages)
    turns = turns @ found.rotation
    gains = np.array([_gains(turn.T @ whitened, garch) for turn, garch in zip(turns, found.garch)])
    # The first step's criterion ranks by the first shock's likelihood, then by the second's, and so on.
    best = gains.sum(axis=1).argmax() if method == "ml" else np.lexsort(gains.round(2).T[::-1])[-1]
    turn = turns[best]
    garch, _ = _best_garch(turn.T @ whitened, found.garch[best])
    final = rotation.search((turn.T @ whitened)[None], garch, stages[-1:], 1e-12)
    return turn @ final.rotation[0], final.garch[0], bool(final.converged[0])
