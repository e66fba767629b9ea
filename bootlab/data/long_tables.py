"""Long tables, with a row for each series and date, turned into one column a series."""

import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from bootlab._base import Array
from bootlab._checks import some_of
from bootlab.data.grid import MAX_COLUMNS, Report, check_size
from bootlab.data.numbers import as_text, holds_numbers
from bootlab.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_VALUE = re.compile(r"(obs(ervation)?[_ ]?)?values?|wert|valeur|valor", re.I)
_IDENTIFIER = re.compile(r"(.*[_ ])?(id|code|key|no|permno|gvkey|coordinate|ifs)|.*code", re.I)
Cells = Mapping[str, Sequence[Any]]


def _codes(values: Sequence[Any]) -> Array:
    """Equal values get equal numbers, counted in order of appearance."""
    seen: dict[Any, int] = {}
    return np.array([seen.setdefault(value, len(seen)) for value in values])


def _split(groups: Array, values: Sequence[Any]) -> Array:
    return np.unique(groups * len(groups) + _codes(values), return_inverse=True)[1]


def telling_apart(groups: Array, candidates: Cells) -> tuple[list[str], bool]:
    """The columns, from the left, that tell apart the rows of each group; and whether they do so fully."""
    keys, groups = [], np.unique(groups, return_inverse=True)[1]
    for name, cells in candidates.items():
        if groups.max() + 1 == len(groups):
            break
        if (finer := _split(groups, cells)).max() > groups.max():
            keys.append(name)
            groups = finer
    return keys, bool(groups.max() + 1 == len(groups))


def joined_labels(columns: Sequence[Sequence[Any]]) -> list[str]:
    return [", ".join(filter(None, map(as_text, cells))) or "unnamed" for cells in zip(*columns)]


def take_keys(cells: dict[str, list[Any]], dates: "pd.Index", report: Report) -> list[str] | None:
    """Each row's series, if the dates repeat because the table is long. `cells` keeps only the values."""
    repeats = int(dates.duplicated().sum())
    if not repeats or (repeats < 3 and 4 * repeats < len(dates)):  # a slip, not a second series
        return None
    numeric = [name for name, column in cells.items() if holds_numbers(column)]
    named_values = [name for name in numeric if _VALUE.fullmatch(name)]
    candidates = {name: column for name, column in cells.items() if name not in numeric}
    # Numbers can be keys too, if they are called so or are few and whole.
    for name in sorted(numeric, key=lambda name: not _IDENTIFIER.fullmatch(name)):
        distinct = set(cells[name])
        few = 2 * len(distinct) <= len(dates) and all(as_text(cell).isdigit() for cell in distinct)
        if name not in named_values and (_IDENTIFIER.fullmatch(name) or (few and name != numeric[-1])):
            candidates[name] = cells[name]
    keys, unique = telling_apart(dates.asi8, candidates)
    labels = joined_labels([cells[name] for name in keys])
    if not unique or 3 * len(set(labels)) > 2 * len(labels):
        return None
    series = _codes(labels)
    values = named_values or [
        name
        for name in numeric
        if not _IDENTIFIER.fullmatch(name) and _split(series, cells[name]).max() > series.max()
    ]
    if not values:
        return None
    for name in set(cells) - set(values):
        del cells[name]
    report.note(f"The table is long, so each {some_of(keys)} became a series.")
    return labels


def widened(table: "pd.DataFrame", labels: Sequence[str]) -> "pd.DataFrame":
    """One column for each label and each column of values, in the file's order."""
    import pandas as pd

    names, series = list(dict.fromkeys(labels)), _codes(labels)
    rows, dates = pd.factorize(table.index)
    if (width := len(names) * table.shape[1]) > MAX_COLUMNS:
        raise InputError(f"the table has {width:,} series, over the limit of {MAX_COLUMNS:,}; keep fewer")
    check_size(len(dates), len(dates) * width, slack=0)
    values = np.full((len(dates), table.shape[1], len(names)), np.nan)
    values[rows, :, series] = table.to_numpy()
    if table.shape[1] > 1:
        names = [f"{column} {name}" for column in table for name in names]
    return pd.DataFrame(values.reshape(len(dates), -1), index=dates.rename("date"), columns=names)
