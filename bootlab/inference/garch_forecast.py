"""Forecasts of a GARCH's returns, volatility and value at risk."""

from dataclasses import dataclass

import numpy as np

from bootlab import _checks
from bootlab._base import Array, Levels, substream
from bootlab._compiled.recursions import garch_variances
from bootlab.errors import EstimationWarning, InputError, warn
from bootlab.inference.chunks import chunk_sizes, replicate
from bootlab.inference.draws import Draws, Facts
from bootlab.inference.garch_bootstrap import bootstrap_garch
from bootlab.inference.interval import About
from bootlab.inference.prediction import METHOD, Forecast, futures_each
from bootlab.models.garch import GarchFit
from bootlab.plots.chart import Chart
from bootlab.plots.fans import fan_chart
from bootlab.schemes.garch_residual import GarchResidual

FEWEST_IN_THE_TAIL = 5


@dataclass(frozen=True, eq=False, repr=False)
class GarchForecast(Forecast):
    """`volatility` is the conditional standard deviation at each step, as `Draws`.

    One step ahead it is uncertain only because the parameters are. Later, unknown shocks add to that.
    """

    volatility: Draws
    _fit: GarchFit
    _refits: Array  # (B, 4), as `parameters` has them
    _seed: int

    def value_at_risk(self, probability: float = 0.01) -> Draws:
        """The loss that each step's return exceeds with this probability, as seen today. A loss is positive.

        Use its percentile interval, which is the default (Beutner, Heinemann and Smeekes 2024).
        """
        fit, horizon = self._fit, len(self.point)
        _check_tail(probability, len(fit.returns))
        theta, innovations = parameters(fit), standardized_innovations(fit)
        shape = _tail_shape(
            theta, self.volatility.estimate[0] ** 2, innovations, probability, horizon, self._seed
        )

        def loss(theta: Array, first: Array, quantile: Array) -> Array:
            volatility = np.sqrt(expected_variances(theta, first**2, horizon))
            return -(theta[:, :1] + quantile[:, None] * shape * volatility)

        (estimate,) = loss(theta, self.volatility.estimate[:1], lower_tail(innovations[None], probability))
        replicates = loss(self._refits, self.volatility.replicates[:, 0], self._own_quantiles(probability))
        how = (
            f"The {100 * probability:g}% value at risk takes each resample's own quantile of its innovations "
            "(Beutner, Heinemann and Smeekes 2024)."
        )
        return Draws(
            estimate, replicates, axes=self._axes, facts=Facts(about=About((*self._about.sentences, how)))
        )

    def _own_quantiles(self, probability: float) -> Array:
        """Of each refit's residuals. The resamples are made again from their seed, and need no refit."""
        fit, rng, done = self._fit, substream(self._seed, 0), 0
        theta = parameters(fit)
        pieces = fit.innovations[:, None], fit.volatility[:, None], theta[:, 1:]

        def step(size: int) -> list[Array]:
            nonlocal done
            returns = theta[0, 0] + GarchResidual().shocks(*pieces, size, rng)[:, :, 0]
            refits, done = self._refits[done : done + size], done + size
            residuals = (returns - refits[:, :1]) / np.sqrt(garch_variances(returns, refits)[:, :-1])
            return [lower_tail(_standardized(residuals), probability)]

        return replicate(step, len(self._refits), len(fit.returns))[0]

    def _charts(self, level: Levels, history: int | None) -> list[Chart]:
        (returns,) = super()._charts(level, history)
        band, past = self.volatility.interval(level), self._fit.volatility[self._shown(history)]
        ranges = {each.level: np.array([each.lower, each.upper]) for each in (*band.inner, band)}
        return [returns, fan_chart("Its volatility", past, band.estimate, ranges, self._dates_shown(history))]


def forecast_garch(fit: GarchFit, horizon: int, n_resamples: int, seed: int) -> GarchForecast:
    draws = bootstrap_garch(fit, GarchResidual(), n_resamples, seed).params
    theta, refits = parameters(fit), parameters(fit, draws.replicates)
    # Each refit filters the observed returns. Its own resample would end in some other weather.
    first = _next_variances(fit, refits)
    each = futures_each(n_resamples, horizon)
    innovations = substream(seed, 4).choice(standardized_innovations(fit), (each * n_resamples, horizon))
    repeated = np.tile(refits, (each, 1))
    volatility = np.sqrt(variances_ahead(repeated, np.tile(first, each), innovations))
    expected = expected_variances(theta, _next_variances(fit, theta), horizon)[0]
    about, axes = About((*draws.facts.about.sentences, METHOD)), {"horizon": range(1, horizon + 1)}
    return GarchForecast(
        np.full(horizon, theta[0, 0]),
        repeated[:, :1] + volatility * innovations,
        (fit.name,),
        fit.returns[:, None],
        fit.dates,
        about,
        Draws(np.sqrt(expected), volatility[:n_resamples], axes=axes, facts=Facts(low=0, about=about)),
        fit,
        refits,
        seed,
    )


