"""Bands say when they fail, and what they say to do works."""

import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.api import OLS
from statsmodels.tsa.vector_ar.vecm import VECM, select_coint_rank

import bootlab as bl
from bootlab.models.doubts import _influences
from bootlab.models.unit_roots import with_unit_roots
from bootlab.processes.dynamics import companion
from bootlab.studies.hard_worlds import hard_worlds
from bootlab.studies.papers.failures import TABLES, Size
from oracles import averages, design

WORLDS = hard_worlds()
pytestmark = pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")


def sample(world, seed=1, dated=True):
    process, n, _ = WORLDS[world]
    dates = pd.date_range(end="2021-03", periods=n + 2, freq="MS") if dated else None
    return pd.DataFrame(process.simulate(n + 2, rng=seed), index=dates, columns=["a", "b", "c"])


def warnings_of(work):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = work()
    return result, [each.message for each in caught if getattr(each.message, "cause", "")]


def test_cooks_distance_equals_statsmodels_and_leaving_each_row_out():
    x, y = design(sample("t4").to_numpy(), 2)
    theirs = OLS(y[:, 0], x[:, :-1]).fit().get_influence().cooks_distance[0]
    assert_allclose(_influences(y[:, :1], x[:, :-1], x[:, :0])[0], theirs)

    params, centred = np.linalg.lstsq(x, y)[0], x[:, :-1] - x[:, :-1].mean(axis=0)
    residuals = y - x @ params
    precision = np.linalg.inv(residuals.T @ residuals / (len(y) - 7))
    for row, distance in list(enumerate(_influences(y, x[:, :-1], x[:, -1:])[0]))[::20]:
        moved = centred @ (np.linalg.lstsq(np.delete(x, row, 0), np.delete(y, row, 0))[0] - params)[:-1]
        assert distance == pytest.approx(np.trace(moved @ precision @ moved.T) / 21)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("dated", [True, False])
def test_outliers_are_named_and_their_dummies_end_the_warning(seed, dated):
    data = sample("outliers", seed, dated) * [1, 1e9, 1e-6]
    band, (warning,) = warnings_of(lambda: bl.bands(bl.fit_var(data, 2), n_resamples=19, rng=1))
    assert isinstance(warning, bl.OutlierWarning) and {187, 188, 189} <= set(warning.rows) <= set(
        range(185, 193)
    )
    assert ("2020-01" if dated else "row 188") in warning.cause and warning.cause in band.describe()
    assert str(list(warning.dates or warning.rows)) in str(warning)
    assert bl.fit_var(data, 2, dummies=warning.dates or warning.rows).doubts == []
    assert pickle.loads(pickle.dumps(warning)).rows == warning.rows


def test_a_slip_of_the_decimal_point_is_found_though_a_sparse_regressor_is_no_outlier():
    data = sample("normal") + 50
    twice = np.isin(np.arange(202), [50, 90]).astype(float)
    assert bl.fit_var(data, 2, exog=twice, seasonal=True).doubts == []
    data.iloc[100, 1] *= 10
    (warning,) = bl.fit_var(data, 2).doubts
    assert warning.rows[0] == 100 and warning.rows[-1] <= 102


def test_the_pandemic_is_found_in_real_data(shared_data):
    table = bl.read_table(shared_data / "downloads" / "fredmd_2022-09.csv")
    changes = {"INDPRO": "logdiff", "CPIAUCSL": "logdiff"}
    data = bl.prepare(table, series=[*changes, "UNRATE", "FEDFUNDS"], transforms=changes)
    for lags in (1, 2, 6, 12, 24):
        assert "2020-04" in bl.fit_var(data, lags).doubts[0].dates


@pytest.mark.parametrize("world", ["cointegrated", "unit roots"])
def test_a_unit_root_is_named_until_the_band_allows_for_it(world):
    fit = bl.fit_var(sample(world), 2)
    band, (warning,) = warnings_of(lambda: bl.bands(fit, n_resamples=99, rng=1))
    assert isinstance(warning, bl.UnitRootWarning) and "unit_root=True" in str(warning)
    cured, left = warnings_of(lambda: bl.bands(fit, n_resamples=99, unit_root=True, rng=1))
    assert left == [] and cured.width[-1].mean() > band.width[-1].mean()
    assert "Johansen (1988)" in cured.describe() and "Caution" not in cured.describe()


def test_many_lags_alone_make_no_unit_root():
    fits = [bl.fit_var(bl.VarProcess([0.3]).simulate(250, rng=seed), 36) for seed in range(20)]
    assert np.median([fit.largest_root for fit in fits]) > 0.95
    assert sum(bool(fit.doubts) for fit in fits) <= 4


def test_an_unstable_fit_names_the_cure_and_not_a_trend():
    _, (warning,) = warnings_of(lambda: bl.fit_var(bl.VarProcess([1.03]).simulate(200, rng=1)))
    assert "unstable" in warning.cause and warning.cure == "use bands(..., unit_root=True)"


