"""What a column of dates implies: its frequency, its gaps, and the rows that a date stands for."""

import re
from collections.abc import Sequence
from datetime import datetime
from numbers import Integral
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from bootlab._base import Array
from bootlab.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

LONGEST_HOLIDAY = 4
When: TypeAlias = "str | int | datetime | np.datetime64 | pd.Period"  # a date, a period or a row's number


class Frequency(NamedTuple):
    fewest_days: float
    most_days: float
    period: str  # pandas' name


# From the finest to the coarsest.
FREQUENCIES = {
    "daily": Frequency(0.9, 4, "D"),
    "weekly": Frequency(6, 8, "W"),
    "monthly": Frequency(28, 31.1, "M"),
    "quarterly": Frequency(89, 93, "Q"),
    "annual": Frequency(365, 366, "Y"),
}


def is_dated(index: "pd.Index") -> bool:
    return index.dtype.kind == "M" or hasattr(index, "to_timestamp")


def stamps(index: "pd.Index") -> "pd.DatetimeIndex":
    """Dates or periods as plain timestamps, in local time."""
    return index.to_timestamp() if hasattr(index, "to_timestamp") else index.tz_localize(None)


def frequency_of(index: "pd.Index") -> str:
    """One of `FREQUENCIES`, "irregular" or "undated", for an index that is in order."""
    if not is_dated(index):
        return "undated"
    steps = np.diff(stamps(index).to_numpy()) / np.timedelta64(1, "D")
    usual = np.quantile(steps, 0.3, method="lower") if len(steps) else 0
    return next((name for name, (low, high, _) in FREQUENCIES.items() if low <= usual <= high), "irregular")


def periods(index: "pd.Index", frequency: str) -> "pd.PeriodIndex":
    """The month, quarter or other period of each date, whichever day stands for it."""
    return stamps(index).to_period(FREQUENCIES[frequency].period)


def label(moment: Any) -> str:
    if isinstance(moment, Integral):
        return f"row {int(moment) + 1}"
    return f"{moment:%Y-%m-%d}" if isinstance(moment, datetime) else str(moment)


class Gaps(NamedTuple):
    """Where data are missing, in words or "", and how many weekdays were taken as market holidays."""

    named: str
    holidays: int


def find_gaps(index: "pd.Index", frequency: str, rows: Array | None = None) -> Gaps:
    """Without a calendar frequency, the gaps are those in the `rows` that the dates came from."""
    allowed = 0
    if frequency == "daily":
        open_on, dates = _open_days(index), stamps(index).to_numpy().astype("datetime64[D]")
        absent = np.busday_count(dates[:-1] + np.timedelta64(1, "D"), dates[1:], weekmask=open_on)
        allowed = 0 if open_on.all() else LONGEST_HOLIDAY
    elif frequency in FREQUENCIES:
        absent = np.diff(periods(index, frequency).astype("int64")) - 1
    else:
        absent = np.zeros(0) if rows is None else np.diff(rows) - 1
    found = np.flatnonzero(absent > allowed)
    named = ", ".join(f"between {label(index[i])} and {label(index[i + 1])}" for i in found[:3])
    named += f" and in {len(found) - 3} more places" if len(found) > 3 else ""
    return Gaps(named, int(absent[(absent > 0) & (absent <= allowed)].sum()))


def _open_days(index: "pd.Index") -> Array:
    """A market is open on some days of the week only, and these differ between countries."""
    return np.bincount(stamps(index).day_of_week, minlength=7) >= 0.025 * len(index)


def following(index: "pd.Index | None", n: int) -> "pd.Index | None":
    """The next n dates, written as the index writes its own; None if it follows no calendar."""
    import pandas as pd

    if index is None or (frequency := frequency_of(index)) not in FREQUENCIES:
        return None
    last, steps = index[-1], range(1, n + 1)
    if frequency == "daily":
        today = stamps(index)[-1].to_datetime64().astype("datetime64[D]")
        days = (np.busday_offset(today, steps, "backward", _open_days(index)) - today).astype(int)
        return pd.Index(
            [
                last + (int(day) if isinstance(last, pd.Period) else pd.DateOffset(days=int(day)))
                for day in days
            ]
        )
    if isinstance(last, pd.Period):
        return pd.Index([last + step for step in steps])
    if frequency == "weekly":
        return pd.Index([last + pd.DateOffset(weeks=step) for step in steps])
    months, to_its_end = (
        {"monthly": 1, "quarterly": 3, "annual": 12}[frequency],
        {"day": 31} if last.is_month_end else {},
    )
    return pd.Index([last + pd.DateOffset(months=months * step, **to_its_end) for step in steps])


def span(date: Any) -> tuple["pd.Timestamp", "pd.Timestamp"]:
    """The first and last moment of a date such as "2020-04" or "1979Q3"."""
    import pandas as pd

    try:
        if isinstance(date, str):
            date = pd.Period(re.sub(r"^(\d{4})[mM](?=\d)", r"\1-", date.strip()))
        if isinstance(date, pd.Period):
            return date.start_time, date.end_time
        if not pd.isna(moment := pd.Timestamp(date)):
            return moment.tz_localize(None), moment.tz_localize(None)
    except (ValueError, TypeError, OverflowError):
        pass
    raise InputError(f"cannot read the date {str(date)[:40]!r}; write 2020-04-15, 2020-04 or 2020Q2")


def rows_at(dates: "pd.Index | None", n: int, date: Any) -> list[int]:
    """The rows of a date, of a range such as "2020-03..2020-08", or of a row number counted from 0."""
    if isinstance(date, Integral) and not isinstance(date, bool):
        if not 0 <= int(date) < n:
            raise InputError(f"there is no row {date}; count from 0 to {n - 1}, or write a date in quotes")
        return [int(date)]
    if dates is None:
        raise InputError(
            f"these data have no dates, so {str(date)[:40]!r} cannot be found; give a row number"
        )
    if not hasattr(dates, "tz") and isinstance(date, str) and date in (own_labels := dates.astype(str)):
        return [own_labels.get_loc(date)]  # periods may be fiscal, so their own labels come first
    ends = date.split("..", 1) if isinstance(date, str) else [date]
    (start, _), (_, end), frequency = span(ends[0]), span(ends[-1]), frequency_of(dates)
    inside = (stamps(dates) >= start) & (stamps(dates) <= end)
    # A week belongs to the month of its own date; any other period, to whatever it overlaps.
    if frequency in FREQUENCIES and not (frequency == "weekly" and inside.any()):
        own = periods(dates, frequency)
        inside = (own.end_time >= start) & (own.start_time <= end)
    if not inside.any():
        raise InputError(
            f"the data have no row at {str(date)[:40]!r}; choose a date of theirs, "
            f"from {label(dates[0])} to {label(dates[-1])}"
        )
    return np.flatnonzero(inside).tolist()


def short_labels(dates: "pd.Index", rows: Sequence[int]) -> list[str]:
    """Some rows' dates as their frequency writes them, such as 2020-04 or 2020Q2."""
    frequency, dates = frequency_of(dates), dates[list(rows)]
    if not hasattr(dates, "tz"):
        return list(map(str, dates))
    plain = frequency in ("daily", "monthly", "quarterly", "annual")
    return list(map(str, periods(dates, frequency) if plain else stamps(dates).astype(str)))
