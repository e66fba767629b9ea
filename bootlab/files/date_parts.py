"""Dates that no single column holds: year and month columns, a column of times, or a stated start."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from bootlab._base import Array
from bootlab._checks import some_of
from bootlab.data.dates import CLOCK, DATE_HEADER, month_named
from bootlab.errors import InputError
from bootlab.files.grid import Columns, Row
from bootlab.files.numbers import as_text, is_number
from bootlab.files.parts_of_years import QUARTER

if TYPE_CHECKING:
    import pandas as pd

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
_DAY_NUMBER = re.compile(r"\d{4}d\d{1,3}", re.I)  # of working days or of all, so only a label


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
    are_years = len(values) > 2 and values.min() > 1500 and values.max() < 2200 and np.ptp(values) > 1
    is_long = len(values) >= 10 and len(np.unique(values)) > 3
    if not ((are_years or is_long) and (values == np.round(values)).all()):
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
        if all(QUARTER.fullmatch(as_text(cell).lower()) for cell in column):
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
        texts = [match[1] or match[2] if (match := QUARTER.fullmatch(text)) else text for text in texts]
        return [str(month_named(text) or text).removesuffix(".0").lstrip("m") for text in texts]

    parts = _parts(table.cells)
    if "period" in parts and not {"month", "quarter"} & set(parts):  # M01 to M12, or Q01 to Q04
        _drop_yearly_means(table, parts["period"], notes)
        labels = {as_text(cell).lower() for cell in table.cells[parts["period"]]}
        quarterly = min(labels).startswith("q") or (labels == set("1234") and len(table.lines) > 4)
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
