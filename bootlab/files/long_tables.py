"""Long tables, with a row for each series and date, turned into one column a series."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from bootlab._base import Array, Cell
from bootlab._checks import some_of
from bootlab.errors import InputError
from bootlab.files.date_parts import restates
from bootlab.files.grid import MAX_COLUMNS, Report, check_size
from bootlab.files.numbers import as_text, holds_numbers

if TYPE_CHECKING:
    import pandas as pd

_FIRM = re.compile(r"permno|gvkey", re.I)  # these outlast a change of ticker
_ATTRIBUTE = re.compile(
    r"decimals|fqtr|unit_mult|.*status|.*flags?|.*order|<(time|per)>|column 1|unnamed: 0|rownames", re.I
)
_IDENTIFIER = re.compile(rf"(.*[_ ])?(id|key|no|coordinate|ifs)|.*code|{_FIRM.pattern}", re.I)
Cells = Mapping[str, Sequence[Any]]


def describes_rows(name: str) -> bool:
    """Whether a column's name says that its numbers are identifiers or the like, and no series."""
    return bool(_IDENTIFIER.fullmatch(name) or _ATTRIBUTE.fullmatch(name))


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


def joined_labels(columns: Sequence[Sequence[Cell]]) -> list[str]:
    return [", ".join(filter(None, map(as_text, cells))) or "unnamed" for cells in zip(*columns)]


def take_keys(cells: dict[str, list[Cell]], dates: "pd.Index", report: Report) -> list[str] | None:
    """Each row's series, if the dates repeat because the table is long. `cells` keeps only the values."""
    firms = {name: column for name, column in cells.items() if _FIRM.fullmatch(name) and len(set(column)) > 1}
    repeats = int(dates.duplicated().sum())
    only_a_slip = repeats < 3 and 4 * repeats < len(dates)
    if only_a_slip and not firms:
        return None
    numeric = [name for name, column in cells.items() if holds_numbers(column)]
    candidates = firms | {name: column for name, column in cells.items() if name not in numeric}
    # Numbers can be keys too, if they are called so or are few and whole.
    for name in sorted(numeric, key=lambda name: not _IDENTIFIER.fullmatch(name)):
        distinct = set(cells[name])
        few = 2 * len(distinct) <= len(dates) and all(as_text(cell).isdigit() for cell in distinct)
        if _IDENTIFIER.fullmatch(name) or (few and name != numeric[-1]):
            candidates[name] = cells[name]
    keys, unique = telling_apart(np.asarray(dates.astype("int64")), candidates)
    keys = keys or list(firms)[:1]
    labels = joined_labels([cells[name] for name in keys])
    if not unique or 3 * len(set(labels)) > 2 * len(labels):
        return None
    series = _codes(labels)
    values = [
        name
        for name in numeric
        if not describes_rows(name)
        and _split(series, cells[name]).max() > series.max()
        and not restates(cells[name], dates)
    ]
    if not values:
        return None
    for name in set(cells) - set(values):
        del cells[name]
    report.note(f"The table is long, so each {some_of(keys)} became a series.")
    _note_lookalikes(labels, report)
    return labels


def _note_lookalikes(labels: Sequence[str], report: Report) -> None:
    """A slip in a label splits its series. Tickers can differ as little, so they are not merged."""
    first_spellings: dict[str, str] = {}
    for label in dict.fromkeys(labels):
        plain = unicodedata.normalize("NFKC", label).casefold().rstrip(".")
        if (first := first_spellings.setdefault(plain, label)) != label:
            report.note(f"{first!r} and {label!r} became two series; if they are one, spell them alike.")
            return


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
