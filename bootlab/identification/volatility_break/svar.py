"""Shocks by a break in volatility at a known date (Rigobon 2003; Lanne and Lütkepohl 2008)."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from bootlab._base import Array, transposed
from bootlab.data.frequencies import When, label, rows_at, short_labels
from bootlab.errors import InputError
from bootlab.identification.garch.svar import GarchSvar, with_garch
from bootlab.identification.ordering import arranged
from bootlab.identification.protocol import (
    Identification,
    ReducedForms,
    Reestimates,
    Reestimator,
    SvarFit,
    impact_of,
)
from bootlab.identification.registry import identify, register_identification, require_var
from bootlab.identification.volatility_break import regimes
from bootlab.identification.volatility_break.evidence import RatioTests, ratio_tests
from bootlab.models.var import VarFit, slopes
from bootlab.processes.linear import VarProcess
from bootlab.schemes.kinds import is_wild

FEWEST_ROWS = 12


@dataclass(frozen=True)
class VolatilityBreak(Identification):
    """Σ₁ = B B′ before the residuals' row `split`, and Σ₂ = B Λ B′ from it on, with Λ diagonal."""

    split: int
    gls: bool = True
    dummied: tuple[int, int] = (0, 0)  # rows in each regime that a dummy fits

    schemes_for: ClassVar = "residuals"
    recommended: ClassVar = "moving_block"
    rivals: ClassVar = ("iid", "wild")
    resampled: ClassVar = "within each regime"

    def in_words(self, fit: Any) -> str:
        gls = " The slopes are then re-estimated by iterated GLS." if self.gls else ""
        return (
            f"by a break in their variances at {fit.break_date} (Rigobon 2003; Lanne and Lütkepohl 2008), "
            f"and their standard deviations are those before it.{gls} Each regime is resampled by itself"
        )

    def _regimes(self, residuals: Array) -> regimes.Regimes:
        n_after = residuals.shape[-1] - self.split
        return regimes.Regimes(self.split, self.split - self.dummied[0], n_after - self.dummied[1])

    def _diagonalized(self, residuals: Array) -> tuple[Array, Array]:
        return regimes.diagonalized(*self._regimes(residuals).covariances(residuals))

    def impacts(self, batch: ReducedForms) -> Array:
        return arranged(self._diagonalized(batch.residuals)[0])[0]

    def estimate(self, var: VarFit) -> "BreakSvar":
        if self.gls:
            regressors = var.regression.columns()[:, len(var.names) :]
            var = var.moved_by(
                regimes.gls_step(regressors, var.residuals.T[None], self._regimes(var.residuals.T))[0]
            )
        return BreakSvar(var, impact_of(self, var), self)

    def refined(self, batch: ReducedForms) -> ReducedForms:
        if not (self.gls and batch.regressions):
            return batch
        regressors = batch.regressions.columns()[:, batch.regressions.k :]
        step = regimes.gls_step(regressors, batch.residuals, self._regimes(batch.residuals))
        residuals = batch.residuals - transposed(step) @ regressors
        sigma = residuals @ transposed(residuals) / (residuals.shape[2] - sum(self.dummied))
        coefs = batch.coefs + slopes(step, batch.coefs.shape[1]) / batch.residual_scale
        return replace(batch, coefs=coefs, sigma=sigma, _residuals=lambda: residuals)

    def reestimator(self, fit: Any, seed: int, **options: Any) -> Reestimator:
        def reestimate(batch: ReducedForms) -> Reestimates:
            impact, ratios = self._diagonalized(batch.residuals)
            impact, columns = arranged(impact, like=fit.impact)
            switched = (columns != fit.variance_ratios.argsort().argsort()).any(axis=1)
            return Reestimates(impact, switched, variance_ratios=np.take_along_axis(ratios, columns, axis=1))

        return reestimate

    def floats(self, var: VarFit) -> int:
        # The iterations of GLS like large batches, so this understates their memory.
        return len(var.residuals) * var.n_regressors // 8 if self.gls else 0

    def groups(self, n: int) -> list[Array]:
        return np.split(np.arange(n), [self.split])

    def objection(self, scheme: object) -> str:
        if not is_wild(scheme):
            return ""
        return "wild multipliers misjudge how much each regime's covariance varies; use MovingBlock(length)"

    def truth(self, process: VarProcess) -> Array:
        return arranged(process.irf(0))[0][0]

    def as_truth(self, fit: Any) -> tuple[GarchSvar, Identification]:
        return with_garch(fit.var, fit.impact, fit.volatility), self


