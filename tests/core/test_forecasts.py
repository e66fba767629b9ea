"""Forecasts: against arch and statsmodels, theory and simulated coverage."""

import pickle

import numpy as np
import pandas as pd
import pytest
from arch import arch_model
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import norm
from statsmodels.tsa.api import VAR

import bootlab as bl
from bootlab.inference.garch_forecast import _lower_tail_of_products, parameters
from bootlab.studies.hard_worlds import hard_worlds
from oracles import within_monte_carlo_error

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")
QUICK = {"n_resamples": 99, "rng": 1}


@pytest.fixture(scope="module")
def returns():
    return bl.load_data("stocks_daily")["sp500"]


@pytest.fixture(scope="module")
def stormy(returns):
    return bl.fit_garch(returns[:"2008-10-15"].iloc[-1000:])


def test_volatility_and_the_fan_equal_archs(stormy):
    ahead = bl.forecast(stormy, n_resamples=499, rng=1)
    fixed = arch_model(stormy.returns).fix(parameters(stormy)[0])
    assert_allclose(ahead.volatility.estimate**2, fixed.forecast(horizon=10).variance.iloc[-1], rtol=1e-8)
    theirs = fixed.forecast(
        horizon=10, method="bootstrap", simulations=20_000, random_state=np.random.RandomState(1)
    )
    # arch leaves out the error of estimation, which is small here. A quantile of 5,000 paths is good to 3%.
    assert_allclose(
        ahead.interval().width,
        np.ptp(np.quantile(theirs.simulations.values[-1], [0.05, 0.95], axis=0), axis=0),
        rtol=0.1,
    )


def test_every_refit_starts_from_todays_storm(stormy):
    tomorrow = bl.forecast(stormy, horizon=1, **QUICK).volatility
    band = tomorrow.interval()
    assert 2 * stormy.returns.std() < band.lower[0] < tomorrow.estimate[0] < band.upper[0]


def test_in_a_long_normal_sample_the_intervals_are_the_textbooks():
    fit = bl.fit_garch(bl.Garch(0.1, 0.85).simulate(20_000, rng=1))
    ahead = bl.forecast(fit, horizon=1, **QUICK)
    volatility, loss = ahead.volatility.estimate, ahead.value_at_risk(0.01)
    assert_allclose(ahead.interval().width, 2 * norm.ppf(0.95) * volatility, rtol=0.05)
    assert_allclose(loss.estimate, norm.ppf(0.99) * volatility, rtol=0.04)
    # A quantile's own standard error is the least that the value at risk can have.
    least = np.sqrt(0.01 * 0.99 / 20_000) / norm.pdf(norm.ppf(0.01)) * volatility
    assert 0.7 * least < loss.replicates.std() < 2 * least


def test_a_later_days_loss_is_exceeded_by_that_share_of_the_paths(stormy):
    ahead = bl.forecast(stormy, horizon=20, n_resamples=499, rng=1)
    assert within_monte_carlo_error(
        np.mean(ahead.paths < -ahead.value_at_risk(0.05).estimate), 0.05, len(ahead.paths)
    )


def test_the_tail_of_products_is_that_of_all_pairs(stormy):
    volatilities = np.random.default_rng(1).lognormal(0, [0, 0.3, 1], (300, 3))
    pairs = [np.quantile(np.outer(each, stormy.innovations), 0.05) for each in volatilities.T]
    assert_allclose(_lower_tail_of_products(volatilities, stormy.innovations, 0.05), pairs, rtol=0.01)


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_a_vars_point_forecast_equals_statsmodels(levels, trend):
    y, x = levels.to_numpy(), np.random.default_rng(1).standard_normal((len(levels) + 6, 2)) + 3
    theirs = VAR(y, exog=x[:-6]).fit(8, trend=trend).forecast(y[-8:], 6, exog_future=x[-6:])
    ours = bl.forecast(bl.fit_var(y, 8, trend=trend, exog=x[:-6]), horizon=6, exog=x[-6:], **QUICK)
    assert_allclose(ours.point, theirs, rtol=1e-8)
    assert ours.interval().contains(theirs).all()


def test_with_calm_normal_errors_a_vars_intervals_are_the_textbooks():
    y = hard_worlds()["normal"][0].simulate(4000, rng=1)
    _, lower, upper = VAR(y).fit(2).forecast_interval(y[-2:], 8, alpha=0.1)
    assert_allclose(
        bl.forecast(bl.fit_var(y, 2), horizon=8, **QUICK).interval().width, upper - lower, rtol=0.08
    )


