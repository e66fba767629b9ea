"""Local projections beside a loop of statsmodels regressions, and a GARCH forecast beside its bootstrap."""

import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from statsmodels.api import OLS

import bootlab as bl
from oracles import design
from sections.research_work import GERTLER_KARADI, HORIZON, monetary_var
from sections.scaling import peak_megabytes
from sections.timing import dearer, faster, row, seconds


def _one_sample_by_statsmodels(fit: Any) -> None:
    """Every response to every shock, with its HC1 error. Drawing the resample is left out."""
    (controls, y), k = design(fit.data, fit.lags), len(fit.names)
    for h, shock in np.ndindex(HORIZON + 1, k):
        x = np.hstack([y[:, : shock + 1], controls])[: len(y) - h]
        for series in y[h:].T:
            OLS(series, x).fit(cov_type="HC1").bse[shock]


def _projections() -> Iterator[str]:
    fit = monetary_var()
    project = partial(bl.local_projections, fit, horizon=HORIZON, rng=1)
    ours, one = seconds(project, partial(_one_sample_by_statsmodels, fit), rounds=2)
    yield faster("Projections, against 1,000 times one sample by statsmodels", ours, 1000 * one, 20)
    few, many = (peak_megabytes(partial(project, n_resamples=count)) for count in (99, 999))
    yield row(
        "Their peak memory: 99 resamples, 999", f"{few:.1f} MB, {many:.1f} MB", "flat", many < 1.5 * few
    )


def measure() -> Iterator[str]:
    warnings.simplefilter("ignore", bl.BootlabWarning)
    returns = bl.load_data("stocks_daily")
    for n in (500, len(returns)):
        fit = bl.fit_garch(returns[-n:])
        plain, ahead, with_loss = seconds(
            lambda fit=fit: bl.bootstrap(fit, bl.GarchResidual(), rng=1),
            lambda fit=fit: bl.forecast(fit, rng=1).interval(),
            lambda fit=fit: bl.forecast(fit, rng=1).value_at_risk().interval(),
            rounds=5,
        )
        yield dearer(f"A GARCH forecast, T = {n}, against the fit's bootstrap", ahead, plain, 2)
        yield dearer("The same with a value at risk", with_loss, plain, 2)
    if GERTLER_KARADI.exists():
        yield from _projections()
    else:
        yield row("Projections", f"left out: there is no {GERTLER_KARADI.name}")
