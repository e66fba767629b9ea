"""A sheet whose cells lie far apart is refused before anything makes room for them."""

import io
import struct
import subprocess
import zipfile

import openpyxl
import pytest

import bootlab as bl
from bootlab.files.sheet_sizes import without_vast_sheets

MOST_CELLS = 20_000_000


def zipped(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def xlsx(rows, declared=""):
    return {"xl/worksheets/sheet1.xml": f"<worksheet>{declared}<sheetData>{rows}</sheetData></worksheet>"}


def xlsb(row, kind):
    """A cell in column Z: a number is of kind 5, and a blank of kind 1."""
    records = b"\x91\x01\x00" + struct.pack("<BBI13x", 0, 17, row) + struct.pack("<BBI4xd", kind, 16, 25, 1)
    return {"xl/worksheets/sheet1.bin": records}


def ods(rows, last):
    gap = f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell/></table:table-row>'
    row = f'<table:table-row><table:table-cell table:number-columns-repeated="25"/>{last}</table:table-row>'
    return {"content.xml": f'<table:table table:name="a">{gap}{row}</table:table>'}


FAR, NUMBER = (
    '<dimension ref="A1:Z1048576"/>',
    '<table:table-cell office:value-type="float" office:value="1"/>',
)
SHEETS = {
    "xlsx": (xlsx('<row r="1048576"><c r="Z1048576"><v>1</v></c></row>', FAR), True),
    "xlsx with no range": (xlsx('<row><c t="n" r="Z1048576"><v>1</v></c></row>'), True),
    "xlsx with no places": (xlsx('<row r="1048576">' + "<c/>" * 25 + "<c><v>1</v></c></row>"), True),
    "xlsx with far formats": (xlsx('<row><c r="Y1048576" s="1"/><c r="Z1048576"></c></row>', FAR), False),
    "xlsx within the limit": (xlsx('<row><c r="Z700000"><v>1</v></c></row>'), False),
    "xlsb": (xlsb(1_048_575, 5), True),
    "xlsb with far formats": (xlsb(1_048_575, 1), False),
    "xlsb within the limit": (xlsb(700_000, 5), False),
    "ods": (ods(1_048_575, NUMBER), True),
    "ods with far formats": (ods(1_048_575, "<table:table-cell/>"), False),
    "ods within the limit": (ods(700_000, NUMBER), False),
}


@pytest.mark.parametrize("name", SHEETS)
def test_only_values_far_apart_take_a_sheet_out(name):
    parts, is_vast = SHEETS[name]
    left = zipfile.ZipFile(io.BytesIO(without_vast_sheets(zipped(parts | {"other": "x"}), MOST_CELLS)))
    assert left.namelist() == (["other"] if is_vast else [*parts, "other"])


def test_a_vast_sheet_never_reaches_calamine_and_its_neighbour_can_be_read(monkeypatch):
    book, file, sent, run = openpyxl.Workbook(), io.BytesIO(), [], subprocess.run
    book.active["A1"], book.active["Z1048576"] = 1, 2
    table = book.create_sheet("table")
    for row in (["x"], [1.5], [2.5]):
        table.append(row)
    book.save(file)
    monkeypatch.setattr(subprocess, "run", lambda *a, **k: sent.append(k["input"]) or run(*a, **k))
    with pytest.raises(bl.InputError, match="stray cells"):
        bl.read_table(file.getvalue())
    assert b"<sheetData>" in sent[0] and b"Z1048576" not in sent[0]
    assert bl.read_table(file.getvalue(), sheet="table").x.tolist() == [1.5, 2.5]
