"""Rows of cells, and how text becomes them: encodings and delimiters."""

import codecs
import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from bootlab._checks import MAX_ROWS
from bootlab.data.dates import CLOCK, date_kind
from bootlab.errors import InputError
from bootlab.files.numbers import is_number, unflagged

MAX_COLUMNS, MAX_CELLS = 2_000, 10_000_000
ROOM_FOR_TITLES = 500
WHITESPACE = " "
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


@dataclass
class Report:
    """What the reader skipped or assumed, and for each option the values that this file offers."""

    notes: list[str] = field(default_factory=list)
    choices: dict[str, list[str]] = field(default_factory=dict)

    def note(self, text: str) -> None:
        self.notes.append(text)


class Row(NamedTuple):
    """Cells are stripped text, or floats where a workbook holds numbers. Trailing blanks are cut."""

    line: int
    cells: list[Any]


@dataclass
class Columns:
    """A table's cells by name, and each row's line and date. In a long table, `labels` name its series."""

    cells: dict[str, list[Any]]
    lines: list[int]
    dates: list[Any] | None
    numeric_dates: bool = False
    labels: list[str] | None = None


def cell_at(row: Row, column: int) -> Any:
    return row.cells[column] if column < len(row.cells) else ""


def make_row(line: int, cells: list[Any]) -> Row:
    while cells and cells[-1] == "":
        cells.pop()
    if len(cells) > MAX_COLUMNS:
        raise InputError(f"line {line} has over {MAX_COLUMNS:,} columns, the limit; put time down the rows")
    return Row(line, cells)


def check_size(rows: int, cells: int = 0, slack: int = ROOM_FOR_TITLES) -> None:
    if rows > MAX_ROWS + slack:
        raise InputError(f"there are more than {MAX_ROWS:,} rows, the limit; keep a shorter period")
    if cells > MAX_CELLS:
        raise InputError(f"there are more than {MAX_CELLS:,} cells, the limit; keep fewer columns")


def decode(content: bytes, encoding: str | None, report: Report) -> str:
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), encoding)
    head = content[:2000]
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding or "utf-8")
    except (LookupError, UnicodeError):
        if encoding is not None:
            raise InputError(
                f"the file is not in encoding {encoding!r}; name another, such as cp1252"
            ) from None
    sample = b"\n".join(line for line in content[:200_000].splitlines() if not line.isascii())[:20_000]
    encoding = "cp1252"
    # Western text has an accent here and there; whole words of high bytes mean another script.
    if re.search(rb"[\x80-\xff]{3}", sample):
        from charset_normalizer import from_bytes

        encoding = getattr(from_bytes(sample).best(), "encoding", encoding)
    report.note(f"The file is not UTF-8, so {encoding} was assumed; if names look wrong, set encoding.")
    return content.decode(encoding, errors="replace")


def text_rows(text: str, delimiter: str | None, decimal: str | None) -> tuple[list[Row], str]:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "")
    text = text.rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError("this is a binary file, not a table; save it as .xlsx or .csv")
    if re.match(r"\s*(<!doctype|<html|<\?xml|[\[{]\s*[\"{\[])", text[:200], re.IGNORECASE):
        raise InputError("this is a web page, XML or JSON, not a table; download the data as CSV")
    check_size(text.count("\n") // 3)
    lines = text.split("\n")
    filled = [line for line in lines if line and not line.isspace()]
    check_size(len(filled))
    if len(filled) > MAX_ROWS:  # then a closer count is worth it: titles do not begin with a digit
        check_size(sum(line.lstrip(' "-+.')[:1].isdigit() for line in filled), slack=0)
    if hint := re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" "), re.IGNORECASE):
        delimiter, lines[0] = delimiter or hint[1], ""
    delimiter = delimiter or _delimiter(_first_lines(filled), decimal)
    spaced = len(filled) * len(filled[len(filled) // 2].split(None, MAX_COLUMNS)) if filled else 0
    check_size(0, spaced if delimiter == WHITESPACE else text.count(delimiter))
    return list(_split(lines, delimiter)), delimiter


def _split(lines: list[str], delimiter: str) -> Iterator[Row]:
    if delimiter == WHITESPACE:
        lines = [line.replace("\t", " ").strip() for line in lines]
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if any(c.count("\n") > 10 or re.search(r"\n.*\d[,;\t]", c) for c in cells if "\n" in c):
                raise csv.Error
            cells = [" ".join(cell.split()) if "\n" in cell else cell.strip() for cell in cells]
            if delimiter == WHITESPACE and len(cells) > 1 and _is_split_date(cells[0], cells[1]):
                cells[:2] = [f"{cells[0]} {cells[1]}"]
            yield make_row(line, cells)
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"line {line} has an overlong cell or a quote that is never closed; mend it"
        ) from None


def _is_split_date(first: str, second: str) -> bool:
    return (
        not (is_number(first) and is_number(second))
        and not date_kind(second)
        and bool(date_kind(f"{first} {second}") and (":" in second or not date_kind(first)))
    )


def _first_lines(lines: list[str]) -> list[str]:
    """Enough to guess the delimiter from. They stay whole, since a cut could fall inside a quote."""
    sample, size = [], 0
    for line in lines[:300]:
        sample.append(line[:200_000])
        size += len(line)
        if size > 200_000 and len(sample) >= 30:
            break
    return sample


def _delimiter(lines: list[str], decimal: str | None) -> str:
    """The delimiter under which most cells with digits in them are numbers or dates."""

    def trial(delimiter: str) -> tuple[float, int]:
        try:
            rows = [row.cells for row in _split(lines, delimiter)]
        except InputError:
            rows = [line.split(delimiter) for line in lines]
        # Titles and footnotes can outnumber the rows of figures, but have fewer digits.
        digits = [len(re.findall(r"\d", "".join(row[-200:]))) for row in rows]
        least = max(sorted(digits)[len(rows) // 2], sorted(digits)[-min(3, len(rows))] / 4) if rows else 0
        body = [row for row, count in zip(rows, digits) if count >= least]
        cells = [cell for row in body for cell in row[-60:] if re.search(r"\d", cell)]
        widths = sorted(map(len, body)) or [0]
        share = sum(
            is_number(unflagged(cell)) or bool(date_kind(cell) or CLOCK.fullmatch(cell)) for cell in cells
        ) / max(len(cells), 1)
        return share, widths[len(widths) // 2]

    trials = {delimiter: trial(delimiter) for delimiter in ("\t", ";", "|", ",", WHITESPACE)}
    best = max(share for share, _ in trials.values())
    good = [d for d, (share, width) in trials.items() if share >= 0.8 * best and width > 1]
    whole = [d for d, (share, width) in trials.items() if share >= 0.8 * best and width <= 1 and d != ","]
    if not good:
        return max(trials, key=lambda d: trials[d][0])
    chosen = max(good, key=lambda d: round(trials[d][0], 1))
    if not whole or chosen not in (",", WHITESPACE):
        return chosen
    # Each line reads as one number and as several, as 1,5 does. The header can settle it.
    titles = [line for line in lines[: len(lines) // 2 + 1] if re.search(r"[^\W\d_eE]", line)]
    if titles:
        return chosen if len(next(_split(titles[-1:], chosen)).cells) == trials[chosen][1] else whole[0]
    if chosen == "," and decimal is None:
        raise InputError(
            f"{lines[-1]!r} could be one number or two; set decimal to ',' or '.', or add a header"
        )
    return whole[0] if (chosen, decimal) == (",", ",") else chosen
