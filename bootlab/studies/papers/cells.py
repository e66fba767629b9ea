"""A published table as a list of cells, each a study whose tally becomes rows."""

import csv
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from bootlab import _checks
from bootlab.studies.engine import Study

Row: TypeAlias = dict[str, Any]
FOLDER = Path(__file__).parent / "published"


def published(name: str) -> list[dict[str, str]]:
    """The rows of one of the papers' tables, as printed. `published/README.md` lists them."""
    _checks.choice(name, "the table", sorted(path.stem for path in FOLDER.glob("*.csv")))
    with (FOLDER / f"{name}.csv").open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


@dataclass(frozen=True)
class Size:
    n_trials: int
    n_resamples: int


@dataclass(frozen=True)
class Cell:
    """`key` names the cell in a progress file; `design` seeds it. A closed form has no study."""

    key: str
    rows: Callable[[Any], list[Row]]
    study: Study | None = None
    design: str | None = None


@dataclass(frozen=True)
class Table:
    description: str
    cells: Callable[..., list[Cell]]
    full: Size = Size(1, 1)
    quick: Size = Size(1, 1)


def rounding(printed: str) -> float:
    """Half a unit in the last printed digit."""
    return 0.5 * 10.0 ** -len(printed.partition(".")[2])


def compare_exact(ours: float, printed: str) -> Row:
    agrees = abs(ours - float(printed)) <= rounding(printed) * (1 + 1e-9)
    return {"published": float(printed), "ours": float(ours), "agrees": bool(agrees)}


def compare_coverage(
    ours: float,
    std_error: float,
    printed: str | None,
    their_trials: int,
    unit: float = 1,
    source: str = "published",
) -> Row:
    """Agreement means within three standard errors of the difference, plus their rounding."""
    if printed is None:
        return {source: None, "ours": float(ours), "std_error": float(std_error), "agrees": None}
    theirs, slack = float(printed) * unit, rounding(printed) * unit
    unrounded = min(theirs, 1 - slack)
    error = float(np.sqrt(std_error**2 + unrounded * (1 - unrounded) / their_trials))
    agrees = bool(abs(ours - theirs) <= 3 * error + slack)
    return {source: round(theirs, 6), "ours": float(ours), "std_error": error, "agrees": agrees}
