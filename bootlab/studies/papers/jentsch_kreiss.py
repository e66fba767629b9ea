"""Jentsch and Kreiss (2011): the quartiles behind the box plots of Figures 1 to 6."""

from functools import partial

import numpy as np

from bootlab.schemes.hybrid import Hybrid
from bootlab.schemes.kinds import Scheme
from bootlab.schemes.moving_block import MovingBlock
from bootlab.schemes.sieve import Sieve
from bootlab.studies import designs
from bootlab.studies.long_run import LongRunStudy
from bootlab.studies.papers.cells import Cell, Row, Size, Table
from bootlab.studies.tally import Tally

# For each sample size: the main bandwidth, the block length, and the bandwidths of Figures 5 and 6.
SETTINGS = {50: (0.3, 5, (0.2, 0.3, 0.4, 0.5)), 400: (0.15, 10, (0.1, 0.15, 0.2, 0.25))}
# Process, element of the covariance matrix, and whether bandwidths or schemes are compared.
FIGURES = {
    1: ("vma", 0, False),
    2: ("vma", 1, False),
    3: ("var", 0, False),
    4: ("var", 1, False),
    5: ("vma", 0, True),
    6: ("var", 1, True),
}
# Medians at n = 400 from a separate implementation; the paper prints no numbers.
CHECKED = {
    (1, "hybrid 0.15"): 3.67,
    (1, "sieve"): 3.86,
    (1, "block 10"): 3.34,
    (2, "hybrid 0.15"): 1.79,
    (2, "sieve"): 2.33,
    (2, "block 10"): 1.60,
}
MEDIAN_OVER_MEAN_ERROR = 1.2533  # √(π/2), for normal values


def _rows(kind: str, n: int, tally: Tally) -> list[Row]:
    (bandwidth, length, bandwidths), rows = SETTINGS[n], []
    for figure, (process, j, by_bandwidth) in FIGURES.items():
        names = [f"hybrid {h}" for h in bandwidths]
        names = names if by_bandwidth else [f"hybrid {bandwidth}", "sieve", f"block {length}"]
        for name in names if process == kind else []:
            values, checked = tally[name][:, 0, j], CHECKED.get((figure, name)) if n == 400 else None
            low, median, high = np.quantile(values, [0.25, 0.5, 0.75]).tolist()
            # The checked median is taken to rest on the paper's 200 samples.
            theirs = 0 if checked is None else 1 / 200
            error = float(MEDIAN_OVER_MEAN_ERROR * values.std() * np.sqrt(1 / len(values) + theirs))
            rows.append(
                {
                    "figure": figure,
                    "process": kind,
                    "n": n,
                    "of": ("variance", "covariance")[j],
                    "scheme": name,
                    "limit": float(designs.jk(kind).long_run_variance()[0, j]),
                    "lower_quartile": low,
                    "ours": median,
                    "upper_quartile": high,
                    "checked": checked,
                    "std_error": error,
                    "agrees": None if checked is None else abs(median - checked) <= 3 * error + 0.005,
                }
            )
    return rows


def _cells(size: Size) -> list[Cell]:
    cells = []
    for kind in ("vma", "var"):
        for n, (_, length, bandwidths) in SETTINGS.items():
            schemes: dict[str, Scheme] = {f"hybrid {h}": Hybrid(1, h) for h in bandwidths}
            schemes |= {"sieve": Sieve(1), f"block {length}": MovingBlock(length)}
            study = LongRunStudy(designs.jk(kind), n, schemes, n_resamples=size.n_resamples)
            cells.append(Cell(f"{kind} n={n}", partial(_rows, kind, n), study))
    return cells


TABLES = {
    "jk": Table(
        "Jentsch and Kreiss, Figures 1 to 6: quartiles of n · Cov(mean) estimates",
        _cells,
        Size(200, 300),
        Size(20, 100),
    )
}
