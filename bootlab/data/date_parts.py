"""Dates that no single column holds: year and month columns, a column of times, or a stated start."""

import re
from typing import Any

from bootlab.data.dates import DATE_HEADER, MONTHS
from bootlab.data.grid import Columns, Row
from bootlab.data.numbers import as_text, is_number
from bootlab.errors import InputError

_START_TAG = re.compile(r"<(\d{4}) ?([QM])(\d\d?)>")
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AP]M)?", re.I)
_FORMS = {
    ("year", "month", "day"): "{}-{}-{}",
    ("year", "month"): "{}-{}",
    ("year", "quarter"): "{}q{}",
    ("year", "qtr"): "{}q{}",
}


def complete_dates(table: Columns, above: list[Row], date_name: str, notes: list[str]) -> None:
    """Fill in or refine the table's dates, and take out the columns that they came from."""
    named = {name.lower().strip("<>"): name for name in table.cells}
    if table.dates is not None and date_name.lower() == "year" and {"month", "quarter", "qtr"} & set(named):
        table.cells[date_name], named["year"], table.dates = table.dates, date_name, None
    if table.dates is not None:
        _add_times(table, table.dates, named.get("time"))
    elif dates := _from_columns(table, named, notes) or _from_start(above, len(table.lines), notes):
        table.dates, table.numeric_dates = dates, False
    else:
        _refuse_unread_dates(table.cells)


def _add_times(table: Columns, dates: list[Any], time_column: str | None) -> None:
    for name, cells in table.cells.items():
        if name == time_column and len(set(dates)) < len(dates) and all(as_text(c).isdigit() for c in cells):
            digits = 4 if max(map(float, cells)) < 2400 else 6  # 1800 or 180000
            times = [":".join(re.findall("..", as_text(cell).zfill(digits))) for cell in cells]
        elif _CLOCK.fullmatch(as_text(cells[0])) and all(_CLOCK.fullmatch(as_text(cell)) for cell in cells):
            times = cells
        else:
            continue
        table.dates = [f"{as_text(date)} {time}" for date, time in zip(dates, times)]
        del table.cells[name]
        return


def _from_columns(table: Columns, named: dict[str, str], notes: list[str]) -> list[str] | None:
    def take(part: str) -> list[str]:
        texts = [as_text(cell).lower() for cell in table.cells.pop(named[part])]
        return [str(MONTHS.get(text, text)).removesuffix(".0").lstrip("qm") for text in texts]

    forms = dict(_FORMS)
    if "period" in named and "year" in named:  # M01 to M12, or Q01 to Q04
        _drop_yearly_means(table, named["period"], notes)
        quarterly = as_text(table.cells[named["period"]][0]).lower().startswith("q")
        forms["year", "period"] = "{}q{}" if quarterly else "{}-{}"
    for parts, form in forms.items():
        if all(part in named for part in parts):
            notes.append(f"Made the dates from the columns {', '.join(parts)}.")
            return [form.format(*values).replace("q0", "q") for values in zip(*map(take, parts))]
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
        if has_digits and not all(map(is_number, column)):
            raise InputError(
                f"column {name!r} has dates like {column[0]!r}; write them as 2020-01-31, 2020-01 or 2020Q1"
            )
