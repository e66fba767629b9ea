"""A script that reads a workbook from standard input, and writes its sheets' cells to standard output.

It runs as a process of its own because calamine aborts, where Python would raise, on a damaged file or
on two cells far apart. So it imports nothing of bootlab, and starts in a few hundredths of a second.
"""

import contextlib
import datetime
import io
import marshal
import sys
from typing import Any

MEMORY_BUDGET = 2 * 2**30


def plain_cell(value: Any) -> float | str:
    """A float or stripped text, which is all that a `Row` holds."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value) if value == value else ""
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat() if value == value else ""
    return "" if value is None else " ".join(str(value).split())


def sheets(content: bytes, wanted: str, most_cells: int) -> dict[str, Any]:
    """The numbered rows of each sheet that was read: the wanted one, or all visible ones. Others are None."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book, found = CalamineWorkbook.from_filelike(io.BytesIO(content)), dict[str, Any]()
    for about in book.sheets_metadata:
        visible = about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible
        if about.name == wanted or (visible and not wanted):
            sheet = book.get_sheet_by_name(about.name)
            if sheet.end and (sheet.end[0] + 1) * (sheet.end[1] + 1) > most_cells:
                raise MemoryError
            rows = enumerate(sheet.to_python(skip_empty_area=False), start=1)
            found[about.name] = [(i, [*map(plain_cell, row)]) for i, row in rows if row.count("") < len(row)]
        elif visible:
            found[about.name] = None
    return found


if __name__ == "__main__":
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # macOS has no such limit
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BUDGET, MEMORY_BUDGET))
    arguments = marshal.loads(sys.stdin.buffer.read())
    sys.stdout.buffer.write(marshal.dumps(sheets(*arguments)))
