"""Finding the table among a file's rows: its date column and its body."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from bootlab._base import Cell
from bootlab._checks import counted, some_of
from bootlab.data.dates import DATE_HEADER, SURE_DATE_HEADER, date_kind, not_a_date
from bootlab.data.decimal_years import decimal_dates
from bootlab.errors import InputError
from bootlab.files.grid import Report, Row, cell_at
from bootlab.files.numbers import holds_numbers, is_missing, is_number

BLOCKS = {"monthly": "month", "quarterly": "quarter", "annual": "year"}
TOTAL = re.compile(r"(grand |sub)?(total|sum|summe|mean|average|gesamt)\b", re.I)
_RANGE_OF_YEARS = re.compile(r"\d{4} ?(?:[-–]|to) ?(\d{4}|1[3-9]|[2-9]\d)")


def quoted(row: Row) -> str:
    text = " ".join(str(cell) for cell in row.cells if cell != "")
    return repr(text if len(text) <= 40 else text[:39] + "…")


@dataclass
class Layout:
    body: list[Row]
    above: list[Row]
    value_columns: list[int]
    date_column: int | None
    numeric_dates: bool


def find_layout(rows: list[Row], frequency: str | None, report: Report) -> Layout:
    filled = _without_filler([row for row in rows if row.cells], report)
    numbered = [row for row in filled[:5000] if any(map(is_number, row.cells))]
    if not numbered:
        raise InputError("no numbers were found; give a table with one column a series, or set the delimiter")
    sample = numbered[:: max(1, len(numbered) // 200)]
    date_column, numeric = _date_column(sample, numbered, filled)
    width = max(len(row.cells) for row in sample)
    values = [
        j for j in range(width) if j != date_column and holds_numbers([cell_at(row, j) for row in sample])
    ]
    if not values:
        raise InputError(
            "no column holds numbers; give a table with one column a series, or set the delimiter"
        )

    def kind(row: Row) -> str | None:
        """What sort of data row this is, or None for text."""
        if date_column is not None:
            found = date_kind(cell_at(row, date_column), numeric)
            return "year" if found == "decimal" else found
        cells = [cell_at(row, j) for j in values]
        if TOTAL.match(str(row.cells[0])):
            return None
        numbers, blanks = sum(map(is_number, cells)), sum(map(is_missing, cells))
        labelled = row is filled[0] and any(str(cell).lower() == "x" for cell in cells)
        return (
            "data"
            if not labelled and 2 * numbers >= len(cells) - blanks and (numbers or any(cells))
            else None
        )

    kinds = [kind(row) for row in filled]
    if date_column is not None:
        filled, kinds, numeric = _one_frequency(filled, kinds, date_column, numeric, frequency, report)
    body = _body(filled, kinds, values, date_column, report.notes)
    above = [row for row in filled if row.line < body[0].line]
    below = [row for row in filled if row.line > body[-1].line]
    if len(body) < 10 and 10 * len(body) < len(filled):
        raise InputError(
            f"only {len(body)} of {len(filled):,} lines read as a table, from line {body[0].line}, "
            "so that cannot be the data; set the delimiter, or save just the table as .csv"
        )
    if below:
        report.note(
            f"Left out {counted(len(below), 'line')} after the table, "
            f"from line {below[0].line}: {quoted(below[0])}."
        )
    if blank := sum(not row.cells and body[0].line < row.line < body[-1].line for row in rows):
        report.note(f"Skipped {counted(blank, 'blank line')} inside the table.")
    if date_column is None and any(sum(bool(date_kind(cell)) for cell in row.cells) > 2 for row in above):
        raise InputError("the dates run across the columns but repeat; keep one column a date, or transpose")
    return Layout(body, above, values, date_column, numeric)


def _without_filler(rows: list[Row], report: Report) -> list[Row]:
    """A sheet that was filled down too far ends in rows that are all alike, where the dated ones stop."""
    last = next((i for i in reversed(range(len(rows))) if rows[i].cells != rows[-1].cells), len(rows))
    filler = rows[last + 1 :]
    if len(filler) < 3 or not any(date_kind(cell) for cell in rows[last].cells[:3]):
        return rows
    report.note(f"Left out {len(filler):,} lines at the end that all read {quoted(filler[0])}.")
    return rows[: last + 1]


def _date_column(sample: list[Row], numbered: list[Row], filled: list[Row]) -> tuple[int | None, bool]:
    """The column of dates, and whether they are written as plain numbers."""
    columns = [[cell_at(row, j) for row in sample] for j in range(max(len(row.cells) for row in sample))]
    written = [j for j, cells in enumerate(columns) if _mostly_dates(cells)]
    # An agency's file may also give the day of the download, which is the same in every row.
    changing = [j for j in written if len({cell for cell in columns[j] if date_kind(cell)}) > 1]
    if changing:
        return changing[0], False
    titles = [[str(cell_at(row, j)) for row in filled[:30]] for j in range(len(columns))]
    for j, column in enumerate(titles):
        sure = any(map(SURE_DATE_HEADER.fullmatch, column))
        named = any(DATE_HEADER.search(title) for title in column if not is_number(title))
        if j < 3 or sure:
            cells = [cell_at(row, j) for row in numbered]
            if _are_numeric_dates(cells, named or sure, may_repeat=sure):
                return j, True
    return (written[0] if written else None), False


def _mostly_dates(cells: list[Cell]) -> bool:
    """Years count, if other dates stand among them."""
    dates = sum(bool(date_kind(cell)) for cell in cells)
    averages = sum(bool(date_kind(cell) and _RANGE_OF_YEARS.fullmatch(str(cell))) for cell in cells)
    years = sum(date_kind(cell, True) == "year" for cell in cells) if dates - averages > 1 else 0
    return 2 * (dates + years) > len(cells)


def _are_numeric_dates(cells: list[Cell], named: bool, may_repeat: bool) -> bool:
    """Numbers are dates if they step like dates, or if they look like them under such a heading."""
    kinds = [date_kind(cell, True) for cell in cells]
    if "decimal" in kinds:
        years = [cell for cell, kind in zip(cells, kinds) if kind in ("year", "decimal")]
        if 2 * len(years) <= len(cells) or len(years) < 3:
            return False
        return may_repeat or decimal_dates(years) is not None
    kind, found = Counter(kinds).most_common(1)[0]
    if kind is None or 2 * found <= len(cells) or found < 2:
        return False
    numbers = [float(re.sub(r"^'|\D0+$", "", str(cell))) for cell, its in zip(cells, kinds) if its == kind]
    steps = [abs(b - a) for a, b in pairwise(numbers)]
    usual = {"day": (1, 7, 100, 300), "month": (1, 3), "year": (1,), "serial": ()}[kind]
    if may_repeat or (named and 2 * steps.count(0) < len(steps)):
        return True
    return sum(step in usual for step in steps) > 0.6 * len(steps)


def _one_frequency(
    rows: list[Row], kinds: list[str | None], column: int, numeric: bool, wanted: str | None, report: Report
) -> tuple[list[Row], list[Any], bool]:
    """Where a file has figures by month, quarter and year, the rows without the unwanted ones."""
    cells = [cell_at(row, column) for row in rows]
    found = [kind or date_kind(cell, True) for kind, cell in zip(kinds, cells)]
    if len(set(found) & set(BLOCKS.values())) < 2:
        return rows, kinds, numeric
    sizes = Counter(kind for kind, row in zip(found, rows) if _has_figures(row))
    offered = [name for name, kind in BLOCKS.items() if sizes[kind] > 1]
    if len(offered) < 2:
        return rows, kinds, numeric
    chosen = choose_frequency({name: sizes[BLOCKS[name]] for name in offered}, wanted, report)
    others = [name for name in offered if name != chosen]
    kept = [i for i, kind in enumerate(found) if kind not in [BLOCKS[name] for name in others]]
    kinds = [found[i] if found[i] == BLOCKS[chosen] else None for i in kept]
    return [rows[i] for i in kept], kinds, numeric or chosen == "annual"


def choose_frequency(sizes: dict[str, int], wanted: str | None, report: Report) -> str:
    """Of a file's frequencies, given finest first with their sizes: the finest that is no mere scrap."""
    if wanted is not None and wanted not in sizes:
        raise InputError(f"the file has no {wanted} figures; set frequency to one of {some_of(list(sizes))}")
    chosen = wanted or next(name for name, size in sizes.items() if 10 * size >= max(sizes.values()))
    report.choices["frequency"] = list(sizes)
    if wanted is None:
        others = " or ".join(repr(name) for name in sizes if name != chosen)
        report.note(f"Read the {chosen} figures; set frequency to {others} for the rest.")
    return chosen


