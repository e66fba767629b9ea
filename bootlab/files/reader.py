"""`read_table`: a downloaded file, as it is, to a table of numbers."""

import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from bootlab import _checks
from bootlab._base import Cell
from bootlab._checks import counted, some_of
from bootlab.data.dates import parse_dates
from bootlab.errors import InputError
from bootlab.files import formats, grid, long_tables, workbooks
from bootlab.files.crosswise import find_crosswise
from bootlab.files.date_parts import complete_dates, restates, runs_like_a_clock
from bootlab.files.formats import MAX_BYTES
from bootlab.files.grid import Columns, Report, Row, cell_at
from bootlab.files.header import column_names
from bootlab.files.layout import BLOCKS, find_layout
from bootlab.files.numbers import holds_numbers, is_missing, missing_codes, parse_columns
from bootlab.files.parts_of_years import with_years_carried

if TYPE_CHECKING:
    import pandas as pd

_COUNTER = re.compile(r"|obs|index|id|no\.?|nr\.?|t|n|#|row|time|unnamed: 0|column 1|rownames", re.I)


def read_table(
    source: Any,
    *,
    dayfirst: bool | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    frequency: str | None = None,
) -> "pd.DataFrame":
    """Read a download into a DataFrame of floats, with one column a series and the oldest row first.

    The file may be text, a workbook, or a Stata, Parquet or Feather file, plain or zipped, and its table
    long or transposed.
    The result is indexed by date where the file has dates. Whatever was skipped or assumed is listed in
    `.attrs["notes"]`. An ambiguous file raises `InputError`, naming the option that settles it.

    Parameters
    ----------
    source : a path, an open file, bytes, or pasted text (a string with a line break)
    dayfirst : whether 03/04/2020 is the third of April
    decimal : {".", ","}
    delimiter : one character; " " means any run of white space
    encoding : of a text file without a byte-order mark
    sheet : the name of a workbook's sheet, or of a file in an archive
    frequency : {"monthly", "quarterly", "annual"}
        Which figures to read, where a file has several kinds. The default is the finest.
    """
    _checks.choice(decimal, "decimal", (None, ".", ","))
    _checks.choice(dayfirst, "dayfirst", (None, True, False))
    _checks.choice(frequency, "frequency", (None, *BLOCKS))
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
        raise InputError(f"delimiter is {delimiter!r}; choose one character, such as ';'")
    report = Report()
    rows, delimiter = read_rows(_content(source), report, sheet, encoding, delimiter, decimal)
    columns = find_crosswise(rows, frequency, report) or _columns(rows, delimiter, frequency, report)
    table = _without_codes(_table(columns, dayfirst, decimal, delimiter, report), report)
    if clocks := [name for name in table if runs_like_a_clock(table[name].dropna().to_numpy())]:
        report.note(
            f"{some_of(clocks, most=3)} may be no series, but a date or a counter; if so, leave it out."
        )
    if missing := int(table.isna().to_numpy().sum()):
        report.note(f"{counted(missing, 'value is', 'values are')} missing.")
    table.attrs.update(notes=report.notes, choices=report.choices)
    return table


def read_rows(
    content: bytes | str,
    report: Report,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
) -> tuple[list[Row], str]:
    """The file's rows of cells, and the delimiter between them if they were text."""
    if isinstance(content, bytes):
        content, sheet = formats.unpacked(content, sheet, report)
        kind = formats.kind_of(content)
        if kind == "workbook":
            return workbooks.workbook_rows(content, sheet, report), ""
        if kind == "stata":
            return workbooks.stata_rows(content), ""
        if kind == "arrow":
            return workbooks.arrow_rows(content), ""
        content = grid.decode(content, encoding, report)
    return grid.text_rows(content, delimiter, decimal)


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


def _columns(rows: list[Row], delimiter: str, frequency: str | None, report: Report) -> Columns:
    """The cells of a table whose dates, if it has any, run down the rows."""
    layout = find_layout(with_years_carried(rows, report.notes), frequency, report)
    grid.check_size(len(layout.body), slack=0)
    names = column_names(layout, delimiter, report.notes)
    cells = {name: [cell_at(row, j) for row in layout.body] for j, name in enumerate(names)}
    date_name = "" if layout.date_column is None else names[layout.date_column]
    dates = cells.pop(date_name, None)
    columns = Columns(cells, [row.line for row in layout.body], dates, layout.numeric_dates)
    complete_dates(columns, layout.above, date_name, report.notes)
    return columns


