"""Finding the table among a file's rows: its date column, its body and its header."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from bootlab.data.dates import DATE_HEADER, date_kind
from bootlab.data.grid import Row
from bootlab.data.numbers import is_missing, is_number
from bootlab.errors import InputError

_TOTAL = re.compile(r"(grand |sub)?(total|sum|summe|mean|average|gesamt)\b", re.I)
_UNIT = re.compile(
    r"[(\[].*[)\]]|%.*|percent.*|pct|index.*|units?|usd|eur|gbp|[$€£].*|[bm]illions?.*|bps?", re.I
)


def cell_at(row: Row, column: int) -> Any:
    return row.cells[column] if column < len(row.cells) else ""


def _quoted(row: Row) -> str:
    text = " ".join(str(cell) for cell in row.cells if cell != "")
    return repr(text if len(text) <= 40 else text[:39] + "…")


@dataclass
class Layout:
    body: list[Row]
    above: list[Row]
    value_columns: list[int]
    date_column: int | None
    numeric_dates: bool


def find_layout(rows: list[Row], notes: list[str]) -> Layout:
    filled = [row for row in rows if row.cells]
    numbered = [row for row in filled[:5000] if any(map(is_number, row.cells))]
    if not numbered:
        raise InputError("no numbers were found; give a table with one column a series, or set the delimiter")
    sample = numbered[:: max(1, len(numbered) // 200)]
    date_column, numeric = _date_column(sample, numbered, filled)
    width = max(len(row.cells) for row in sample)
    values = [
        j for j in range(width) if j != date_column and _mostly_numbers([cell_at(row, j) for row in sample])
    ]
    if not values:
        raise InputError(
            "no column holds numbers; give a table with one column a series, or set the delimiter"
        )

    def kind(row: Row) -> str | None:
        """What sort of data row this is, or None for text."""
        if date_column is not None:
            return date_kind(cell_at(row, date_column), numeric)
        cells = [cell_at(row, j) for j in values]
        if _TOTAL.match(str(row.cells[0])):
            return None
        numbers, blanks = sum(map(is_number, cells)), sum(map(is_missing, cells))
        labelled = row is filled[0] and any(str(cell).lower() == "x" for cell in cells)
        return (
            "data"
            if not labelled and 2 * numbers >= len(cells) - blanks and (numbers or any(cells))
            else None
        )

    body = _body(filled, [kind(row) for row in filled], values, date_column, notes)
    above = [row for row in filled if row.line < body[0].line]
    below = [row for row in filled if row.line > body[-1].line]
    if below:
        notes.append(
            f"Left out {len(below)} lines after the table, from line {below[0].line}: {_quoted(below[0])}."
        )
    if blank := sum(not row.cells and body[0].line < row.line < body[-1].line for row in rows):
        notes.append(f"Skipped {blank} blank lines inside the table.")
    if date_column is None and any(sum(bool(date_kind(cell)) for cell in row.cells) > 2 for row in above):
        raise InputError(
            "the dates run across the columns; transpose the table so that time runs down the rows"
        )
    return Layout(body, above, values, date_column, numeric)


def _mostly_numbers(cells: list[Any]) -> bool:
    present = [cell for cell in cells if not is_missing(cell)]
    return 2 * sum(map(is_number, present)) > len(present)


def _date_column(sample: list[Row], numbered: list[Row], filled: list[Row]) -> tuple[int | None, bool]:
    width = max(len(row.cells) for row in sample)
    for j in range(width):
        if 2 * sum(bool(date_kind(cell_at(row, j))) for row in sample) > len(sample):
            return j, False
    for j in range(min(width, 3)):
        cells = [cell_at(row, j) for row in numbered]
        kinds = Counter(date_kind(cell, True) for cell in cells)
        kind, found = kinds.most_common(1)[0]
        if kind is None or 2 * found <= len(cells) or found < 2:
            continue
        steps = [
            abs(float(b) - float(a)) for a, b in pairwise(c for c in cells if date_kind(c, True) == kind)
        ]
        named = any(
            DATE_HEADER.search(str(cell_at(row, j))) for row in filled[:30] if not is_number(cell_at(row, j))
        )
        usual = {"day": (1, 7, 100, 300), "month": (1, 3), "year": (1,), "serial": ()}[kind]
        if (named and 2 * steps.count(0) < len(steps)) or sum(step in usual for step in steps) > 0.6 * len(
            steps
        ):
            return j, True
    return None, False


def _body(
    rows: list[Row], kinds: list[Any], values: list[int], dated: int | None, notes: list[str]
) -> list[Row]:
    """The longest table. A new header, or dates of another kind after some text, begin another."""

    def has_values(row: Row) -> bool:
        return any(is_number(cell_at(row, j)) for j in values)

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
    if not tables:
        raise InputError("no rows of data were found; give a table with one column a series")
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
            and (inside or re.match(r"\d", label))
            and not _TOTAL.match(label)
        ):
            raise InputError(f"{label[:40]!r} on line {row.line} is not a date like the others; correct it")
        if dated is None and inside and row.cells not in [other.cells for other in rows[: table[0]]]:
            raise InputError(
                f"{_quoted(row)} on line {row.line} is not a row of numbers; correct or remove it"
            )
    if skipped := [rows[i] for i in range(table[0], table[-1]) if i not in members]:
        notes.append(f"Skipped {len(skipped)} lines of text inside the table, first {_quoted(skipped[0])}.")
    return [rows[i] for i in table]


def find_names(layout: Layout, notes: list[str]) -> list[str] | None:
    """A name for every column, from the header row or rows above the body; None if there is none."""
    values, dated = layout.value_columns, layout.date_column
    width = Counter(len(row.cells) for row in layout.body).most_common(1)[0][0]

    def labels(row: Row) -> list[str]:
        cells = [f"{cell:g}" if isinstance(cell, float) else cell for cell in row.cells]
        cells = cells[1:] if cells[0] == "#" and len(cells) > width else [cells[0].lstrip("# "), *cells[1:]]
        # R leaves out the heading of its row names.
        unnamed_first = len(cells) == width - 1 and 0 not in values and not DATE_HEADER.search(cells[0])
        return ["", *cells] if unnamed_first and row is layout.above[-1] else cells

    def fills(cells: list[str]) -> bool:
        return 2 * sum(j < len(cells) and cells[j] != "" for j in values) >= len(values)

    def rank(item: tuple[Row, list[str]]) -> tuple[Any, ...]:
        row, cells = item
        named = [cells[j] for j in values if j < len(cells) and cells[j]]
        return (
            len(set(named)) == len(values),
            dated is not None
            and dated < len(cells)
            and bool(DATE_HEADER.search(cells[dated]))
            and len(cells[dated]) < 20,
            not all(map(is_number, named)),
            not any(_UNIT.fullmatch(name) for name in named),
            len(cells) <= max(len(body.cells) for body in layout.body[:500]),
            sum(cell != "" for j, cell in enumerate(cells) if j != dated),
            cells[0] != "",
            row.line,
        )

    candidates = [(row, cells) for row in layout.above[-60:] if fills(cells := labels(row))]
    if not candidates:
        if layout.above:
            notes.append(
                f"Skipped {len(layout.above)} lines above the table, first {_quoted(layout.above[0])}."
            )
        return None
    row, names = max(candidates, key=rank)
    used = [row]
    if not rank((row, names))[0] and len(candidates) > 1:
        # No one row tells the columns apart, so stacked rows are joined; a merged cell spans to its right.
        used, stacked = zip(*candidates[-2:])  # type: ignore[assignment]
        size = max(map(len, stacked))
        top, bottom = ([*cells, *[""] * size][:size] for cells in stacked)
        for j in values[1:]:
            top[j : j + 1] = [cell or top[j - 1] for cell in top[j : j + 1]]
        names = [f"{first} {second}".strip() for first, second in zip(top, bottom)]
    if others := [other for other in layout.above if other not in used]:
        notes.append(
            f"Took the names from line {used[-1].line} and skipped {len(others)} other lines above the data, "
            f"the last being {_quoted(others[-1])}."
        )
    return names