def _has_figures(row: Row) -> bool:
    return any(map(is_number, row.cells[1:]))


def _tables(rows: list[Row], kinds: list[str | None], values: list[int]) -> list[list[int]]:
    """Each table's rows. A new header, or dates of another kind after some text, begin another."""

    def is_header(row: Row) -> bool:
        return not str(row.cells[0]).startswith("#") and not any(
            is_missing(cell_at(row, j)) or is_number(cell_at(row, j)) for j in values
        )

    tables: list[list[int]] = []
    for i, kind in enumerate(kinds):
        if kind is None:
            continue
        if tables and i > tables[-1][-1] + 1:
            between, before = rows[tables[-1][-1] + 1 : i], [row.cells for row in rows[: tables[-1][0]]]
            # With one undated column, a stray word cannot be told from a header: it must be an error.
            new_header = any(is_header(row) and row.cells not in before for row in between)
            if kind != kinds[tables[-1][-1]] or (
                new_header and (len(between[-1].cells) > 1 or len(tables[-1]) < 2)
            ):
                tables.append([])
        tables = tables or [[]]
        tables[-1].append(i)
    return tables


def _body(
    rows: list[Row], kinds: list[str | None], values: list[int], dated: int | None, notes: list[str]
) -> list[Row]:
    """The longest table. A row in it or beside it that looks like a spoilt row of data is refused."""

    def has_values(row: Row) -> bool:
        return any(is_number(cell_at(row, j)) for j in values)

    tables = _tables(rows, kinds, values)
    if not tables:
        raise InputError("no rows of data were found; give a table with one column a series")
    table = tables[0]
    if len(tables) > 1:
        table = max(tables, key=lambda found: sum(has_values(rows[i]) for i in found))
    members = set(table)
    for i in range(max(table[0] - 1, 0), min(table[-1] + 2, len(rows))):
        row, inside = rows[i], table[0] < i < table[-1]
        if i in members or str(row.cells[0]).startswith("#"):
            continue
        label = str(cell_at(row, dated or 0))
        if (
            dated is not None
            and has_values(row)
            and (inside or (re.match(r"\d", label) and not _RANGE_OF_YEARS.fullmatch(label)))
            and not TOTAL.match(label)
        ):
            raise not_a_date(label[:40], row.line)
        if dated is None and inside and row.cells not in [other.cells for other in rows[: table[0]]]:
            raise InputError(
                f"{quoted(row)} on line {row.line} is not a row of numbers; correct or remove it"
            )
    if skipped := [rows[i] for i in range(table[0], table[-1]) if i not in members]:
        notes.append(
            f"Skipped {counted(len(skipped), 'line')} of text inside the table, first {quoted(skipped[0])}."
        )
    return [rows[i] for i in table]
