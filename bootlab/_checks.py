"""Limits and validation, kept apart from the algorithms."""

import difflib
import re
from collections.abc import Collection, Iterable, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np

from bootlab._base import Array
from bootlab.errors import InputError

MAX_ROWS = 200_000
MAX_VARIABLES = 12
MAX_LAGS = 36
MAX_RESAMPLES = 100_000
MAX_HORIZON = 1_000
MEMORY_BUDGET = 2 * 2**30


def count(value: object, name: str, low: int = 1, high: int | None = None) -> int:
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < low:
        raise InputError(f"{name} is {value!r}; choose a whole number of at least {low}")
    if high is not None and int(value) > high:
        raise InputError(f"{name} is {int(value):,}, over the limit of {high:,}; choose at most {high:,}")
    return int(value)


def number(value: object, name: str, low: float = -np.inf, high: float = np.inf) -> float:
    if not isinstance(value, Real) or not np.isfinite(float(value)) or not low <= float(value) <= high:
        raise InputError(f"{name} is {value!r}; choose a finite number from {low:g} to {high:g}")
    return float(value)


def level(value: object) -> float:
    if not isinstance(value, Real) or not 0 < float(value) < 1:
        raise InputError(f"level is {value!r}; choose a number between 0 and 1, such as 0.90")
    return float(value)


def choice(value: object, name: str, options: Collection[object]) -> None:
    if not any(value is option or (isinstance(value, str) and value == option) for option in options):
        raise InputError(f"{name} is {value!r}; choose one of {', '.join(map(repr, options))}")


def memory(n_floats: float, what: str, fix: str) -> None:
    if 8 * n_floats > MEMORY_BUDGET:
        raise InputError(
            f"{what} would need {8 * n_floats / 2**30:.1f} GB, "
            f"over the memory budget of {MEMORY_BUDGET / 2**30:.0f} GB; {fix}"
        )


def block_length(length: int, n: int, unit: str = "residuals") -> int:
    if length >= n:
        verb = "exceeds" if length > n else "takes all of"
        raise InputError(f"block length {length} {verb} the {n} {unit}; choose a length below {n}")
    return length


def counted(n: int, one: str, many: str = "") -> str:
    return f"{n:,} {one if n == 1 else many or one + 's'}"


def listed(names: Sequence[object]) -> str:
    *others, last = map(str, names)
    return f"{', '.join(others)} and {last}" if others else last


def some_of(names: Sequence[object], wanted: object | None = None, most: int = 6) -> str:
    """A short list of names for a message. Of many, those most like the wanted one come first."""
    shown = [str(name) for name in names]
    if wanted is not None and len(shown) > most:
        holding = [name for name in shown if str(wanted).lower() in name.lower()]
        shown = [*dict.fromkeys([*holding, *difflib.get_close_matches(str(wanted), shown, most), *shown])]
    # Long names tend to differ at their ends.
    text = ", ".join(repr(name if len(name) <= 60 else f"{name[:24]}…{name[-35:]}") for name in shown[:most])
    return text + (f" and {len(names) - most:,} more" if len(names) > most else "")


def positions(wanted: Any, names: Sequence[str]) -> list[int]:
    """Positions of variables given by number, by name or by a unique part of one, singly or in a list."""
    items = list(wanted) if isinstance(wanted, Iterable) and not isinstance(wanted, str) else [wanted]
    return [_position(item, names) for item in items]


def full_names(wanted: Any, names: Sequence[str]) -> list[str]:
    return [names[i] for i in positions(wanted, names)]


def _position(item: object, names: Sequence[str]) -> int:
    if isinstance(item, Integral) and not isinstance(item, bool) and 0 <= int(item) < len(names):
        return int(item)
    if item in names:
        return names.index(item)
    if isinstance(item, str) and item.strip():
        part = re.escape(item.strip())
        # The whole name, then whole words, so that "Niger" is not "Nigeria"; then any three letters or more.
        patterns = [f"^{part}$", rf"(?<![^\W_]){part}(?![^\W_])", *([part] if len(item) > 2 else [])]
        for pattern in patterns:
            found = [name for name in names if re.search(pattern, str(name), re.IGNORECASE)]
            if len(found) > 1:
                raise InputError(f"{item!r} is part of {some_of(found)}; write more of the name")
            if found:
                return names.index(found[0])
    raise InputError(f"there is no series {item!r}; choose from {some_of(names, item, MAX_VARIABLES)}")


def numbers(data: Any, what: str = "the data") -> tuple[Array, tuple[str, ...]]:
    """A private (rows, columns) copy of an array or a pandas frame, and the columns' names."""
    if isinstance(data, np.ndarray) and np.iscomplexobj(data):
        raise InputError(f"{what} are complex; pass real numbers")
    is_frame = hasattr(data, "iloc")
    kinds = [dtype.kind for dtype in data.dtypes] if is_frame else []
    if "M" in kinds:
        raise InputError(
            f"column {data.columns[kinds.index('M')]!r} holds dates; make it the index, or drop it"
        )
    try:
        raw = data.to_numpy(dtype=float, na_value=np.nan) if is_frame else data
        values = np.array(raw, dtype=float, order="C")
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} are not all numbers ({error}); drop text and date columns") from None
    if values.ndim not in (1, 2) or values.size == 0:
        raise InputError(f"{what} have shape {values.shape}; pass a table with time down the rows")
    values = values.reshape(len(values), -1)
    if is_frame:
        return values, tuple(map(str, data.columns))
    return values, default_names(values.shape[1], "y" if what == "the data" else "x")


def series(data: Any) -> tuple[Array, tuple[str, ...]]:
    """`numbers` that a model can take: complete, varying and within the limits."""
    values, names = numbers(data)
    n, k = values.shape
    if n > MAX_ROWS:
        raise InputError(f"{n:,} rows are over the limit of {MAX_ROWS:,}; choose a shorter period")
    if k > MAX_VARIABLES:
        raise InputError(
            f"{k} variables are over the limit of {MAX_VARIABLES}; choose fewer, with time down the rows"
        )
    if len(set(names)) < k:
        raise InputError(f"the series names {names} repeat; give each column its own name")
    if not np.isfinite(values).all():
        row, column = np.argwhere(~np.isfinite(values))[0]
        where = data.index[row] if hasattr(data, "iloc") else row
        kind = "a missing" if np.isnan(values[row, column]) else "an infinite"
        raise InputError(f"series {names[column]!r} has {kind} value at row {where}; drop or fill such rows")
    if n < 3:
        raise InputError(f"{n} rows are too few; pass a longer series, with time down the rows")
    for name, column_values in zip(names, values.T):
        spread = np.ptp(column_values)
        if spread == 0:
            raise InputError(f"series {name!r} is constant; leave it out")
        if not 1e-60 < spread < 1e60:
            raise InputError(f"series {name!r} has a range of {spread:.3g}; rescale it to ordinary units")
    return values, names


def default_names(k: int, letter: str = "y") -> tuple[str, ...]:
    return tuple(f"{letter}{i + 1}" for i in range(k))
