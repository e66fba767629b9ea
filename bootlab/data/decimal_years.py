"""Dates that are written as numbers: 2001.25 for a quarter, 2001.0833 or 2001.02 for February."""

import re
from calendar import isleap
from collections.abc import Sequence
from datetime import datetime, timedelta
from unicodedata import normalize

import numpy as np

from bootlab._base import Array, Cell

DECIMAL_YEAR = re.compile(r"(?:1[5-9]|2[01])\d\d(?:[.,]\d+)?")


def decimal_dates(cells: Sequence[Cell]) -> tuple[list[datetime], str] | None:
    """The dates and how they were read, by the reading under which they are evenly spaced.

    One cell cannot tell: 2001.1 is October, the first quarter, or early February.
    """
    years, fractions = _years_and_fractions(cells)
    readings = {
        "year.quarter": (3 * _whole(10 * fractions, 4) - 3, (3,)),
        "year.month": (_whole(100 * fractions, 12) - 1, (1, 3)),
        # Fractions are often rounded to two digits, and may point at the middle of a month.
        "years with a fraction": (np.floor(12 * fractions + 0.15), (1, 3, 6)),
    }
    for reading, (months, usual_steps) in readings.items():
        counts = 12 * years + months
        steps = np.diff(np.unique(counts))
        distinct = np.isfinite(counts).all() and len(steps) + 1 == len(set(years + fractions)) > 2
        if distinct and any((steps == step).mean() >= 0.8 for step in usual_steps):
            return [datetime(int(count) // 12, int(count) % 12 + 1, 1) for count in counts], reading
    return None


def days_of_years(cells: Sequence[Cell]) -> list[datetime]:
    """For fractions that are no months or quarters."""
    return [
        datetime(year, 1, 1) + timedelta(int(fraction * (365 + isleap(year)) + 0.05))
        for year, fraction in zip(*_years_and_fractions(cells))
    ]


def _years_and_fractions(cells: Sequence[Cell]) -> tuple[Array, Array]:
    values = np.array([float(normalize("NFKC", str(cell)).replace(",", ".")) for cell in cells])
    values += 1e-6  # 2001.999999 is 2002
    return values.astype(int), values % 1


def _whole(values: Array, most: int) -> Array:
    """The values as whole numbers from 1 to `most`, or NaN."""
    rounded = values.round()
    return np.where((np.abs(values - rounded) < 0.01) & (rounded >= 1) & (rounded <= most), rounded, np.nan)