def test_seasons_go_on_and_dummies_end():
    dates, pattern = pd.date_range("1990-04", periods=122, freq="QS"), np.array([10, -5, 0, 20])
    y = pd.Series(pattern[dates.quarter - 1] + np.random.default_rng(1).normal(0, 0.1, 122), dates, name="y")
    y.iloc[60] += 50
    ahead = bl.forecast(bl.fit_var(y, 1, seasonal=True, dummies=[60, 61]), horizon=5, **QUICK)
    assert list(ahead.dates) == list(pd.date_range("2020-10", periods=5, freq="QS"))
    assert_allclose(ahead.point[:, 0], pattern[ahead.dates.quarter - 1], atol=0.1)
    assert ahead.interval().width.max() < 1 and list(ahead.to_frame().date) == list(ahead.dates)


@pytest.mark.slow
def test_the_bootstrap_covers_in_any_weather_and_past_quantiles_do_not():
    study = bl.studies.ForecastStudy(bl.Garch(0.1, 0.85, innovations=bl.StudentT(5)), n_resamples=39)
    tally = bl.run_study(study, 300, rng=1)

    def found(name):
        return bl.studies.by_weather(tally["volatility"], tally[name])

    for name, promised in (("bootstrap covered", 0.9), ("bootstrap exceeded", 0.01)):
        assert all(abs(share - promised) < 3.5 * error < 0.03 for share, error in found(name))
    assert found("past covered").storm[0] < 0.85 and found("normal exceeded").always[0] > 0.013


@pytest.mark.slow
def test_a_var_covers_in_any_weather():
    table = bl.studies.reproduce("var-forecasts", n_trials=100, n_resamples=39)
    for day in ("calm", "storm"):
        # The four worlds are independent, and their three steps are taken as one.
        assert abs(table[day].mean() - 0.9) < 3.5 * table.std_error.mean() / 2


def test_a_backtest_knows_nothing_of_its_day_or_later_ones(returns):
    known = returns.iloc[:700]
    changed = known.where(known.index < known.index[630], 3 * known)
    first, second = (bl.studies.backtest(each, n_resamples=39, rng=1) for each in (known, changed))
    columns = ["volatility", "past loss", "normal loss", "bootstrap loss"]
    assert_array_equal(first[columns].iloc[:131], second[columns].iloc[:131])
    assert first.volatility.iloc[131] != second.volatility.iloc[131] and first.index[0] == known.index[500]


def test_units_and_a_pickle_change_nothing_else(stormy):
    ahead, small = (bl.forecast(fit, **QUICK) for fit in (stormy, bl.fit_garch(stormy.returns / 100)))
    assert_allclose(100 * small.interval().lower, ahead.interval().lower, rtol=1e-4)
    copied = pickle.loads(pickle.dumps(ahead))
    assert_allclose(100 * small.value_at_risk().replicates, copied.value_at_risk().replicates, rtol=1e-4)
    assert "2008-10-16" in str(copied) and "Pascual" in copied.interval().describe()


def test_the_fan_follows_the_dated_series(stormy):
    axes = bl.forecast(stormy, **QUICK).plot().axes
    assert [each.get_title("left") or each.get_title() for each in axes] == ["sp500", "Its volatility"]
    past, ahead = (line.get_xdata() for line in axes[0].lines)
    assert (len(past), len(ahead)) == (40, 10) and past[-1] < ahead[0]


def test_bad_input(stormy, fit, levels):
    explosive = bl.fit_var(1.05 ** np.arange(80) + np.random.default_rng(1).normal(0, 0.1, 80))
    ahead, with_x = bl.forecast(stormy, **QUICK), bl.fit_var(fit.data, 2, exog=np.sin(np.arange(202)))
    for work, message in [
        (lambda: bl.forecast(fit.data), "call fit_garch or fit_var first"),
        (lambda: bl.forecast(fit, horizon=0), "horizon"),
        (lambda: bl.forecast(stormy, exog=[1]), "no regressors"),
        (lambda: bl.forecast(with_x), "exog"),
        (lambda: bl.forecast(with_x, exog=[1, 2]), "10"),
        (lambda: bl.forecast(explosive, horizon=100), "explosive .* forecast the differences"),
        (lambda: ahead.value_at_risk(0.99), "such as 0.01"),
        (lambda: ahead.value_at_risk(1e-4), "at least 0.005"),
        (lambda: bl.studies.backtest(stormy.returns[:300]), "a shorter window"),
    ]:
        with pytest.raises(bl.InputError, match=message):
            work()
    with pytest.warns(bl.EstimationWarning, match="only about 2 of the 1,000"):
        ahead.value_at_risk(0.002)
    with pytest.warns(bl.StabilityWarning, match="is unstable"):
        bl.forecast(explosive, horizon=3, **QUICK)
