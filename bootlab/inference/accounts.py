"""What intervals say of their origin: the data, the model, the shocks and the resamples."""

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Any

from bootlab._base import Cumulative
from bootlab._checks import counted, listed
from bootlab.data.frequencies import FREQUENCIES, frequency_of, short_labels
from bootlab.identification.cholesky import method_of
from bootlab.identification.registry import Fit
from bootlab.models.garch import GarchFit
from bootlab.models.var import VarFit
from bootlab.plots.labels import Scale
from bootlab.processes.dynamics import cumulated

if TYPE_CHECKING:
    import pandas as pd

_TRENDS = {"n": [], "c": ["a constant"], "ct": ["a constant", "a linear trend"]}
_PRESAMPLES = {
    "observed": "",
    "zero": "They start from zero.",
    "random": "They start from a random stretch of the data.",
}
_REFITS = {
    "conditional": "holds the GARCH parameters at their estimates",
    "true_garch": "holds the GARCH parameters at given values",
    "first_step": "takes only the sequential first step",
    "ml": "maximises the whole likelihood",
}


def data_in_words(names: tuple[str, ...], n: int, dates: "pd.Index | None") -> str:
    if dates is None:
        return f"The data are {n:,} observations of {listed(names)}."
    frequency, labels = frequency_of(dates), short_labels(dates, [0, -1])
    kind = f"{frequency} " if frequency in FREQUENCIES else ""
    return f"The data are {n:,} {kind}observations of {listed(names)}, from {labels[0]} to {labels[1]}."


def model_in_words(var: VarFit) -> tuple[str, str]:
    """A sentence on the data, and one on the VAR."""
    parts = [counted(var.lags, "lag"), *_TRENDS[var.trend], *_regressors(var)]
    model = f"We fit {'a VAR' if len(var.names) > 1 else 'an autoregression'} with {listed(parts)}"
    corrected = ", and correct the residual covariance for degrees of freedom" if var.df_correction else ""
    return data_in_words(var.names, len(var.data), var.index), f"{model} by least squares{corrected}."


def garch_in_words(fit: GarchFit) -> tuple[str, str]:
    model = f"We fit a GARCH(1,1) with a {fit.mean} mean by Gaussian quasi-maximum likelihood."
    return data_in_words((fit.name,), len(fit.returns), fit.dates), model


def _regressors(var: VarFit) -> list[str]:
    if not var.regressors.names:
        return []
    names, kinds = var.regressors.names, var.regressors.kinds()
    others = [name for name, kind in zip(names, kinds) if kind == "exog"]
    dates = [name.removeprefix("dummy ") for name, kind in zip(names, kinds) if kind == "dummy"]
    if var.index is None:  # people count from 1
        rows = [row for row, kind in zip(var.regressors.values.argmax(axis=0), kinds) if kind == "dummy"]
        dates = [f"row {row + 1}" for row in rows] + ["counted from 1"] * bool(rows)
    groups = {
        "seasonal dummies": "season" in kinds,
        f"{'regressors' if len(others) > 1 else 'a regressor'} ({', '.join(others)})": others,
        f"{'dummies' if kinds.count('dummy') > 1 else 'a dummy'} ({', '.join(dates)})": dates,
    }
    return [words for words, present in groups.items() if present]


def shocks_in_words(fit: Fit) -> str:
    words, evidence = f"The shocks are identified {method_of(fit).in_words(fit)}.", fit.identification
    if evidence is None or evidence.identified:
        return words
    return f"{words} Caution: the data support this identification only weakly."


def resamples_in_words(n_resamples: int, scheme: object, seed: int, n_failed: int) -> str:
    """A scheme may describe itself, in `in_words`."""
    failed = f" Of those, {n_failed:,} gave no estimate and are left out." if n_failed else ""
    words = getattr(scheme, "in_words", None) or f"the scheme {scheme!r}"
    return f"We draw {n_resamples:,} resamples, with seed {seed}, by {words}.{failed}"


def refits_in_words(offered: Collection[str], options: Mapping[str, Any], presample: str) -> str:
    """Of the options that an identification has `offered`, and of where resamples start."""
    words = _PRESAMPLES[presample]
    if "refit" in offered:
        words += f" Each refit {_REFITS[options.get('refit', 'conditional')]}"
        words += ", from a random rotation." if options.get("start") == "random" else "."
    return words.strip()


def scale_of(fit: Fit, cumulative: Cumulative, normalization: str, orthogonal: bool = True) -> Scale:
    unit = "s.d." if normalization == "B" else method_of(fit).unit
    summed = tuple(fit.names[i] for i in cumulated(cumulative, fit.names))
    return Scale(unit if orthogonal else "residual", 1.0, summed)
