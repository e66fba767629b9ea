"""How three ways to forecast a stormy series fare on calm and on stormy days: simulated, and on real data."""

from dataclasses import KW_ONLY, dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.special import ndtri

from bootlab import _checks
from bootlab._base import Array, Data, Seed, entropy, substream
from bootlab._compiled.recursions import garch_variances
from bootlab.data.frames import dated_table, observations
from bootlab.errors import InputError, collecting
from bootlab.inference.bootstrap import bootstrap
from bootlab.inference.forecasts import forecast
from bootlab.inference.garch_forecast import lower_tail, parameters, standardized_innovations
from bootlab.inference.order_statistics import Aim, equal_tails
from bootlab.models.garch import FEWEST_RETURNS, GarchFit, fit_garch
from bootlab.processes.volatility import Garch
from bootlab.schemes.garch_residual import GarchResidual
from bootlab.studies.tally import Results, score

if TYPE_CHECKING:
    import pandas as pd

LEVEL, TAIL = 0.90, 0.01
TOMORROWS = 4000  # that each trial's forecasts are judged on, which takes most of the noise out


def _plain_rules(fit: GarchFit, volatility: Array | float) -> dict[str, Array]:
    """The lower bound, the upper bound and the return at risk, by past quantiles and by a normal GARCH."""
    chances, mean = np.array([(1 - LEVEL) / 2, (1 + LEVEL) / 2, TAIL]), parameters(fit)[0, 0]
    past = np.quantile(fit.returns, chances, method="weibull")
    return {
        "past": np.multiply.outer(past, np.ones_like(volatility)),
        "normal": mean + np.multiply.outer(ndtri(chances), volatility),
    }


@lru_cache(8)
def _true_loss(garch: Garch) -> float:
    """At a volatility of one. Any law can be drawn from, but not every one knows its quantiles."""
    return -float(lower_tail(garch.innovations.draw(400_000, substream(0)), TAIL))


@dataclass(frozen=True)
class ForecastStudy:
    """Fit a GARCH to `n` returns, and judge 90% intervals and the 1% loss for the next day.

    For each of the rules "past", "normal" and "bootstrap", the tally keeps the chance that tomorrow is
    covered, as in "past covered", and that its loss is "past exceeded". "volatility" is tomorrow's true one,
    for `by_weather`. "volatility interval" and "value at risk interval" are those intervals' coverages.
    """

    garch: Garch
    n: int = 500
    _: KW_ONLY
    n_resamples: int = 199

    def __call__(self, rng: Generator) -> Results:
        seed = entropy(rng)
        returns = self.garch.simulate(self.n + 1, rng=seed)
        # The same seed without clustering gives the innovations, and so the volatility that scaled them.
        volatility = (
            returns[-1] / Garch(innovations=self.garch.innovations).simulate(self.n + 1, rng=seed)[-1]
        )
        tomorrows = volatility * self.garch.innovations.draw(TOMORROWS, rng)

        fit = fit_garch(returns[:-1])
        ahead = forecast(fit, horizon=1, n_resamples=self.n_resamples, rng=rng)
        band, loss = ahead.interval(LEVEL), ahead.value_at_risk(TAIL)
        rules = _plain_rules(fit, ahead.volatility.estimate[0])
        rules["bootstrap"] = np.concatenate([band.lower, band.upper, -loss.estimate])
        results: Results = {
            "volatility": volatility,
            "volatility interval": score(ahead.volatility.interval(LEVEL), volatility),
            "value at risk interval": score(
                loss.interval(LEVEL), volatility * _true_loss(Garch(innovations=self.garch.innovations))
            ),
        }
        for rule, (lower, upper, at_risk) in rules.items():
            results[f"{rule} covered"] = np.mean((lower <= tomorrows) & (tomorrows <= upper))
            results[f"{rule} exceeded"] = np.mean(tomorrows < at_risk)
        return results


class Weather(NamedTuple):
    """Each is a mean and its standard error."""

    calm: tuple[float, float]
    storm: tuple[float, float]
    always: tuple[float, float]


def by_weather(volatility: Array, values: Array) -> Weather:
    """The mean of some values on the calmest fifth of days, on the stormiest fifth, and on all.

    The standard errors take the days as independent.
    """
    ordered = np.asarray(values, float)[np.argsort(np.asarray(volatility))]
    fifth = max(len(ordered) // 5, 1)

    def mean(part: Array) -> tuple[float, float]:
        error = part.std(ddof=1) / np.sqrt(len(part)) if len(part) > 1 else np.nan
        return float(part.mean()), float(error)

    return Weather(mean(ordered[:fifth]), mean(ordered[-fifth:]), mean(ordered))


def backtest(
    returns: Data, *, window: int = 500, every: int = 100, n_resamples: int = 199, rng: Seed = None
) -> "pd.DataFrame":
    """Forecast each day after the first `window` from the days before it alone, by `ForecastStudy`'s rules.

    The GARCH is fitted to the last `window` returns once in `every` days, and filters each day in between.

    Returns
    -------
    DataFrame
        By date: the "return", the forecast "volatility", and for each rule, as in "past loss", its 1% "loss",
        whether that was "exceeded", and whether the 90% interval "covered".
    """
    values, names, dates, _ = observations(returns)
    _checks.count(window, "window", FEWEST_RETURNS)
    if len(names) > 1 or len(values) <= window:
        raise InputError(
            f"a backtest takes one series of over {window} returns; choose one, or a shorter window"
        )
    y, seed, blocks = values[:, 0], entropy(rng), []
    with collecting():  # of the many fits, some are on a boundary
        for start in range(window, len(y), _checks.count(every, "every")):
            blocks.append(
                _block(y[start - window : start + every], window, n_resamples, substream(seed, start))
            )
    columns = {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}
    index = dated_table(y[window:], ["return"], None if dates is None else dates[window:], window)
    return index.assign(**columns)


def _block(y: Array, window: int, n_resamples: int, rng: Generator) -> dict[str, Array]:
    """The forecasts for the days after `window`, from one fit."""
    fit, actual = fit_garch(y[:window]), y[window:]
    refits = parameters(
        fit, bootstrap(fit, GarchResidual(), n_resamples=n_resamples, rng=rng).params.replicates
    )
    theta, innovations = np.vstack([parameters(fit), refits]), standardized_innovations(fit)
    volatility = np.sqrt(garch_variances(y[None], theta, known=window)[:, window:-1])
    paths = refits[:, :1] + volatility[1:] * rng.choice(innovations, volatility[1:].shape)
    lower, upper, _ = equal_tails(paths, Aim(LEVEL, 1 - LEVEL, whole_path=False))
    rules = _plain_rules(fit, volatility[0])
    rules["bootstrap"] = np.array([lower, upper, theta[0, 0] + volatility[0] * lower_tail(innovations, TAIL)])
    columns = {"volatility": volatility[0]}
    for rule, (lower, upper, at_risk) in rules.items():
        covered = (lower <= actual) & (actual <= upper)
        columns |= {
            f"{rule} loss": -at_risk,
            f"{rule} exceeded": actual < at_risk,
            f"{rule} covered": covered,
        }
    return columns
