"""`fit_var` and `lag_criteria`: least squares on the data, and the choice of the lag order."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

import numpy as np

from bootlab import _checks
from bootlab._base import Array, Data
from bootlab._compiled.cholesky import cholesky
from bootlab.data.frames import Observations, observations
from bootlab.data.frequencies import When
from bootlab.errors import DataWarning, InputError, StabilityWarning, issue, warn
from bootlab.models.terms import TRENDS, Regressors, deterministic_terms, regressors
from bootlab.models.var import VarFit, origin_of, slopes

if TYPE_CHECKING:
    import pandas as pd

PENALTIES: dict[str, Callable[[int], float]] = {
    "aic": lambda n: 2.0,
    "bic": np.log,
    "hqic": lambda n: 2 * np.log(np.log(n)),
}


def fit_var(
    data: Data,
    lags: int | str = 1,
    *,
    trend: str = "c",
    max_lags: int | None = None,
    df_correction: bool = False,
    exog: Data | Regressors | None = None,
    seasonal: bool | int = False,
    dummies: "When | Iterable[When] | None" = None,
) -> VarFit:
    """y_t = ν + δ t + D x_t + A_1 y_{t-1} + ... + A_p y_{t-p} + u_t, by least squares.

    Parameters
    ----------
    data : array, or pandas or polars series or frame, with time down the rows
    lags : int or {"aic", "bic", "hqic"}
        The order, or the criterion that selects it from 0 to `max_lags` on a common sample.
    trend : {"c", "n", "ct"}
        A constant, nothing, or a constant and a linear trend.
    max_lags : int, optional
        Default 12 (rows / 100)^(1/4), lowered to what the sample can bear.
    df_correction : bool
        Divide the residual covariance by T − m, for m regressors an equation, as R's vars and statsmodels
        do. Resamples and the delta method follow suit. The default divisor is T, as in the papers.
    exog : further regressors x_t, which resamples hold fixed
        Matched by date if they and the data have dates, and otherwise row for row.
    seasonal : bool or int
        Centred dummies for the months, quarters or weekdays; or for this many seasons.
    dummies : list of dates, such as ["2020-04", "2020Q3", "2021-01..2021-03"], or of row numbers
        Each row that they cover gets a dummy of its own, and so a residual of zero.

    Returns
    -------
    VarFit
        With `coefs` (p, K, K), `sigma` (K, K), `residuals` (T, K), `std_errors` and `irf(horizon)`.

    Examples
    --------
    >>> import bootlab as bl
    >>> y = bl.VarProcess([0.5]).simulate(5000, rng=1)
    >>> fit = bl.fit_var(y, lags=1)
    >>> print(fit.coefs.round(1), fit.irf(20).shape)
    [[[0.5]]] (21, 1, 1)
    """
    sample = observations(data)
    _checks.choice(trend, "trend", TRENDS)
    _checks.choice(df_correction, "df_correction", (True, False))
    every = regressors(sample, exog, seasonal, dummies)
    if isinstance(lags, str):
        _checks.choice(lags, "lags", PENALTIES)
        lags = int(np.argmin(_criteria(sample, trend, every, max_lags)[lags]))
    lags = _checks.count(lags, "lags", 0, _checks.MAX_LAGS)
    extra = every.usable(lags, sample.dates)
    if unused := [name for name in every.names if name not in extra.names]:
        warn(
            f"{_checks.some_of(unused)} fell in the first {lags} rows, which only start the lags off, "
            "and so had no effect",
            DataWarning,
        )
    fit = _least_squares(sample, lags, trend, extra)
    if not fit.is_stable:
        cause = (
            f"the fitted VAR is unstable (largest root {fit.largest_root:.4f}), so its bands are unreliable"
        )
        cure = fit.doubts[0].cure if fit.doubts else "try seasonal dummies, or fewer lags"
        issue(StabilityWarning.of(cause, cure))
    return fit.with_df_correction() if df_correction else fit


def lag_criteria(
    data: Data,
    *,
    max_lags: int | None = None,
    trend: str = "c",
    exog: Data | Regressors | None = None,
    seasonal: bool | int = False,
    dummies: "When | Iterable[When] | None" = None,
) -> "pd.DataFrame":
    """ln det Σ + penalty × parameters / T, by AIC, BIC and HQIC, for each order on a common sample.

    The table's `.idxmin()` gives the orders that `fit_var`, whose options these are, would select.

    Returns
    -------
    DataFrame
        A row for each order from 0, and the columns "aic", "bic" and "hqic".
    """
    import pandas as pd

    sample = observations(data)
    _checks.choice(trend, "trend", TRENDS)
    criteria = _criteria(sample, trend, regressors(sample, exog, seasonal, dummies), max_lags)
    return pd.DataFrame(criteria).rename_axis("lags")


def _least_squares(sample: Observations, lags: int, trend: str, extra: Regressors) -> VarFit:
    k, d = len(sample.names), TRENDS[trend] + len(extra.names)
    columns, triangle = _triangularize(sample, lags, trend, extra)
    m = d + lags * k
    params = np.linalg.solve(triangle[:m, :m], triangle[:m, m:])
    residuals = columns[:, m:] - columns[:, :m] @ params
    coefs, deterministic = slopes(params[d:], lags), params[:d].copy()
    # The regression ran in deviations, whose origins go back into the constant.
    deterministic[:1] += (np.eye(k) - coefs.sum(axis=0)) @ origin_of(sample.values, trend)
    deterministic[:1] -= origin_of(extra.values, trend) @ params[TRENDS[trend] : d]
    sigma = residuals.T @ residuals / len(residuals)
    return VarFit(
        sample.values, sample.names, trend, coefs, deterministic, residuals, sigma, cholesky(sigma),
        regressors=extra, index=sample.dates, _order=sample.order,
    )  # fmt: skip


def _triangularize(sample: Observations, lags: int, trend: str, extra: Regressors) -> tuple[Array, Array]:
    """The columns [terms, lag 1, ..., lag p, y] and the R of their QR factorisation."""
    rows, k = sample.values.shape
    n, d = rows - lags, TRENDS[trend] + len(extra.names)
    width = d + (lags + 1) * k
    if n <= width:
        others = f" and {len(extra.names)} regressors" if extra.names else ""
        raise InputError(
            f"{rows} rows are too few for {lags} lags of {k} series{others}; "
            f"supply at least {width + lags + 1} rows or choose fewer lags"
        )
    _checks.memory(3 * n * width, "this VAR", "choose fewer rows, variables or lags")
    centred = sample.values - origin_of(sample.values, trend)
    lagged = [centred[lags - lag : rows - lag] for lag in (*range(1, lags + 1), 0)]
    terms = deterministic_terms(trend, extra.values - origin_of(extra.values, trend), lags)
    columns = np.hstack([terms[lags:], *lagged])
    triangle = np.asarray(np.linalg.qr(columns, mode="r"))
    redundant = np.abs(np.diag(triangle)) <= 1e-6 * np.linalg.norm(triangle, axis=0)
    if (first := int(redundant.argmax())) < d and redundant.any():
        raise InputError(
            f"the regressor {extra.names[first - TRENDS[trend]]!r} is constant, "
            "or repeats the trend or the other regressors; leave it out"
        )
    if redundant.any():
        others = "the lags, the trend or the regressors" if extra.names else "the lags or the trend"
        raise InputError(
            f"series {sample.names[(first - d) % k]!r} is collinear with the other series, "
            f"{others}; leave it out or difference it"
        )
    return columns, triangle


def _criteria(sample: Observations, trend: str, every: Regressors, max_lags: int | None) -> dict[str, Array]:
    rows, k = sample.values.shape
    if max_lags is None:
        bearable = max(rows - len(every.names), 0) / (2 * (k + 1))
        max_lags = int(min(12 * (rows / 100) ** 0.25, bearable, _checks.MAX_LAGS))
    max_lags = _checks.count(max_lags, "max_lags", 0, _checks.MAX_LAGS)
    extra = every.usable(max_lags, sample.dates)
    _, triangle = _triangularize(sample, max_lags, trend, extra)
    n, sizes = rows - max_lags, TRENDS[trend] + len(extra.names) + k * np.arange(max_lags + 1)
    # The rows of R below a model's regressors hold what that model leaves unexplained.
    unexplained = [triangle[size:, -k:] for size in sizes]
    fit = np.array([np.linalg.slogdet(block.T @ block / n)[1] for block in unexplained])
    return {name: fit + penalty(n) * k * sizes / n for name, penalty in PENALTIES.items()}
