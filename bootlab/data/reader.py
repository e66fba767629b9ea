"""`read_table`: a downloaded file, as it is, to a table of numbers."""

import os
import re
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from bootlab import _checks
from bootlab.data import grid
from bootlab.data.dates import DATE_HEADER, MONTHS, parse_dates
from bootlab.data.layout import Layout, cell_at, find_layout, find_names
from bootlab.data.numbers import is_missing, is_number, parse_columns
from bootlab.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

MAX_BYTES = 50 * 2**20
_COUNTER = re.compile(r"|obs|index|id|no\.?|nr\.?|t|n|#|row|time|unnamed: 0|column 1", re.I)
_START_TAG = re.compile(r"<(\d{4}) ?([QM])(\d\d?)>")


def read_table(
    source: Any,
    *,
    dayfirst: bool | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> "pd.DataFrame":
    """Read CSV, TSV, whitespace-separated text or xlsx into a DataFrame of floats, oldest row first.

    It is indexed by date where the file has dates. Whatever was skipped or assumed is listed in
    `.attrs["notes"]`. An ambiguous file raises `InputError`, naming the option that settles it.

    Parameters
    ----------
    source : a path, an open file, bytes, or pasted text (a string with a line break)
    dayfirst : whether 03/04/2020 is the third of April
    decimal : {".", ","}
    delimiter : one character; " " means any run of white space
    encoding : of a text file without a byte-order mark
    sheet : the name of a workbook's sheet
    """
    import pandas as pd

    _checks.choice(decimal, "decimal", (None, ".", ","))
    _checks.choice(dayfirst, "dayfirst", (None, True, False))
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
        raise InputError(f"delimiter is {delimiter!r}; choose one character, such as ';'")
    content, notes = _content(source), list[str]()
    if isinstance(content, bytes) and content.startswith(b"PK\x03\x04"):
        rows, delimiter = grid.workbook_rows(content, sheet, notes), ""
    else:
        text = content if isinstance(content, str) else grid.decode(content, encoding, notes)
        rows, delimiter = grid.text_rows(text, delimiter, decimal)
    layout = find_layout(rows, notes)
    grid.check_size(len(layout.body), slack=0)
    names = _names(layout, delimiter, notes)
    lines = [row.line for row in layout.body]
    cells = {name: [cell_at(row, j) for row in layout.body] for j, name in enumerate(names)}
    dates = (
        cells.pop(names[layout.date_column])
        if layout.date_column is not None
        else _implied_dates(layout, cells, notes)
    )
    table = pd.DataFrame(parse_columns(_series(cells, notes), lines, decimal, delimiter, notes))
    if dates is not None:
        table.index = pd.DatetimeIndex(
            parse_dates(dates, lines, layout.numeric_dates, dayfirst, notes), name="date"
        )
        table = _oldest_first(table, lines, notes)
    else:
        notes.append("There are no dates, so the rows are taken to be oldest first.")
    if missing := int(table.isna().sum().sum()):
        notes.append(f"{missing:,} values are missing.")
    table.attrs["notes"] = notes
    return table


def _content(source: Any) -> bytes | str:
    if hasattr(source, "read"):
        source = source.read(MAX_BYTES + 1)
    elif isinstance(source, os.PathLike) or (isinstance(source, str) and not re.search("[\r\n]", source)):
        try:
            with Path(source).open("rb") as file:
                source = file.read(MAX_BYTES + 1)
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise InputError(f"cannot read {str(source)[:200]!r}: {reason}; check the path") from None
    if not isinstance(source, bytes | bytearray | memoryview | str):
        raise InputError(f"cannot read a {type(source).__name__}; pass a path, an open file, bytes or text")
    if len(source) > MAX_BYTES:
        raise InputError(f"the file is over {MAX_BYTES >> 20} MB, the limit; keep fewer rows or columns")
    if not len(source):
        raise InputError("the file is empty; check the download")
    return source if isinstance(source, str) else bytes(source)


def _names(layout: Layout, delimiter: str, notes: list[str]) -> list[str]:
    """Unique names, once every row is known to line up with them."""
    header, first = find_names(layout, notes), layout.body[0].cells
    if (
        header is None
        and len(first) > 1
        and [c for c in first if c != ""] == [*map(str, range(len(first) - (first[0] == "")))]
    ):
        header = layout.body.pop(0).cells  # the numbered header that pandas writes
    widths = Counter(len(row.cells) for row in layout.body)
    usual = widths.most_common(1)[0][0]
    width = len(header) if header else usual if delimiter in (",", grid.WHITESPACE) else max(widths)
    for row in layout.body:
        spills = delimiter == "," or any(map(is_number, row.cells[width:]))
        if (len(row.cells) > width and spills) or (delimiter == grid.WHITESPACE and len(row.cells) != width):
            raise InputError(
                f"line {row.line} has {len(row.cells)} cells where the table has {width} columns; name every "
                "column, mark missing values as NA, and quote cells that contain the delimiter"
            )
    names: dict[str, None] = {}
    for j, name in enumerate(header or [""] * width):
        name = name or (f"column {j + 1}" if j != layout.date_column else "date")
        if name in names:
            notes.append(f"The name {name!r} repeats, so column {j + 1} is called '{name} ({j + 1})'.")
        names[name if name not in names else f"{name} ({j + 1})"] = None
    if header is None:
        notes.append("There is no header, so the columns are numbered.")
    return list(names)


def _implied_dates(layout: Layout, cells: dict[str, list[Any]], notes: list[str]) -> list[str] | None:
    """Dates from year, quarter, month and day columns, which are taken out, or from JMulTi's <1960 Q1>."""
    named = {name.lower(): name for name in cells}

    def take(part: str) -> list[str]:
        texts = [f"{cell:g}" if isinstance(cell, float) else cell.lower() for cell in cells.pop(named[part])]
        return [str(MONTHS.get(text, text)).removesuffix(".0").lstrip("q") for text in texts]

    for parts, form in (
        (("year", "month", "day"), "{}-{}-{}"),
        (("year", "month"), "{}-{}"),
        (("year", "quarter"), "{}q{}"),
    ):
        if all(part in named for part in parts):
            notes.append(f"Made the dates from the columns {', '.join(parts)}.")
            return [form.format(*values) for values in zip(*map(take, parts))]
    for row in layout.above:
        if tag := _START_TAG.fullmatch(" ".join(map(str, row.cells))):
            per_year = 4 if tag[2] == "Q" else 12
            first = int(tag[1]) * per_year + int(tag[3]) - 1
            notes.append(f"Counted the dates from {tag[0]} on line {row.line}.")
            return [
                f"{i // per_year}{tag[2]}{i % per_year + 1}" for i in range(first, first + len(layout.body))
            ]
    for name, column in cells.items():
        if (
            DATE_HEADER.fullmatch(name)
            and not all(map(is_number, column))
            and any(re.search(r"\d", str(c)) for c in column)
        ):
            raise InputError(
                f"column {name!r} has dates like {column[0]!r}; write them as 2020-01-31, 2020-01 or 2020Q1"
            )
    return None


def _series(cells: dict[str, list[Any]], notes: list[str]) -> dict[str, list[Any]]:
    """The columns that hold series: not text, not empty, not a row counter."""
    kept = {}
    for j, (name, column) in enumerate(cells.items()):
        present = [cell for cell in column if not is_missing(cell)]
        sample = present[:: max(1, len(present) // 500)]
        counts = (
            [str(cell).removesuffix(".0") for cell in column] if j == 0 and _COUNTER.fullmatch(name) else []
        )
        if 2 * sum(map(is_number, sample)) <= len(sample):
            notes.append(
                f"Left out column {name!r}, which "
                + (f"has text such as {sample[0]!r}." if sample else "is empty.")
            )
        elif (
            len(cells) > 1
            and counts[:1] in (["0"], ["1"])
            and counts == [str(int(counts[0]) + i) for i in range(len(counts))]
        ):
            notes.append(f"Left out column {name!r}, which only counts the rows.")
        else:
            kept[name] = column
    if not kept:
        raise InputError("no column holds numbers; give a table with one column a series")
    return kept


def _oldest_first(table: "pd.DataFrame", lines: list[int], notes: list[str]) -> "pd.DataFrame":
    if table.index.has_duplicates:
        i = int(np.argmax(table.index.duplicated()))
        raise InputError(
            f"the date {table.index[i]:%Y-%m-%d} comes again on line {lines[i]}; "
            "keep one row a date, with one column a series"
        )
    if not table.index.is_monotonic_increasing:
        was = "newest first" if table.index.is_monotonic_decreasing else "out of order"
        notes.append(f"The rows were {was}, and are now oldest first.")
    return table.sort_index()
