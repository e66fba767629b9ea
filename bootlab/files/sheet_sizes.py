"""How far a zipped workbook's sheets reach, told before they are opened.

calamine makes room for every cell between the first and the last, so two cells far apart take gigabytes.
An xls file needs no check, since its format ends at 65,536 rows of 256 columns.
"""

import io
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator

Cell = tuple[int, int]  # its row and its column, counted from 1

_XLSX_RANGE = re.compile(rb'<(?:\w+:)?dimension ref="\w+:([A-Z]+)(\d+)"')
_XLSX_TAG = re.compile(rb"<(?:\w+:)?(row|c)\b([^>]*)>(</)?")
_XLSX_PLACE = re.compile(rb"""\br=["']([A-Z]*)(\d+)""")
_ODS_TAG = re.compile(rb"<table:(?:covered-)?table-(row|cell)(\s[^>]*|/)?>")
_ODS_REPEATS = re.compile(rb"""-repeated=["'](\d+)""")
_XLSB_HEAD = re.compile(rb"(?s)([\x80-\xff]?.)([\x80-\xff]{0,3}.)")
_XLSB_ROW, _XLSB_VALUES = 0, range(2, 12)


def without_vast_sheets(content: bytes, most_cells: int) -> bytes:
    """The workbook less any part that spans more cells than this, so that its other sheets can be read."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as book:
            kept = [name for name in book.namelist() if not _is_vast(book, name, most_cells)]
            if kept == book.namelist():
                return content
            with zipfile.ZipFile(smaller := io.BytesIO(), "w") as copy:
                for name in kept:
                    copy.writestr(name, book.read(name))
            return smaller.getvalue()
    except (zipfile.BadZipFile, zlib.error, struct.error, OSError, EOFError, RuntimeError, ValueError):
        return content  # an xls file, or a damaged one that calamine will refuse


def _is_vast(book: zipfile.ZipFile, name: str, most_cells: int) -> bool:
    if name == "content.xml":
        sheets = re.split(rb"<table:table[\s>]", book.read(name))
        return any(_span(_ods_cells(sheet)) > most_cells for sheet in sheets)
    if not re.fullmatch(r"xl/worksheets/[^/]+\.(xml|bin)", name, re.I):
        return False
    # A small declared range is believed. A large one may hold only formatting, so then the values decide.
    with book.open(name) as file:
        declared = _XLSX_RANGE.search(file.read(4096))
    if declared and _column(declared[1]) * int(declared[2]) <= most_cells:
        return False
    cells = _xlsb_cells if name.endswith(".bin") else _xlsx_cells
    return _span(cells(book.read(name))) > most_cells


def _span(cells: Iterator[Cell]) -> int:
    rows = columns = 0
    for row, column in cells:
        rows, columns = max(rows, row), max(columns, column)
    return rows * columns


def _column(letters: bytes) -> int:
    return 26 * _column(letters[:-1]) + letters[-1] - ord("A") + 1 if letters else 0


def _xlsx_cells(sheet: bytes) -> Iterator[Cell]:
    """A row or a cell that does not state its place follows the last one."""
    row = column = 0
    for tag in _XLSX_TAG.finditer(sheet):
        row, column = (row + 1, 0) if tag[1] == b"row" else (row, column + 1)
        if place := _XLSX_PLACE.search(tag[2]):
            row, column = int(place[2]), _column(place[1])
        if column and not (tag[2].endswith(b"/") or tag[3]):
            yield row, column


def _ods_cells(sheet: bytes) -> Iterator[Cell]:
    row = column = 0
    for tag in _ODS_TAG.finditer(sheet):
        attributes = tag[2] or b""
        count = int(repeats[1]) if (repeats := _ODS_REPEATS.search(attributes)) else 1
        row, column = (row + count, 0) if tag[1] == b"row" else (row, column + count)
        if b"value-type" in attributes:
            yield row, column


def _xlsb_cells(sheet: bytes) -> Iterator[Cell]:
    """A record starts with its kind and its length, in seven bits a byte."""
    at = row = 0
    while head := _XLSB_HEAD.match(sheet, at):
        kind, length = (sum((byte & 127) << 7 * i for i, byte in enumerate(part)) for part in head.groups())
        if kind == _XLSB_ROW:
            row = struct.unpack_from("<I", sheet, head.end())[0] + 1
        elif kind in _XLSB_VALUES:
            yield row, struct.unpack_from("<I", sheet, head.end())[0] + 1
        at = head.end() + length
