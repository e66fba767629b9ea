"""Resamples of one stormy series: what they keep of its clusters, and how their variance varies."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

import bootlab as bl
from bootlab_widgets.labs.common.design import capped_garch, capped_length, make_scheme

MOST_AVERAGED = 30


class Settings(NamedTuple):
    scheme: str
    persistence: float
    block_length: int
    draws: int
    sample_size: int
    alpha: float
    seed: int

    def resample(self, series: np.ndarray, n_resamples: int) -> np.ndarray:
        scheme = make_scheme(self.scheme, capped_length(self.block_length, self.sample_size))
        return bl.resample(series, scheme, n_resamples=n_resamples, rng=self.seed)[:, :, 0]


class Resample(NamedTuple):
    """A row of `blocks` is a first date in the series, a first date here, and a length."""

    number: int
    values: np.ndarray
    blocks: np.ndarray | None


class Results(NamedTuple):
    """`errors` are the resamples' variances less the series'. `kept` is their `memory`, on average."""

    settings: Settings
    garch: bl.Garch
    series: np.ndarray
    errors: np.ndarray
    kept: float
    latest: Resample


def experiment(settings: Settings) -> Iterator[Results]:
    garch = capped_garch(settings.persistence, settings.alpha)
    series = garch.simulate(settings.sample_size, rng=settings.seed)
    series -= series.mean()
    resamples = settings.resample(series, settings.draws)
    errors = (resamples**2).mean(axis=1) - (series**2).mean()
    # One resample's autocorrelation is mostly noise, so several are averaged.
    kept = float(np.mean([memory(values) for values in resamples[-MOST_AVERAGED:]]))
    yield Results(settings, garch, series, errors, kept, last_of(resamples, settings))


def last_of(resamples: np.ndarray, settings: Settings) -> Resample:
    number, blocks = len(resamples), None
    if hasattr(make_scheme(settings.scheme, 1), "dates"):
        # The same seed draws the same dates, so resampling the calendar shows where each value came from.
        dates = settings.resample(np.arange(settings.sample_size), number)[-1].astype(int)
        starts = np.flatnonzero(np.diff(dates, prepend=-2) != 1)
        blocks = np.column_stack([dates[starts], starts, np.diff(starts, append=len(dates))])
    return Resample(number, resamples[-1].copy(), blocks)


def squares_autocorrelation(values: np.ndarray, lags: int) -> np.ndarray:
    return bl.autocorrelation(values**2, lags)[1:, 0, 0] if np.ptp(values**2) else np.zeros(lags)


def memory(values: np.ndarray) -> float:
    return float(squares_autocorrelation(values, 5).mean())


def report(results: Results) -> None:
    print("memory", memory(results.series))
    print("kept", results.kept)
    print("spread", results.errors.std(ddof=1) if len(results.errors) > 1 else None)
