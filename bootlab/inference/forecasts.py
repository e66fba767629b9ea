"""`forecast`: intervals for what comes next, from today's volatility and with the error of estimation."""

from typing import overload

from bootlab import _checks
from bootlab._base import Data, Seed, entropy
from bootlab.errors import InputError
from bootlab.identification.protocol import SvarFit
from bootlab.identification.registry import Fit
from bootlab.inference.garch_forecast import GarchForecast, forecast_garch
from bootlab.inference.prediction import Forecast
from bootlab.inference.var_forecast import forecast_var
from bootlab.models.garch import GarchFit
from bootlab.models.var import VarFit


@overload
def forecast(
    fit: GarchFit, *, horizon: int = 10, n_resamples: int = 999, rng: Seed = None
) -> GarchForecast: ...
@overload
def forecast(
    fit: Fit, *, horizon: int = 10, n_resamples: int = 999, exog: Data | None = None, rng: Seed = None
) -> Forecast: ...
def forecast(
    fit: Fit | GarchFit,
    *,
    horizon: int = 10,
    n_resamples: int = 999,
    exog: Data | None = None,
    rng: Seed = None,
) -> Forecast:
    """Bootstrap forecasts for a GARCH or a VAR, after Pascual, Romo and Ruiz (2006).

    Each resample is refitted. That refit then forecasts from the end of the *observed* series, so every path
    starts from today's storm, and runs on with fresh draws of the innovations.

    Parameters
    ----------
    fit : from `fit_garch` or `fit_var`
    horizon : the number of steps ahead
    exog : for a VAR with further regressors, their values at those steps, a row a step
        The trend and the seasons go on by themselves, and dummies are zero.

    Returns
    -------
    Forecast
        Its `interval(level)` is (horizon,) or (horizon, K), and row 0 is one step ahead. That of a GARCH
        also has `volatility` and `value_at_risk(probability)`.

    Examples
    --------
    >>> import bootlab as bl
    >>> ahead = bl.forecast(bl.fit_garch(bl.load_data("stocks_daily")), horizon=5, n_resamples=99, rng=1)
    >>> print(ahead.interval(0.90).lower.shape, ahead.value_at_risk(0.01).estimate[0].round())
    (5,) 5.0
    """
    _checks.count(horizon, "horizon", 1, _checks.MAX_HORIZON)
    _checks.count(n_resamples, "n_resamples", 1, _checks.MAX_RESAMPLES)
    if not isinstance(fit, GarchFit | VarFit | SvarFit):
        raise InputError("forecast takes a fitted model; call fit_garch or fit_var first")
    k = 1 if isinstance(fit, GarchFit) else len(fit.names)
    _checks.memory(6 * n_resamples * horizon * k, "these forecasts", "lower the horizon or n_resamples")
    if not isinstance(fit, GarchFit):
        return forecast_var(fit.var, horizon, n_resamples, entropy(rng), exog)
    if exog is not None:
        raise InputError("a GARCH has no regressors; leave out exog")
    return forecast_garch(fit, horizon, n_resamples, entropy(rng))
