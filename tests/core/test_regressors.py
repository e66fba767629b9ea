"""Regressors, seasons and dummies; lag criteria; the portmanteau test."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.api import OLS
from statsmodels.tsa.api import VAR

import bootlab as bl
from bootlab.inference.delta import Linearization
from bootlab.inference.var_resampling import VarResamples
from bootlab.studies.worlds import FittedWorld
from oracles import averages, shares_held, within_monte_carlo_error

pytestmark = pytest.mark.filterwarnings(
    "ignore::bootlab.IdentificationWarning", "ignore::bootlab.ResampleWarning"
)

FEW = {"n_resamples": 99, "rng": 1}


@pytest.fixture(scope="module")
def model(quarterly):
    """The series, the options that add every kind of term, and the same terms as plain columns."""
    exog, dates = 1e4 + 50 * quarterly[["inflation"]], quarterly.index
    seasons = [(dates.quarter == quarter) - 0.25 for quarter in (1, 2, 3)]
    dummies = [dates == date for date in ("1978-04-01", "1980-04-01", "1980-07-01")]
    options = {"exog": exog, "seasonal": True, "dummies": ["1978-05", "1980Q2..1980Q3"]}
    return quarterly[["growth", "rate"]], options, np.column_stack([*seasons, exog, *dummies])


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_estimates_with_regressors_equal_statsmodels(model, trend):
    data, options, columns = model
    fit = bl.fit_var(data, 3, trend=trend, df_correction=True, **options)
    peer = VAR(data.to_numpy(), exog=columns).fit(3, trend=trend)
    first = len(fit.deterministic) - columns.shape[1]
    assert fit.term_names[first + 2 :] == (
        "quarter 3",
        "inflation",
        "dummy 1978Q2",
        "dummy 1980Q2",
        "dummy 1980Q3",
    )
    pairs = [
        (fit.coefs, peer.coefs),
        (fit.sigma, peer.sigma_u),
        (fit.residuals, peer.resid),
        (fit.deterministic[first:], peer.params[first : len(fit.deterministic)]),
        (fit.drift, peer.endog_lagged[:, :-6] @ peer.params[:-6]),
        (fit.irf(8), peer.orth_ma_rep(8)),
        (fit.classical_std_errors, peer.stderr[-6:].reshape(3, 2, 2).swapaxes(1, 2)),
    ]
    for ours, theirs in pairs:
        assert_allclose(ours, theirs, rtol=1e-8, atol=1e-8)
    robust = OLS(data.rate[3:].to_numpy(), peer.endog_lagged).fit(cov_type="HC0").bse[-6:]
    assert_allclose(fit.std_errors[:, 1].ravel(), robust, rtol=1e-6)


def test_lag_criteria_equal_statsmodels_and_pick_what_fit_var_picks(model):
    data, options, columns = model
    table = bl.lag_criteria(data, max_lags=8, **options)
    peer = VAR(data.to_numpy(), exog=columns).select_order(8).ics
    for name, lags in table.idxmin().items():
        # statsmodels leaves the regressors' coefficients out of its count, which shifts every order alike.
        assert_allclose(table[name].diff()[1:], np.diff(peer[name]), atol=1e-8)
        assert bl.fit_var(data, name, max_lags=8, **options).lags == lags
    plain = VAR(data.to_numpy()).select_order(8).ics
    assert_allclose(bl.lag_criteria(data, max_lags=8), pd.DataFrame(plain)[["aic", "bic", "hqic"]], atol=1e-8)


def test_regressors_are_matched_by_date_or_follow_their_rows(quarterly):
    data, exog = quarterly[["growth", "rate"]]["1970":], quarterly.inflation
    expected = bl.fit_var(data, 2, exog=exog["1970":].to_numpy()).coefs
    assert_array_equal(bl.fit_var(data, 2, exog=exog.to_period("Q")).coefs, expected)
    with pytest.warns(bl.DataWarning, match="newest first"):
        assert_array_equal(bl.fit_var(data[::-1], 2, exog=exog["1970":].to_numpy()[::-1]).coefs, expected)
    assert bl.fit_var(data, 2, exog=exog["1970":].shift(2)).term_names == ("constant", "inflation")


def test_a_pairwise_resample_that_misses_a_regressors_dates_equals_a_fit_without_it(model):
    data, options, _ = model
    strikes = np.column_stack([np.isin(np.arange(len(data)), [row, row + 50]) for row in range(9, 15)])
    fit, found = bl.fit_var(data, 2, **options | {"exog": strikes}), []

    def collect(chunk):
        found.append(chunk)
        return [chunk.solve(std_errors="robust").params]

    (params,) = VarResamples(fit, bl.Pairwise(), 12, 1).map(collect)
    covariances, n_missed = Linearization(found[0], fit, "robust").slope_covariance(), 0
    for columns, ours, covariance in zip(found[0].columns(), params, covariances):
        x = columns[2:][np.ptp(columns[2:], axis=1) > 0]
        plain = OLS(columns[0], np.column_stack([x.T, np.ones(x.shape[1])])).fit(cov_type="HC0")
        assert_allclose(ours[:4, 0], plain.params[:4], rtol=1e-7)
        assert_allclose(np.sqrt(np.diag(covariance))[[0, 1, 4, 5]], plain.bse[:4], rtol=1e-6)
        n_missed += len(x) < len(columns) - 3
    assert n_missed > 5


def test_regressors_reach_the_delta_method_the_tests_identification_and_the_audit(model):
    data, options, columns = model
    fit, peer = bl.fit_var(data, 2, df_correction=True, **options), VAR(data.to_numpy(), exog=columns).fit(2)
    errors = bl.delta_method(fit, std_errors="classical").irf(4, orthogonal=False).std_error
    assert_allclose(errors[1], peer.stderr[-4:-2].T, rtol=1e-7)
    wald = OLS(data.growth[2:].to_numpy(), peer.endog_lagged).fit(cov_type="HC0")
    expected = wald.wald_test(np.eye(12)[[9, 11]], scalar=True).statistic / fit.df_factor
    granger = bl.granger_test(fit, "rate", scheme=bl.Pairwise(), **FEW)
    assert (granger.statistic, granger.n_failed) == (pytest.approx(expected, rel=1e-6), 0)
    assert bl.instantaneous_test(fit, "rate", **FEW).n_failed == 0
    assert bl.portmanteau_test(fit, 8, **FEW).statistic == pytest.approx(
        peer.test_whiteness(8).test_statistic
    )
    svar = bl.identify_garch(fit)
    assert_allclose(svar.to_frame().loc["1980-04-01"].iloc[:2], 0, atol=1e-8)
    assert bl.bootstrap(svar, bl.Wild(), presample="random", bias_correct=True, **FEW).n_failed == 0
    audit = bl.audit(fit, horizon=2, n_trials=10, schemes={"pairwise": bl.Pairwise()}, **FEW)
    assert not audit.tally.errors and "observed path resemble the data" in " ".join(audit.notes)


class Pandemic(bl.VarProcess):
    """A VAR whose errors are 25 standard deviations off at two dates, and that has seasons."""

    def simulate(self, n, *, rng=None):
        pushes = np.zeros((n, 2)) + np.array([2, -1, 0, -1])[np.arange(n) % 4, None]
        pushes[[170, 171]] += [[-25, -20], [15, 12]]
        return super().simulate(n, rng=rng) + self._filter(pushes)[-n:]


PANDEMIC = Pandemic([[[0.5, 0.1], [0.2, 0.6]]], impact=[[1, 0], [0.5, 1]], volatility=bl.Garch(0.05, 0.6))


@pytest.mark.parametrize("name", [*bl.named_schemes("var"), "recommended"])
def test_every_scheme_refits_with_the_regressors(name):
    """A refit that left out the dummies would find shocks of over twice their size."""
    sample = PANDEMIC.simulate(200, rng=1)
    assert bl.fit_var(sample, seasonal=4).impact[0, 0] > 2
    method = bl.Method(name if name == "recommended" else bl.named_schemes()[name].make(5))
    sizes = method(bl.fit_var(sample, seasonal=4, dummies=[170, 171]), **FEW).irf(0).replicates[:, 0, 0, 0]
    assert np.all((sizes > 0.5) & (sizes < 1.6))


@pytest.mark.slow
def test_bands_with_dummies_cover_and_without_them_do_not():
    methods, n_trials = {"recommended": bl.Method("recommended"), "pairwise": bl.Pairwise()}, 300
    study = bl.CoverageStudy(
        PANDEMIC,
        200,
        methods,
        bl.Target(horizon=3, method=None),
        n_resamples=99,
        seasonal=4,
        dummies=[170, 171],
        record=True,
    )
    tally = bl.run_study(study, n_trials, rng=1)
    assert averages(shares_held(tally, "recommended", study.truths[None]), 0.9)
    assert tally["pairwise"].failed_resamples == 0
    without = bl.run_study(replace(study, dummies=None), 20, rng=1)
    assert without["recommended"].coverage[0, 0, 0] < 0.3


def test_dummies_over_the_last_dates_act_as_cutting_them_off(quarterly):
    """Their zero residuals must not pass for a calm, nor count as observations."""
    whole = bl.fit_var(quarterly, 2, dummies="2005..2009", df_correction=True)
    cut = bl.fit_var(quarterly[:"2004"], 2, df_correction=True)
    z = cut.to_frame().rate + bl.Garch().simulate(len(cut.dates), rng=1)
    z = pd.concat([z, quarterly.rate["2005":]])
    for identify in (
        lambda fit: fit,
        bl.identify_garch,
        lambda fit: bl.identify_break(fit, "1984"),
        lambda fit: bl.identify_proxy(fit, z, target="rate"),
    ):
        assert_allclose(*(bl.bands(identify(fit), horizon=3, **FEW).upper for fit in (whole, cut)), atol=0.02)
    for scheme in (bl.Pairwise(), bl.MovingBlock(9), bl.Wild()):
        assert_allclose(*(bl.bootstrap(fit, scheme, **FEW).sigma.replicates for fit in (whole, cut)))
    assert bl.arch_test(whole, **FEW).statistic == pytest.approx(bl.arch_test(cut, **FEW).statistic)
    with pytest.raises(bl.InputError, match="only 4 residuals without a dummy lie from the break"):
        bl.identify_break(whole, "2004", gls=False)


def test_a_simulated_world_replays_the_regressors(model):
    data, options, _ = model
    fit = bl.fit_var(data, 2, **options)
    world = FittedWorld(bl.identify_garch(fit), observed=True)
    samples = (world.simulate(len(data), rng=seed) for seed in range(100))
    found = np.array([bl.fit_var(sample, 2, exog=fit.regressors).deterministic[-2] for sample in samples])
    assert np.all(np.abs(found.mean(axis=0) - fit.deterministic[-2]) < 4 * found.std(axis=0) / 10)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"dummies": ["2020-04"]}, "no row at '2020-04'.*from 1959-04-01 to 2009-07-01"),
        ({"dummies": ["soon"]}, "cannot read the date 'soon'"),
        ({"dummies": [2020]}, "write a date in quotes"),
        ({"dummies": ["1960..2000"]}, "one column of zeros and ones"),
        ({"exog": np.ones(202)}, "'x1' is constant"),
        ({"exog": np.arange(202), "trend": "ct"}, "'x1' is constant, or repeats the trend"),
        ({"exog": np.arange(10)}, "has 10 rows and the data 202"),
        ({"exog": bl.load_data("us_quarterly").rate.rename("oil")[:3]}, "'oil' has no value at 1960-01-01"),
        ({"exog": bl.load_data("us_monthly").spread}, "exog is monthly and the data are quarterly"),
        ({"exog": pd.Series([1.0, 2, 4], pd.period_range("1960", periods=3, freq="Y"))}, "exog is annual"),
        ({"seasonal": 1}, "at least 2"),
    ],
)  # fmt: skip
def test_bad_regressors_are_refused(quarterly, options, message):
    with pytest.raises(bl.InputError, match=message):
        bl.fit_var(quarterly, 2, **options)


def test_undated_data_need_numbers_and_an_early_dummy_warns(quarterly):
    for options, message in (
        ({"seasonal": True}, "seasonal=12"),
        ({"dummies": "1980Q2"}, "give a row number"),
    ):
        with pytest.raises(bl.InputError, match=message):
            bl.fit_var(quarterly.to_numpy(), **options)
    with pytest.warns(bl.DataWarning, match="'dummy 1959Q3' fell in the first 2 rows"):
        assert_array_equal(bl.fit_var(quarterly, 2, dummies="1959Q3").sigma, bl.fit_var(quarterly, 2).sigma)


def test_the_canada_portmanteau(shared_data):
    test = bl.portmanteau_test(bl.fit_var(bl.read_table(shared_data / "canada.csv"), 2), 16, **FEW)
    assert (test.statistic, test.df) == (pytest.approx(205.354, abs=5e-4), 224)


def test_the_portmanteau_keeps_its_size_under_clustering_and_has_power():
    process = bl.VarProcess([0.5 * np.eye(2)], volatility=bl.Garch(0.3, 0.65))
    n_trials = 300

    def trial(rng):
        test = bl.portmanteau_test(bl.fit_var(process.simulate(300, rng=rng)), 6, n_resamples=99, rng=rng)
        return {"bootstrap": test.p_value <= 0.1, "asymptotic": test.asymptotic_p_value <= 0.1}

    tally = bl.run_study(trial, n_trials, rng=1)
    assert within_monte_carlo_error(tally["bootstrap"].mean(), 0.1, n_trials)
    assert tally["asymptotic"].mean() > 0.18
    two_lags = bl.VarProcess([0.3, 0.4], volatility=bl.Garch(0.1, 0.8)).simulate(300, rng=1)
    assert bl.portmanteau_test(bl.fit_var(two_lags, 1), **FEW).p_value == 0.01
    with pytest.raises(bl.InputError, match="at least 3"):
        bl.portmanteau_test(bl.fit_var(two_lags, 2), 2)
