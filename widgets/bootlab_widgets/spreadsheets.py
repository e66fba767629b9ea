"""Tables as CSV that a spreadsheet will show, and never run."""

import csv
import io
from collections.abc import Iterable
from typing import Any


def _inert(cell: Any) -> Any:
    if isinstance(cell, str):
        # A leading apostrophe makes a spreadsheet show text such as =1+1 where it would compute it.
        return (
            "'" + cell if cell.lstrip().startswith(("=", "+", "-", "@")) or cell[:1] in ("\t", "\r") else cell
        )
    return "" if cell is None or cell != cell else cell


def csv_text(rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_inert, row) for row in rows)
    return text.getvalue()
