import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from statsmodels.tsa.api import VAR

import bootlab as bl
from oracles import design


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("name", ["us_quarterly", "us_monthly"])
def test_estimates_and_responses_equal_statsmodels(name, trend):
    data = bl.load_data(name)
    ours, theirs = bl.fit_var(data, 4, trend=trend), VAR(data.to_numpy()).fit(4, trend=trend)
    close = {"atol": 1e-8, "rtol": 0}
    assert_allclose(ours.coefs, theirs.coefs, **close)
    assert_allclose(ours.residuals, theirs.resid, **close)
    assert_allclose(ours.sigma, theirs.sigma_u_mle, **close)
    assert_allclose(ours.irf(20), theirs.orth_ma_rep(20, P=np.linalg.cholesky(theirs.sigma_u_mle)), **close)
    assert_allclose(ours.irf(20, orthogonal=False), theirs.ma_rep(20), **close)
    assert_allclose(ours.irf(20, orthogonal=False, cumulative=True), theirs.irf(20).cum_effects, **close)
    assert_allclose(ours.fevd(9), theirs.fevd(10).decomp.swapaxes(0, 1), **close)
    assert_allclose(
        ours.classical_std_errors, theirs.stderr_endog_lagged.reshape(4, 3, 3).swapaxes(1, 2), **close
    )
    assert ours.loglik == pytest.approx(theirs.llf)
    assert ours.largest_root == pytest.approx(1 / np.abs(theirs.roots).min())
    if trend == "c":
        assert_allclose(ours.intercept, theirs.intercept, **close)


def test_robust_errors_are_hc0(quarterly):
    x, y = design(quarterly.to_numpy(), 2)
    assert_allclose(
        bl.fit_var(quarterly, 2).std_errors[:, 1].ravel(), sm.OLS(y[:, 1], x).fit(cov_type="HC0").bse[:-1]
    )


@pytest.mark.parametrize("rule", ["aic", "bic", "hqic"])
def test_lag_selection_equals_statsmodels(quarterly, rule):
    assert (
        bl.fit_var(quarterly, rule, max_lags=8).lags
        == VAR(quarterly.to_numpy()).select_order(8).selected_orders[rule]
    )


def test_units_and_levels_change_nothing(quarterly):
    scale = np.array([1e-6, 1, 1e7])
    plain, moved = bl.fit_var(quarterly, 2), bl.fit_var((quarterly + 1e6) * scale, 2)
    for method in ("hall", "symmetric_t"):
        bands = [
            bl.bootstrap(f, bl.MovingBlock(10), n_resamples=39, rng=1).irf(4).interval(method=method)
            for f in (plain, moved)
        ]
        assert_allclose(bands[1].upper / scale[:, None], bands[0].upper, atol=1e-6)


def test_names_carry_through_and_stay_text(quarterly):
    fit = bl.fit_var(quarterly.rename(columns={"rate": "<b>"}), 1)
    table = bl.bootstrap(fit, bl.IID(), n_resamples=19, rng=1).irf(2).interval().to_frame()
    assert list(table)[:6] == ["horizon", "response", "shock", "estimate", "lower", "upper"]
    assert (
        table.set_index(["horizon", "response", "shock"]).estimate[2, "<b>", "growth"] == fit.irf(2)[2, 2, 0]
    )
    assert "<b>" not in fit._repr_html_()
    assert bl.fit_var(quarterly.rate).names == ("rate",)


def test_only_the_chosen_responses_are_cumulated(quarterly):
    fit = bl.fit_var(quarterly, 2)
    found = fit.irf(5, cumulative=["growth"])
    assert_allclose(found[:, 0], fit.irf(5)[:, 0].cumsum(axis=0))
    assert_allclose(found[:, 1:], fit.irf(5)[:, 1:])


def test_an_unstable_fit_warns():
    with pytest.warns(bl.StabilityWarning, match="largest root 1.0"):
        assert not bl.fit_var(bl.VarProcess([1.05]).simulate(100, rng=1), 1).is_stable


NOISE = np.random.default_rng(0).standard_normal((60, 2))


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (pd.DataFrame({"a": [*NOISE[:, 0], np.nan]}), {}, "'a' has a missing value at row 60"),
        (np.r_[NOISE[:, 0], np.inf], {}, "an infinite value"),
        (np.c_[NOISE, np.ones(60)], {}, "'y3' is constant"),
        (np.c_[NOISE, NOISE.sum(axis=1)], {}, "'y3' is collinear"),
        (np.arange(60.0), {}, "collinear"),
        (NOISE[:8], {"lags": 3}, "8 rows are too few"),
        (NOISE, {"lags": 37}, "limit of 36"),
        (NOISE, {"lags": 1.5}, "whole number"),
        (NOISE, {"trend": "x"}, "choose one of 'n', 'c', 'ct'"),
        (NOISE.T, {}, "limit of 12"),
        (np.ones(200_001), {}, "limit of 200,000"),
        (pd.DataFrame({"a": ["x"] * 9}), {}, "not all numbers"),
        (pd.DataFrame({"when": pd.date_range("2000", periods=9)}), {}, "make it the index"),
    ],
)
def test_bad_data_are_refused(data, options, message):
    with pytest.raises(bl.InputError, match=message):
        bl.fit_var(data, **options)


def test_built_in_data_match_their_packages_loaders():
    from arch.data import core_cpi, default, frenchdata, sp500

    monthly, macro = bl.load_data("us_monthly"), sm.datasets.macrodata.load_pandas().data
    assert_allclose(bl.load_data("us_quarterly").rate, macro.tbilrate[1:])
    assert_allclose(monthly.spread, (default.load().BAA - default.load().AAA)[monthly.index])
    assert_allclose(monthly.inflation, 1200 * np.log(core_cpi.load().CPILFESL).diff()[monthly.index])
    assert_allclose(bl.load_data("stocks_monthly").market, frenchdata.load()["Mkt-RF"])
    assert_allclose(bl.load_data("stocks_daily").sp500, 100 * np.log(sp500.load()["Adj Close"]).diff()[1:])
    assert "Source:" in monthly.attrs["source"]
