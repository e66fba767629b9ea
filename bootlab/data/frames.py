"""Arrays and data frames as models take them: numbers with names, oldest first, with their dates."""

import datetime
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from bootlab import _checks
from bootlab._base import Array, Data
from bootlab.data.dates import SURE_DATE_HEADER, date_kind, parse_dates
from bootlab.data.frequencies import FREQUENCIES, find_gaps, frequency_of, is_dated, label, periods, stamps
from bootlab.errors import DataWarning, InputError, warn

if TYPE_CHECKING:
    import pandas as pd


class Observations(NamedTuple):
    """`order` says which of the caller's rows each row was, so that undated companions can follow."""

    values: Array
    names: tuple[str, ...]
    dates: "pd.Index | None"
    order: Array | slice


def observations(data: Data) -> Observations:
    """Checked data. Dates are put in order with a warning, repeats are refused, and gaps are named."""
    if not is_frame(data):
        return Observations(*_checks.series(data), None, slice(None))
    frame, order = in_order(as_frame(data))
    values, names = _checks.series(frame)
    if not is_dated(frame.index):
        return Observations(values, names, None, order)
    gaps = find_gaps(frame.index, frequency_of(frame.index)).named
    if gaps and not frame.attrs.get("bridged"):  # by `prepare`, on request
        warn(
            f"data are missing {gaps}, yet the rows are treated as consecutive; choose a period without gaps",
            DataWarning,
        )
    return Observations(values, names, frame.index, order)


def is_frame(data: object) -> bool:
    return hasattr(data, "iloc") or _is_polars(data)


def _is_polars(data: object) -> bool:
    return type(data).__module__.partition(".")[0] == "polars"


def as_frame(data: Any, unnamed: str = "y1") -> "pd.DataFrame":
    """A pandas or polars frame or series as a DataFrame, indexed by its dates wherever it keeps them."""
    if not is_frame(data):
        raise InputError(f"cannot use a {type(data).__name__} as a table; pass a pandas or polars data frame")
    frame = _from_polars(data, unnamed) if _is_polars(data) else data
    if frame.ndim == 1:
        frame = frame.to_frame(unnamed if frame.name is None else frame.name)
    if is_dated(frame.index) or frame.empty:
        return frame
    if (by_parts := _by_year_and_part(frame)) is not None:
        return by_parts
    for level in range(frame.index.nlevels):
        if (dates := _as_dates(frame.index.get_level_values(level))) is not None:
            return frame.set_axis(dates)
    for j in range(frame.shape[1] if frame.shape[1] > 1 else 0):
        if (dates := _as_dates(frame.iloc[:, j])) is not None:
            return frame.iloc[:, np.arange(frame.shape[1]) != j].set_axis(dates)
    return frame


def _by_year_and_part(frame: "pd.DataFrame") -> "pd.DataFrame | None":
    """The frame dated by its columns or index levels called year and month or quarter, if it has them."""
    import pandas as pd

    named = {str(name).lower(): name for name in (*frame.columns, *frame.index.names)}
    part = next((part for part in ("month", "quarter") if part in named), None)
    if "year" not in named or part is None:
        return None
    parts = [key for key in ("year", part, "day") if key in named]
    try:
        source = frame.reset_index(allow_duplicates=True)
        numbers = {key: source[named[key]].astype(int).to_numpy() for key in parts}
        month = numbers["month"] if part == "month" else 3 * numbers["quarter"] - 2
        dates = pd.to_datetime({"year": numbers["year"], "month": month, "day": numbers.get("day", 1)})
    except (ValueError, TypeError):
        return None
    if dates.duplicated().any():  # a finer date may stand beside them
        return None
    series = frame.drop(columns=[named[key] for key in parts], errors="ignore")
    return series.set_axis(pd.Index(dates, name="date"))


