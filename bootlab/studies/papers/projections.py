"""bootlab's own studies of local projections: beside a separate implementation, and scheme by scheme."""

from functools import partial

import numpy as np

from bootlab.processes.linear import VarProcess
from bootlab.processes.volatility import Garch
from bootlab.schemes.garch_residual import GarchResidual
from bootlab.schemes.iid import IID
from bootlab.schemes.moving_block import MovingBlock
from bootlab.schemes.wild import Wild
from bootlab.studies import designs
from bootlab.studies.coverage import PROJECTIONS, CoverageStudy, Method, Target
from bootlab.studies.hard_worlds import IMPACT, SLOPES, hard_worlds
from bootlab.studies.papers.cells import Cell, Row, Size, Table, compare_coverage
from bootlab.studies.tally import Tally

UNIT = {"normalization": "A"}
HORIZONS, VAR_HORIZONS = (1, 6, 12, 36), (0, 1, 4, 6, 12, 20)
METHODS = {
    "percentile-t": Method(PROJECTIONS, using=Wild()),
    "normal": Method(PROJECTIONS, method="normal"),
    "AR": Method(Wild(), bias_correct=True),
    "default": Method(PROJECTIONS),
}
# From a separate implementation with 1,000 samples, for the first three `METHODS` at the `HORIZONS`.
CHECKED = {
    "root 0.5": (designs.echo(0.5), ".91 .92 .90 .91", ".90 .91 .88 .90", ".90 .90 .90 .90"),
    "root 0.95": (designs.echo(0.95), ".91 .90 .90 .87", ".89 .84 .81 .80", ".91 .91 .91 .91"),
    "root 1": (designs.echo(1), ".90 .88 .86 .81", ".88 .77 .70 .46", ".42 .42 .42 .42"),
    "echo": (
        designs.echo(0.7, 0.25, Garch(0.1, 0.85)),
        ".89 .92 .89 .91",
        ".87 .87 .88 .90",
        ".84 .13 .69 .85",
    ),
}
SCHEMES = {
    "wild": Wild(),
    "signs": Wild("rademacher"),
    "iid": IID(),
    "blocks of 19": MovingBlock(19),
    "GARCH": GarchResidual(),
}
# The same with 300 samples, for three series with GARCH shocks, at the `VAR_HORIZONS`.
CHECKED_SCHEMES = {
    "wild": ".85 .89 .89 .90 .90 .90",
    "iid": ".89 .89 .88 .89 .89 .89",
    "blocks of 19": ".86 .84 .93 .95 .98 .92",
}


def _rows(
    world: str, horizons: tuple[int, ...], checked: dict[str, str], trials: int, tally: Tally
) -> list[Row]:
    """Means over the responses, with the error of a single one."""
    rows = []
    for name in map(str, tally):
        for horizon, printed in zip(horizons, checked[name].split() if name in checked else [None] * 9):
            share, error, width = (
                np.nanmean(values[horizon])
                for values in (tally[name].coverage, tally[name].std_error, tally[name].width)
            )
            comparison = compare_coverage(share, error, printed, trials, source="checked")
            rows.append(
                {"world": world, "band": name, "horizon": horizon, "width": float(width)} | comparison
            )
    return rows


def _cells(size: Size) -> list[Cell]:
    cells = []
    for world, (process, *checked) in CHECKED.items():
        study = CoverageStudy(
            process, 240, METHODS, Target(horizon=36, options=UNIT), n_resamples=size.n_resamples
        )
        cells.append(Cell(world, partial(_rows, world, HORIZONS, dict(zip(METHODS, checked)), 1000), study))
    return cells


def _scheme_cells(size: Size) -> list[Cell]:
    """The default was chosen in the first two worlds. The others try it alone."""
    worlds = {"GARCH": VarProcess(SLOPES, impact=IMPACT, volatility=Garch(0.1, 0.85))}
    worlds |= {
        name: hard_worlds()[name][0] for name in ("regimes", "t4", "cointegrated", "unit roots", "outliers")
    }
    cells = []
    for place, (world, process) in enumerate(worlds.items()):
        methods = (
            {name: Method(PROJECTIONS, using=scheme) for name, scheme in SCHEMES.items()}
            if place < 2
            else {"default": Method(PROJECTIONS)}
        )
        study = CoverageStudy(
            process, 200, methods, Target(horizon=20, options=UNIT), n_resamples=size.n_resamples
        )
        cells.append(
            Cell(world, partial(_rows, world, VAR_HORIZONS, {} if place else CHECKED_SCHEMES, 300), study)
        )
    return cells


TABLES = {
    "projections": Table(
        "90% bands for an AR(1) by local projections and by iterating it, beside a separate implementation's",
        _cells,
        Size(1000, 399),
        Size(4, 39),
    ),
    "projection-schemes": Table(
        "90% bands by local projections for three series, scheme by scheme",
        _scheme_cells,
        Size(300, 99),
        Size(2, 19),
    ),
}
