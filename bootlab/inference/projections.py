"""Lag-augmented local projections, after Montiel Olea and Plagborg-Møller (2021)."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from bootlab import _checks
from bootlab._base import Array, Cumulative, Levels, Seed, entropy, transposed
from bootlab._progress_bar import progress_bar
from bootlab.errors import EstimationWarning, InputError, warn
from bootlab.identification.garch.svar import FEWEST_RESIDUALS, garch_shocks
from bootlab.identification.protocol import SvarFit
from bootlab.identification.registry import require_var
from bootlab.inference import accounts, bias
from bootlab.inference.bands import with_doubts
from bootlab.inference.delta import response_axes
from bootlab.inference.interval import About, Interval, at_levels, levels_in
from bootlab.inference.order_statistics import Extremes
from bootlab.inference.var_resampling import VarResamples
from bootlab.models.var import VarFit
from bootlab.processes.dynamics import cumulated
from bootlab.schemes.blocks import second_moments, tuned
from bootlab.schemes.garch_residual import GarchResidual
from bootlab.schemes.kinds import Scheme, draws_shocks, keeps_the_regressors
from bootlab.schemes.registry import require
from bootlab.schemes.wild import Wild

SPARE_ROWS = 10  # that the last regression must have, beyond its regressors
_METHOD = (
    "The responses are lag-augmented local projections on those lags and terms, with HC1 standard errors "
    "(Montiel Olea and Plagborg-Møller 2021)."
)
_CENTRED = "The resamples come from the corrected VAR, and their t-statistics are centred on its responses."


def local_projections(
    fit: VarFit,
    *,
    horizon: int = 20,
    level: Levels = 0.90,
    cumulative: Cumulative = False,
    scheme: Scheme | None = None,
    method: str = "equal_t",
    n_resamples: int = 999,
    rng: Seed = None,
) -> Interval:
    """y_{t+h} = β_h x_t + controls + error, for each horizon h: responses that do not iterate the VAR.

    x is the shock's own series. The controls are the series ordered before it at t, the fit's p lags of all,
    and its other terms at t. Then β_h is the response to a unit Cholesky shock. It stays nearly right
    where the VAR's lags miss something, at the price of a wider band. To use an observed shock or an
    instrument, fit the VAR with it as the first series.

    Parameters
    ----------
    fit : from `fit_var`
    horizon, level, cumulative : as in `bands`
    scheme : a recursive one; by default `GarchResidual()`, or `Wild()` if the sample is too short for that
    method : {"equal_t", "normal"}
        Bootstrap percentile-t, or normal quantiles, which cover too little for persistent series.

    Returns
    -------
    Interval
        For unit shocks, shaped like `fit.irf(horizon)`.

    Examples
    --------
    >>> import bootlab as bl
    >>> fit = bl.fit_var(bl.VarProcess([0.5]).simulate(5000, rng=1))
    >>> band = bl.local_projections(fit, horizon=1, n_resamples=99, rng=1)
    >>> print(band.name, band.estimate.ravel().round(1))
    90% projection interval [1.  0.5]
    """
    projections = Projections(fit, n_resamples, rng, scheme, method)
    band = projections.interval(horizon, level, cumulative)
    if horizon > len(fit.residuals) / 4:
        warn(
            f"horizon {horizon} is over a quarter of the sample, so the far projections rest on few separate "
            "stretches of it and cover too little; choose a shorter horizon",
            EstimationWarning,
        )
    return with_doubts(band, fit, unit_root=True)


def project(columns: Array, k: int, horizon: int, summed: list[int]) -> tuple[Array, Array]:
    """The projections and their HC1 errors, each (B, horizon + 1, K, K).

    `columns` are those of B VAR regressions, (B, K + m, n): y_t, and then its lags and the terms.
    """
    y, n = columns[:, :k], columns.shape[2]
    estimates, errors = np.empty((2, len(y), horizon + 1, k, k))
    controls, sums = _Controls(columns[:, k:]), np.zeros_like(y[:, summed])
    for h in range(horizon + 1):
        rows = n - h
        both = np.concatenate([y[:, :, :rows], y[:, :, h:]], axis=1)  # y_t above y_{t+h}
        sums = sums[:, :, :rows] + y[:, summed, h:]
        both[:, [k + i for i in summed]] = sums
        both -= controls.fitted(both)
        for j in range(k):
            # What is left of series j is its shock. Taking that out of the rest readies the next one.
            shock, rest = both[:, j, None], both[:, j + 1 :]
            size = shock @ transposed(shock)
            slopes = rest @ transposed(shock) / size
            rest -= slopes * shock
            variances = rest[:, -k:] ** 2 @ transposed(shock**2) / size**2
            estimates[:, h, :, j] = slopes[:, -k:, 0]
            errors[:, h, :, j] = np.sqrt(variances[:, :, 0] * rows / (rows - controls.rank - j - 1))
        controls.drop_last_row()
    # On impact a shock moves its own series by one, and the earlier ones not at all.
    estimates[:, 0], errors[:, 0] = np.tril(estimates[:, 0], -1) + np.eye(k), np.tril(errors[:, 0], -1)
    return estimates, errors


class _Controls:
    """Regressions on (B, m, n) controls that lose a row at each horizon. One factorisation serves all."""

    def __init__(self, controls: Array) -> None:
        size, m, _ = controls.shape
        self._basis = np.linalg.qr(transposed(controls))[0]  # (B, n, m)
        self._inverse = np.tile(np.eye(m), (size, 1, 1))  # of the basis' cross-products
        self.rank = np.full((size, 1), m)

    def fitted(self, series: Array) -> Array:
        return series @ self._basis @ self._inverse @ transposed(self._basis)

    def drop_last_row(self) -> None:
        """By Sherman and Morrison's formula. A dummy goes with its row, and leaves the rest as it was."""
        row, self._basis = self._basis[:, -1:], self._basis[:, :-1]
        pull = row @ self._inverse
        unexplained = 1 - pull @ transposed(row)
        had_a_dummy = unexplained < 1e-9
        self._inverse += transposed(pull) * pull / np.where(had_a_dummy, np.inf, unexplained)
        self.rank -= had_a_dummy[:, 0]


