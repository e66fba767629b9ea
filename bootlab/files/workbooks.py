"""The rows of cells in a workbook (xlsx, xls, xlsb, ods) or in a Stata, Parquet or Feather file."""

import io
import marshal
import re
import subprocess
import sys
import warnings
from typing import TYPE_CHECKING

from bootlab._checks import some_of
from bootlab.errors import InputError
from bootlab.files import open_workbook
from bootlab.files.grid import MAX_CELLS, Report, Row, check_size, make_row
from bootlab.files.numbers import is_number
from bootlab.files.sheet_sizes import without_vast_sheets

if TYPE_CHECKING:
    import pandas as pd


def workbook_rows(content: bytes, sheet: str | None, report: Report) -> list[Row]:
    """The rows of the named sheet, or of the one with the most numbers."""
    readable = without_vast_sheets(content, 2 * MAX_CELLS)
    opened = subprocess.run(
        [sys.executable, "-P", open_workbook.__file__],
        input=marshal.dumps((readable, sheet or "", 2 * MAX_CELLS)),
        capture_output=True,
    )
    if b"ModuleNotFoundError" in opened.stderr:
        raise InputError("workbooks are read by python-calamine, which is missing; install it with pip")
    if (opened.returncode and readable is not content) or re.search(rb"(?i)memory|cell limit", opened.stderr):
        raise InputError(
            f"a sheet spans more than {MAX_CELLS:,} cells, the limit, or is damaged; "
            "delete stray cells far from the table, or save it as .csv"
        )
    if opened.returncode:
        raise InputError("this is a damaged workbook, or it has a password; save the table as .xlsx or .csv")
    sheets = marshal.loads(opened.stdout)
    read = {name: rows for name, rows in sheets.items() if rows is not None}
    if not read:
        raise InputError(f"there is no sheet {sheet!r}; choose from {some_of(list(sheets), sheet)}")
    name = next(iter(read))
    if len(sheets) > 1:
        report.choices.setdefault("sheet", list(sheets))
    if len(read) > 1:
        name = max(read, key=lambda title: sum(is_number(cell) for _, row in read[title] for cell in row))
        report.note(
            f"Read sheet {name!r}, with the most numbers; set sheet to choose from {some_of(list(read))}."
        )
    rows = [make_row(line, cells) for line, cells in read[name]]
    check_size(len(rows), sum(len(row.cells) for row in rows))
    return rows


def stata_rows(content: bytes) -> list[Row]:
    """The variables' names, and then the observations. Stata's date formats become dates."""
    import pandas as pd

    try:
        with warnings.catch_warnings(action="ignore"):  # about old files' encodings
            table = pd.read_stata(io.BytesIO(content), convert_categoricals=False)
    except Exception as error:  # a damaged file can fail anywhere in the parser
        raise InputError("this Stata file is damaged or too new; in Stata, use export delimited") from error
    return _frame_rows(table)


def arrow_rows(content: bytes) -> list[Row]:
    """The same of a Parquet or Feather file. A packed one can be vast, so its size is checked first."""
    import pandas as pd

    try:
        import pyarrow
        from pyarrow import dataset
    except ImportError:
        raise InputError(
            "Parquet and Feather are read by pyarrow, which is missing; install it with pip"
        ) from None
    is_parquet = content.startswith(b"PAR1")
    kind = dataset.ParquetFileFormat() if is_parquet else dataset.IpcFileFormat()
    try:
        file = kind.make_fragment(pyarrow.py_buffer(content))
        check_size(n := file.count_rows(), n * len(file.physical_schema), slack=0)
        table = (pd.read_parquet if is_parquet else pd.read_feather)(io.BytesIO(content))
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail anywhere in the parser
        raise InputError("this Parquet or Feather file is damaged; download it again") from error
    names = (" ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name) for name in table)
    table.columns = [f"column {name}" if is_number(name) else name for name in names]
    only_counts = table.index.names == [None] and table.index.dtype.kind in "iu" and table.index.min() < 1500
    if not only_counts:  # pandas keeps its dates there
        table = table.reset_index(names=[name or "date" for name in table.index.names], allow_duplicates=True)
    for name in [name for name, dtype in table.dtypes.items() if isinstance(dtype, pd.PeriodDtype)]:
        table[name] = table[name].dt.to_timestamp()
    return _frame_rows(table)


def _frame_rows(table: "pd.DataFrame") -> list[Row]:
    check_size(len(table), table.size)
    for name in table.columns[table.dtypes == "float32"]:
        table[name] = table[name].to_numpy().astype(str).astype(float)  # 98.6, not 98.5999985
    observations = enumerate([table.columns, *table.itertuples(index=False)], start=1)
    return [make_row(line, [*map(open_workbook.plain_cell, values)]) for line, values in observations]
