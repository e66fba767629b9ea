"""Tables whose dates run across: a row for each series, or a row for each year and a column a month."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from bootlab._checks import counted
from bootlab.data.dates import date_kind, year_of
from bootlab.errors import InputError
from bootlab.files.grid import Columns, Report, Row, cell_at
from bootlab.files.layout import BLOCKS, choose_frequency
from bootlab.files.long_tables import joined_labels, telling_apart
from bootlab.files.numbers import as_text, is_missing, is_number, unflagged
from bootlab.files.parts_of_years import part_of_year

ROWS_OF_TITLES = 60
_YEAR = re.compile(r"(?:[A-Z]{1,2} ?)?((?:1[5-9]|2[01])\d\d)(?: \[YR\d{4}\])?")


def find_crosswise(rows: list[Row], frequency: str | None, report: Report) -> Columns | None:
    """The table in long form, if some row near the top heads its columns with dates or months."""
    filled = [row for row in rows if row.cells]
    for i, header in enumerate(filled[:ROWS_OF_TITLES]):
        if len(header.cells) < 4:
            continue
        parts = _parts(header, filled[i - 1] if i else header)
        blocks = _dates(header) or ({"": _dates_under_years(filled[i - 1], parts)} if i else {})
        if any(blocks.values()) and _heads_figures(max(blocks.values(), key=len), filled[i + 1 :]):
            sizes = {name: len(dates) for name, dates in blocks.items()}
            chosen = choose_frequency(sizes, frequency, report) if len(blocks) > 1 else next(iter(blocks))
            return _series_in_rows(blocks[chosen], header, filled[i + 1 :], report)
        if len(set(parts.values())) == len(parts) >= 4 and (
            found := _years_in_rows(parts, filled, i, report)
        ):
            return found
    return None


def _parts(header: Row, above: Row) -> dict[int, str]:
    """The months or quarters in a row. Foreign month names are slow to load, so most headers are spared."""
    may_be_months = len(header.cells) >= 12 or any(map(_year, above.cells))
    cells = {j: cell for j, cell in enumerate(header.cells) if may_be_months or not _is_word(cell)}
    return {j: part for j, cell in cells.items() if (part := part_of_year(cell))}


def _is_word(cell: Any) -> bool:
    return as_text(cell).rstrip(".").isalpha() and as_text(cell).upper().strip("IV") != ""


def _year(cell: Any) -> str | None:
    return match[1] if (match := _YEAR.fullmatch(as_text(cell))) else None


def _dates(header: Row) -> dict[str, dict[int, str]]:
    """The dates in a row, by frequency and column, if they are most of what follows the first of them."""
    dates = {j: cell for j, cell in enumerate(header.cells) if date_kind(cell)}
    years = {j: year for j, cell in enumerate(header.cells) if (year := _year(cell))}
    steps = {int(later) - int(earlier) for earlier, later in pairwise(years.values())}
    years = years if steps <= {1, 5, 10} or steps <= {-1, -5, -10} else {}
    if len(dates) + len(years) < 3 or 2 * (len(dates) + len(years)) <= len(header.cells) - min(dates | years):
        return {}
    # Yearly or quarterly figures may stand among the months.
    blocks = {name: {j: d for j, d in dates.items() if date_kind(d) == kind} for name, kind in BLOCKS.items()}
    blocks["annual"] = years
    blocks = {name: block for name, block in blocks.items() if len(block) > 1}
    if len(blocks) < 2:
        blocks = {"": max(dates, years, key=len)}
    distinct = all(len(set(block.values())) == len(block) for block in blocks.values())
    return blocks if distinct and max(map(len, blocks.values())) >= 3 else {}


def _dates_under_years(above: Row, parts: dict[int, str]) -> dict[int, str]:
    """Quarters or months under a row of years, where a merged cell spans to its right."""
    dates, year = {}, None
    for j, part in parts.items():
        if year := _year(cell_at(above, j)) or year:
            dates[j] = year + part
    return dates if len(set(dates.values())) == len(parts) >= 3 else {}


def _figures(row: Row, columns: Sequence[int]) -> list[Any] | None:
    """A row's cells in these columns without their flags, if they are figures and not text."""
    cells = [unflagged(cell_at(row, j)) for j in columns]
    present = [cell for cell in cells if not is_missing(cell)]
    return cells if 2 * sum(map(is_number, present)) > len(present) else None


