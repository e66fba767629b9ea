"""Months and quarters that are written without their year, which stands once above or beside them."""

import re
from itertools import groupby
from typing import NamedTuple

from bootlab._base import Cell
from bootlab.data.dates import ENGLISH_MONTHS, date_kind, month_named
from bootlab.errors import InputError
from bootlab.files.grid import Row, cell_at
from bootlab.files.layout import TOTAL
from bootlab.files.numbers import as_text, is_number

ROWS_TO_SAMPLE = 150
QUARTER = re.compile(r"(?:q|t|qtr|quarter) ?0?([1-4])|([1-4])\.? ?(?:quartal|quarter)")
_SPAN_OF_MONTHS = re.compile(r"(\w+)\.? ?[-–] ?(\w+)\.?")
_ROMAN = ["i", "ii", "iii", "iv"]
_FLAG = re.compile(r" ?\([a-z]\)$| [pre]$|\*+$")
_YEAR_FIRST = re.compile(r"((?:1[5-9]|2[01])\d\d)(?!\d)[-/.: ]*(.*)")


def part_of_year(cell: Cell) -> str | None:
    """ "m1" to "m12" for a month's name; "q1" to "q4" for Q2, II, Apr-Jun or 4-6."""
    text = _FLAG.sub("", as_text(cell).lower())
    if quarter := QUARTER.fullmatch(text):
        return f"q{quarter[1] or quarter[2]}"
    if text in _ROMAN:
        return f"q{_ROMAN.index(text) + 1}"
    if span := _SPAN_OF_MONTHS.fullmatch(text):
        first, last = (int(end) if end.isdecimal() else month_named(end) or 0 for end in span.groups())
        return f"q{last // 3}" if last in (3, 6, 9, 12) and first == last - 2 else None
    return f"m{month}" if (month := month_named(text)) else None


class _Dated(NamedTuple):
    """What a row's label says. A `part` such as "n7" is a bare number, which may be a month or a quarter."""

    year: str
    is_written: bool
    part: str | None
    is_beside: bool  # the part has the column after the year's


def with_years_carried(rows: list[Row], notes: list[str]) -> list[Row]:
    """A year that is written once holds for the months or quarters beside and below it, until the next."""
    sample = rows[:ROWS_TO_SAMPLE]
    for j in range(3):
        if not any(_YEAR_FIRST.fullmatch(as_text(cell_at(row, j))) for row in sample):
            continue
        lacking = [
            row for row, it in zip(sample, _labels(sample, j)) if it.year and it.part and not it.is_written
        ]
        if len(lacking) >= 3 and not any(map(date_kind, lacking[0].cells)):
            labels = _labels(rows, j)
            _check_labels(rows, labels, j)
            notes.append("Each year is written once, and was taken to hold until the next.")
            return [_with_its_date(row, label, j) for row, label in zip(rows, labels)]
    return rows


def _labels(rows: list[Row], j: int) -> list[_Dated]:
    labels, year, number = [], "", 0
    for row in rows:
        text, beside = as_text(cell_at(row, j)), as_text(cell_at(row, j + 1))
        if written := _YEAR_FIRST.fullmatch(text):
            year, text = written.groups()
        part = part_of_year(text or beside)
        # A bare number counts only if it starts a year, or goes on from the one above.
        if (
            not text
            and beside.isdecimal()
            and 1 <= int(beside) <= 12
            and (written or int(beside) == number + 1)
        ):
            part, number = f"n{int(beside)}", int(beside)
        labels.append(_Dated(year, bool(written), part, not text))
    return labels


def _with_its_date(row: Row, label: _Dated, j: int) -> Row:
    if not (label.part and label.year):
        return row
    date = [label.year + label.part]
    if label.is_beside:
        kind, number = label.part[0], int(label.part[1:])
        date = [label.year, {"q": label.part, "m": ENGLISH_MONTHS[number - 1], "n": str(number)}[kind]]
    return Row(row.line, [*row.cells[:j], *date, *row.cells[j + len(date) :]])


def _check_labels(rows: list[Row], labels: list[_Dated], j: int) -> None:
    """A year carried the wrong way would misdate in silence, so whatever is in doubt is refused."""
    dated = [
        i for i, label in enumerate(labels) if label.part and any(map(is_number, rows[i].cells[j + 1 :]))
    ]
    is_beside = labels[dated[-1]].is_beside
    for row, label in zip(rows[dated[0] : dated[-1] + 2], labels[dated[0] :]):
        is_a_years_own = label.is_written and label.is_beside and not is_beside
        has_figures = any(map(is_number, row.cells[j + 1 + is_beside :]))
        if has_figures and not (label.part or is_a_years_own or TOTAL.match(str(row.cells[0]))):
            text = " ".join(map(as_text, row.cells[j : j + 1 + is_beside])).strip()
            raise InputError(
                f"{text[:40]!r} on line {row.line} is no month or quarter like the others; correct it"
            )
    are_halves = {labels[i].part for i in dated} == {"q1", "q2"}
    for (year, _), group in groupby(dated, lambda i: (labels[i].year, str(labels[i].part)[0])):
        members = list(group)
        numbers = [int(str(labels[i].part)[1:]) for i in members]
        if not year or are_halves or numbers not in (sorted(numbers), sorted(numbers, reverse=True)):
            raise InputError(
                f"the date of line {rows[members[0]].line} is not clear; write it on every row, "
                "as 2020-01 or 2020Q1"
            )
