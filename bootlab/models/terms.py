"""What a VAR regresses on besides its lags: a constant, a trend, seasons, further series and dummies."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from bootlab import _checks
from bootlab._base import Array, Data
from bootlab.data.frames import Observations, aligned
from bootlab.data.frequencies import When, frequency_of, label, rows_at, short_labels, stamps
from bootlab.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

TRENDS = {"n": 0, "c": 1, "ct": 2}
MAX_REGRESSORS = 120


class Regressors(NamedTuple):
    """The terms beyond the constant and the trend, with a row for each of the data's."""

    values: Array
    names: tuple[str, ...]

    def usable(self, lags: int, dates: "pd.Index | None" = None) -> "Regressors":
        """Without the dummies whose dates only start the lags off. There, other values may be missing."""
        missing = ~np.isfinite(self.values)
        if missing[lags:].any():
            row, column = np.argwhere(missing[lags:])[0]
            where = label(int(row + lags) if dates is None else dates[row + lags])
            raise InputError(
                f"the regressor {self.names[column]!r} has no value at {where}; fill it, or cut the sample"
            )
        values = np.where(missing, self.values[min(lags, len(missing) - 1)], self.values)
        kept = values[lags:].any(axis=0) | ~values.any(axis=0)
        return Regressors(values[:, kept], tuple(self.names[j] for j in np.flatnonzero(kept)))


def regressors(
    data: Observations,
    exog: "Data | Regressors | None",
    seasonal: bool | int,
    dummies: "When | Iterable[When] | None",
) -> Regressors:
    n = len(data.values)
    parts = [Regressors(np.empty((n, 0)), ())]
    if seasonal is not False:
        parts.append(_seasons(data, seasonal))
    if exog is not None:
        parts.append(exog if isinstance(exog, Regressors) else Regressors(*aligned(exog, data, "exog")))
    if dummies is not None:
        parts.append(_dummies(data, dummies))
    names = tuple(name for part in parts for name in part.names)
    if len(names) > MAX_REGRESSORS:
        raise InputError(f"{len(names):,} regressors are over the limit of {MAX_REGRESSORS}; choose fewer")
    return Regressors(np.hstack([part.values for part in parts]), names)


def deterministic_terms(trend: str, extra: Array, lags: int) -> Array:
    """The constant, the trend and the other regressors at every row. The trend is 1 at row `lags`."""
    clock = np.arange(1.0, len(extra) + 1) - lags
    return np.hstack([np.vander(clock, TRENDS[trend], increasing=True), extra])


def _seasons(data: Observations, seasonal: bool | int) -> Regressors:
    """Centred dummies for all seasons but the last, so that the constant keeps its meaning."""
    frequency = "undated" if data.dates is None else frequency_of(data.dates)
    if seasonal is not True:
        period = _checks.count(seasonal, "seasonal", 2, MAX_REGRESSORS)
        kind, seasons = "season", np.arange(len(data.values)) % period + 1
    elif frequency in ("monthly", "quarterly", "daily"):
        dates = stamps(data.dates)
        kind, seasons = {
            "monthly": ("month", dates.month),
            "quarterly": ("quarter", dates.quarter),
            "daily": ("weekday", dates.day_of_week + 1),
        }[frequency]
    else:
        raise InputError(
            f"seasonal=True needs daily, monthly or quarterly dates, and these data are {frequency}; "
            "turn it off, or give the number of seasons, as in seasonal=12"
        )
    every = np.unique(seasons)
    values = (np.asarray(seasons)[:, None] == every[:-1]) - 1 / len(every)
    return Regressors(values, tuple(f"{kind} {season}" for season in every[:-1]))


def _dummies(data: Observations, dummies: "When | Iterable[When]") -> Regressors:
    """One dummy for each row that a date or period covers."""
    n = len(data.values)
    dates = dummies if isinstance(dummies, Iterable) and not isinstance(dummies, str) else [dummies]
    rows = sorted({row for date in dates for row in rows_at(data.dates, n, date)})
    if len(rows) > MAX_REGRESSORS:
        raise InputError(
            f"the dummies cover {len(rows):,} rows, over the limit of {MAX_REGRESSORS}; "
            "for a long period, pass one column of zeros and ones as exog"
        )
    labels = [f"row {row}" for row in rows] if data.dates is None else short_labels(data.dates, rows)
    return Regressors((np.arange(n)[:, None] == rows).astype(float), tuple(f"dummy {at}" for at in labels))
