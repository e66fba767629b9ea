"""The names of a table's columns, from the rows above its body."""

import re
from collections import Counter
from typing import NamedTuple

from bootlab._checks import counted, some_of
from bootlab.data.dates import DATE_HEADER, date_kind
from bootlab.errors import InputError
from bootlab.files.grid import WHITESPACE, Row
from bootlab.files.layout import Layout, quoted
from bootlab.files.numbers import is_number

_UNIT = re.compile(
    r"[(\[].*[)\]]|%.*|percent.*|pct|index.*|units?|usd|eur|gbp|[$€£].*|[bm]illions?.*|bps?", re.I
)
# First cells of rows that describe the series without naming them.
_ABOUT = re.compile(
    r"source|units?\b|release|notes?\b|frequency|updated?\b|dataset|adjust|scale|comment", re.I
)


class _Merits(NamedTuple):
    """What speaks for a row as the header, weightiest first. Of equals, the lowest row wins."""

    tells_apart: bool
    no_release_dates: bool
    names_the_dates: bool
    has_words: bool
    no_description: bool
    no_units: bool
    fits_the_body: bool
    n_filled: int
    has_first_cell: bool
    line: int


def column_names(layout: Layout, delimiter: str, notes: list[str]) -> list[str]:
    """Unique names, once every row is known to line up with them."""
    header, first = _header(layout, delimiter == WHITESPACE, notes), layout.body[0].cells
    positions = [str(j) for j in range(len(first) - (first[0] == ""))]
    if header is None and len(first) > 1 and [cell for cell in first if cell != ""] == positions:
        header = layout.body.pop(0).cells  # the numbered header that pandas writes
    widths = Counter(len(row.cells) for row in layout.body)
    usual = widths.most_common(1)[0][0]
    width = len(header or ()) or (usual if delimiter in (",", WHITESPACE) else max(widths))
    for row in layout.body:
        spills = delimiter == "," or any(map(is_number, row.cells[width:]))
        if (len(row.cells) > width and spills) or (delimiter == WHITESPACE and len(row.cells) != width):
            raise InputError(
                f"line {row.line} has {len(row.cells)} cells where the table has {width} columns; "
                "name every column, mark missing values as NA, and quote cells that contain the delimiter"
            )
    names, repeated = dict[str, None](), []
    for j, name in enumerate(header or [""] * width):
        name = name or (f"column {j + 1}" if j != layout.date_column else "date")
        if name in names:
            name = f"{name} ({j + 1})"
            repeated.append(name)
        names[name] = None
    if repeated:
        notes.append(f"Names that repeat got their column's number: {some_of(repeated, most=3)}.")
    if header is None:
        notes.append("There is no header, so the columns are numbered.")
    return list(names)


def _header(layout: Layout, spaced: bool, notes: list[str]) -> list[str] | None:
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

    widest = max(len(body.cells) for body in layout.body[:500])

    def merits(item: tuple[Row, list[str]]) -> _Merits:
        row, cells = item
        named = [cells[j] for j in values if j < len(cells) and cells[j]]
        is_about = bool(_ABOUT.search(cells[0]))
        over_dates = cells[dated] if dated is not None and dated < len(cells) else ""
        return _Merits(
            tells_apart=len(set(named)) == len(values),
            no_release_dates=not (named and all(map(date_kind, named)) and is_about),
            names_the_dates=bool(DATE_HEADER.search(over_dates)) and len(over_dates) < 20,
            has_words=not all(map(is_number, named)),
            no_description=dated is None or not is_about,
            no_units=not any(_UNIT.fullmatch(name) for name in named),
            fits_the_body=len(cells) <= widest,
            n_filled=sum(cell != "" for j, cell in enumerate(cells) if j != dated),
            has_first_cell=cells[0] != "",
            line=row.line,
        )

    def is_prose(row: Row) -> bool:
        """Between spaces, a comment's words are names only if there is one for each column."""
        return spaced and row.cells[0].startswith("#") and len(row.cells) - (row.cells[0] == "#") != width

    rows = [row for row in layout.above[-60:] if not is_prose(row)]
    candidates = [(row, cells) for row in rows if fills(cells := labels(row))]
    if not candidates:
        if layout.above:
            notes.append(
                f"Skipped {counted(len(layout.above), 'line')} above the table: {quoted(layout.above[0])}."
            )
        return None
    row, names = max(candidates, key=merits)
    used = [row]
    if not merits((row, names)).tells_apart and len(candidates) > 1:
        # No one row tells the columns apart, so stacked rows are joined; a merged cell spans to its right.
        used, stacked = zip(*candidates[-2:])  # type: ignore[assignment]
        size = max(map(len, stacked))
        top, bottom = ([*cells, *[""] * size][:size] for cells in stacked)
        for j in values[1:]:
            top[j : j + 1] = [cell or top[j - 1] for cell in top[j : j + 1]]
        names = [f"{first} {second}".strip() for first, second in zip(top, bottom)]
    if others := [other for other in layout.above if other not in used]:
        notes.append(
            f"Took the names from line {used[-1].line} and skipped {len(others)} more above the data, "
            f"ending with {quoted(others[-1])}."
        )
    return names
