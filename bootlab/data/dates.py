"""Dates by day, month, quarter or year, in the usual spellings."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from functools import cache
from itertools import pairwise, product
from typing import Any, NamedTuple

from bootlab._base import Cell
from bootlab.data.decimal_years import DECIMAL_YEAR, days_of_years, decimal_dates
from bootlab.errors import InputError

# Month names come from Babel. Croatian's are left out, as some mean other months in Czech and Polish.
_LANGUAGES = "en de de_AT fr es it pt nl tr pl cs sk hu ro sv da nb fi ru uk bg el id"
ENGLISH_MONTHS = (
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
)
DATE_HEADER = re.compile(
    r"date|datum|fecha|^data$|time|zeit|period|^day$|^tag$|month|monat|quart|year|jahr", re.I
)
# A heading that can hardly mean anything else.
SURE_DATE_HEADER = re.compile(
    r"<?((ref|time|obs|observation|calendar)[_ ]?)?(dates?|year|period|time|datum|jahr|yyyymm(dd)?)>?", re.I
)
CLOCK = re.compile(r"\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AP]M)?", re.I)
_ISO_DAY = re.compile(r"[12]\d{3}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?", re.ASCII)
_TIME = re.compile(
    r"(?<=\d),?[T ]+(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([AP]M)? ?(?:Z|UTC|GMT|[-+]\d\d:?\d\d)?$", re.I
)
_NOISE = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b\.?,? *|(?<=\d)(?:st|nd|rd|th)\b|^'| del?(?= )")
_Y, _N, _S, _W = r"(?P<y>[12]\d{3})", r"\d\d?", r"[-/. ,]*", r"(?P<w>[^\W\d_]{3,12})"
_FORMS = [
    (kind, re.compile(pattern))
    for kind, pattern in [
        ("day", rf"{_Y}[-/.年] ?(?P<m>{_N})[-/.月] ?(?P<d>{_N})[.日]?"),
        ("day", rf"(?P<a>{_N})[-/.] ?(?P<b>{_N})[-/.] ?(?P<y>[12]\d{{3}}|\d\d)"),
        ("day", rf"(?P<d>{_N}){_S}{_W}{_S}(?P<y>[12]\d{{3}}|\d\d)"),
        ("day", rf"{_W}{_S}(?P<d>{_N})[-/. ,]+(?P<y>[12]\d{{3}}|\d\d)"),
        ("day", rf"{_Y}{_S}{_W}{_S}(?P<d>{_N})"),
        ("week", rf"{_Y}[- ]?w(?P<k>{_N})"),
        ("quarter", rf"{_Y}[-/.: ]*[qt](?P<q>[1-4])"),
        ("quarter", r"[qt](?P<q>[1-4])[-/. ]*(?P<y>[12]\d{3}|\d\d)"),
        ("quarter", r"(?P<q>[1-4])q[-/ ]?(?P<y>[12]\d{3}|\d\d)"),
        ("month", rf"{_Y}:(?P<n>{_N})"),  # or a quarter, if none in the column is above 4
        ("month", rf"{_Y}(?:[-/年]|[- ]?m)(?P<m>{_N})月?"),
        ("year", rf"{_Y}[-/](?P<end>[12]\d{{3}})"),
        ("month", rf"(?P<m>{_N})[-/]{_Y}"),
        ("month", rf"{_W}{_S}(?P<y>[12]\d{{3}}|\d\d)"),
        ("month", rf"{_Y}{_S}{_W}"),
    ]
]
# These are also plain numbers, so they count as dates only in a column that behaves like one.
_NUMERIC_FORMS = [
    (kind, re.compile(pattern))
    for kind, pattern in [
        ("day", r"(?P<y>(?:1[6-9]|2[01])\d\d)(?P<m>[01]\d)(?P<d>[0-3]\d)"),
        ("month", r"(?P<y>(?:1[6-9]|2[01])\d\d)(?P<m>0[1-9]|1[0-2])"),
        ("year", r"(?P<y>(?:1[5-9]|2[01])\d\d)(?:\.0+)?"),
        ("decimal", DECIMAL_YEAR.pattern),
        ("serial", r"(?P<s>[1-6]\d{4})"),
    ]
]


class Written(NamedTuple):
    kind: str
    parts: dict[str, str]
    seconds: int


def _plain_letters(text: str) -> str:
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return text.lower().replace("ı", "i")


def month_named(text: str) -> int | None:
    """The month that a name stands for, or any start of one from three letters."""
    word = _plain_letters(text).rstrip(".")
    if not (3 <= len(word) <= 12 and word.isalpha()):
        return None
    return _english_months().get(word) or _other_months().get(word)


def _starts(names: list[tuple[int, str]]) -> dict[str, int]:
    """The month of each name, and of each start of one unless it starts the names of two months."""
    months: dict[str, set[int]] = {}
    for month, name in names:
        for size in range(3, len(name) + 1):
            months.setdefault(name[:size], set()).add(month)
    starts = {start: found.pop() for start, found in months.items() if len(found) == 1}
    return starts | {name: month for month, name in names}


@cache
def _english_months() -> dict[str, int]:
    return _starts(list(enumerate(ENGLISH_MONTHS, start=1)))


@cache
def _other_months() -> dict[str, int]:
    from babel.dates import get_month_names

    forms = product(("wide", "abbreviated"), ("format", "stand-alone"), _LANGUAGES.split())
    names = [each for form in forms for each in get_month_names(*form).items()]  # type: ignore[arg-type]
    return _starts(
        [(month, _plain_letters(name).rstrip(".")) for month, name in [*names, (3, "mrz"), (3, "maerz")]]
    )


def _written(cell: Cell, numeric: bool) -> Written | None:
    text = f"{cell:.10g}" if isinstance(cell, float) else cell
    if not 4 <= len(text) <= 48:
        return None
    seconds = 0
    if ":" in text and (time := _TIME.search(text)):
        hour = int(time[1]) % 12 + 12 * (time[4].upper() == "PM") if time[4] else int(time[1])
        text, seconds = text[: time.start()], 3600 * hour + 60 * int(time[2]) + int(time[3] or 0)
    text = _NOISE.sub("", _plain_letters(text))
    for kind, form in _NUMERIC_FORMS if numeric else _FORMS:
        if (match := form.fullmatch(text)) and ("w" not in form.groupindex or month_named(match["w"])):
            return Written(kind, match.groupdict(), seconds)
    return None


def date_kind(cell: Cell, numeric: bool = False) -> str | None:
    """ "day", "month", "quarter" and so on; None if the cell is not shaped like a date."""
    if not numeric and isinstance(cell, str) and _ISO_DAY.fullmatch(cell):
        return "day"
    written = _written(cell, numeric)
    return written.kind if written else None


def year_of(cell: Cell) -> str | None:
    """The year of a date, as it is written."""
    written = _written(cell, False) or _written(cell, True)
    return written.parts.get("y") if written else None


def not_a_date(cell: Cell, line: int) -> InputError:
    garbled = "" if str(cell).isascii() else ", or set encoding if its letters look wrong"
    return InputError(f"{cell!r} on line {line} is not a date like the others; correct it{garbled}")


def _moment(written: Written, order: str) -> datetime:
    parts = dict(written.parts)
    if "s" in parts:
        return datetime(1899, 12, 30) + timedelta(int(parts["s"]))
    if "a" in parts:
        parts.update(zip(order, (parts["a"], parts["b"], parts["y"])))
    year = int(parts["y"])
    if year < 100:
        year += 2000 if 2000 + year <= date.today().year + 1 else 1900
    if "k" in parts:
        return datetime.fromisocalendar(year, int(parts["k"]), 1)
    month = month_named(parts.get("w", "")) or int(parts.get("m") or 3 * int(parts.get("q", 1)) - 2)
    return datetime(year, month, int(parts.get("d", 1))) + timedelta(seconds=written.seconds)


def _is_ordered(moments: list[datetime]) -> bool:
    return len({later > earlier for earlier, later in pairwise(moments)}) <= 1


def _is_monthly(moments: list[datetime]) -> bool:
    steps = [abs(12 * (b.year - a.year) + b.month - a.month) for a, b in pairwise(moments)]
    return moments[0].year != moments[-1].year and max(map(steps.count, (1, 3))) >= 0.9 * len(steps)


def parse_dates(
    cells: Sequence[Cell], lines: Sequence[int], numeric: bool, dayfirst: bool | None, notes: list[str]
) -> list[datetime]:
    """A column's dates. Times of day are dropped unless they tell its rows apart."""
    first_lines = dict(zip(reversed(cells), reversed(lines)))
    distinct = list(dict.fromkeys(cells))
    moments = _iso_moments(distinct) or _moments(
        distinct, [first_lines[cell] for cell in distinct], numeric, dayfirst, notes
    )
    if any(moment.hour or moment.minute or moment.second for moment in moments):
        days = [datetime(moment.year, moment.month, moment.day) for moment in moments]
        moments = days if len(set(days)) == len(days) else moments
    if len(distinct) == len(cells):
        return moments
    moment_of = dict(zip(distinct, moments))
    return [moment_of[cell] for cell in cells]