@pytest.mark.parametrize(("world", "n_roots"), [("cointegrated", 2), ("unit roots", 3), ("one trend", 1)])
@pytest.mark.parametrize("lags", [1, 3])
def test_the_world_with_unit_roots_is_johansens(world, n_roots, lags):
    data = WORLDS[world][0].simulate(600, rng=4)
    world = with_unit_roots(bl.fit_var(data, lags))
    rank = 3 - np.isclose(np.linalg.eigvals(companion(world.coefs)), 1).sum()
    if lags == 3:
        assert rank == 3 - n_roots == select_coint_rank(data, 0, 2).rank
    theirs = VECM(data, k_ar_diff=lags - 1, coint_rank=rank, deterministic="co").fit()
    assert_allclose(world.coefs, theirs.var_rep, atol=1e-8)
    assert_allclose(world.intercept, theirs.det_coef[:, 0], atol=1e-7)


def test_every_identification_but_the_long_run_can_allow_for_a_unit_root():
    fit = bl.fit_var(sample("cointegrated"), 2, dummies=["2010-01"], trend="ct")
    instrument = fit.shocks[:, 0] + bl.Garch().simulate(200, rng=1)
    for svar in (bl.identify_garch(fit), bl.identify_break(fit, "2012"), bl.identify_proxy(fit, instrument)):
        band = bl.bands(svar, horizon=8, unit_root=True, n_resamples=39, rng=1)
        assert np.isfinite(band.width).all() and band.contains(band.estimate).mean() > 0.9
    with pytest.raises(bl.InputError, match="in differences"):
        bl.bands(bl.identify_long_run(bl.fit_var(sample("normal"), 2)), unit_root=True)
    with pytest.raises(bl.InputError, match="at least one lag"):
        bl.bands(bl.fit_var(sample("normal"), 0), unit_root=True)


@pytest.mark.slow
@pytest.mark.parametrize("world", ["outliers", "cointegrated", "unit roots, short"])
def test_where_the_band_fails_it_warns_and_the_cure_covers(world):
    (cell,) = [cell for cell in TABLES["warnings"].cells(Size(1, 99)) if cell.key == world]
    tally = bl.run_study(cell.study, 220, rng=7)
    assert tally["band", "share"].mean() < 0.85
    assert (tally["outliers"] | tally["unit root"]).mean() > 0.95
    assert averages(tally["heeded", "share"], 0.9)


@pytest.mark.parametrize("world", ["normal", "t4", "exponential", "one volatility", "regimes"])
def test_stationary_worlds_are_seldom_doubted(world):
    assert np.mean([bool(bl.fit_var(sample(world, seed, False), 2).doubts) for seed in range(100)]) <= 0.05


def audited(data, **options):
    schemes = {"recommended": bl.Method("recommended")}
    return bl.audit(
        bl.fit_var(data, 2), horizon=20, schemes=schemes, n_trials=40, n_resamples=39, rng=1, **options
    )


def test_the_audit_does_not_vouch_for_a_fit_that_outliers_bent():
    audit, (warning,) = warnings_of(lambda: audited(sample("outliers")))
    assert "cannot vouch" in audit.verdict[-1] and "Add dummies" in audit.verdict[-1]
    assert warning.cause in audit.verdict[-1] and "as it is" not in str(audit)


def test_near_a_unit_root_the_audit_tries_a_world_with_one():
    audit = audited(sample("unit roots", 2))
    plain, cured = (np.nanmean(audit.tally["unit roots", name, "score"].coverage) for name in audit._third())
    assert plain + 0.05 < cured and f"unit root it covers {plain:.0%}" in audit.verdict[0]
    assert "cannot vouch" in audit.verdict[-1] and f"then covers {cured:.0%}" in audit.verdict[-1]
    allowing, left = warnings_of(lambda: audited(sample("unit roots", 2), unit_root=True))
    assert left == [] and "cannot vouch" not in allowing.verdict[-1] and "unit roots" in str(allowing)
    assert "unit root" not in str(audited(sample("normal")))


@pytest.mark.slow
@pytest.mark.parametrize(("alpha", "beta", "n"), [(0.05, 0.9, 250), (0.1, 0.88, 250), (0.15, 0.84, 500)])
def test_storms_are_seldom_taken_for_a_break(alpha, beta, n):
    process = bl.designs.instrumented(bl.Garch(alpha, beta))
    found = [
        bl.identify_break(bl.fit_var(process.simulate(n + 1, rng=i)), n // 2).identification
        for i in range(300)
    ]
    assert np.mean([each.identified for each in found]) < 0.15 + 2 * np.sqrt(0.15 * 0.85 / 300)
    assert any(each.verdict.startswith("Storms explain") for each in found)
