"""Numbers as people write them, and the choice between a decimal point and a decimal comma."""

import re
from collections.abc import Mapping, Sequence
from typing import Any
from unicodedata import normalize

import numpy as np

from bootlab._base import Array, Cell
from bootlab._checks import counted, some_of
from bootlab.errors import InputError

MISSING = {
    "", ".", "..", "...", "…", "-", "--", "---", "–", "—", "−", ":", "?", "x", "na", "n/a", "n.a.", "n.a",
    "nan", "nd", "n.d.", "k.a.", "null", "none", "nil", "missing", "<na>", "\\n", "#n/a", "#n/a n/a", "#na",
    "#nv", "#num!", "#value!", "#div/0!", "#ref!", "#wert!", "***", "****", "---.--", "(na)", "(d)",
}  # fmt: skip
# Numbers that stand for "missing", where they lie far outside a series' other values.
LOW_CODES = (-99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0, -999999.0)
HIGH_CODES = (999.9, 9999.0, 99999.0, 999999.0, 9999999.0, 99999999.0, 999999999.0)
SURE_CODE = 123456789.0  # the VAR Toolbox's
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|[-+]?(?i:inf|infinity)")
_PLAIN_WITH_COMMA = re.compile(r"-?\d+(,\d+)?")


def _written_with(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    # Fortran writes 1.5D+03, but 2016d31 is a day.
    return re.compile(
        rf"(?!\d{{4}}[dD]\d+$)[-+]?(?:(?:{whole})(?:[{decimal}]\d*)?(?<!,)|[{decimal}]\d+)(?:[eEdD][-+]?\d+)?"
    )


_FORMS = {".": _written_with(".", ","), ",": _written_with(",", ".")}
_SIGNS = str.maketrans("−–", "--")
_LETTER = re.compile(r"(?<!\S)[A-Z](?!\S)")
_UNITS = re.compile(r"^'|^=\"|\"$| ?[%$€£¥] ?")
# Agencies mark provisional and revised figures with a letter.
_FLAG = re.compile(r"(?<=[\d:])(?: [bcdefnprsuz]{1,3}| ?\([PR]\)|[prE])$")


def unflagged(cell: Cell) -> Any:
    return _FLAG.sub("", cell) if isinstance(cell, str) else cell


def is_missing(cell: Cell) -> bool:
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


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (len(cell) < 60 and bool(_PLAIN.fullmatch(cell) or _marks(cell)))


def holds_numbers(cells: Sequence[Cell]) -> bool:
    """Whether most of the cells that are not missing are numbers, judged from a sample."""
    sample = [cell for cell in cells[:: max(1, len(cells) // 500)] if not is_missing(cell)]
    sample = sample if len(sample) >= 50 else [cell for cell in cells if not is_missing(cell)]
    return 2 * sum(map(is_number, sample)) > len(sample)


def as_text(cell: Cell) -> str:
    return f"{cell:.12g}" if isinstance(cell, float) else cell


def _evidence(cells: Sequence[Cell], text: str) -> dict[str, int]:
    """The first cell that only reads with ".", only with ",", or with both but differently ("?")."""
    found: dict[str, int] = {}
    # Where the column's `text` has one mark only, a cell that needs it settles the matter.
    present = [mark for mark in ".," if mark in text]
    for i, cell in enumerate(cells if present else ()):
        if isinstance(cell, str) and ("," in cell or ("." in cell and "." not in found)):
            if marks := _marks(cell):
                found.setdefault(marks[0] if len(marks) == 1 else "?", i)
            if len(present) == 1 and present[0] in found:
                break
    return found


def parse_columns(
    columns: Mapping[str, Sequence[Any]],
    lines: Sequence[int],
    decimal: str | None,
    delimiter: str,
    notes: list[str],
) -> dict[str, Array]:
    texts = {
        name: " ".join(cell for cell in cells if isinstance(cell, str)) for name, cells in columns.items()
    }
    evidence = {name: _evidence(cells, texts[name]) for name, cells in columns.items()}
    in_file = {mark for found in evidence.values() for mark in found} - {"?"}
    parsed, used, doubtful = {}, set(), []
    for name, cells in columns.items():
        own = set(evidence[name]) - {"?"}
        candidates = {decimal} if decimal else own or in_file
        if len(own) == 2 and not decimal:
            point, comma = (
                f"{cells[i]!r} on line {lines[i]}" for i in (evidence[name]["."], evidence[name][","])
            )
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
                doubtful.append(cells[i])
        mark = next(iter(candidates)) if len(candidates) == 1 else "."
        parsed[name] = _parse(name, _without_letter_codes(name, cells, texts[name], notes), lines, mark)
        used.add(mark)
    if doubtful:
        notes.append(
            f"Took the point in {doubtful[0]!r} as a decimal point; if it is not, set decimal to ','."
        )
    if percents := [name for name, text in texts.items() if "%" in text]:
        notes.append(f"Read 5% as 5 in {some_of(percents)}.")
    if "," in used and not decimal:
        notes.append("Read commas as decimal marks.")
    return parsed


def _without_letter_codes(name: str, cells: Sequence[Cell], text: str, notes: list[str]) -> Sequence[Cell]:
    """A rare letter among a column's numbers, such as CRSP's C, says why a value is missing."""
    letters = [code for code in set(_LETTER.findall(text)) if code in cells and not is_missing(code)]
    count = sum(map(cells.count, letters))
    if not 0 < 10 * count <= len(cells):
        return cells
    notes.append(
        f"Took {some_of(sorted(letters))} as missing, {counted(count, 'time')}, in {some_of([name])}."
    )
    return ["" if cell in letters else cell for cell in cells]


def _parse(name: str, cells: Sequence[Cell], lines: Sequence[int], mark: str) -> Array:
    values = np.empty(len(cells))
    plain = str.maketrans(mark + "dD", ".ee", " '’" + ("," if mark == "." else "."))
    for i, cell in enumerate(cells):
        if isinstance(cell, float) or (mark == "." and _PLAIN.fullmatch(cell)):
            values[i] = float(cell)
        elif mark == "," and _PLAIN_WITH_COMMA.fullmatch(cell):
            values[i] = float(cell.replace(",", "."))
        elif is_missing(cell):
            values[i] = np.nan
        elif _FORMS[mark].fullmatch(bare := _bare(cell)):
            values[i] = float(bare.translate(plain))
        else:
            raise InputError(
                f"{cell[:40]!r} on line {lines[i]}, column {name!r}, "
                f"is not a number with decimal mark {mark!r}; correct it or leave the cell empty"
            )
    return values


def missing_codes(values: Array) -> Array:
    """Which of a series' values are codes for a missing one."""
    low, high, sure = np.isin(values, LOW_CODES), np.isin(values, HIGH_CODES), values == SURE_CODE
    rest = values[~(low | high | sure) & np.isfinite(values)]
    if not rest.size:
        return sure
    return sure | (low & (rest.min() >= 0.7 * values)) | (high & (np.abs(rest).max() < 0.1 * values))
