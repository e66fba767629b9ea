"""From tables as they were read to a sample that a model can take: joined, trimmed, transformed."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from bootlab import _checks
from bootlab.data.frames import is_frame
from bootlab.data.frequencies import find_gaps, frequency_of, is_dated, label, span, stamps
from bootlab.data.joining import ASK_TO_AGGREGATE, Aggregate, joined, named_apart, own_frequencies
from bootlab.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

TRANSFORMS = ("level", "log", "diff", "logdiff")


def prepare(
    tables: Any,
    *,
    series: Sequence[str] | None = None,
    transforms: Mapping[str, str] | str | None = None,
    start: str | None = None,
    end: str | None = None,
    gaps: str = "refuse",
    aggregate: Aggregate = None,
    incomplete: Sequence[str] = (),
) -> "pd.DataFrame":
    """A complete, evenly spaced sample. What was dropped is listed in `.attrs["notes"]`.

    Missing ends are trimmed. In weekday data, closures of up to four weekdays count as market
    holidays and are dropped before differencing.

    Parameters
    ----------
    tables : one pandas or polars frame, or several to join on their dates
    series : the columns to keep, in order, by name or a unique part of one; default all
    transforms : "level", "log", "diff" or "logdiff", for all series or by name
    start, end : dates such as "1993-06" or "2007Q2", inclusive, applied before differencing
    gaps : {"refuse", "bridge"}
        What to do about any other gap: raise an error that names it, or close it up with a note.
    aggregate : "mean", "last" or "sum", for all series or by name
        Join series of different frequencies at the coarsest, before they are transformed.
    incomplete : further columns to carry along as they are, with any missing values, such as an instrument

    Returns
    -------
    DataFrame
        The transformed series in the order asked for, oldest first.

    Examples
    --------
    >>> import bootlab as bl
    >>> levels = bl.read_table(b"date,price\\n2020-01,100\\n2020-02,102\\n2020-03,101\\n2020-04,105")
    >>> bl.prepare(levels, transforms="diff")["price"].tolist()
    [2.0, -1.0, 4.0]
    """
    import pandas as pd

    _checks.choice(gaps, "gaps", ("refuse", "bridge"))
    tables = [tables] if is_frame(tables) or hasattr(tables, "shape") else list(tables)
    tables = [table.rename(columns=str) for table in named_apart(tables)]
    incomplete = _checks.full_names(incomplete, [name for table in tables for name in table])
    table = _chosen(tables, series, incomplete, aggregate)
    carried, table = table[list(incomplete)], table.drop(columns=list(incomplete))
    notes, frequency = list(table.attrs.get("notes", [])), frequency_of(table.index)
    kinds = dict.fromkeys(own_frequencies(table).values())
    if len(kinds) == 1:
        (frequency,) = kinds
    elif gaps == "refuse":
        raise InputError(f"the series are {' and '.join(kinds)}; {ASK_TO_AGGREGATE}")
    table = _between(table, start, end)
    complete = np.flatnonzero(table.notna().all(axis=1))
    if len(complete) < 3:
        raise InputError(f"{', '.join(map(repr, table))} have under 3 complete rows in this period; widen it")
    if trimmed := len(table) - (complete[-1] + 1 - complete[0]):
        first, last = map(label, table.index[complete[[0, -1]]])
        notes.append(
            f"Trimmed {trimmed:,} rows with missing values from the ends, leaving {first} to {last}."
        )
    table = table.iloc[complete]
    bridged = _check_gaps(table.index, complete, frequency, gaps, notes)
    by_name = (
        dict.fromkeys(table, transforms or "level") if not isinstance(transforms, Mapping) else transforms
    )
    by_name = dict(zip(_checks.full_names(by_name, list(table)), by_name.values()))
    table = pd.DataFrame({name: _transformed(table[name], by_name.get(name, "level")) for name in table})
    table = table.iloc[int(any(str(how).endswith("diff") for how in by_name.values())) :]
    table = table.join(carried) if len(incomplete) else table
    table.attrs = {"notes": notes, "bridged": bridged}
    return table


def _chosen(
    tables: list["pd.DataFrame"],
    series: Sequence[str] | None,
    incomplete: Sequence[str],
    aggregate: Aggregate,
) -> "pd.DataFrame":
    """The series in their order. Only these are joined, so the others may have any frequency."""
    names = [name for table in tables for name in table]
    series = [name for name in names if name not in incomplete] if series is None else series
    wanted = [*_checks.full_names(series, names), *incomplete]
    if (
        len(wanted) == len(incomplete)
        or len(set(wanted)) < len(wanted)
        or any(names.count(name) > 1 for name in wanted)
    ):
        raise InputError("choose at least one series, and each only once")
    parts = [table.loc[:, table.columns.isin(wanted)] for table in tables]
    parts = [part for part in parts if part.shape[1]]
    for part in parts:
        _checks.numbers(part)
    if isinstance(aggregate, Mapping):  # it may also name series that were not chosen
        aggregate = {_checks.full_names(name, names)[0]: how for name, how in aggregate.items()}
    return joined(parts, aggregate)[wanted]


def _between(table: "pd.DataFrame", start: str | None, end: str | None) -> "pd.DataFrame":
    if not (start or end):
        return table
    if not is_dated(table.index):
        raise InputError("these data have no dates; leave out the start and the end")
    dates = stamps(table.index)
    try:
        first, last = span(str(start))[0] if start else dates[0], span(str(end))[1] if end else dates[-1]
    except InputError:
        raise InputError(
            f"cannot read the period {start or ''!r} to {end or ''!r}; write 1993-06 or 2007Q2"
        ) from None
    return table[(dates >= first) & (dates <= last)]


def _check_gaps(index: "pd.Index", rows: Any, frequency: str, gaps: str, notes: list[str]) -> bool:
    """Whether any gaps were bridged."""
    named, holidays = find_gaps(index, frequency, rows)
    if holidays:
        notes.append(f"Dropped weekends and {holidays:,} weekdays without data, taken as market holidays.")
    if frequency == "irregular":
        notes.append("The dates follow no calendar frequency; the rows are treated as evenly spaced.")
    if named and gaps == "refuse":
        raise InputError(f"data are missing {named}; choose a period without gaps, or set gaps to 'bridge'")
    if named:
        notes.append(f"Closed up the gaps {named}.")
    return bool(named)


def _transformed(values: "pd.Series", how: str) -> "pd.Series":
    _checks.choice(how, f"the transformation of {values.name!r}", TRANSFORMS)
    if how.startswith("log"):
        if (values <= 0).any():
            where = (values <= 0).idxmax()
            raise InputError(
                f"{values.name!r} is {values[where]:g} at {label(where)}, so it has no log; use level or diff"
            )
        values = np.log(values)
    return values.diff() if how.endswith("diff") else values
