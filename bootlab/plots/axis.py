"""An axis: its title, its limits, and where its ticks go."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bootlab._base import Array

DAYS_A_YEAR = 365.2425
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_DATE_STEPS = {
    "h": (1, 3, 6, 12),
    "D": (1, 2, 7, 14),
    "M": (1, 2, 3, 6),
    "Y": (1, 2, 5, 10, 20, 50, 100, 500),
}


@dataclass(frozen=True)
class Axis:
    """A limit that is not given is fitted to the chart's marks.

    Attributes
    ----------
    whole : the values are counts, so ticks fall on whole numbers
    dated : the values are years with a fraction, as `as_years` makes them
    labels : the ticks and their texts, in place of round numbers
    readings : what each value stands for, where that is not the value itself
    include : values that fitted limits take in besides the marks
    group : the axes of one picture that share a group are fitted together
    """

    title: str
    low: float = math.nan
    high: float = math.nan
    log: bool = False
    percent: bool = False
    labels: Mapping[Any, str] | None = None
    whole: bool = False
    dated: bool = False
    readings: Mapping[Any, str] | None = None
    include: Sequence[float] = ()
    group: str = ""

    @classmethod
    def of_names(cls, title: str, names: Sequence[str]) -> "Axis":
        """One place for each name, at 0, 1, 2 and so on."""
        places = dict(enumerate(names))
        return cls(title, -0.5, len(names) - 0.5, labels=places, readings=places)

    def between(self, low: float, high: float) -> "Axis":
        return replace(self, low=float(low), high=float(high))

    def around(self, least: float, most: float) -> "Axis":
        """Round limits with a little room around these values. Given limits stay."""
        least = least if math.isnan(self.low) else self.low
        most = most if math.isnan(self.high) else self.high
        if self.log:
            stops = _log_stops(least / 10, most * 10, (1, 1.5, 2, 3, 5, 7))
            low = max(stop for stop in stops if stop <= least / 1.08)
            high = min(stop for stop in stops if stop >= most * 1.08)
        else:
            span = most - least if most - least > 1e-12 * abs(most) else abs(most) or 1.0
            step = round_step(span / 16)
            low = step * math.floor((least - 0.03 * span) / step)
            high = step * math.ceil((most + 0.03 * span) / step)
            if least == 0 or (self.percent and least > 0):
                low = max(low, 0)
        return self.between(
            low if math.isnan(self.low) else self.low, high if math.isnan(self.high) else self.high
        )

    def position(self, values: Any) -> Array:
        """0 at the low end and 1 at the high end."""
        values = np.asarray(values, float)
        if not self.log:
            return (values - self.low) / (self.high - self.low)
        return np.log(np.maximum(values, 1e-300) / self.low) / math.log(self.high / self.low)

    def value_at(self, positions: Any) -> Array:
        """The inverse of `position`."""
        positions = np.asarray(positions, float)
        if not self.log:
            return self.low + positions * (self.high - self.low)
        return self.low * (self.high / self.low) ** positions

    def ticks(self, most: int = 6, room: float = math.inf) -> dict[float, str]:
        """The finest ticks that number at most `most`, with labels that fit in `room` characters."""
        if self.labels is not None:
            return self._named_ticks(most, room)
        chosen: dict[float, str] = {}
        for ticks in self._date_ticks() if self.dated else self._number_ticks():
            if chosen and len(ticks) < 2:
                break
            chosen = ticks
            widest = max(map(len, ticks.values()), default=0)
            if len(ticks) <= most and len(ticks) * (widest + 1) <= room:
                break
        return chosen

    def _named_ticks(self, most: int, room: float) -> dict[float, str]:
        """The given labels. Zoomed in between them, the finer readings, or else plain numbers."""
        for names in filter(None, (self.labels, self.readings)):
            ticks = {float(value): text for value, text in names.items() if self._holds(value)}
            if len(ticks) >= 2:
                break
        return ticks if len(ticks) >= 2 or self.readings else replace(self, labels=None).ticks(most, room)

    def _holds(self, value: float) -> bool:
        slack = 1e-9 * (self.high - self.low)
        return self.low - (0 if self.log else slack) <= value <= self.high + slack

    def _number_ticks(self) -> Iterator[dict[float, str]]:
        """Ever coarser choices."""
        if self.log and self.high > 5 * self.low:
            choices = [_log_stops(self.low, self.high, multiples) for multiples in ((1, 2, 5), (1, 3), (1,))]
            choices += [choices[-1][::skip] for skip in (2, 3, 5, 10)]
        else:
            step, choices = round_step((self.high - self.low) / 12), []
            step = max(step, 1) if self.whole else step
            for _ in range(5):
                multiples = range(math.floor(self.low / step), math.ceil(self.high / step) + 1)
                choices.append([float(f"{step * i:.12g}") for i in multiples if self._holds(step * i)])
                step = round_step(1.5 * step)
        for values in choices:
            yield {value: f"{plain(100 * value)}%" if self.percent else plain(value) for value in values}

    def _date_ticks(self) -> Iterator[dict[float, str]]:
        for unit, steps in _DATE_STEPS.items():
            first, last = as_dates([self.low, self.high]).astype(f"datetime64[{unit}]").astype(np.int64)
            origin = -1970 if unit == "Y" else 0  # NumPy counts from 1970, but round years count from 0
            for step in (step for step in steps if last - first <= 12 * step):
                counts = np.arange(first - (first - origin) % step, last + 1, step)
                dates = counts.astype(f"datetime64[{unit}]")
                labels = [
                    f"{str(date)[-5:].replace('T', ' ')}h" if unit == "h" else str(date) for date in dates
                ]
                yield {
                    year: text for year, text in zip(as_years(dates).tolist(), labels) if self._holds(year)
                }


def as_years(dates: Any) -> Array:
    seconds = np.asarray(dates).astype("datetime64[s]").astype(np.int64)
    return 1970 + seconds / (86_400 * DAYS_A_YEAR)


def as_dates(years: Any) -> Array:
    seconds = (np.asarray(years) - 1970) * (86_400 * DAYS_A_YEAR)
    return seconds.round().astype(np.int64).astype("datetime64[s]")


def plain(value: float) -> str:
    """A short number as people write it: 2,000 and 25k and 3×10⁻⁶, never 1e+2."""
    size = abs(value)
    if size and not 1e-4 <= size < 1e12:
        digits, _, power = f"{value:.5e}".partition("e")
        text = f"{float(digits):g}×10{str(int(power)).translate(_SUPERSCRIPTS)}"
    else:
        unit, suffix = next(
            pair for pair in ((1e9, "bn"), (1e6, "m"), (1e3, "k"), (1, "")) if _suits(size, pair[0])
        )
        text = f"{value / unit + 0.0:,.10g}{suffix}"
    return text.replace("-", "−")


def _suits(size: float, unit: float) -> bool:
    return unit == 1 or size >= max(unit, 1e4)


def round_step(at_least: float) -> float:
    """The next of 1, 2, 5, 10, 20 and so on."""
    power = 10.0 ** math.floor(math.log10(at_least))
    return next(m * power for m in (1, 2, 5, 10) if m * power >= at_least * (1 - 1e-9))


def _log_stops(low: float, high: float, multiples: Sequence[float]) -> list[float]:
    powers = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 2)
    stops = (float(f"{multiple}e{power}") for power in powers for multiple in multiples)
    return [stop for stop in stops if low * (1 - 1e-9) <= stop <= high * (1 + 1e-9)]
