"""Dates that no single column holds: year and month columns, a column of times, or a stated start."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from bootlab._base import Array, Cell
from bootlab._checks import some_of
from bootlab.data.dates import CLOCK, DATE_HEADER, month_named
from bootlab.errors import InputError
from bootlab.files.grid import Columns, Row, cell_at
from bootlab.files.numbers import as_text, is_number

if TYPE_CHECKING:
    import pandas as pd

ROWS_TO_SAMPLE = 150
_START_TAG = re.compile(r"<(\d{4}) ?([QM])(\d\d?)>")
_PART_NAMES = {
    "year": re.compile(r"year|yyyy|yr|jahr"),
    "month": re.compile(r"month|mm|mon?|monat"),
    "quarter": re.compile(r"quarter|qtr|quartal"),
    "day": re.compile(r"day|dd|tag"),
    "period": re.compile(r"period"),
}
_FORMS = {("year", "month", "day"): "{}-{}-{}", ("year", "month"): "{}-{}", ("year", "quarter"): "{}q{}"}
_YEAR = re.compile(r"(1[5-9]|2[01])\d\d(\.0)?")
_QUARTER = re.compile(r"(?:q|qtr|quarter) ?0?([1-4])|([1-4])\.? ?(?:quartal|quarter)")
_SPAN_OF_MONTHS = re.compile(r"(\w+)\.? ?[-–] ?(\w+)\.?")
_ROMAN = ["i", "ii", "iii", "iv"]
_YEAR_FIRST = re.compile(r"((?:1[5-9]|2[01])\d\d)(?!\d)[-/.: ]*(.*)")
_DAY_NUMBER = re.compile(r"\d{4}d\d{1,3}", re.I)  # of working days or of all, so only a label


def part_of_year(cell: Cell) -> str | None:
    """ "m1" to "m12" for a month's name; "q1" to "q4" for Q2, II, Apr-Jun or 4-6."""
    text = as_text(cell).lower()
    if quarter := _QUARTER.fullmatch(text):
        return f"q{quarter[1] or quarter[2]}"
    if text in _ROMAN:
        return f"q{_ROMAN.index(text) + 1}"
    if span := _SPAN_OF_MONTHS.fullmatch(text):
        first, last = (int(end) if end.isdecimal() else month_named(end) or 0 for end in span.groups())
        return f"q{last // 3}" if last in (3, 6, 9, 12) and first == last - 2 else None
    return f"m{month}" if (month := month_named(text)) else None


def with_years_carried(rows: list[Row], notes: list[str]) -> list[Row]:
    """A year that is written once holds for the months or quarters beside and below it, until the next."""
    for column in range(3):
        if _carried(rows[:ROWS_TO_SAMPLE], column)[1] >= 3:
            notes.append("Each year is written once, and was taken to hold until the next.")
            return _carried(rows, column)[0]
    return rows


def _carried(rows: list[Row], j: int) -> tuple[list[Row], int]:
    """The rows with whole dates from column j on, and how many lacked their year."""
    result, n_filled, year, parts = [], 0, "", list[str]()
    for row in rows:
        text, beside = as_text(cell_at(row, j)), as_text(cell_at(row, j + 1))
        if written := _YEAR_FIRST.fullmatch(text):
            parts = parts if written[1] == year else []
            year, text = written.groups()
        if not year or not any(map(is_number, row.cells[j + 1 :])):
            result.append(row)
            continue
        if part := part_of_year(text):
            date = [year + part, cell_at(row, j + 1)]
        elif not text and (part := part_of_year(beside) or _numbered_part(beside, bool(written), parts)):
            date = [year, part if part.startswith("q") else cell_at(row, j + 1)]
        result.append(Row(row.line, [*row.cells[:j], *date, *row.cells[j + 2 :]]) if part else row)
        if part:
            n_filled += not written
            parts.append(part)
            if n_filled:
                _require_in_order(parts, row.line)
    return result, n_filled


def _numbered_part(text: str, has_year: bool, earlier: list[str]) -> str | None:
    """A bare number is a month or a quarter only if it counts on from the one above."""
    follows = has_year or (text.isdecimal() and earlier[-1:] == [f"n{int(text) - 1}"])
    return f"n{int(text)}" if follows and text.isdecimal() and 1 <= int(text) <= 12 else None


def _require_in_order(parts: list[str], line: int) -> None:
    """Otherwise the years are fiscal, or stand below their rows, and carrying them down would misdate."""
    numbers = [int(part[1:]) for part in parts[-13:] if part[0] == parts[-1][0]]
    if numbers not in (sorted(numbers), sorted(numbers, reverse=True)):
        raise InputError(f"the year of line {line} is not written, and not clear; write it on every row")


def complete_dates(table: Columns, above: list[Row], date_name: str, notes: list[str]) -> None:
    """Fill in or refine the table's dates, and take out the columns that they came from."""
    if (
        table.dates is not None
        and table.numeric_dates
        and all(_YEAR.fullmatch(as_text(d)) for d in table.dates)
    ):
        # Years that repeat may have their months in another column.
        cells = {date_name: table.dates} | table.cells
        if len(set(table.dates)) < len(table.dates) and _parts(cells):
            table.cells, table.dates = cells, None
    if table.dates is not None:
        time_column = next((name for name in table.cells if name.lower().strip("<>") == "time"), None)
        _add_times(table, table.dates, time_column)
    elif dates := _from_columns(table, notes) or _from_start(above, len(table.lines), notes):
        table.dates, table.numeric_dates = dates, False
    else:
        _refuse_unread_dates(table.cells)


