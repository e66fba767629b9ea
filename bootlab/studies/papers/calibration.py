"""bootlab's own study: do the audit's calibrated bands cover better than plain block bands?"""

from dataclasses import dataclass
from functools import partial

from numpy.random import Generator

from bootlab._base import entropy
from bootlab.models.var_estimation import fit_var
from bootlab.schemes.moving_block import MovingBlock
from bootlab.studies import designs
from bootlab.studies.audit.run import audit
from bootlab.studies.papers.cells import Cell, Row, Size, Table
from bootlab.studies.tally import Results, Tally, score


@dataclass(frozen=True)
class _Study:
    case: str
    size: int

    def __call__(self, rng: Generator) -> Results:
        process = designs.bjt(self.case)
        fit, seed = fit_var(process.simulate(502, rng=rng), 2), entropy(rng)
        schemes = {"block": MovingBlock(50)}
        found = audit(fit, horizon=0, schemes=schemes, n_trials=self.size, n_resamples=self.size, rng=rng)
        return {
            "plain": score(found.band(rng=seed), process.irf(0)),
            "calibrated": score(found.calibrated(rng=seed), process.irf(0)),
        }


def _rows(case: str, tally: Tally) -> list[Row]:
    plain, calibrated, rows = tally["plain"], tally["calibrated"], []
    for at in ((0, 0, 0), (0, 1, 0), (0, 1, 1)):
        shortfall, gained = 0.9 - plain.coverage[at], calibrated.coverage[at] - plain.coverage[at]
        numbers = {
            "plain": plain.coverage[at],
            "calibrated": calibrated.coverage[at],
            "std_error": calibrated.std_error[at],
            "shortfall_removed": gained / shortfall if shortfall > 1e-9 else float("nan"),
            "plain_width": plain.width[at],
            "calibrated_width": calibrated.width[at],
        }
        rows.append(
            {"case": case, "element": f"{at[1] + 1}{at[2] + 1}"} | {k: float(v) for k, v in numbers.items()}
        )
    return rows


def _cells(size: Size) -> list[Cell]:
    return [Cell(case, partial(_rows, case), _Study(case, size.n_resamples)) for case in ("G0", "G2", "G1")]


TABLES = {
    "calibration": Table(
        "Calibrated against plain block bands on impact, T = 500; --resamples also sets each audit's trials",
        _cells,
        Size(200, 199),
        Size(8, 39),
    )
}
