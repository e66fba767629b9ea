"""What a VAR regresses on besides its lags: a constant, a trend, seasons, further series and dummies."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from bootlab import _checks
from bootlab._base import Array, Data
from bootlab.data.frames import Observations, aligned, as_frame, is_frame
from bootlab.data.frequencies import When, following, frequency_of, label, rows_at, short_labels, stamps
from bootlab.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

TRENDS = {"n": 0, "c": 1, "ct": 2}
MAX_REGRESSORS = 120
_SEASON = re.compile(r"(month|quarter|weekday|season) (\d+)")


class Regressors(NamedTuple):
    """The terms beyond the constant and the trend, with a row for each of the data's."""

    values: Array
    names: tuple[str, ...]

    def kinds(self) -> list[str]:
        """Which are seasons, dummies and exog. A user's series may bear any name, so its values count too."""

        def kind(name: str, column: Array) -> str:
            if _SEASON.fullmatch(name) and column.min() < 0 and np.isclose(np.ptp(column), 1):
                return "season"
            return "dummy" if name.startswith("dummy ") and np.count_nonzero(column) == 1 else "exog"

        return list(map(kind, self.names, self.values.T))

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


def regressors_ahead(past: Regressors, dates: "pd.Index | None", horizon: int, exog: Data | None) -> Array:
    """Their values at the next steps: seasons go on, dummies are zero, and the others must be given."""
    n, ahead, unknown = len(past.values), np.zeros((horizon, len(past.names))), []
    n_seasons = 1 + sum(name.startswith("season ") for name in past.names)
    for j, (name, kind) in enumerate(zip(past.names, past.kinds())):
        if kind == "season" and (season := _SEASON.fullmatch(name)):
            numbers = np.arange(n, n + horizon) % n_seasons + 1
            if season[1] != "season":
                numbers = _season_numbers(following(dates, horizon), season[1])
            ahead[:, j] = (numbers == int(season[2])) + past.values[:, j].min()
        elif kind == "exog":
            unknown.append(j)
    names = [past.names[j] for j in unknown]
    if exog is None and names:
        raise InputError(
            f"the regressors {_checks.some_of(names)} are not known ahead; "
            f"give their next {horizon} values as exog, or fit without them"
        )
    if exog is not None:
        ahead[:, unknown] = _given_ahead(exog, names, horizon)
    return ahead


def _given_ahead(exog: Data, names: list[str], horizon: int) -> Array:
    values, given = _checks.numbers(as_frame(exog) if is_frame(exog) else exog, "the values of exog")
    values = (
        values[:, [given.index(name) for name in names]] if names and set(names) <= set(given) else values
    )
    if values.shape != (horizon, len(names)) or not np.isfinite(values).all():
        raise InputError(
            f"exog has {len(values)} rows of {values.shape[1]} values; give a finite value at each of the "
            f"{horizon} steps for each of the fit's {_checks.counted(len(names), 'regressor')}"
        )
    return values


def _season_numbers(dates: "pd.Index | None", kind: str) -> Array:
    days = stamps(dates)
    return np.asarray({"month": days.month, "quarter": days.quarter, "weekday": days.day_of_week + 1}[kind])


def _seasons(data: Observations, seasonal: bool | int) -> Regressors:
    """Centred dummies for all seasons but the last, so that the constant keeps its meaning."""
    frequency = "undated" if data.dates is None else frequency_of(data.dates)
    if seasonal is not True:
        period = _checks.count(seasonal, "seasonal", 2, MAX_REGRESSORS)
        kind, seasons = "season", np.arange(len(data.values)) % period + 1
    elif kind := {"monthly": "month", "quarterly": "quarter", "daily": "weekday"}.get(frequency, ""):
        seasons = _season_numbers(data.dates, kind)
    else:
        raise InputError(
            f"seasonal=True needs daily, monthly or quarterly dates, and these data are {frequency}; "
            "turn it off, or give the number of seasons, as in seasonal=12"
        )
    every = np.unique(seasons)
    values = (seasons[:, None] == every[:-1]) - 1 / len(every)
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