def restates(cells: Sequence[Any], dates: "pd.DatetimeIndex") -> bool:
    """Whether a column of numbers only gives the dates again, or their years or months."""
    years = dates.year.to_numpy()
    try:
        values = np.array(cells, dtype=float)
    except ValueError:
        return False
    # A fiscal year may be the next one; 2001.04, 200104 and 20010430 are all near their year.
    near_the_year = any((np.abs(values / scale - years) <= 1.15).all() for scale in (1, 100, 10_000))
    is_a_part = len(values) > 12 and any((values == part).all() for part in (dates.month, dates.quarter))
    return years.min() < years.max() and (near_the_year or is_a_part)


def runs_like_a_clock(values: Array) -> bool:
    """Whether whole numbers go up by one, or else stay or start again, as counters and years do."""
    steps = np.diff(values)
    if len(values) < 10 or not (values == np.round(values)).all() or len(np.unique(values)) < 4:
        return False
    restarts = values[1:] == values.min()
    return bool(values.min() >= 0) and any(
        ((steps == way) | (steps == 0) | restarts).all() for way in (1, -1)
    )


def _add_times(table: Columns, dates: list[Any], time_column: str | None) -> None:
    for name, cells in table.cells.items():
        if name == time_column and len(set(dates)) < len(dates) and all(as_text(c).isdigit() for c in cells):
            digits = 4 if max(map(float, cells)) < 2400 else 6  # 1800 or 180000
            times = [":".join(re.findall("..", as_text(cell).zfill(digits))) for cell in cells]
        elif CLOCK.fullmatch(as_text(cells[0])) and all(CLOCK.fullmatch(as_text(cell)) for cell in cells):
            times = cells
        else:
            continue
        table.dates = [f"{as_text(date)} {time}" for date, time in zip(dates, times)]
        del table.cells[name]
        return


def _parts(cells: dict[str, list[Any]]) -> dict[str, str]:
    """The columns that hold the year and its parts, told by their names or else by their values."""
    parts = {
        part: name
        for name in cells
        for part, spelling in _PART_NAMES.items()
        if spelling.fullmatch(name.lower())
    }
    if "year" in parts and {"month", "quarter", "period"} & set(parts):
        return parts
    year = next(
        (name for name in list(cells)[:6] if all(_YEAR.fullmatch(as_text(c)) for c in cells[name])), None
    )
    if year is None:
        return {}
    for name, column in cells.items():
        if all(month_named(as_text(cell)) for cell in column):
            return {"year": year, "month": name}
        if all(_QUARTER.fullmatch(as_text(cell).lower()) for cell in column):
            return {"year": year, "quarter": name}
    for name in list(cells)[list(cells).index(year) + 1 :][:1]:
        if len(cells[name]) > 12 and all(as_text(cell).isdecimal() for cell in cells[name]):
            years, numbers = np.array(cells[year], dtype=float), np.array(cells[name], dtype=float)
            for part, per_year in (("quarter", 4), ("month", 12)):
                if (
                    numbers.max() == per_year
                    and (np.abs(np.diff(per_year * years + numbers)) == 1).mean() > 0.9
                ):
                    return {"year": year, part: name}
    return {}


def _from_columns(table: Columns, notes: list[str]) -> list[str] | None:
    def take(part: str) -> list[str]:
        texts = [as_text(cell).lower() for cell in table.cells.pop(parts[part])]
        texts = [match[1] or match[2] if (match := _QUARTER.fullmatch(text)) else text for text in texts]
        return [str(month_named(text) or text).removesuffix(".0").lstrip("m") for text in texts]

    parts = _parts(table.cells)
    if "period" in parts and not {"month", "quarter"} & set(parts):  # M01 to M12, or Q01 to Q04
        _drop_yearly_means(table, parts["period"], notes)
        quarterly = as_text(table.cells[parts["period"]][0]).lower().startswith("q")
        parts["quarter" if quarterly else "month"] = parts["period"]
    for needed, form in _FORMS.items():
        if set(needed) <= set(parts):
            notes.append(f"Made the dates from the columns {some_of([parts[part] for part in needed])}.")
            return [form.format(*values) for values in zip(*map(take, needed))]
    return None


def _drop_yearly_means(table: Columns, period: str, notes: list[str]) -> None:
    kept = [
        i for i, cell in enumerate(table.cells[period]) if cell not in ("M13", "Q05", "S01", "S02", "S03")
    ]
    if 0 < len(kept) < len(table.lines):
        notes.append("Left out the yearly and half-yearly means.")
        table.cells = {name: [cells[i] for i in kept] for name, cells in table.cells.items()}
        table.lines = [table.lines[i] for i in kept]


def _from_start(above: list[Row], n: int, notes: list[str]) -> list[str] | None:
    """JMulTi's files state their first date, as in <1960 Q1>."""
    for row in above:
        if tag := _START_TAG.fullmatch(" ".join(map(str, row.cells))):
            per_year = 4 if tag[2] == "Q" else 12
            first = int(tag[1]) * per_year + int(tag[3]) - 1
            notes.append(f"Counted the dates from {tag[0]} on line {row.line}.")
            return [f"{i // per_year}{tag[2]}{i % per_year + 1}" for i in range(first, first + n)]
    return None


def _refuse_unread_dates(cells: dict[str, list[Any]]) -> None:
    for name, column in cells.items():
        has_digits = DATE_HEADER.fullmatch(name) and any(re.search(r"\d", str(cell)) for cell in column)
        if has_digits and not all(is_number(cell) or _DAY_NUMBER.fullmatch(cell) for cell in column):
            raise InputError(
                f"column {name!r} has dates like {column[0]!r}; write them as 2020-01-31, 2020-01 or 2020Q1"
            )
