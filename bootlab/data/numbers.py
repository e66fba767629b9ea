"""Numbers as people write them, and the choice between a decimal point and a decimal comma."""

import re
from collections.abc import Mapping, Sequence
from typing import Any
from unicodedata import normalize

import numpy as np

from bootlab._base import Array
from bootlab.errors import InputError

MISSING = {
    "", ".", "..", "...", "…", "-", "--", "---", "–", "—", "−", ":", "?", "x", "na", "n/a", "n.a.", "n.a",
    "nan", "nd", "n.d.", "k.a.", "null", "none", "nil", "missing", "<na>", "\\n", "#n/a", "#n/a n/a", "#na",
    "#nv", "#num!", "#value!", "#div/0!", "#ref!", "#wert!",
}  # fmt: skip
SENTINELS = (-99.99, -999.0, -999.99, -9999.0, -99999.0)
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|[-+]?(?i:inf|infinity)")


def _written_with(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:[{decimal}]\d*)?(?<!,)|[{decimal}]\d+)(?:[eEdD][-+]?\d+)?")


_FORMS = {".": _written_with(".", ","), ",": _written_with(",", ".")}
_SIGNS = str.maketrans("−–", "--")
_UNITS = re.compile(r"^'|^=\"|\"$| ?[%$€£¥] ?")


def is_missing(cell: Any) -> bool:
    return isinstance(cell, str) and cell.lower() in MISSING


def _bare(cell: str) -> str:
    text = _UNITS.sub("", normalize("NFKC", cell).translate(_SIGNS))
    if text.startswith("(") and text.endswith(")"):
        return "-" + text[1:-1]
    return "-" + text[:-1] if text.endswith("-") else text


def _marks(cell: str) -> list[str]:
    """The decimal marks under which a cell is a number."""
    bare = _bare(cell)
    return [mark for mark, form in _FORMS.items() if form.fullmatch(bare)]


def is_number(cell: Any) -> bool:
    return isinstance(cell, float) or (len(cell) < 60 and bool(_PLAIN.fullmatch(cell) or _marks(cell)))


def _evidence(cells: Sequence[Any]) -> dict[str, int]:
    """The first cell that only reads with ".", only with ",", or with both but differently ("?")."""
    found: dict[str, int] = {}
    for i, cell in enumerate(cells):
        if isinstance(cell, str) and ("," in cell or ("." in cell and "." not in found)):
            marks = _marks(cell)
            if marks:
                found.setdefault(marks[0] if len(marks) == 1 else "?", i)
    return found


def parse_columns(
    columns: Mapping[str, Sequence[Any]],
    lines: Sequence[int],
    decimal: str | None,
    delimiter: str,
    notes: list[str],
) -> dict[str, Array]:
    evidence = {name: _evidence(cells) for name, cells in columns.items()}
    in_file = {mark for found in evidence.values() for mark in found} - {"?"}
    parsed, used = {}, set()
    for name, cells in columns.items():
        own = set(evidence[name]) - {"?"}
        candidates = {decimal} if decimal else own or in_file
        if len(own) == 2 and not decimal:
            point, comma = (f"{cells[i]!r} on line {lines[i]}" for i in map(evidence[name].__getitem__, ".,"))
            raise InputError(
                f"column {name!r} mixes decimal marks, as in {point} and {comma}; make them alike"
            )
        if len(candidates) != 1 and "?" in evidence[name]:
            i = evidence[name]["?"]
            if "," in cells[i] or delimiter == ";" or candidates:
                raise InputError(
                    f"{cells[i]!r} on line {lines[i]} could have a decimal mark or a thousands separator; "
                    "set decimal to ',' or '.'"
                )
            if delimiter != ",":
                notes.append(
                    f"Took the point in {cells[i]!r} as a decimal point; if it is not, set decimal to ','."
                )
        mark = next(iter(candidates)) if len(candidates) == 1 else "."
        parsed[name] = _without_sentinels(name, _parse(name, cells, lines, mark), notes)
        used.add(mark)
        if any(isinstance(cell, str) and "%" in cell for cell in cells):
            notes.append(f"Column {name!r} has percent signs; 5% was read as 5.")
    if "," in used and not decimal:
        notes.append("Read commas as decimal marks.")
    return parsed


def _parse(name: str, cells: Sequence[Any], lines: Sequence[int], mark: str) -> Array:
    values = np.empty(len(cells))
    plain = str.maketrans(mark + "dD", ".ee", " '’" + ("," if mark == "." else "."))
    for i, cell in enumerate(cells):
        if isinstance(cell, float) or (mark == "." and _PLAIN.fullmatch(cell)):
            values[i] = float(cell)
        elif is_missing(cell):
            values[i] = np.nan
        elif _FORMS[mark].fullmatch(bare := _bare(cell)):
            values[i] = float(bare.translate(plain))
        else:
            raise InputError(
                f"{cell[:40]!r} on line {lines[i]}, column {name!r}, is not a number with decimal mark "
                f"{mark!r}; correct it or leave the cell empty"
            )
    return values


def _without_sentinels(name: str, values: Array, notes: list[str]) -> Array:
    coded = np.isin(values, SENTINELS)
    rest = values[~coded & np.isfinite(values)]
    if not coded.any() or not rest.size or rest.min() < 0.7 * values[coded].max():
        return values
    notes.append(
        f"Took {values[coded][0]:g} in column {name!r} as a missing-value code ({coded.sum()} times)."
    )
    return np.where(coded, np.nan, values)
