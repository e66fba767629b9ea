"""bootlab's own studies of bands for shocks found by an instrument, by the long run and by a break."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from bootlab.identification.long_run import LongRun
from bootlab.identification.protocol import Identification
from bootlab.identification.proxy.svar import Instrument
from bootlab.identification.volatility_break.svar import VolatilityBreak
from bootlab.processes.linear import VarProcess
from bootlab.processes.volatility import Garch
from bootlab.schemes.iid import IID
from bootlab.schemes.moving_block import MovingBlock
from bootlab.schemes.wild import Wild
from bootlab.studies import designs
from bootlab.studies.coverage import RECOMMENDED, CoverageStudy, Method, Target
from bootlab.studies.papers.cells import Cell, Row, Size, Table, compare_coverage
from bootlab.studies.papers.own_studies import coverage_figures, score_bands
from bootlab.studies.tally import Results, Tally
from bootlab.studies.worlds import BreakWorld

N = 250
SHOCKS = {"iid": Garch(), "GARCH(0.05, 0.9)": Garch(0.05, 0.9)}
SCHEMES = {"signs": Wild("rademacher"), "iid": IID(), "blocks of 20": MovingBlock(20)}
# At horizons 0 and 2, from a separate implementation with 1,000 samples.
CHECKED = {
    "iid": {"signs": ("0.15", "0.82"), "iid": ("0.91", "0.88"), "blocks of 20": ("0.87", "0.85")},
    "GARCH(0.05, 0.9)": {
        "signs": ("0.15", "0.82"),
        "iid": ("0.90", "0.87"),
        "blocks of 20": ("0.87", "0.84"),
    },
}
# The first-stage F then averages about 2.
WEAK = 0.07
UNIT = {"normalization": "A"}


def _checked_rows(shocks: str, tally: Tally) -> list[Row]:
    rows = []
    for scheme, checked in CHECKED[shocks].items():
        for horizon, printed in zip((0, 2), checked):
            share, error = (
                values[horizon, 1, 0] for values in (tally[scheme].coverage, tally[scheme].std_error)
            )
            comparison = compare_coverage(share, error, printed, 1000, source="checked")
            rows.append({"shocks": shocks, "scheme": scheme, "horizon": horizon} | comparison)
    return rows


def _checked_cells(size: Size) -> list[Cell]:
    cells = []
    for shocks, garch in SHOCKS.items():
        process, target = designs.instrumented(garch), Target(horizon=2, options=UNIT)
        study = CoverageStudy(
            process, N, SCHEMES, target, identification=Instrument(0.5), n_resamples=size.n_resamples
        )
        cells.append(Cell(shocks, partial(_checked_rows, shocks), study))
    return cells


@dataclass(frozen=True)
class _Bands:
    """Scores several bands on each sample. Each is a method's name in the study, and a target."""

    study: CoverageStudy
    bands: dict[str, tuple[str, Target]]

    def __call__(self, rng: Generator) -> Results:
        fit = self.study.fitted(rng)
        results, bands = score_bands(self.study, fit, self.bands, rng)
        results["identified"] = not fit.identification or fit.identification.identified
        results["F"] = fit.first_stage.f if hasattr(fit, "first_stage") else np.nan
        for label, band in bands.items():
            results[label, "unbounded"] = band.gap is not None
        return results


def _worlds() -> dict[str, tuple[VarProcess, Identification]]:
    worlds: dict[str, tuple[VarProcess, Identification]] = {}
    for shocks, garch in SHOCKS.items():
        process = designs.instrumented(garch)
        worlds[f"long run, {shocks}"] = process, LongRun()
        worlds[f"break, {shocks}"] = BreakWorld(process, [2, 1], average=False), VolatilityBreak(N // 2 - 1)
        worlds[f"instrument, {shocks}"] = process, Instrument(0.5)
        worlds[f"weak instrument, {shocks}"] = process, Instrument(WEAK)
    persistent = VarProcess([[[0.9, 0], [0.5, 0.5]]], impact=process.impact, volatility=garch)
    worlds["long run, root 0.9, GARCH"] = persistent, LongRun()
    worlds["instrument, F near 10, GARCH"] = process, Instrument(0.22)
    return worlds


def _rows(world: str, labels: list[str], tally: Tally) -> list[Row]:
    rows = []
    for label in labels:
        numbers = coverage_figures(tally, label) | {
            "best": np.nanmax(tally[label].coverage),
            "unbounded": tally[label, "unbounded"].mean(),
            "identified": tally["identified"].mean(),
            "mean_f": tally["F"].mean(),
        }
        rows.append({"world": world, "band": label} | {name: float(value) for name, value in numbers.items()})
    return rows


def _cells(size: Size) -> list[Cell]:
    cells, methods = [], {RECOMMENDED: Method(RECOMMENDED), "blocks": MovingBlock(6)}
    for world, (process, identification) in _worlds().items():
        bands = {
            RECOMMENDED: (RECOMMENDED, Target(horizon=4)),
            "recommended, unit shock": (RECOMMENDED, Target(horizon=4, options=UNIT)),
            "blocks, unit shock": ("blocks", Target(horizon=4, options=UNIT)),
        }
        if isinstance(identification, Instrument):
            bands["Anderson-Rubin"] = "blocks", Target(horizon=4, method="anderson_rubin", options=UNIT)
        study = CoverageStudy(
            process, N, methods, identification=identification, n_resamples=size.n_resamples
        )
        cells.append(Cell(world, partial(_rows, world, list(bands)), _Bands(study, bands)))
    return cells


TABLES = {
    "instruments": Table(
        "90% percentile bands for a shock found by an instrument, beside a separate implementation's",
        _checked_cells,
        Size(1000, 299),
        Size(20, 39),
    ),
    "identifications": Table(
        "90% bands for shocks found by the long run, a break, and strong and weak instruments",
        _cells,
        Size(1000, 299),
        Size(5, 39),
    ),
}
