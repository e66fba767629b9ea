"""Corradi and Iglesias (2008): symmetric percentile-t intervals for GARCH parameters."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from bootlab._base import entropy
from bootlab.inference.bootstrap import bootstrap
from bootlab.inference.delta import Asymptotic
from bootlab.inference.draws import Draws
from bootlab.models.garch import boundaries, fit_garch
from bootlab.processes.innovations import Normal, StudentT
from bootlab.processes.volatility import Garch
from bootlab.schemes.likelihood_block import LikelihoodBlock
from bootlab.studies import designs
from bootlab.studies.papers.cells import Cell, Row, Size, Table, compare_coverage, published
from bootlab.studies.tally import Results, Tally, score

LENGTHS = (1, 5, 10, 25, 50)
LEVEL = 0.95


@dataclass(frozen=True)
class _Study:
    garch: Garch
    n: int
    n_resamples: int
    refit: str

    def __call__(self, rng: Generator) -> Results:
        fit, seed = fit_garch(self.garch.simulate(self.n, rng=rng), mean="zero"), entropy(rng)
        truth = np.array([self.garch.omega, self.garch.alpha, self.garch.beta])
        normal = Asymptotic(fit.params.to_numpy(), fit.std_errors.to_numpy(), {}).interval(LEVEL)
        results: Results = {"asymptotic": score(normal, truth), "boundary": fit.on_boundary}
        for length in LENGTHS:
            draws = bootstrap(
                fit, LikelihoodBlock(length), n_resamples=self.n_resamples, rng=seed, refit=self.refit
            ).params
            results[f"block{length}"] = score(draws.interval(LEVEL, method="symmetric_t"), truth)
            # The paper does not say what it does with refits on the boundary; this leaves them out.
            theta = np.insert(draws.replicates, 0, 0, axis=1) / fit.standardized.units
            on_edge = np.any(list(boundaries(theta).values()), axis=0)
            kept = np.where(on_edge[:, None], np.nan, draws.replicates)
            interior = Draws(draws.estimate, kept, std_errors=draws.studentizers).interval(
                LEVEL, method="symmetric_t"
            )
            results[f"block{length}", "interior"] = score(interior, truth)
            results[f"block{length}", "boundary"] = on_edge.mean()
        return results


def _rows(printed: list[dict[str, str]], tally: Tally) -> list[Row]:
    rows = []
    for row in printed:
        i = ("omega", "alpha", "beta").index(row["parameter"])
        for name in ("asymptotic", *(f"block{length}" for length in LENGTHS)):
            found, resampled = tally[name], name != "asymptotic"
            rows.append(
                {label: row[label] for label in ("innovations", "n", "parameter")}
                | {"method": name}
                | compare_coverage(found.coverage[i], found.std_error[i], row[name], 4000, unit=0.01)
                | {
                    "interior_refits_only": float(tally[name, "interior"].coverage[i]) if resampled else None,
                    "on_boundary": float(tally[(name, "boundary") if resampled else "boundary"].mean()),
                    "failures": int(found.failures[i]),
                }
            )
    return rows


def _cells(refit: str, size: Size) -> list[Cell]:
    cells = []
    for name in ("normal", "t5"):
        garch = designs.ci(StudentT(5) if name == "t5" else Normal())
        for n in (300, 500):
            printed = [
                row for row in published("ci_coverage") if (row["innovations"], row["n"]) == (name, str(n))
            ]
            cells.append(
                Cell(f"{name} T={n}", partial(_rows, printed), _Study(garch, n, size.n_resamples, refit))
            )
    return cells


def _table(what: str, refit: str) -> Table:
    return Table(
        f"Corradi and Iglesias, Table 1: {what}", partial(_cells, refit), Size(4000, 999), Size(40, 99)
    )


TABLES = {
    "ci": _table("coverage for GARCH parameters", "full"),
    "ci-one-step": _table("the same, with each refit cut to one Newton step", "one_step"),
}