def _heads_figures(dates: dict[int, str], below: list[Row]) -> bool:
    """Not so if the rows below have dates of their own: titles can give the dates at which columns start."""
    body = [row for row in below[:500] if _figures(row, list(dates))]
    dated = sum(bool(year_of(row.cells[0])) for row in body) if min(dates) else 0
    return 2 * dated < len(body)


def _series_in_rows(dates: dict[int, str], header: Row, below: list[Row], report: Report) -> Columns:
    body = [(row, cells) for row in below if (cells := _figures(row, list(dates)))]
    if not body:
        raise InputError(f"no row has figures under the dates on line {header.line}; set another frequency")
    rows, left, right = [row for row, _ in body], range(min(dates)), range(max(dates) + 1, len(header.cells))
    named_on_the_left = any(cell_at(row, j) != "" for row in rows for j in left)
    names = _row_names(rows, left if named_on_the_left else right)
    report.note(f"The dates ran across line {header.line}, so each row became a series.")
    _note_flags(body, list(dates), report)
    return Columns(
        {"value": [cell for _, cells in body for cell in cells]},
        [row.line for row, _ in body for _ in dates],
        [*dates.values()] * len(body),
        numeric_dates=all(date.isdigit() for date in dates.values()),
        labels=[name for name in names for _ in dates],
    )


def _row_names(body: list[Row], beside: range) -> list[str]:
    """From the columns of text beside the figures, as many as it takes to tell the rows apart."""
    columns = {str(j): [cell_at(row, j) for row in body] for j in beside}
    columns = {j: cells for j, cells in columns.items() if not all(map(is_number, cells))} or columns
    for cells in list(columns.values())[:-1]:  # an outer label is written once for its group
        for i in range(1, len(cells)):
            cells[i] = cells[i] or cells[i - 1]
    keys = telling_apart(np.zeros(len(body), dtype=int), columns)[0] or list(columns)[:1]
    names = joined_labels([columns[j] for j in keys]) if keys else ["series"] * len(body)
    return [name if names.count(name) == 1 else f"{name} (line {row.line})" for name, row in zip(names, body)]


def _years_in_rows(parts: dict[int, str], filled: list[Row], at: int, report: Report) -> Columns | None:
    """A calendar, with months or quarters across. Other columns, such as yearly means, are left out."""
    months = {j: part for j, part in parts.items() if part.startswith("m")}
    parts = months if len(months) == 12 else parts
    if sorted(parts.values()) != ["q1", "q2", "q3", "q4"] and len(months) < 12:
        return None
    header, below = filled[at], filled[at + 1 :]
    if len(below) and len(below[0].cells) == len(header.cells) + 1 and 0 in parts:
        parts = {j + 1: part for j, part in parts.items()}  # R prints no heading over the years
    with_years = {j: [row for row in below if _year(cell_at(row, j))] for j in range(min(parts))}
    column = max(with_years, key=lambda j: len(with_years[j]), default=0)
    body = [(row, cells) for row in with_years.get(column, []) if (cells := _figures(row, list(parts)))]
    if not body:
        return None
    years = [str(_year(row.cells[column])) for row, _ in body]
    others = {str(j): [row.cells[j] for row, _ in body] for j in range(min(parts)) if j != column}
    keys, _ = telling_apart(np.array(years, dtype=int), others)
    names = joined_labels([others[j] for j in keys]) if keys else [_series_id(filled[:at])] * len(body)
    report.note("Each row was a year, so its months or quarters were joined into one series.")
    _note_flags(body, list(parts), report)
    found = [
        (cell, row.line, year + part, name)
        for (row, cells), year, name in zip(body, years, names)
        for cell, part in zip(cells, parts.values())
    ]
    known = [i for i, (cell, *_) in enumerate(found) if not is_missing(cell)]
    values, lines, dates, labels = map(list, zip(*found[known[0] : known[-1] + 1]))
    return Columns({"value": values}, lines, dates, labels=labels)


def _series_id(titles: list[Row]) -> str:
    for row in titles:
        if len(row.cells) == 2 and as_text(row.cells[0]).lower().rstrip(":") == "series id":
            return as_text(row.cells[1])
    return "value"


def _note_flags(body: list[tuple[Row, list[Any]]], columns: list[int], report: Report) -> None:
    flagged = [
        cell_at(row, j) for row, cells in body for j, cell in zip(columns, cells) if cell != cell_at(row, j)
    ]
    if flagged:
        report.note(f"Dropped the flags after {counted(len(flagged), 'figure')}, as in {flagged[0]!r}.")
