"""Ready-made studies for `run_study`, and the papers' tables."""

from bootlab.identification.proxy import Instrument
from bootlab.studies.forecasts import ForecastStudy, backtest, by_weather
from bootlab.studies.long_run import LongRunStudy
from bootlab.studies.papers.cells import published
from bootlab.studies.papers.reproduce import reproduce
from bootlab.studies.t_statistics import MeanStudy, QmleStudy, VarianceStudy, t_coverage
from bootlab.studies.variance_sweep import VarianceSweep

__all__ = [
    "ForecastStudy",
    "Instrument",
    "LongRunStudy",
    "MeanStudy",
    "QmleStudy",
    "VarianceStudy",
    "VarianceSweep",
    "backtest",
    "by_weather",
    "published",
    "reproduce",
    "t_coverage",
]
