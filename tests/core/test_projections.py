"""Local projections: against plain regressions, statsmodels, theory and simulated coverage."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.api import OLS
from statsmodels.tsa import api as tsa

import bootlab as bl
from bootlab.inference.order_statistics import Aim, Extremes, equal_tails
from bootlab.studies.hard_worlds import hard_worlds
from oracles import averages, design, shares_held, within_monte_carlo_error

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")
ONE_ERROR = 0.6826894921370859  # the level of a normal interval that reaches one standard error


def plain_projections(y, lags, horizon, terms=1, extra=None, summed=()):
    """One statsmodels regression for each horizon, series and shock."""
    (controls, now), k = design(y, lags, terms), y.shape[1]
    controls = controls if extra is None else np.hstack([controls, extra[lags:]])
    estimates, errors = np.zeros((2, horizon + 1, k, k))
    for h, i, j in np.ndindex(horizon + 1, k, k):
        rows = len(now) - h
        target = sum(now[s : s + rows, i] for s in (range(h + 1) if i in summed else [h]))
        x = np.hstack([now[:rows, j::-1], controls[:rows]])
        found = OLS(target, x[:, x.any(axis=0)]).fit(cov_type="HC1", method="qr")
        estimates[h, i, j], errors[h, i, j] = found.params[0], found.bse[0]
    return estimates, errors


def assert_equals_plain(fit, plain, **options):
    band = bl.local_projections(fit, horizon=len(plain[0]) - 1, method="normal", level=ONE_ERROR, **options)
    assert_allclose(band.estimate, plain[0], rtol=0, atol=1e-8)
    assert_allclose(band.width / 2, plain[1], rtol=0, atol=1e-8)


@pytest.mark.parametrize(("lags", "trend"), [(1, "n"), (2, "c"), (12, "ct")])
@pytest.mark.parametrize("world", ["t4", "unit roots", "outliers"])
def test_they_equal_plain_regressions(world, lags, trend):
    y = hard_worlds()[world][0].simulate(200, rng=1)
    plain = plain_projections(y, lags, 9, ["n", "c", "ct"].index(trend))
    assert_equals_plain(bl.fit_var(y, lags, trend=trend), plain)


def test_regressors_dummies_and_sums_are_the_fits_own():
    y, x = hard_worlds()["t4"][0].simulate(120, rng=1), np.random.default_rng(1).standard_normal((120, 2))
    dummies = [40, 116]  # the second leaves the regression as the horizon grows
    plain = plain_projections(y, 2, 8, extra=np.hstack([x, np.eye(120)[:, dummies]]), summed=[0, 2])
    assert_equals_plain(bl.fit_var(y, 2, exog=x, dummies=dummies), plain, cumulative=[0, 2])


def test_levels_with_drift_lose_no_digits(levels):
    assert_equals_plain(bl.fit_var(levels, 8), plain_projections(levels.to_numpy(), 8, 30))


@pytest.mark.skipif(not hasattr(tsa, "LocalProjections"), reason="they came with statsmodels 0.15")
def test_the_first_shocks_equal_statsmodels(quarterly):
    ours = bl.local_projections(bl.fit_var(quarterly, 4), horizon=12, method="normal").estimate[:, :, 0]
    # statsmodels cuts every regression to the rows of its last horizon, so only that one can be compared.
    theirs = [tsa.LocalProjections(quarterly, lags=4, horizons=h).fit().irfs[h, :, 0] for h in range(13)]
    assert_allclose(ours, theirs, rtol=0, atol=1e-8)


def test_on_impact_they_are_the_vars_and_later_they_find_what_it_misses(fit):
    assert_allclose(
        bl.local_projections(fit, horizon=0, method="normal").estimate, fit.irf(0, normalization="A")
    )
    process = bl.designs.echo(0.7, 0.25)
    long, truth = bl.fit_var(process.simulate(100_000, rng=1)), 0.7**6 + 0.25
    # One lag leaves the last echo in the shock, which costs the projection a bias of about 0.25³.
    assert bl.local_projections(long, horizon=6, method="normal").estimate[6] == pytest.approx(
        truth, abs=0.03
    )
    assert long.irf(6, normalization="A")[6] < truth - 0.2


@pytest.mark.parametrize("level", [0.5, 0.9, 0.99])
@pytest.mark.parametrize("n", [199, 1000])
def test_the_kept_tails_give_the_quantiles_of_all(level, n):
    values, extremes = np.random.default_rng(n).standard_normal((n, 3, 2)), Extremes(n, min(level, 0.9))
    for chunk in np.array_split(values, 17):
        extremes.add(chunk)
    assert_allclose(extremes.equal_tails(level)[:2], equal_tails(values, Aim(level, 1 - level, False))[:2])


def test_units_a_seed_and_a_pickle_change_nothing_else(fit):
    options, units = {"horizon": 5, "n_resamples": 99, "rng": 1, "scheme": bl.Wild()}, np.array([1e3, 1e-2])
    band = bl.local_projections(fit, level=(0.68, 0.9), **options)
    scaled = bl.local_projections(bl.fit_var(fit.data * units + 5, 2), **options)
    assert_allclose(scaled.upper / (units[:, None] / units), band.upper, atol=1e-7)
    assert_array_equal(band.inner[0].lower, bl.local_projections(fit, level=0.68, **options).lower)
    assert pickle.loads(pickle.dumps(band)).describe() == band.describe()
    assert "lag-augmented local projections" in band.describe() and "99 resamples" in band.describe()


@pytest.mark.slow
def test_they_cover_an_echo_that_the_vars_band_misses():
    methods = {"projections": bl.Method("projections"), "var": bl.Method("recommended")}
    process, target = bl.designs.echo(0.7, 0.25), bl.Target(horizon=8, options={"normalization": "A"})
    tally = bl.run_study(
        bl.CoverageStudy(process, 240, methods, target, n_resamples=99, record=True), 400, rng=1
    )
    assert averages(shares_held(tally, "projections", target.of(process)), 0.9)
    assert within_monte_carlo_error(tally["projections"].coverage[6], 0.9, 400)
    assert tally["var"].coverage[6] < 0.3


def test_a_unit_root_offers_them_and_outliers_still_warn(levels):
    with pytest.warns(bl.UnitRootWarning, match=r"local_projections\(fit\) up to horizon 6"):
        bl.bands(bl.fit_var(levels, 2), horizon=4, n_resamples=39)
    with pytest.warns(bl.OutlierWarning):
        bl.local_projections(
            bl.fit_var(hard_worlds()["outliers"][0].simulate(202, rng=1), 2), method="normal"
        )


def test_they_lie_over_the_vars_band(fit):
    options = {"horizon": 4, "n_resamples": 39, "rng": 1}
    figure = bl.bands(fit, normalization="A", **options).plot(
        {"projections": bl.local_projections(fit, **options)}
    )
    labels = [text.get_text() for text in figure.legends[0].get_texts()]
    assert any("projection" in label for label in labels) and any("recommended" in label for label in labels)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"horizon": 195}, "leaves 5 rows for 7 regressors; choose a horizon of at most 183"),
        ({"method": "percentile"}, "equal_t"),
        ({"scheme": bl.Pairwise()}, "does not rebuild the series"),
        ({"cumulative": ["gdp"]}, "gdp"),
    ],
)
def test_bad_input(fit, options, message):
    with pytest.raises(bl.InputError, match=message):
        bl.local_projections(fit, **options)


def test_a_far_horizon_warns_and_another_identification_is_refused(fit):
    with pytest.warns(bl.EstimationWarning, match="over a quarter of the sample"):
        bl.local_projections(fit, horizon=60, method="normal")
    with pytest.raises(bl.InputError, match="as its first series"):
        bl.local_projections(bl.identify_long_run(fit))
