"""Tables side by side on their dates, brought to one frequency if asked."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from bootlab import _checks
from bootlab.data.frames import as_frame, in_order
from bootlab.data.frequencies import FREQUENCIES, LONGEST_HOLIDAY, frequency_of, periods, stamps
from bootlab.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

Aggregate: TypeAlias = Mapping[str, str] | str | None

AGGREGATES = {"mean": "mean", "last": "last value", "sum": "sum"}
_COARSENESS = ["irregular", *FREQUENCIES]
ASK_TO_AGGREGATE = "set aggregate to 'mean', 'last' or 'sum' to join them at the coarser frequency"


def join_tables(tables: Sequence[Any], *, aggregate: Aggregate = None) -> "pd.DataFrame":
    """Tables side by side on their dates. A month or quarter matches whichever day stands for it.

    Parameters
    ----------
    aggregate : "mean", "last" or "sum", for all series or by name
        Bring finer series to the coarsest one's frequency. A period that a series covers only in part
        becomes missing. Without it, tables of different frequencies are refused.

    Returns
    -------
    DataFrame
        Every series, by date. What was done is listed in `.attrs["notes"]`.
    """
    return joined(named_apart(tables), aggregate)


def named_apart(tables: Sequence[Any]) -> list["pd.DataFrame"]:
    """The tables in date order. A name that an earlier table has gets its own table's number."""
    found, seen = [], set[str]()
    for number, table in enumerate(tables, start=1):
        table = in_order(as_frame(table))[0]
        repeats = {name: f"{name} ({number})" for name in table if name in seen}
        found.append(table.rename(columns=repeats) if repeats else table)
        seen.update(found[-1])
    return found


def joined(tables: Sequence["pd.DataFrame"], aggregate: Aggregate) -> "pd.DataFrame":
    import pandas as pd

    if len(tables) == 1 and aggregate is None:
        return tables[0]
    kinds = [frequency_of(table.index) for table in tables]
    if kinds == ["undated"]:
        raise InputError("these data have no dates; leave out aggregate")
    if not kinds or "undated" in kinds:
        raise InputError("files are joined on their dates, and one has none; add dates or merge them first")
    notes = [note for table in tables for note in table.attrs.get("notes", [])]
    if aggregate is not None:
        parts = _at_coarsest(tables, aggregate, notes)
    elif len(set(kinds)) > 1:
        raise InputError(f"the files are {' and '.join(dict.fromkeys(kinds))}; {ASK_TO_AGGREGATE}")
    else:
        parts = [_on_first_days(table, kinds[0], f"file {i + 1}") for i, table in enumerate(tables)]
    table = pd.concat(parts, axis=1, sort=True)
    table.attrs = {"notes": list(dict.fromkeys(notes))}
    return table


def own_frequencies(table: "pd.DataFrame") -> dict[str, str]:
    """Each series' frequency: the table's, unless it has values only once a quarter, say."""
    shared = frequency_of(table.index)
    found = dict.fromkeys(table, shared)
    for name in table.columns[table.isna().any()] if shared in FREQUENCIES else []:
        found[name] = max(shared, frequency_of(table[name].dropna().index), key=_COARSENESS.index)
    return found


def _on_first_days(table: Any, frequency: str, what: str) -> Any:
    index = (
        periods(table.index, frequency).to_timestamp() if frequency in FREQUENCIES else stamps(table.index)
    )
    if index.has_duplicates:
        raise InputError(f"{what} has two rows in one {frequency} period; keep one")
    return table.set_axis(index)


def _at_coarsest(
    tables: Sequence["pd.DataFrame"], aggregate: Aggregate, notes: list[str]
) -> list["pd.Series"]:
    series = {name: (table[name], own) for table in tables for name, own in own_frequencies(table).items()}
    target = max((own for _, own in series.values()), key=_COARSENESS.index)
    hows = aggregate if isinstance(aggregate, Mapping) else dict.fromkeys(series, aggregate)
    parts, coarsened = [], dict[str, list[str]]()
    for name, (values, own) in series.items():
        if own == target:
            parts.append(_on_first_days(values.dropna(), target, repr(name)))
            continue
        _checks.choice(how := hows.get(name), f"aggregate for {name!r}", AGGREGATES)
        parts.append(_coarsened(values.dropna(), own, target, str(how)))
        coarsened.setdefault(str(how), []).append(name)
    for how, names in coarsened.items():
        notes.append(f"Made {_checks.some_of(names)} {target} by the {AGGREGATES[how]} of each whole period.")
    return parts


def _coarsened(values: "pd.Series", own: str, target: str, how: str) -> "pd.Series":
    import pandas as pd

    within = periods(values.index, target)
    result = values.groupby(within).agg(how)
    starts, ends = result.index.start_time, result.index.end_time.normalize()
    if own in ("monthly", "quarterly"):
        unit = FREQUENCIES[own].period
        first, last = (np.asarray(dates.to_period(unit).astype("int64")) for dates in (starts, ends))
        whole = values.groupby(within).size() == last - first + 1
    else:  # a weekend and holidays, or the rest of a week, may lie between a period's edge and its figures
        days = pd.Series(stamps(values.index).normalize()).groupby(within)
        without_trading = 2 if target == "weekly" else LONGEST_HOLIDAY
        slack = np.timedelta64(6 if own == "weekly" else without_trading, "D")
        whole = (days.min() - starts <= slack) & (ends - days.max() <= slack)
        whole.iloc[1:-1] = True
    return result.where(whole).set_axis(starts)