def _iso_moments(cells: Sequence[Any]) -> list[datetime] | None:
    """A short cut for the commonest spelling, which leaves nothing to decide."""
    try:
        return [*map(datetime.fromisoformat, cells)] if all(map(_ISO_DAY.fullmatch, cells)) else None
    except (TypeError, ValueError):
        return None


def _moments(
    cells: Sequence[Cell], lines: Sequence[int], numeric: bool, dayfirst: bool | None, notes: list[str]
) -> list[datetime]:
    written = []
    for cell, line in zip(cells, lines):
        if (found := _written(cell, numeric)) is None:
            raise not_a_date(cell, line)
        written.append(found)
    if any(item.kind == "decimal" for item in written):
        return _decimal_moments(cells, lines, written, notes)
    if _are_fiscal_years(written):
        notes.append(f"Read {cells[0]!r} as a fiscal year, and dated each by the year in which it begins.")
        return [datetime(int(item.parts["y"]), 1, 1) for item in written]
    if numbered := [item.parts for item in written if "n" in item.parts]:
        part = "q" if all(len(parts["n"]) == 1 and parts["n"] <= "4" for parts in numbered) else "m"
        for parts in numbered:
            parts[part] = parts["n"]
    moments = _in_the_order_that_fits(cells, lines, written, dayfirst, notes)
    if written[0].kind == "serial" or any(len(item.parts["y"]) == 2 for item in written):
        notes.append(
            f"The dates do not spell out their years; {cells[0]!r} was read as {moments[0]:%Y-%m-%d}."
        )
    return moments


