"""The recommended band, and the corrections that keep ordinary intervals honest."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.api import VAR

import bootlab as bl
from bootlab.identification.garch import garch_shocks
from bootlab.processes.dynamics import is_stable, largest_root
from bootlab.studies.papers.coverage import worlds
from bootlab.studies.worlds import FittedWorld
from oracles import averages, shares_held, within_monte_carlo_error

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")


@pytest.fixture(scope="module")
def oil(shared_data):
    return bl.read_table(shared_data / "kilian2009_oil.csv")


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_the_correction_matches_statsmodels(quarterly, trend):
    fit, theirs = (
        bl.fit_var(quarterly, 4, trend=trend, df_correction=True),
        VAR(quarterly.to_numpy()).fit(4, trend=trend),
    )
    assert_allclose(fit.sigma, theirs.sigma_u, rtol=1e-9)
    assert_allclose(fit.irf(8), theirs.orth_ma_rep(8), atol=1e-9)
    assert_allclose(bl.fit_var(quarterly, 4, trend=trend).sigma, theirs.sigma_u_mle, rtol=1e-9)
    assert fit.loglik == pytest.approx(theirs.llf)
    errors = bl.delta_method(fit, std_errors="classical").irf(8, orthogonal=False).std_error
    assert_allclose(errors, theirs.irf(8).stderr(orth=False), atol=1e-8)


def test_the_oil_var_has_the_cholesky_factor_of_vars(oil):
    published = [[18.7399568, 0, 0], [0.0735252, 4.0587507, 0], [-0.4407032, 0.4714820, 5.9401176]]
    assert_allclose(bl.fit_var(oil, 24, df_correction=True).impact, published, atol=1e-6)


@pytest.mark.slow
def test_with_24_lags_default_intervals_cover_and_a_named_method_is_unchanged(oil):
    fit = bl.fit_var(oil, 24)
    world = FittedWorld(garch_shocks(fit), observed=False, models=[bl.Garch()] * 3)

    def trial(rng):
        plain = bl.fit_var(world.simulate(len(oil), rng=rng), 24)
        draws = bl.bootstrap(plain, bl.IID(), n_resamples=99, rng=rng).irf(0)
        bands = {"default": draws.interval(), "percentile": draws.interval(method="percentile")}
        bands["delta"] = bl.delta_method(plain.with_df_correction(), std_errors="classical").irf(0).interval()
        return {name: np.diag(band.contains(fit.irf(0))[0]) for name, band in bands.items()}

    tally = bl.run_study(trial, 100, rng=1)
    assert within_monte_carlo_error(tally["default"].mean(), 0.9, 300)
    assert within_monte_carlo_error(tally["delta"].mean(), 0.9, 300)
    assert tally["percentile"].mean() < 0.05


@pytest.mark.parametrize(
    "scheme",
    [bl.IID(), bl.Wild(), bl.Wild(design="fixed"), bl.Pairwise(), bl.GarchResidual(volatility="fixed")],
    ids=repr,
)
def test_corrected_resamples_are_centred_on_the_corrected_covariance(scheme):
    fit = bl.fit_var(bl.designs.bjt("G0").simulate(160, rng=1), 10, df_correction=True)
    for model in (fit, bl.identify_garch(fit))[: 1 + (scheme != bl.Pairwise())]:
        ratio = np.diag(bl.bootstrap(model, scheme, rng=1).sigma.replicates.mean(axis=0) / fit.sigma)
        assert np.abs(ratio - 1).max() < (fit.df_factor - 1) / 4


def test_a_band_that_excludes_its_estimate_warns_and_names_the_cure(oil, recwarn):
    bl.bootstrap(bl.fit_var(oil, 24, df_correction=True), bl.IID(), n_resamples=99, rng=1).irf(0).interval()
    assert not recwarn
    with pytest.warns(bl.ResampleWarning, match="excludes its own estimate for 3 of 9.*df_correction=True"):
        bl.bootstrap(bl.fit_var(oil, 24), bl.IID(), n_resamples=99, rng=1).irf(0).interval(
            method="percentile"
        )


def test_garch_schemes_serve_a_plain_var(fit):
    plain = bl.bootstrap(fit, bl.GarchResidual(), n_resamples=50, rng=1)
    structural = bl.bootstrap(bl.identify_garch(fit), bl.GarchResidual(), n_resamples=50, rng=1)
    assert_allclose(plain.irf(0).replicates[:, 0], np.linalg.cholesky(structural.sigma.replicates), atol=1e-9)


def test_the_recommended_band_is_its_three_corrections(fit):
    boot = bl.bootstrap(fit.with_df_correction(), bl.GarchResidual(), bias_correct=True, rng=1)
    unit = boot.irf(6, normalization="A").replicates
    sizes = np.diagonal(boot.irf(0).replicates[:, 0], axis1=1, axis2=2)
    reflected = unit * (np.diag(boot.fit.impact) * np.median(sizes, axis=0) / sizes)[:, None, None]
    for normalization, replicates in (("A", unit), ("B", reflected)):
        band = bl.bands(fit, horizon=6, normalization=normalization, rng=1)
        assert_allclose([band.lower, band.upper], np.sort(replicates, axis=0)[[49, -50]], atol=1e-10)
    assert "degrees of freedom" in repr(band) and "fitted GARCH" in band.notes[0]


@pytest.mark.slow
@pytest.mark.parametrize("world", ["G0", "root 0.98"])
def test_the_recommended_band_covers(world):
    process, n, horizon = worlds()[world]
    targets = {
        name: bl.Target(horizon=horizon, method="hall", options={"normalization": name}) for name in "AB"
    }
    methods = {"recommended": bl.Method("recommended"), "plain": bl.MovingBlock(round(n / 10))}
    study = bl.CoverageStudy(process, n, methods, targets, n_resamples=99, record=True)
    tally = bl.run_study(study, 800, rng=3)
    for name, truth in study.truths.items():
        assert averages(shares_held(tally, ("recommended", name), truth), 0.9)
        # The same check must be able to tell that the plain band falls short.
        assert not averages(shares_held(tally, ("plain", name), truth), 0.9)


@pytest.mark.slow
def test_it_covers_for_shocks_identified_by_garch():
    process = bl.VarProcess(
        [[[0.5, 0], [0.3, 0.5]]],
        impact=[[1, 0.4], [-0.3, 1]],
        volatility=[bl.Garch(0.2, 0.5), bl.Garch(0.1, 0.8)],
    )
    study = bl.CoverageStudy(
        process,
        600,
        {0: bl.Method("recommended")},
        bl.Target(horizon=3),
        n_resamples=59,
        identification="garch",
        record=True,
    )
    assert averages(shares_held(bl.run_study(study, 300, rng=1), 0, study.truths[None]), 0.9)


@pytest.mark.parametrize("seed", range(6))
def test_it_follows_the_datas_units_and_origin(seed):
    rng = np.random.default_rng(seed)
    y, scale = bl.designs.bjt("G4").simulate(400, rng=rng), 10.0 ** rng.integers(-4, 5, 2)
    plain, moved = (
        bl.bands(bl.fit_var(data, 2), horizon=4, n_resamples=99, rng=1) for data in (y, (y + 50) * scale)
    )
    assert_allclose(moved.width / scale[:, None], plain.width, rtol=0.02, atol=1e-9)


def test_it_copes_with_short_and_unstable_samples():
    short = bl.bands(bl.fit_var(bl.Garch().simulate(20, rng=1)), horizon=2, rng=1)
    unstable = bl.bands(bl.fit_var(bl.VarProcess([1.03]).simulate(120, rng=1)), horizon=2, rng=1)
    assert "wild bootstrap" in short.notes[0] and "unstable" in unstable.notes[2]
    assert (short.width > 0).all() and (unstable.width > 0).all()
    with pytest.raises(bl.InputError, match="call fit_var"):
        bl.bands(np.zeros((50, 2)))


@pytest.mark.parametrize(("k", "lags"), [(1, 1), (2, 2), (3, 12)])
def test_the_quick_stability_check_agrees_with_the_roots(k, lags):
    rng = np.random.default_rng(k)
    coefs = rng.normal(size=(300, lags, k, k))
    wanted = 1 + rng.choice([-1, 1], 300) * 10.0 ** rng.uniform(-7, 0, 300) * 0.9
    coefs *= ((wanted / largest_root(coefs))[:, None] ** np.arange(1, lags + 1))[:, :, None, None]
    assert (is_stable(coefs) == (wanted < 1)).all()


@pytest.mark.slow
def test_the_delta_method_for_unit_shocks_matches_the_spread_of_resamples():
    fit = bl.fit_var(bl.designs.bjt("G0").simulate(3000, rng=1), 2)
    options = {"horizon": 3, "normalization": "A"}
    draws, errors = (
        bl.bootstrap(fit, bl.IID(), rng=1).irf(**options),
        bl.delta_method(fit).irf(**options).std_error,
    )
    assert_allclose(errors, draws.std_error, rtol=0.12, atol=1e-12)
    assert_allclose(draws.interval(method="symmetric_t").width, 2 * 1.645 * errors, rtol=0.15, atol=1e-12)


@pytest.mark.parametrize("method", [None, "hall", "normal"])
def test_intervals_stay_within_what_a_statistic_can_be(quarterly, method):
    shares = (
        bl.bootstrap(bl.fit_var(quarterly, 4), bl.MovingBlock(20), n_resamples=99, rng=1)
        .fevd(12)
        .interval(method=method)
    )
    assert shares.lower.min() == 0 and shares.upper.max() == 1
    spiked = np.r_[bl.Garch().simulate(60, rng=1), 40.0, 0.3, -0.2]
    boot, few = bl.bootstrap(bl.fit_var(spiked), bl.Wild(), rng=1), {"n_resamples": 99, "rng": 1}
    variances = [
        boot.sigma,
        boot.irf(0),
        bl.bootstrap_statistic(spiked, "autocovariance", bl.IID(), lags=0, **few),
    ]
    assert min(draws.interval(0.98, method=method).lower.min() for draws in variances) > 0
    assert bl.delta_method(boot.fit).sigma.interval(0.99).lower > 0
    coherence = bl.bootstrap_statistic(quarterly, "coherence", bl.Hybrid(), **few).interval(method=method)
    garch = bl.bootstrap(bl.fit_garch(quarterly.growth, mean="zero"), bl.GarchResidual(), **few)
    for band in (coherence, garch.persistence.interval(method=method)):
        assert 0 <= band.lower.min() <= band.upper.max() <= 1


def test_a_parameter_held_fixed_has_no_interval(quarterly):
    svar = bl.identify_garch(bl.fit_var(quarterly, 1))
    with pytest.warns(bl.ResampleWarning, match="use refit='ml'"):
        assert np.isnan(bl.bootstrap(svar, bl.Wild(), n_resamples=19, rng=1).garch.interval().width).all()
    assert (bl.bootstrap(svar, bl.Wild(), refit="ml", n_resamples=19, rng=1).garch.interval().width > 0).all()


def test_other_presamples_do_not_shrink_the_bands_on_levels(levels):
    fit = bl.fit_var(levels, 2, trend="ct")
    observed, random = (
        bl.bootstrap(fit, bl.IID(), presample=start, rng=1).irf(20).interval().width[20]
        for start in ("observed", "random")
    )
    assert_allclose(random, observed, rtol=0.2)
    with pytest.raises(bl.InputError, match="use presample='observed'"):
        bl.bootstrap(fit, bl.IID(), presample="zero")


@pytest.mark.parametrize("model", [bl.StochasticVolatility(0.7), bl.Egarch(0.1, 0.6)], ids=repr)
def test_the_worlds_true_variances(model):
    batches = (model.simulate(200_000, rng=1) ** 2).reshape(100, -1).mean(axis=1)
    assert abs(batches.mean() - model.variance) < 3.5 * batches.std() / 10
