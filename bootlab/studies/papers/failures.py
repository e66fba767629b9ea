"""Where bootlab fails: do the warnings come, do their cures work, and is a storm taken for a break?"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from bootlab._base import Array, entropy
from bootlab.errors import OutlierWarning, UnitRootWarning
from bootlab.identification.volatility_break import identify_break
from bootlab.inference.bands import bands
from bootlab.inference.interval import Interval
from bootlab.models.var import VarFit
from bootlab.models.var_estimation import fit_var
from bootlab.processes.dynamics import largest_root
from bootlab.processes.linear import VarProcess
from bootlab.processes.volatility import Garch
from bootlab.studies import designs
from bootlab.studies.coverage import CoverageStudy, Target
from bootlab.studies.hard_worlds import hard_worlds
from bootlab.studies.papers.cells import Cell, Row, Size, Table
from bootlab.studies.papers.coverage import worlds
from bootlab.studies.papers.own_studies import coverage_figures, score_band
from bootlab.studies.tally import Results, Tally
from bootlab.studies.worlds import BreakWorld


@dataclass(frozen=True)
class _Study:
    """The recommended band for unit shocks: as it comes, and for a user who does what the warnings say."""

    study: CoverageStudy
    horizon: int

    def __call__(self, rng: Generator) -> Results:
        fit, seed = self.study.fitted(rng), entropy(rng)
        truth: Array = self.study.truth_of(Target(horizon=self.horizon, options={"normalization": "A"}))
        outliers = [row for doubt in fit.doubts if isinstance(doubt, OutlierWarning) for row in doubt.rows]
        unit_root = any(isinstance(doubt, UnitRootWarning) for doubt in fit.doubts)
        band = heeded = self._band(fit, False, seed)
        if fit.doubts:
            heeded = self._band(fit_var(fit.data, fit.lags, dummies=outliers), unit_root, seed)
        free = band.width > 1e-12
        return {
            **score_band("band", band, truth),
            **score_band("heeded", heeded, truth),
            "outliers": bool(outliers),
            "unit root": unit_root,
            "width": np.median(heeded.width[free] / band.width[free]),
        }

    def _band(self, fit: VarFit, unit_root: bool, seed: int) -> Interval:
        size = self.study.n_resamples
        return bands(
            fit, horizon=self.horizon, normalization="A", unit_root=unit_root, n_resamples=size, rng=seed
        )


def _rows(world: str, process: VarProcess, tally: Tally) -> list[Row]:
    warned = tally["outliers"] | tally["unit root"]
    numbers = {
        "root": largest_root(process.coefs),
        **coverage_figures(tally, "band"),
        "warned": warned.mean(),
        "of_outliers": tally["outliers"].mean(),
        "cured": tally["heeded", "share"][warned].mean() if warned.any() else np.nan,
        "heeded": coverage_figures(tally, "heeded")["mean"],
        "heeded_worst": coverage_figures(tally, "heeded")["worst"],
        "cured_width": np.median(tally["width"][warned]) if warned.any() else np.nan,
    }
    return [{"world": world} | {name: float(value) for name, value in numbers.items()}]


def _cells(size: Size) -> list[Cell]:
    cells = []
    for world, (process, n, horizon) in (hard_worlds() | worlds()).items():
        study = CoverageStudy(process, n, {}, n_resamples=size.n_resamples)
        cells.append(Cell(world, partial(_rows, world, process), _Study(study, horizon)))
    return cells


def _told_of_a_break(process: VarProcess, n: int, rng: Generator) -> Results:
    evidence = identify_break(fit_var(process.simulate(n + 1, rng=rng)), n // 2).identification
    return {"told": evidence.identified, "by Wald's test alone": evidence.identified or bool(evidence.stormy)}


def _break_rows(design: Row, tally: Tally) -> list[Row]:
    told = float(tally["told"].mean())
    error = float(np.sqrt(told * (1 - told) / len(tally["told"])))
    return [
        design | {"told": told, "std_error": error, "wald_alone": float(tally["by Wald's test alone"].mean())}
    ]


def _break_cells(size: Size) -> list[Cell]:
    cells = []
    for alpha, beta, n in (
        (0, 0, 250),
        (0.05, 0.9, 250),
        (0.1, 0.88, 250),
        (0.15, 0.84, 500),
        (0.3, 0.6, 400),
    ):
        for growth in (1, 1.5, 2, 3):
            process = designs.instrumented(Garch(alpha, beta))
            process = process if growth == 1 else BreakWorld(process, [growth, 1])
            design = {"alpha": float(alpha), "beta": float(beta), "T": n, "growth": float(growth)}
            cells.append(
                Cell(str(design), partial(_break_rows, design), partial(_told_of_a_break, process, n))
            )
    return cells


TABLES = {
    "warnings": Table(
        "The recommended 90% band for unit shocks in hard worlds too: coverage, warnings, and their cures",
        _cells,
        Size(500, 199),
        Size(4, 39),
    ),
    "breaks": Table(
        "How often a break is said to identify the shocks, by how much one shock's size really grew",
        _break_cells,
        Size(1000, 1),
        Size(5, 1),
    ),
}