class Projections:
    """The options of `local_projections`, as a study's method holds them."""

    def __init__(
        self, fit: VarFit, n_resamples: int, rng: Seed, using: Scheme | None = None, method: str = "equal_t"
    ) -> None:
        if isinstance(fit, SvarFit):
            raise InputError(
                "local projections are for Cholesky shocks; use the plain VAR, "
                "with any instrument or observed shock as its first series"
            )
        self._fit, self._method = require_var(fit, "local_projections"), method
        scheme = using or (GarchResidual() if len(fit.informative) >= FEWEST_RESIDUALS else Wild())
        _checks.choice(method, "method", ("equal_t", "normal"))
        _checks.count(n_resamples, "n_resamples", 1, _checks.MAX_RESAMPLES)
        require(scheme, "var")
        if keeps_the_regressors(scheme):
            raise InputError(f"{scheme!r} does not rebuild the series, which projections need; use Wild()")
        scheme = tuned(scheme, lambda: second_moments(fit.residuals[fit.informative]))
        shocks = garch_shocks(fit).capped() if draws_shocks(scheme) and method != "normal" else None
        self._resamples = VarResamples(fit, scheme, n_resamples, entropy(rng), svar=shocks)

    def interval(self, horizon: int, level: Levels, cumulative: Cumulative) -> Interval:
        fit, summed = self._fit, cumulated(cumulative, self._fit.names)
        _check_horizon(fit, horizon)
        (estimate,), (error,) = project(fit.regression.columns(), len(fit.names), horizon, summed)
        scale, axes = accounts.scale_of(fit, cumulative, "A"), response_axes(fit, horizon)
        sentences = (*accounts.model_in_words(fit), accounts.shocks_in_words(fit), _METHOD)
        if self._method == "normal":
            extremes, about = None, About(sentences, scale, kind="robust normal")
        else:
            extremes, how = self._t_statistics(horizon, summed, min(levels_in(level)))
            about = About((*sentences, *how), scale, kind="equal_t")

        def at(level: float) -> Interval:
            low, high = ndtri([(1 - level) / 2, (1 + level) / 2])
            low, high, n_invalid = extremes.equal_tails(level) if extremes else (low, high, 0)
            lower, upper = estimate - high * error, estimate - low * error
            return Interval(estimate, lower, upper, level, "projection", axes, n_invalid, about=about)

        band = at_levels(level, at)
        return replace(band, notes=about.sentences[3:])

    def _t_statistics(
        self, horizon: int, summed: list[int], level: float
    ) -> tuple[Extremes, tuple[str, ...]]:
        """The tails of the resamples' t-statistics, and the sentences that say how they were made."""
        world, resamples, _, corrected = bias.kilian(self._resamples)
        # The resamples' truth is the VAR's response. Centring on the projection would count its noise twice.
        truth, (n, k) = world.irf(horizon, cumulative=summed, normalization="A"), world.residuals.shape
        extremes = Extremes(resamples.n_resamples, level)
        with progress_bar(resamples.n_resamples, "resamples") as advance, np.errstate(all="ignore"):
            for chunk in resamples.chunks(n * (k + world.n_regressors)):
                estimates, errors = project(chunk.regressions.columns(), k, horizon, summed)
                extremes.add(np.where(errors == 0, 0, (estimates - truth) / errors))
                advance(extremes.n_seen)
        drawn = accounts.resamples_in_words(resamples.n_resamples, resamples.scheme, resamples.seed, 0)
        return extremes, (drawn, corrected, _CENTRED)


def _check_horizon(fit: VarFit, horizon: int) -> None:
    _checks.count(horizon, "horizon", 0, _checks.MAX_HORIZON)
    n, width = len(fit.residuals), fit.n_regressors + len(fit.names)
    if horizon > (longest := n - width - SPARE_ROWS):
        fix = f"choose a horizon of at most {longest}, or fewer lags" if longest >= 0 else "choose fewer lags"
        raise InputError(f"horizon {horizon} leaves {max(n - horizon, 0)} rows for {width} regressors; {fix}")