def _from_polars(data: Any, unnamed: str) -> "pd.DataFrame":
    """Column by column, since polars' own `to_pandas` needs pyarrow."""
    import pandas as pd

    data = data.collect() if hasattr(data, "collect") else data
    columns = {}
    for column in data.get_columns() if hasattr(data, "get_columns") else [data]:
        local = column.dt.replace_time_zone(None) if getattr(column.dtype, "time_zone", None) else column
        columns[column.name or unnamed] = local.to_numpy()
    return pd.DataFrame(columns)


def _as_dates(column: "pd.Index | pd.Series") -> "pd.Index | None":
    """The dates in an index or a column, which may hold them as text or as numbers; or None."""
    import pandas as pd

    numeric, named = column.dtype.kind in "iuf", bool(SURE_DATE_HEADER.fullmatch(str(column.name)))
    if numeric and not named:
        return None
    index = pd.Index(column)
    if is_dated(index):
        return index
    if str(index.name).lower() == "year" and index.has_duplicates:  # another column has the quarter
        return None
    if isinstance(index[0], datetime.date):
        return pd.DatetimeIndex(pd.to_datetime(index, errors="coerce"), name=index.name)
    plain_number = bool(named and date_kind(str(index[0]), True))
    if not (plain_number or date_kind(str(index[0]))):
        return None
    try:
        cells = [str(cell).strip() for cell in index]
        return pd.DatetimeIndex(
            parse_dates(cells, range(1, len(cells) + 1), plain_number, None, []), name=index.name
        )
    except InputError as error:
        problem = str(error).partition("; ")[0].replace("on line", "in row")
        warn(
            f"the dates were not checked, since {problem}; convert them with pandas.to_datetime", DataWarning
        )
        return None


def in_order(frame: "pd.DataFrame") -> tuple["pd.DataFrame", Array | slice]:
    """The frame oldest first, and where its rows came from."""
    index = frame.index
    if not is_dated(index):
        return frame, slice(None)
    if index.hasnans:
        raise InputError(f"row {index.isna().argmax() + 1} has no date; give it one, or drop it")
    if index.has_duplicates:
        raise InputError(
            f"the date {label(index[index.duplicated()][0])} comes more than once; "
            "keep one row a date, and pivot a long table to one column a series"
        )
    if index.is_monotonic_increasing:
        return frame, slice(None)
    was = "newest first" if index.is_monotonic_decreasing else "out of order"
    warn(f"the rows were {was}, so they were put oldest first", DataWarning)
    order = index.argsort()
    return frame.iloc[order], order


def aligned(companion: Any, to: "Observations", what: str) -> tuple[Array, tuple[str, ...]]:
    """Further series at the data's dates, with NaN where they have none; or row for row, if undated."""
    n = len(to.values)
    frame = as_frame(companion, what) if is_frame(companion) else None
    if frame is None or to.dates is None or not is_dated(frame.index):
        values, names = _checks.numbers(companion if frame is None else frame, f"the values of {what}")
        if len(values) != n:
            raise InputError(
                f"{what} has {len(values):,} rows and the data {n:,}; make them alike, or give both dates"
            )
        return values[to.order], names
    frame, frequency = in_order(frame)[0], frequency_of(to.dates)
    own, wanted = (
        periods(index, frequency) if frequency in FREQUENCIES else stamps(index)
        for index in (frame.index, to.dates)
    )
    its = frequency_of(frame.index)
    coarser = (
        its in FREQUENCIES and its != frequency and len(frame) > 2 and not find_gaps(frame.index, its).named
    )
    if own.has_duplicates or coarser:
        raise InputError(
            f"{what} is {its} and the data are {frequency}; "
            "bring them to one frequency, as prepare(..., aggregate='mean') does"
        )
    return _checks.numbers(frame.set_axis(own).reindex(wanted), f"the values of {what}")


def dated_table(columns: Any, names: Any, dates: "pd.Index | None", first_row: int = 0) -> "pd.DataFrame":
    """A result with a row for each date, or for each of the data's rows from `first_row` on."""
    import pandas as pd

    index = pd.RangeIndex(first_row, first_row + len(columns), name="row") if dates is None else dates
    return pd.DataFrame(columns, index=index, columns=list(names))
