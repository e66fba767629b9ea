"""bootlab's own study: how often does the recommended band cover, in the worlds that it was chosen in?"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from bootlab.data.builtin import load_data
from bootlab.identification.garch.svar import garch_shocks
from bootlab.models.var_estimation import fit_var
from bootlab.processes.linear import VarProcess
from bootlab.processes.volatility import Egarch, Garch, StochasticVolatility
from bootlab.schemes.moving_block import MovingBlock
from bootlab.studies import designs
from bootlab.studies.coverage import RECOMMENDED, CoverageStudy, Method, Target
from bootlab.studies.papers.cells import Cell, Row, Size, Table
from bootlab.studies.papers.own_studies import coverage_figures, score_bands
from bootlab.studies.tally import Results, Tally
from bootlab.studies.worlds import BreakWorld, FittedWorld

BANDS = {
    "block": ("block", "B"),
    "recommended": (RECOMMENDED, "B"),
    "recommended, unit shock": (RECOMMENDED, "A"),
}


def worlds() -> dict[str, tuple[VarProcess, int, int]]:
    """Each world's process, sample size and last horizon."""
    us = garch_shocks(fit_var(load_data("us_quarterly"), 4))
    rows, correlated = len(us.shocks), np.linalg.cholesky([[1, 0.3], [0.3, 1]])
    return {
        "G0": (designs.bjt("G0"), 500, 10),
        "G2": (designs.bjt("G2"), 500, 10),
        "G1": (designs.bjt("G1"), 500, 10),
        "stochastic volatility": (designs.bjt(StochasticVolatility()), 500, 10),
        "EGARCH": (designs.bjt(Egarch()), 500, 10),
        "break": (BreakWorld(designs.bjt("G0"), [2, 1.4]), 500, 10),
        "root 0.98": (
            VarProcess([[[0.98, 0], [0.5, 0.5]]], impact=correlated, volatility=Garch(0.05, 0.9)),
            200,
            20,
        ),
        "US, iid": (FittedWorld(us, observed=False, models=[Garch()] * 3), rows, 12),
        "US, observed path": (FittedWorld(us, observed=True), rows, 12),
        "US, GARCH anew": (FittedWorld(us, observed=False), rows, 12),
    }


@dataclass(frozen=True)
class _Study:
    study: CoverageStudy
    horizon: int

    def __call__(self, rng: Generator) -> Results:
        wanted = {
            label: (name, Target(horizon=self.horizon, method="hall", options={"normalization": model}))
            for label, (name, model) in BANDS.items()
        }
        results, bands = score_bands(self.study, self.study.fitted(rng), wanted, rng)
        block, recommended = bands["block"].width, bands["recommended"].width
        results["relative width"] = np.median(recommended[block > 0] / block[block > 0])
        return results


def _rows(world: str, tally: Tally) -> list[Row]:
    rows = []
    for label in BANDS:
        numbers = coverage_figures(tally, label) | {
            "relative_width": np.median(tally["relative width"]) if label == "recommended" else np.nan,
        }
        rows.append({"world": world, "band": label} | {name: float(value) for name, value in numbers.items()})
    return rows


def _cells(size: Size) -> list[Cell]:
    cells = []
    for world, (process, n, horizon) in worlds().items():
        methods = {"block": MovingBlock(round(n / 10)), RECOMMENDED: Method(RECOMMENDED)}
        study = CoverageStudy(process, n, methods, n_resamples=size.n_resamples)
        cells.append(Cell(world, partial(_rows, world), _Study(study, horizon)))
    return cells


TABLES = {
    "coverage": Table(
        "The recommended 90% Cholesky band in ten worlds, beside Hall's from blocks of T/10",
        _cells,
        Size(1000, 199),
        Size(10, 39),
    )
}
