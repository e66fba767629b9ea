"""What a fitted VAR's residuals and lag criteria say, in words, for the lab and the commands."""

from collections.abc import Mapping, Sequence

import bootlab as bl
from bootlab.identification.registry import Fit
from bootlab.plots.labels import short_names
from bootlab_widgets.labs.your_data.analysis import Checks


def diagnostics(fit: Fit, checks: Checks) -> list[str]:
    """Stability, the lag order, autocorrelation, ARCH and identification."""
    var = fit.var
    stable = "stable" if var.is_stable else "unstable"
    notes = [
        f"The VAR({var.lags}) on {len(var.residuals):,} observations is {stable}: "
        f"its largest root is {var.largest_root:.3f}."
    ]
    if (criteria := checks.criteria) is not None:
        picks = ", ".join(f"{name.upper()} {lags}" for name, lags in criteria.idxmin().items())
        notes[0] += f" Of up to {criteria.index[-1]} lags, the criteria pick: {picks}."
    if var.regressors.names:
        names = list(short_names(var.regressors.names).values())
        listed = (
            ", ".join(names) if len(names) <= 6 else f"{', '.join(names[:3])}, …, {', '.join(names[-2:])}"
        )
        notes.append(f"It has {len(names)} further regressor{'s' if len(names) > 1 else ''}: {listed}.")
    if (test := checks.portmanteau) is not None:
        notes += [_autocorrelation(test.null, test.p_value), _clustering(checks.arch)]
    evidence = fit.identification
    return [*notes, evidence.verdict] if evidence else notes


def with_outliers(dummies: Sequence[str], warning: bl.OutlierWarning) -> list[str]:
    """The dummies that a user has asked for, and those that cure the warning. People count rows from 1."""
    return [*dummies, *(warning.dates or [str(row + 1) for row in warning.rows])]


def lag_table(checks: Checks) -> list[tuple[str, list[list[str]]]]:
    """A title and rows of cells, if the sample allows a comparison."""
    if (criteria := checks.criteria) is None:
        return []
    marks = (criteria == criteria.min()).map(lambda least: "* " if least else "")
    cells = marks + criteria.map("{:.3f}".format)
    rows = [[str(lags), *row] for lags, row in zip(cells.index, cells.to_numpy())]
    return [("Lag criteria; * marks the least", [["lags", *map(str.upper, criteria)], *rows])]


def _autocorrelation(null: str, p_value: float) -> str:
    verdict = (
        "The residuals are autocorrelated, so try more lags or seasonal dummies"
        if p_value < 0.05
        else "No clear autocorrelation is left"
    )
    return f"{verdict}. Portmanteau test of {null}: bootstrap p-value {p_value:.3f}."


def _clustering(p_values: Mapping[str, float]) -> str:
    listed = ", ".join(
        f"{name} {p:.3f}" for name, p in zip(short_names(p_values).values(), p_values.values())
    )
    verdict = (
        "Volatility clusters, so iid bands are suspect"
        if min(p_values.values()) < 0.05
        else "No clear volatility clustering"
    )
    return f"{verdict}. ARCH-LM bootstrap p-values, 4 lags: {listed}."
