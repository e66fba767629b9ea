"""Brüggemann, Jentsch and Trenkler (2014): variances and Cholesky responses under GARCH."""

from functools import partial

from bootlab import theory
from bootlab.schemes.registry import named_schemes
from bootlab.studies import designs
from bootlab.studies.coverage import CoverageStudy, Method, Target
from bootlab.studies.papers.cells import Cell, Row, Size, Table, compare_coverage, compare_exact, published
from bootlab.studies.tally import Tally

SCHEMES = ("iid", "wild", "fixed_wild", "pairwise", "moving_block")
# The paper shows its simulations only as figures. These are impact coverages of θ₂₂ at T = 500
# from a separate implementation, with 600 samples of 199 resamples.
CHECKED = {
    "G0": ("0.91", "0.99", "0.99", "0.91", "0.86"),
    "G2": ("0.62", "0.85", "0.85", "0.62", "0.78"),
    "G1": ("0.27", "0.42", "0.42", "0.27", "0.46"),
}


def _table1(case: str) -> dict[str, float]:
    garch = designs.BJT_CASES[case]
    true, pairwise = theory.true_variance(garch), theory.pairwise_variance(garch)
    return {
        "var_u2": pairwise,
        "twice_autocov_sum": true - pairwise,
        "v22": true,
        "v22_wild": theory.wild_variance(garch),
        "v22_pairwise": pairwise,
    }


def _table2(case: str) -> dict[str, float]:
    process, values = designs.bjt(case), {}
    for scheme in ("true", "wild", "pairwise"):
        for i in range(2):
            values[f"var{i + 1}1_{scheme}"] = theory.irf_variances(process, 0, scheme)[0, i, 0]
            if scheme != "true":
                values[f"cover{i + 1}1_{scheme}"] = theory.asymptotic_coverage(process, 0, scheme)[0, i, 0]
    return values


def _closed_form_cells(number: int, size: Size) -> list[Cell]:
    def rows(row: dict[str, str], _: None) -> list[Row]:
        ours = (_table1 if number == 1 else _table2)(row["case"])
        return [
            {"case": row["case"], "quantity": name} | compare_exact(ours[name], row[name]) for name in ours
        ]

    return [Cell(row["case"], partial(rows, row)) for row in published(f"bjt_table{number}")]


def _simulation_rows(case: str, n: int, tally: Tally) -> list[Row]:
    rows = []
    for name in (*SCHEMES, "delta"):
        for shock, horizon in [(shock, horizon) for shock in (1, 0) for horizon in (0, 1, 2, 5, 10)]:
            found, at = tally[name], (horizon, 1, shock)
            checked = dict(zip(SCHEMES, CHECKED[case])).get(name) if (n, at) == (500, (0, 1, 1)) else None
            labels = {"case": case, "n": n, "method": name, "element": f"2{shock + 1}", "horizon": horizon}
            compared = compare_coverage(
                found.coverage[at], found.std_error[at], checked, 600, source="checked"
            )
            rows.append(labels | compared | {"width": float(found.width[at])})
    return rows


def _simulation_cells(size: Size) -> list[Cell]:
    cells = []
    for n, length, varhac_lags in ((500, 50, 8), (5000, 200, 16)):
        methods = {name: Method(named_schemes()[name].make(length), presample="zero") for name in SCHEMES}
        methods["delta"] = Method(max_lags=varhac_lags)
        for case in CHECKED:
            study = CoverageStudy(
                designs.bjt(case), n, methods, Target(method="hall"), n_resamples=size.n_resamples
            )
            cells.append(Cell(f"{case} T={n}", partial(_simulation_rows, case, n), study))
    return cells


_PAPER = "Brüggemann, Jentsch and Trenkler"
TABLES = {
    "bjt-table1": Table(
        f"{_PAPER}, Table 1: limiting variances of a variance", partial(_closed_form_cells, 1)
    ),
    "bjt-table2": Table(f"{_PAPER}, Table 2: limiting coverage on impact", partial(_closed_form_cells, 2)),
    "bjt-simulation": Table(
        f"{_PAPER}, Figures 2 and 3: coverage of responses at T = 500 and 5,000",
        _simulation_cells,
        Size(5000, 999),
        Size(40, 99),
    ),
}