class BreakSvar(SvarFit):
    """Shocks have unit variance before the break, so `impact` and the responses are for that regime."""

    method: VolatilityBreak

    @cached_property
    def variance_ratios(self) -> Array:
        """Each shock's variance after the break, over its variance before."""
        rows = self.var.informative
        return (self.shocks[rows[rows >= self.method.split]] ** 2).mean(axis=0)

    @property
    def volatility(self) -> Array:
        """The shocks' standard deviations, (T, K)."""
        after = np.arange(len(self.shocks))[:, None] >= self.method.split
        return np.where(after, np.sqrt(self.variance_ratios), 1.0)

    @property
    def loglik(self) -> float:
        n, k = len(self.var.informative), len(self.names)
        spread = n * np.linalg.slogdet(self.impact / self.var.residual_scale)[1]
        return float(
            -n * k / 2 * (1 + np.log(2 * np.pi))
            - spread
            - np.log(self.volatility[self.var.informative]).sum()
        )

    @cached_property
    def identification(self) -> RatioTests:
        rows, split = self.var.informative, self.method.split - self.method.dummied[0]
        m = self.var.n_regressors - sum(self.method.dummied)
        return ratio_tests(self.shocks[rows], self.variance_ratios, split, self.names, m)

    def _volatility(self) -> Array:
        return self.volatility

    @property
    def break_date(self) -> str:
        row = self.method.split + self.var.lags
        return label(row) if self.var.index is None else short_labels(self.var.index, [row])[0]

    def _about(self) -> tuple[str, dict[str, Array]]:
        how = f"a break at {self.break_date}, log-likelihood {self.loglik:.2f}"
        return how, {"variance ratio": self.variance_ratios}


def identify_break(fit: VarFit, date: When, *, gls: bool = True) -> BreakSvar:
    """Find B from a break at which each shock's variance changed by a different ratio, while B did not.

    Each shock goes with the variable that it moves most, as in `identify_garch`.

    Parameters
    ----------
    date : the first date of the second regime, such as "1979Q3"; or its row in the data, counted from 0
    gls : bool
        Re-estimate the slopes by iterated GLS, which gives the likelihood's peak. False keeps the fit's.

    Returns
    -------
    BreakSvar
        With `impact` (K, K) and `irf(horizon)` before the break, `variance_ratios`, and their tests in
        `identification`.
    """
    n, k = require_var(fit, "identify_break").residuals.shape
    split = rows_at(fit.index, len(fit.data), date)[0] - fit.lags
    before = int((fit.informative < split).sum())
    after, regressors = len(fit.informative) - before, fit.n_regressors - (n - len(fit.informative))
    # With fewer rows than this, GLS can fit a regime exactly, and the likelihood has no peak.
    fewest = max(FEWEST_ROWS, 2 * k, regressors + k + 1 if gls else 0)
    if min(before, after) < fewest:
        side = "before" if before < after else "from"
        which = "residuals without a dummy" if len(fit.informative) < n else "residuals"
        fix = "fewer lags" if fewest > max(FEWEST_ROWS, 2 * k) else "a longer sample"
        raise InputError(
            f"only {min(before, after)} {which} lie {side} the break, and each regime needs {fewest}; "
            f"choose a date further from the end, or {fix}"
        )
    return identify(fit, VolatilityBreak(split, gls, (split - before, n - split - after)))


register_identification("break", "A break in volatility", identify_break, needs=("date",))