def _in_the_order_that_fits(
    cells: Sequence[Cell],
    lines: Sequence[int],
    written: list[Written],
    dayfirst: bool | None,
    notes: list[str],
) -> list[datetime]:
    """Read day, month and year in the one order that makes every date valid, sorted or monthly."""
    open_order = [item for item in written if "a" in item.parts]
    orders = {True: ["dmy"], False: ["mdy"], None: ["dmy", "mdy"]}[dayfirst] if open_order else ["dmy"]
    if dayfirst is None and open_order and all(len(item.parts["y"]) == 2 for item in open_order):
        orders.append("ymd")
    readings: dict[str, list[datetime]] = {}
    furthest = 0
    for order in orders:
        moments = []
        try:
            for item in written:
                moments.append(_moment(item, order))
            readings[order] = moments
        except ValueError:
            furthest = max(furthest, len(moments))
    if not readings:
        raise not_a_date(cells[furthest], lines[furthest])
    for plausible in (_is_ordered, _is_monthly):
        readings = {order: moments for order, moments in readings.items() if plausible(moments)} or readings
    (order, moments), *others = readings.items()
    for _, rival in others:
        if rival != moments:
            i = next(i for i, (one, other) in enumerate(zip(moments, rival)) if one != other)
            raise InputError(
                f"{cells[i]!r} on line {lines[i]} could be {moments[i]:%d %B %Y} or {rival[i]:%d %B %Y}; "
                "set dayfirst to say which, or write the dates year first in full"
            )
    if len(orders) > 1:
        spelled = "/".join({"d": "day", "m": "month", "y": "year"}[letter] for letter in order)
        notes.append(f"Read dates as {spelled}, the one order that fits them all.")
    return moments


def _are_fiscal_years(written: list[Written]) -> bool:
    """2000-01 is a month, unless 2001-02 and 2002-03 follow it."""
    ends = (
        item.parts.get("end") or item.parts.get("m") if "d" not in item.parts else None for item in written
    )
    return len(written) > 2 and all(
        end is not None and int(end) % 100 == (int(item.parts["y"]) + 1) % 100
        for end, item in zip(ends, written)
    )


def _decimal_moments(
    cells: Sequence[Cell], lines: Sequence[int], written: list[Written], notes: list[str]
) -> list[datetime]:
    for cell, line, item in zip(cells, lines, written):
        if item.kind not in ("year", "decimal"):
            raise not_a_date(cell, line)
    moments, reading = decimal_dates(cells) or (days_of_years(cells), "years with a fraction")
    i = min(1, len(cells) - 1)
    notes.append(f"Read the dates as {reading}, so {str(cells[i])[:9]} is {moments[i]:%Y-%m-%d}.")
    return moments
