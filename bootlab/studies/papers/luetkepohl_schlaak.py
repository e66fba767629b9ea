"""Lütkepohl and Schlaak (2019): bands for responses identified by GARCH."""

from collections.abc import Callable
from functools import partial
from typing import Any

from bootlab.schemes.registry import named_schemes
from bootlab.studies import designs
from bootlab.studies.coverage import CoverageStudy, Method, Target
from bootlab.studies.papers.cells import Cell, Row, Size, Table, compare_coverage, published, rounding
from bootlab.studies.tally import Tally

Printed = dict[str, str]


def _method_name(row: Printed) -> str:
    return f"{row['scheme']} {row['block_length']}".strip()


def _target(row: Printed) -> Target:
    options = {"normalization": row["normalization"]}
    if row["target"] == "impact":
        return Target(horizon=0, options=options)
    return Target(horizon=10, level=0.99, whole_path=True, options=options)


def _rows(printed: list[Printed], tally: Tally) -> list[Row]:
    rows = []
    for row in printed:
        name = _method_name(row)
        found = tally[name, row["target"] + row["normalization"]]
        at = (..., int(row["element"][0]) - 1, int(row["element"][1]) - 1)
        width, theirs = found.width[at].item(), float(row["width"])
        rows.append(
            {label: value for label, value in row.items() if label not in ("coverage", "width")}
            | compare_coverage(found.coverage[at].item(), found.std_error[at].item(), row["coverage"], 500)
            | {
                "published_width": theirs,
                "width": width,
                "width_agrees": abs(width - theirs) <= 0.15 * theirs + rounding(row["width"]),
                "switched": float(tally[name, "switched"].mean()),
                "unconverged": float(tally[name, "unconverged"].mean()),
            }
        )
    return rows


def _cells(
    source: str, keep: Callable[[Printed], bool], swap_garch: bool, start: str, size: Size
) -> list[Cell]:
    three = source == "ls_table3"
    process = designs.ls_trivariate(swap_garch=swap_garch) if three else designs.ls_bivariate()
    order = (0, 1, 2) if three else (1, 0)
    groups: dict[tuple[str, str], list[Printed]] = {}
    for row in filter(keep, published(source)):
        groups.setdefault((row["n"], row["refit"]), []).append(row)
    cells = []
    for (n, refit), printed in groups.items():
        options: dict[str, Any] = {"refit": refit, "match": "rule", "start": start}
        options["true_garch"] = process.volatility if refit == "true_garch" else None
        methods = {
            _method_name(row): Method(
                named_schemes()[row["scheme"]].make(int(row["block_length"] or 1)),
                presample="random" if row["block_length"] else "observed",
                **options,
            )
            for row in printed
        }
        targets = {row["target"] + row["normalization"]: _target(row) for row in printed}
        study = CoverageStudy(
            process,
            int(n),
            methods,
            targets,
            n_resamples=size.n_resamples,
            identification="garch",
            order=order,
        )
        # One seed for each sample size: a row then has the same figure in every table that shows it.
        cells.append(Cell(f"T={n} {refit}", partial(_rows, printed), study, f"{source} T={n}"))
    return cells


def _table(
    what: str,
    keep: Callable[[Printed], bool],
    source: str = "ls_coverage",
    swap_garch: bool = False,
    start: str = "estimate",
) -> Table:
    return Table(
        f"Lütkepohl and Schlaak, {what}",
        partial(_cells, source, keep, swap_garch, start),
        Size(500, 1000),
        Size(20, 199),
    )


def _is_conditional(row: Printed) -> bool:
    return row["refit"] == "conditional"


def _is_block_length_row(row: Printed) -> bool:
    on_impact = row["target"] == "impact" and row["normalization"] == "B"
    return row["scheme"] == "moving_block" and _is_conditional(row) and on_impact


TABLES = {
    "ls-table1": _table("Table 1: impact effects, every scheme and refit", lambda row: row["table"] == "1"),
    "ls-table2": _table("Table 2: block lengths", _is_block_length_row),
    "ls-table3": _table("Table 3: three variables", lambda row: True, "ls_table3"),
    "ls-swapped": _table(
        "Table 3 with the first two GARCH pairs swapped", lambda row: True, "ls_table3", True
    ),
    "ls-local-starts": _table("the conditional rows of ls-swapped", _is_conditional, "ls_table3", True),
    "ls-random-starts": _table(
        "the same rows, with each refit started from a random rotation",
        _is_conditional,
        "ls_table3",
        True,
        "random",
    ),
    "ls-a1": _table("Table A.1: joint bands", lambda row: row["table"] == "A.1"),
    "ls-a9": _table("Table A.9: the recursive GARCH residual bootstrap", lambda row: row["table"] == "A.9"),
    "ls-conditional": _table("the conditional refit in Tables 1, 2, A.1 and A.9", _is_conditional),
    "ls-refits": _table("the other refits in Table 1", lambda row: row["refit"] != "conditional"),
}
