"""bootlab's own studies of forecasts, on calm days and on stormy ones."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from bootlab._base import entropy
from bootlab.inference.forecasts import forecast
from bootlab.models.var_estimation import fit_var
from bootlab.processes.innovations import Innovations, Normal, StudentT
from bootlab.processes.linear import VarProcess
from bootlab.processes.volatility import Garch
from bootlab.studies import designs
from bootlab.studies.forecasts import ForecastStudy, by_weather
from bootlab.studies.hard_worlds import IMPACT, SLOPES, in_levels
from bootlab.studies.papers.cells import Cell, Row, Size, Table, rounding
from bootlab.studies.tally import Results, Tally

LAWS: dict[str, Innovations] = {"normal": Normal(), "t5": StudentT(5)}
RULES = ("past", "normal", "bootstrap")
# From a separate implementation with 600 samples: each rule's coverage, and then its share of larger losses.
CHECKED = {
    ("normal", "calm"): ".956 .899 .905 .003 .010 .009",
    ("normal", "storm"): ".801 .897 .889 .032 .011 .012",
    ("t5", "calm"): ".949 .908 .905 .004 .016 .010",
    ("t5", "storm"): ".786 .909 .888 .033 .017 .012",
}
CHECKED_TRIALS, STEPS = 600, (1, 4, 8)


def _garch_rows(law: str, tally: Tally) -> list[Row]:
    rows, figures = [], [(rule, what) for what in ("covered", "exceeded") for rule in RULES]
    for day in ("calm", "storm"):
        for (rule, what), printed in zip(figures, CHECKED[law, day].split()):
            ours, error = getattr(by_weather(tally["volatility"], tally[f"{rule} {what}"]), day)
            # Their error is not known, so it is taken to be ours at their number of samples.
            error *= float(np.sqrt(1 + tally.n_trials / CHECKED_TRIALS))
            agrees = bool(abs(ours - float(printed)) <= 3 * error + rounding(printed))
            figure = {"innovations": law, "day": day, "figure": f"{rule}: {what}", "checked": float(printed)}
            rows.append(figure | {"ours": ours, "std_error": error, "agrees": agrees})
    for name in ("volatility interval", "value at risk interval"):
        found = {"ours": tally[name].coverage.item(), "std_error": tally[name].std_error.item()}
        rows.append(
            {"innovations": law, "day": "all", "figure": name, "checked": None} | found | {"agrees": None}
        )
    return rows


def _garch_cells(size: Size) -> list[Cell]:
    studies = {
        name: ForecastStudy(Garch(0.1, 0.85, innovations=law), n_resamples=size.n_resamples)
        for name, law in LAWS.items()
    }
    return [Cell(name, partial(_garch_rows, name), study) for name, study in studies.items()]


@dataclass(frozen=True)
class _VarStudy:
    """Whether each series falls into its interval, and how stormy its next day really is."""

    process: VarProcess
    n: int
    n_resamples: int

    def __call__(self, rng: Generator) -> Results:
        process, lags, horizon, seed = self.process, len(self.process.coefs), max(STEPS), entropy(rng)
        y = process.simulate(self.n + lags + horizon, rng=seed)
        # The same seed without clustering gives the innovations, and so the volatility that scaled them.
        calm = VarProcess(
            process.coefs,
            impact=process.impact,
            volatility=[Garch(innovations=each.innovations) for each in process.volatility],
        )
        volatility = (process.shocks_in(y) / calm.shocks_in(calm.simulate(len(y), rng=seed)))[-horizon]
        ahead = forecast(fit_var(y[:-horizon], lags), horizon=horizon, n_resamples=self.n_resamples, rng=rng)
        variances = process.impact**2 @ volatility**2 / np.diag(process.sigma)
        return {"variances": variances, "covered": ahead.interval(0.90).contains(y[-horizon:])}


def _var_rows(world: str, tally: Tally) -> list[Row]:
    rows = []
    for step in STEPS:
        found = by_weather(tally["variances"].ravel(), tally["covered"][:, step - 1].ravel())
        shares = {day: share for day, (share, _) in found._asdict().items()}
        rows.append({"world": world, "step": step} | shares | {"std_error": found.storm[1]})
    return rows


def _var_cells(size: Size) -> list[Cell]:
    stormy = Garch(0.1, 0.85)
    worlds = {
        "two series, T = 500": (designs.bjt(stormy), 500),
        "two series, t5": (designs.bjt(Garch(0.1, 0.85, innovations=StudentT(5))), 500),
        "three series, T = 200": (VarProcess(SLOPES, impact=IMPACT, volatility=stormy), 200),
        "cointegrated, T = 200": (
            VarProcess(in_levels([-0.15, 0.1, 0.05]), impact=IMPACT, volatility=stormy),
            200,
        ),
    }
    return [
        Cell(world, partial(_var_rows, world), _VarStudy(process, n, size.n_resamples))
        for world, (process, n) in worlds.items()
    ]


TABLES = {
    "forecasts": Table(
        "Tomorrow's 90% interval and 1% loss for a GARCH, beside a separate implementation's",
        _garch_cells,
        Size(2000, 199),
        Size(10, 39),
    ),
    "var-forecasts": Table(
        "Coverage of a VAR's 90% prediction intervals, after calm days and after stormy ones",
        _var_cells,
        Size(4000, 199),
        Size(10, 39),
    ),
}
