"""A GARCH's forecast from one day of a series, and how three rules fare on calm and on stormy days."""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

import bootlab as bl
from bootlab_widgets.labs.common.design import Stream, capped_garch

if TYPE_CHECKING:
    import pandas as pd

N_TRIALS, N_RESAMPLES, WINDOW, HORIZON, N_DAYS = 500, 99, 500, 20, 1020
RULES = ("past", "normal", "bootstrap")


class Settings(NamedTuple):
    """`today` is in percent of the way through the series."""

    today: int
    real_data: bool
    persistence: float
    heavy_tails: bool
    alpha: float
    seed: int


class Outlook(NamedTuple):
    """From the days up to row `today`: the `fan`, the interval by `past` quantiles, and the 1% `loss`."""

    today: int
    fan: bl.Interval
    past: np.ndarray
    loss: bl.Interval


class Results(NamedTuple):
    """`record` has a value for each simulated sample or each real day, under names such as "past covered"."""

    settings: Settings
    returns: np.ndarray
    dates: "pd.Index | None"
    outlook: Outlook
    record: Any
    n_judged: int


def experiment(settings: Settings, stream: Stream = bl.stream_study) -> Iterator[Results]:
    if settings.real_data:
        series, record = sp500_and_its_backtest()
        returns = series.to_numpy()
        yield Results(settings, returns, series.index, outlook(returns, settings), record, len(record))
        return
    law = bl.StudentT(5) if settings.heavy_tails else bl.Normal()
    garch = capped_garch(settings.persistence, settings.alpha, innovations=law)
    returns = garch.simulate(N_DAYS, rng=settings.seed)
    seen = outlook(returns, settings)
    study = bl.studies.ForecastStudy(garch, WINDOW, n_resamples=N_RESAMPLES)
    for tally in stream(study, N_TRIALS, rng=settings.seed):
        yield Results(settings, returns, None, seen, tally, tally.n_trials)


def outlook(returns: np.ndarray, settings: Settings) -> Outlook:
    today = round(np.interp(settings.today, [0, 100], [WINDOW - 1, len(returns) - 1 - HORIZON]))
    known = returns[today + 1 - WINDOW : today + 1]
    ahead = bl.forecast(bl.fit_garch(known), horizon=HORIZON, n_resamples=N_RESAMPLES, rng=settings.seed)
    past = np.quantile(known, [0.05, 0.95], method="weibull")
    return Outlook(today, ahead.interval((0.5, 0.9)), past, ahead.value_at_risk(0.01).interval(0.9))


@cache
def sp500_and_its_backtest() -> tuple["pd.Series", "pd.DataFrame"]:
    series = bl.load_data("stocks_daily")["sp500"]
    return series, bl.studies.backtest(series, window=WINDOW, every=250, n_resamples=N_RESAMPLES, rng=1)


def report(results: Results) -> None:
    print("loss", results.outlook.loss.estimate[0])
    for rule in RULES:
        for what in ("covered", "exceeded"):
            print(
                rule,
                what,
                bl.studies.by_weather(results.record["volatility"], results.record[f"{rule} {what}"]),
            )