def _table(
    columns: Columns, dayfirst: bool | None, decimal: str | None, delimiter: str, report: Report
) -> "pd.DataFrame":
    import pandas as pd

    cells, lines, labels, index = columns.cells, columns.lines, columns.labels, None
    if columns.dates is None:
        report.note("There are no dates, so the rows are taken to be oldest first.")
    else:
        dates = parse_dates(columns.dates, lines, columns.numeric_dates, dayfirst, report.notes)
        index = pd.DatetimeIndex(dates, name="date")
        labels = labels or long_tables.take_keys(cells, index, report)
        _refuse_repeats(index, labels, lines)
    cells = cells if labels else _series(cells, index, report)
    table = pd.DataFrame(parse_columns(cells, lines, decimal, delimiter, report.notes), index=index)
    table = long_tables.widened(table, labels) if labels else table
    if not (labels or table.index.is_monotonic_increasing):
        was = "newest first" if table.index.is_monotonic_decreasing else "out of order"
        report.note(f"The rows were {was}, and are now oldest first.")
    return table.sort_index()


def _series(
    cells: dict[str, list[Cell]], dates: "pd.DatetimeIndex | None", report: Report
) -> dict[str, list[Any]]:
    """The columns that hold series: not text, not empty, and no row counter, identifier or date."""
    kept = {name: column for name, column in cells.items() if holds_numbers(column)}
    texts = {
        name: next((c for c in cells[name] if not is_missing(c)), "") for name in cells if name not in kept
    }
    if worded := [name for name, text in texts.items() if text]:
        report.note(f"Left out {some_of(worded, most=3)}, with text such as {str(texts[worded[0]])[:30]!r}.")
    at_this_frequency = " at this frequency" if "frequency" in report.choices else ""
    if empty := [name for name, text in texts.items() if not text]:
        report.note(f"Left out {some_of(empty, most=3)}, with no values{at_this_frequency}.")
    first = next(iter(cells), "")
    if len(cells) > 1 and first in kept and _COUNTER.fullmatch(first) and _counts_rows(kept[first]):
        report.note(f"Left out column {first!r}, which only counts the rows.")
        del kept[first]
    labels = [
        name
        for name, column in kept.items()
        if (long_tables.describes_rows(name) and len(set(column)) == 1)
        or (dates is not None and restates(column, dates))
    ]
    if 0 < len(labels) < len(kept):
        report.note(f"Left out {some_of(labels, most=3)}, with only an identifier or the date.")
        kept = {name: column for name, column in kept.items() if name not in labels}
    if not kept:
        raise InputError("no column holds numbers; give a table with one column a series")
    return kept


def _counts_rows(cells: list[Cell]) -> bool:
    counts = [str(cell).removesuffix(".0") for cell in cells]
    return counts[0] in ("0", "1") and counts == [str(int(counts[0]) + i) for i in range(len(counts))]


def _refuse_repeats(dates: "pd.DatetimeIndex", labels: list[str] | None, lines: list[int]) -> None:
    import pandas as pd

    repeated = (pd.MultiIndex.from_arrays([dates, labels]) if labels else dates).duplicated()
    if repeated.any():
        i = int(np.argmax(repeated))
        raise InputError(
            f"the date {dates[i]:%Y-%m-%d} comes again on line {lines[i]}; "
            "keep one row a date, or add a column that names each row's series"
        )


def _without_codes(table: "pd.DataFrame", report: Report) -> "pd.DataFrame":
    """Codes for missing values become NaN, and series that have no values go."""
    coded = np.column_stack([missing_codes(values) for values in table.to_numpy().T])
    if coded.any():
        code, names = table.to_numpy()[coded][0], some_of(table.columns[coded.any(axis=0)], most=3)
        report.note(
            f"Took {code:.10g} as a code for a missing value, {counted(coded.sum(), 'time')}, in {names}."
        )
        table = table.mask(coded)
    if (empty := table.isna().all()).any():
        if empty.all():
            raise InputError("every value is missing; check the download")
        report.note(f"Left out {some_of(table.columns[empty], most=3)}, with no values.")
    return table.loc[:, ~empty]
