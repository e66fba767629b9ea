"""Gonçalves and Kilian (2002): intervals for an AR(1) slope, and ARCH in monthly data."""

from functools import partial
from typing import Any

import numpy as np

from bootlab.data.builtin import load_data
from bootlab.errors import InputError
from bootlab.inference.hypothesis_tests import arch_test
from bootlab.models.var_estimation import fit_var
from bootlab.processes.innovations import Innovations, Normal, StudentT
from bootlab.processes.linear import VarProcess
from bootlab.processes.volatility import Agarch, Egarch, Garch, Gjr, StochasticVolatility, Volatility
from bootlab.schemes.iid import IID
from bootlab.schemes.pairwise import Pairwise
from bootlab.schemes.wild import Wild
from bootlab.studies.coverage import CoverageStudy, Method, Target
from bootlab.studies.papers.cells import Cell, Row, Size, Table, compare_coverage, published
from bootlab.studies.tally import Tally

METHODS = {
    "iid": Method(IID(), std_errors="classical"),
    "wild": Method(Wild(), std_errors="robust"),
    "fixed_wild": Method(Wild(design="fixed"), std_errors="robust"),
    "pairwise": Method(Pairwise(), std_errors="robust"),
    "robust_normal": Method(),
}
# Their Table 1: p-values in percent for 1 to 5 ARCH lags.
ARCH_P_VALUES = {
    "stock returns": (0.00, 0.00, 0.00, 0.00, 0.00),
    "output growth": (1.58, 2.40, 3.28, 1.61, 1.47),
    "M1 growth": (0.00, 0.01, 0.01, 0.02, 0.01),
    "CPI inflation": (0.50, 1.13, 1.79, 2.35, 2.05),
    "real T-bill rate": (0.08, 0.18, 0.29, 0.37, 0.34),
    "federal funds rate": (3.37, 0.45, 0.71, 0.94, 0.90),
    "oil price change": (2.39, 3.77, 5.25, 4.60, 6.44),
}
FRED_MD = ["INDPRO", "M1SL", "CPIAUCSL", "TB3MS", "FEDFUNDS", "OILPRICEx"]


def _volatility(row: dict[str, str]) -> Volatility:
    innovations: Innovations = StudentT(5) if row["innovations"] == "t5" else Normal()
    if row["volatility"] == "garch":
        return Garch(float(row["alpha"]), float(row["beta"]), innovations=innovations)
    if row["volatility"] == "sv":
        return StochasticVolatility(float(row["sv_lambda"]), float(row["sv_sigma"]))
    return {"egarch": Egarch(), "agarch": Agarch(), "gjr": Gjr()}[row["volatility"]]


def _coverage_rows(row: dict[str, str], tally: Tally) -> list[Row]:
    design = {name: value for name, value in row.items() if name not in METHODS}
    return [
        design
        | {"method": name}
        | compare_coverage(tally[name].coverage.item(), tally[name].std_error.item(), row[name], 1000)
        for name in METHODS
    ]


def _coverage_cells(size: Size) -> list[Cell]:
    target, cells = Target("coefs", method="symmetric_t"), []
    for row in published("gk_coverage"):
        process = VarProcess([float(row["phi"])], volatility=_volatility(row))
        study = CoverageStudy(process, int(row["n"]), METHODS, target, n_resamples=size.n_resamples)
        key = " ".join(value for name, value in row.items() if value and name not in METHODS)
        cells.append(Cell(key, partial(_coverage_rows, row), study))
    return cells


def _arch_rows(name: str, series: Any, n_resamples: int, _: None) -> list[Row]:
    tested = series if name == "stock returns" else fit_var(series.dropna(), "aic", max_lags=12)
    rows = []
    for lags, theirs in enumerate(ARCH_P_VALUES[name], start=1):
        ours = 100 * arch_test(tested, lags, n_resamples=n_resamples, rng=lags).p_value
        # The data vintage differs, so only the verdict at the 10% level is compared.
        rows.append({"series": name, "lags": lags, "published": theirs, "ours": ours, "agrees": ours < 10})
    return rows


def _arch_cells(size: Size, data: Any = None) -> list[Cell]:
    series = {"stock returns": load_data("stocks_monthly").loc["1927":"2000"]}
    if data is not None:
        if missing := [name for name in FRED_MD if name not in data]:
            raise InputError(f"the data lack {', '.join(missing)}; pass a monthly FRED-MD file")
        macro = data.loc["1959":"2001-08", FRED_MD]
        growth = 1200 * np.log(macro).diff()
        columns = [growth.INDPRO, growth.M1SL, growth.CPIAUCSL, macro.TB3MS - growth.CPIAUCSL, macro.FEDFUNDS]
        series |= dict(zip(list(ARCH_P_VALUES)[1:], [*columns, growth.OILPRICEx]))
    return [
        Cell(name, partial(_arch_rows, name, values, size.n_resamples)) for name, values in series.items()
    ]


TABLES = {
    "gk": Table(
        "Gonçalves and Kilian, Tables 2 to 4: coverage for an AR(1) slope",
        _coverage_cells,
        Size(1000, 1000),
        Size(40, 99),
    ),
    "gk-arch": Table(
        "Gonçalves and Kilian, Table 1: "
        "ARCH-LM p-values in percent (macro series need --data, a FRED-MD file)",
        _arch_cells,
        Size(1, 20_000),
        Size(1, 499),
    ),
}
