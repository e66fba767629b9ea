"""What a fitted VAR's residuals and lag criteria say, in words, for the lab and the commands."""

from typing import Any

import bootlab as bl
from bootlab.errors import collecting
from bootlab.identification.registry import Fit
from bootlab.models.var import VarFit
from bootlab.plots.style import shorten
from bootlab_widgets.analysis import Analysis

FEWEST_RESIDUALS, N_RESAMPLES = 20, 199


def diagnostics(analysis: Analysis, data: Any, fit: Fit) -> list[str]:
    """Stability, the lag order, autocorrelation, ARCH and identification."""
    var = fit.var
    stable = "stable" if var.is_stable else "unstable"
    notes = [
        f"The VAR({var.lags}) on {len(var.residuals):,} observations is {stable}: "
        f"its largest root is {var.largest_root:.3f}."
    ]
    if (criteria := _criteria(analysis, data)) is not None:
        picks = ", ".join(f"{name.upper()} {lags}" for name, lags in criteria.idxmin().items())
        notes[0] += f" Of up to {criteria.index[-1]} lags, the criteria pick: {picks}."
    if var.regressors.names:
        names = [shorten(name) for name in var.regressors.names]
        listed = (
            ", ".join(names) if len(names) <= 6 else f"{', '.join(names[:3])}, …, {', '.join(names[-2:])}"
        )
        notes.append(f"It has {len(names)} further regressor{'s' if len(names) > 1 else ''}: {listed}.")
    if len(var.informative) >= max(FEWEST_RESIDUALS, var.lags + 2):
        notes += [_autocorrelation(var, analysis.seed), _clustering(var, analysis.seed)]
    evidence = fit.identification
    return [*notes, evidence.verdict] if evidence else notes


def lag_table(analysis: Analysis, data: Any) -> list[tuple[str, list[list[str]]]]:
    """A title and rows of cells, if the sample allows a comparison."""
    if (criteria := _criteria(analysis, data)) is None:
        return []
    marks = (criteria == criteria.min()).map(lambda least: "* " if least else "")
    cells = marks + criteria.map("{:.3f}".format)
    rows = [[str(lags), *row] for lags, row in zip(cells.index, cells.to_numpy())]
    return [("Lag criteria; * marks the least", [["lags", *map(str.upper, criteria)], *rows])]


def _criteria(analysis: Analysis, data: Any) -> Any:
    try:
        with collecting():  # the fit has already given these warnings
            return analysis.criteria(data)
    except bl.InputError:  # the longest order may not fit where the chosen one does
        return None


def _autocorrelation(var: VarFit, seed: int) -> str:
    test = bl.portmanteau_test(var, n_resamples=N_RESAMPLES, rng=seed)
    verdict = (
        "The residuals are autocorrelated, so try more lags or seasonal dummies"
        if test.p_value < 0.05
        else "No clear autocorrelation is left"
    )
    return f"{verdict}. Portmanteau test of {test.null}: bootstrap p-value {test.p_value:.3f}."


def _clustering(var: VarFit, seed: int) -> str:
    p_values = {
        name: bl.arch_test(column, 4, n_resamples=N_RESAMPLES, rng=seed).p_value
        for name, column in zip(var.names, var.residuals[var.informative].T)
    }
    listed = ", ".join(f"{shorten(name)} {p:.3f}" for name, p in p_values.items())
    verdict = (
        "Volatility clusters, so iid bands are suspect"
        if min(p_values.values()) < 0.05
        else "No clear volatility clustering"
    )
    return f"{verdict}. ARCH-LM bootstrap p-values, 4 lags: {listed}."