def _next_variances(fit: GarchFit, theta: Array) -> Array:
    parts = np.split(theta, np.cumsum(list(chunk_sizes(len(theta), len(fit.returns))))[:-1])
    return np.concatenate([garch_variances(fit.returns[None], part)[:, -1].copy() for part in parts])


def parameters(fit: GarchFit, free: Array | None = None) -> Array:
    """Rows of (μ, ω, α, β) in the data's units: the fit's, or these replicates of its free parameters."""
    free = fit.standardized.in_units(fit.standardized.theta)[None] if free is None else free
    return free if fit.mean == "constant" else np.column_stack([np.zeros(len(free)), free])


def standardized_innovations(fit: GarchFit) -> Array:
    return _standardized(fit.innovations)


def _standardized(values: Array) -> Array:
    return (values - values.mean(axis=-1, keepdims=True)) / values.std(axis=-1, keepdims=True)


def lower_tail(values: Array, probability: float) -> Array:
    """The point of each row that a further value falls below with this probability."""
    return np.quantile(values, probability, axis=-1, method="weibull")


def variances_ahead(theta: Array, first: Array, innovations: Array) -> Array:
    """h_{t+1} = ω + (α v_t² + β) h_t along the last axis of the innovations, from the `first` variance."""
    _, omega, alpha, beta = theta.T
    variances = np.empty(innovations.shape)
    variances[:, 0] = first
    for step in range(1, innovations.shape[1]):
        variances[:, step] = omega + (alpha * innovations[:, step - 1] ** 2 + beta) * variances[:, step - 1]
    return variances


def expected_variances(theta: Array, first: Array, horizon: int) -> Array:
    """A squared innovation is expected to be one."""
    return variances_ahead(theta, first, np.ones((len(theta), horizon)))


def _tail_shape(
    theta: Array, first: Array, innovations: Array, probability: float, horizon: int, seed: int
) -> Array:
    """How much further out each step's quantile lies than the innovations' own, in standard deviations.

    Unknown volatility fattens the later tails. That is simulated once, from the estimate, for all resamples.
    """
    if horizon == 1:
        return np.ones(1)
    draws = substream(seed, 5).choice(innovations, (futures_each(1, horizon), horizon))
    relative = np.sqrt(variances_ahead(theta, first, draws) / expected_variances(theta, first, horizon))
    quantiles = _lower_tail_of_products(np.sort(relative, axis=0)[5::10], innovations, probability)
    return quantiles / quantiles[0]


def _lower_tail_of_products(volatilities: Array, innovations: Array, probability: float) -> Array:
    """For each column, of every volatility times every innovation. Drawing pairs would be much noisier."""
    ordered, chances = np.sort(innovations), np.arange(1, len(innovations) + 1) / (len(innovations) + 1)
    high = np.abs(ordered).max() * volatilities.max(axis=0)
    low = -high
    for _ in range(22):  # halvings
        middle = (low + high) / 2
        is_too_high = np.interp(middle / volatilities, ordered, chances, left=0).mean(axis=0) > probability
        low, high = np.where(is_too_high, low, middle), np.where(is_too_high, middle, high)
    return (low + high) / 2


def _check_tail(probability: float, n: int) -> None:
    if not 0 < _checks.number(probability, "probability") <= 0.25:
        raise InputError(
            f"probability is {probability:g}; give the chance of the loss, at most 0.25, such as 0.01"
        )
    cure = f"choose a probability of at least {FEWEST_IN_THE_TAIL / n:.2g}, or a longer sample"
    if probability * (n + 1) < 1:
        raise InputError(f"{n:,} returns hold no loss as rare as {100 * probability:g}%; {cure}")
    if probability * n < FEWEST_IN_THE_TAIL - 0.5:
        warn(
            f"only about {probability * n:.0f} of the {n:,} returns lie in a tail of {100 * probability:g}%, "
            f"so this value at risk and its interval are unreliable; {cure}",
            EstimationWarning,
        )
