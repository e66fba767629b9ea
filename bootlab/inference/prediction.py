"""What a forecast returns: simulated futures, and the intervals, table and fan chart that they make."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from bootlab import _checks
from bootlab._base import Array, Axes, Levels
from bootlab.data.frequencies import following, short_labels
from bootlab.inference.interval import About, Interval, at_levels
from bootlab.inference.order_statistics import Aim, equal_tails
from bootlab.models.summary import Summary
from bootlab.plots.chart import Chart
from bootlab.plots.fans import fan_chart
from bootlab.plots.labels import short_names

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

METHOD = (
    "Each refit forecasts from the end of the observed series, and runs on with fresh draws of the "
    "innovations (Pascual, Romo and Ruiz 2006)."
)
FAN_LEVELS = (0.5, 0.9)
ENOUGH_PATHS, MOST_FLOATS = 5_000, 2**20


@dataclass(frozen=True, eq=False, repr=False)
class Forecast(Summary):
    """The result of `forecast`.

    Attributes
    ----------
    point : the fitted model's own forecast, (horizon,) for a GARCH and (horizon, K) for a VAR
    paths : simulated futures along axis 0, the same number from each resample
    """

    point: Array
    paths: Array
    names: tuple[str, ...]
    _history: Array  # (T, K)
    _index: "pd.Index | None"
    _about: About

    @property
    def dates(self) -> "pd.Index | None":
        """The dates ahead, if the data follow a calendar. Days that a market is closed are not foreseen."""
        return following(self._index, len(self.point))

    @property
    def _axes(self) -> Axes:
        steps = {"horizon": range(1, len(self.point) + 1)}
        return steps if self.point.ndim == 1 else {**steps, "series": self.names}

    def interval(self, level: Levels = 0.90) -> Interval:
        """The range that the series will fall into with this chance, at each step."""

        def at(level: float) -> Interval:
            lower, upper, n_invalid = equal_tails(self.paths, Aim(level, 1 - level, whole_path=False))
            return Interval(
                self.point, lower, upper, level, "prediction", self._axes, n_invalid, about=self._about
            )

        return at_levels(level, at)

    def to_frame(self, level: Levels = 0.90) -> "pd.DataFrame":
        """The interval as a tidy table, with the dates if there are any."""
        table = self.interval(level).to_frame()
        if (dates := self.dates) is not None:
            table.insert(1, "date", dates[table["horizon"].to_numpy() - 1])
        return table

    def plot(self, level: Levels = FAN_LEVELS, *, history: int | None = None) -> "Figure":
        """A matplotlib fan chart for each series, after its last `history` values."""
        from bootlab.plots.figure import draw

        return draw(self._charts(level, history), 2)

    def _charts(self, level: Levels, history: int | None) -> list[Chart]:
        band, short, horizon = self.interval(level), short_names(self.names), len(self.point)
        shown, dates = self._shown(history), self._dates_shown(history)
        charts = []
        for i, name in enumerate(self.names):
            ranges = {
                each.level: np.reshape([each.lower, each.upper], (2, horizon, -1))[:, :, i]
                for each in (*band.inner, band)
            }
            point = self.point.reshape(horizon, -1)[:, i]
            charts.append(fan_chart(short[name], self._history[shown, i], point, ranges, dates))
        return charts

    def _shown(self, history: int | None) -> slice:
        rows = max(4 * len(self.point), 24) if history is None else _checks.count(history, "history")
        return slice(-rows, None)

    def _dates_shown(self, history: int | None) -> "pd.Index | None":
        ahead = self.dates
        return (
            None if ahead is None or self._index is None else self._index[self._shown(history)].append(ahead)
        )

    def _summary(self) -> tuple[str, list[list[str]]]:
        return "Forecasts, with 90% prediction intervals", forecast_rows(self, {"": self.interval()})


def forecast_rows(ahead: Forecast, bands: Mapping[str, Interval]) -> list[list[str]]:
    """A row of cells for each step. The first of the `bands` is the forecast's own; others are named."""
    horizon, labels = len(ahead.point), [""] * len(ahead.point)
    if (dates := ahead._dates_shown(history=None)) is not None:
        labels = short_labels(dates, range(-horizon, 0))
    numbers = [
        np.reshape([band.estimate, band.lower, band.upper], (3, horizon, -1)) for band in bands.values()
    ]
    rows = [["horizon", "", *short_names(ahead.names).values(), *list(bands)[1:]]]
    for step, cells in enumerate(np.concatenate(numbers, axis=2).transpose(1, 2, 0)):
        rows.append(
            [str(step + 1), labels[step], *("{:.4g} [{:.4g}, {:.4g}]".format(*each) for each in cells)]
        )
    return rows


def futures_each(n_resamples: int, floats: int) -> int:
    """How many futures to simulate from each refit. They are cheap, and few would make a ragged fan."""
    return max(1, min(ENOUGH_PATHS, MOST_FLOATS // floats) // n_resamples)
