"""From tables as they were read to a sample that a model can take: joined, trimmed, transformed."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from bootlab import _checks
from bootlab.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

TRANSFORMS = ("level", "log", "diff", "logdiff")
LONGEST_HOLIDAY = 4
# The usual number of days between dates, and pandas' name for the period.
_FREQUENCIES = {
    "daily": (0.9, 4, "D"),
    "weekly": (6, 8, "W"),
    "monthly": (28, 31, "M"),
    "quarterly": (89, 93, "Q"),
    "annual": (365, 366, "Y"),
}


def _frequency(index: "pd.Index") -> str:
    if index.dtype.kind != "M":
        return "undated"
    steps = np.diff(index.to_numpy()) / np.timedelta64(1, "D")
    usual = np.quantile(steps, 0.3, method="lower") if len(steps) else 0
    return next((name for name, (low, high, _) in _FREQUENCIES.items() if low <= usual <= high), "irregular")


def _label(moment: Any) -> str:
    return f"{moment:%Y-%m-%d}" if hasattr(moment, "year") else f"row {moment + 1}"


def join_tables(tables: Sequence["pd.DataFrame"]) -> "pd.DataFrame":
    """Tables side by side on their dates. A month or quarter matches whichever day stands for it."""
    import pandas as pd

    if len(tables) == 1:
        return tables[0]
    kinds = [_frequency(table.index) for table in tables]
    if not kinds or "undated" in kinds:
        raise InputError("files are joined on their dates, and one has none; add dates or merge them first")
    if len(set(kinds)) > 1:
        raise InputError(f"the files are {' and '.join(kinds)}; download them at one frequency")
    aligned, seen = [], set[str]()
    for number, table in enumerate(tables, start=1):
        if kinds[0] in _FREQUENCIES:
            table = table.set_axis(table.index.to_period(_FREQUENCIES[kinds[0]][2]).to_timestamp())
        if table.index.has_duplicates:
            raise InputError(f"file {number} has two rows in one {kinds[0]} period; keep one")
        aligned.append(table.rename(columns={name: f"{name} ({number})" for name in table if name in seen}))
        seen.update(aligned[-1])
    joined = pd.concat(aligned, axis=1, sort=True)
    joined.attrs["notes"] = [note for table in tables for note in table.attrs.get("notes", [])]
    return joined


def prepare(
    tables: "pd.DataFrame | Sequence[pd.DataFrame]",
    *,
    series: Sequence[str] | None = None,
    transforms: Mapping[str, str] | str | None = None,
    start: str | None = None,
    end: str | None = None,
    gaps: str = "refuse",
) -> "pd.DataFrame":
    """A complete, evenly spaced sample. What was dropped is listed in `.attrs["notes"]`.

    Missing ends are trimmed. In weekday data, closures of up to four weekdays count as market
    holidays and are dropped before differencing.

    Parameters
    ----------
    tables : one DataFrame, or several to join on their dates
    series : the columns to keep, in order; default all
    transforms : "level", "log", "diff" or "logdiff", for all series or by name
    start, end : dates such as "1993-06" or "2007Q2", inclusive, applied before differencing
    gaps : {"refuse", "bridge"}
        What to do about any other gap: raise an error that names it, or close it up with a note.
    """
    import pandas as pd

    _checks.choice(gaps, "gaps", ("refuse", "bridge"))
    table = join_tables([tables] if isinstance(tables, pd.DataFrame) else list(tables)).rename(columns=str)
    notes, frequency = list(table.attrs.get("notes", [])), _frequency(table.index)
    if series is not None:
        table = table.iloc[:, _checks.positions(series, list(table))]
    if table.columns.has_duplicates or table.columns.empty:
        raise InputError("choose at least one series, and each only once")
    table = _between(table, start, end)
    complete = np.flatnonzero(table.notna().all(axis=1))
    if len(complete) < 3:
        raise InputError(f"{', '.join(map(repr, table))} have under 3 complete rows in this period; widen it")
    if trimmed := len(table) - (complete[-1] + 1 - complete[0]):
        first, last = map(_label, table.index[complete[[0, -1]]])
        notes.append(
            f"Trimmed {trimmed:,} rows with missing values from the ends, leaving {first} to {last}."
        )
    table = table.iloc[complete]
    _check_gaps(table.index, complete, frequency, gaps, notes)
    by_name = (
        dict.fromkeys(table, transforms or "level") if not isinstance(transforms, Mapping) else transforms
    )
    _checks.positions(list(by_name), list(table))
    table = pd.DataFrame({name: _transformed(table[name], by_name.get(name, "level")) for name in table})
    table = table.iloc[int(any(str(how).endswith("diff") for how in by_name.values())) :]
    table.attrs["notes"] = notes
    return table


def _between(table: "pd.DataFrame", start: str | None, end: str | None) -> "pd.DataFrame":
    import pandas as pd

    if not (start or end):
        return table
    if table.index.dtype.kind != "M":
        raise InputError("these data have no dates; leave out the start and the end")
    try:
        return table.loc[
            pd.Period(start).start_time if start else None : pd.Period(end).end_time if end else None
        ]
    except (ValueError, TypeError, OverflowError):
        raise InputError(
            f"cannot read the period {start or ''!r} to {end or ''!r}; write 1993-06 or 2007Q2"
        ) from None


def _check_gaps(index: "pd.Index", rows: Any, frequency: str, gaps: str, notes: list[str]) -> None:
    trading = frequency == "daily" and (index.day_of_week > 4).mean() < 0.05
    if trading:
        days = index.to_numpy().astype("datetime64[D]")
        absent = np.busday_count(days[:-1] + np.timedelta64(1, "D"), days[1:])
        if holidays := int(absent[absent <= LONGEST_HOLIDAY].sum()):
            notes.append(
                f"Dropped weekends and {holidays:,} weekdays without data, taken as market holidays."
            )
    elif frequency in _FREQUENCIES:
        absent = np.diff(index.to_period(_FREQUENCIES[frequency][2]).asi8) - 1
    else:
        absent = np.diff(rows) - 1
        if frequency == "irregular":
            notes.append("The dates follow no calendar frequency; the rows are treated as evenly spaced.")
    found = np.flatnonzero(absent > LONGEST_HOLIDAY * trading)
    if found.size:
        named = ", ".join(f"between {_label(index[i])} and {_label(index[i + 1])}" for i in found[:3])
        named += f" and in {len(found) - 3} more places" if len(found) > 3 else ""
        if gaps == "refuse":
            raise InputError(
                f"data are missing {named}; choose a period without gaps, or set gaps to 'bridge'"
            )
        notes.append(f"Closed up the gaps {named}.")


def _transformed(values: "pd.Series", how: str) -> "pd.Series":
    _checks.choice(how, f"the transformation of {values.name!r}", TRANSFORMS)
    if how.startswith("log"):
        if (values <= 0).any():
            where = (values <= 0).idxmax()
            raise InputError(
                f"{values.name!r} is {values[where]:g} at {_label(where)}, so it has no log; use "
                "level or diff"
            )
        values = np.log(values)
    return values.diff() if how.endswith("diff") else values
