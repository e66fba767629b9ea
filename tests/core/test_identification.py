"""Long-run restrictions, a break in volatility, an instrument; decompositions; and a new method."""

import inspect
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import linalg
from statsmodels.api import OLS, add_constant

import bootlab as bl
from bootlab.identification.volatility_break import VolatilityBreak
from bootlab.inference import chunks
from bootlab.inference.innovations import InnovationSampler
from bootlab.studies.worlds import BreakWorld, FittedWorld
from oracles import averages, design, shares_held, within_monte_carlo_error

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")

FEW, UNIT = {"n_resamples": 59, "rng": 1}, {"normalization": "A"}
PROCESS = bl.designs.instrumented()


def read(shared_data, name):
    return bl.read_table(shared_data / f"{name}.csv")


def instrumented(n=250, strength=0.5, seed=1):
    data = PROCESS.simulate(n + 1, rng=seed)
    noise = np.random.default_rng(seed).standard_normal(n)
    return bl.fit_var(data), strength * PROCESS.shocks_in(data)[:, 0] + noise


@pytest.fixture(scope="module")
def every_kind(quarterly):
    fit = bl.fit_var(quarterly, 2, dummies=["1980Q2"], df_correction=True)
    z = (fit.to_frame().rate + np.random.default_rng(1).standard_normal(200))["1975":]
    return {
        "cholesky": fit,
        "garch": bl.identify_garch(fit),
        "long_run": bl.identify_long_run(fit),
        "break": bl.identify_break(fit, "1984Q1"),
        "proxy": bl.identify_proxy(fit, z.where(z.abs() > 0.5, 0), target="rate"),
    }


def test_blanchard_and_quahs_matrices(shared_data):
    svar = bl.identify_long_run(bl.fit_var(read(shared_data, "bq1989"), 8, df_correction=True))
    assert_allclose(svar.impact, [[0.074604563, -0.92961300], [0.219818645, 0.20822312]], atol=1e-6)
    assert_allclose(svar.long_run, [[0.5186013012, 0], [0.0083352407, 4.0432621]], atol=1e-6)


def test_gertler_and_karadis_first_stage_and_responses(shared_data):
    table = read(shared_data, "gk2015")
    fit = bl.fit_var(table[["gs1", "logcpi", "logip", "ebp"]] * [1, 100, 100, 1], 12)
    svar = bl.identify_proxy(fit, table.ff4_tc["1991":], target="gs1")
    assert (round(svar.first_stage.f, 2), round(svar.first_stage.robust_f, 2)) == (21.55, 17.64)
    expected = [[1, -0.1675564, 0.1476401, 0.5778653], [-0.4293395, -0.4735961, -2.1260576, 0.0667225]]
    assert_allclose(svar.irf(24, **UNIT)[[0, 24], :, 0], expected, atol=1e-6)


def test_kilians_decomposition_of_the_oil_price(shared_data):
    fit = bl.fit_var(read(shared_data, "kilian2009_oil"), 24, df_correction=True)
    assert_allclose(fit.historical_decomposition()[-1, 2], [1.5609073, 43.927315, -4.2965311], atol=1e-6)


def test_the_break_of_svars(shared_data):
    svar = bl.identify_break(bl.fit_var(read(shared_data, "svars_usa"), 6), "1979Q3")
    assert_allclose(svar.variance_ratios, [0.3926, 0.1916, 1.2443], atol=5e-4)
    expected = [[0.612, -0.593, 0.224], [0.756, 1.299, 0.113], [-0.029, 0.157, 0.708]]
    assert_allclose(svar.impact, expected, atol=6e-4)
    assert svar.loglik == pytest.approx(-564.30, abs=5e-3)


def test_long_run_responses_sum_to_a_triangle(every_kind):
    svar = every_kind["long_run"]
    assert_allclose(svar.irf(600).sum(axis=0), svar.long_run, atol=1e-8)
    assert_allclose(svar.impact @ svar.impact.T, svar.var.sigma)
    boot = bl.bootstrap(svar, bl.Pairwise(), **FEW)
    stable = boot.irf(1000).replicates[:, -1].std(axis=(1, 2)) < 1e-9
    assert_allclose(np.triu(boot.irf(1000).replicates[stable].sum(axis=1), 1), 0, atol=1e-6)
    assert stable.sum() > 29


def plain_gls(y, lags, split):
    x, targets = design(y, lags)
    params = np.linalg.lstsq(x, targets)[0]
    for _ in range(200):
        parts = [(x[rows], targets[rows]) for rows in (slice(split), slice(split, None))]
        sigmas = [(t - r @ params).T @ (t - r @ params) / len(t) for r, t in parts]
        left = sum(np.kron(r.T @ r, np.linalg.inv(sigma)) for (r, _), sigma in zip(parts, sigmas))
        right = sum(r.T @ t @ np.linalg.inv(sigma) for (r, t), sigma in zip(parts, sigmas))
        params = np.linalg.solve(left, right.ravel()).reshape(params.shape)
    return params, sigmas


def test_the_break_equals_plain_iterated_gls_even_on_levels(levels):
    svar = bl.identify_break(bl.fit_var(100 * levels, 3), 100)
    params, (before, after) = plain_gls(100 * levels.to_numpy() - 800, 3, 97)
    assert_allclose(svar.coefs, params[:6].reshape(3, 2, 2).swapaxes(1, 2), atol=1e-6)
    assert_allclose(svar.impact @ svar.impact.T, before, rtol=1e-6)
    assert_allclose(np.sort(svar.variance_ratios), linalg.eigvalsh(after, before), rtol=1e-6)
    rebuilt = svar.var.drift + sum(svar.var.data[3 - lag : -lag] @ svar.coefs[lag - 1].T for lag in (1, 2, 3))
    assert_allclose(rebuilt + svar.var.residuals, svar.var.data[3:])


@pytest.mark.slow
def test_the_ratio_test_keeps_its_size_under_heavy_tails_and_has_power():
    process, n_trials = bl.designs.instrumented(bl.Garch(innovations=bl.StudentT(8))), 300

    def identified(factors):
        world = BreakWorld(process, factors, average=False)
        study = bl.CoverageStudy(world, 300, {}, identification=VolatilityBreak(149))
        return bl.run_study(study, n_trials, rng=1)["identified"].mean()

    assert within_monte_carlo_error(identified([2, 2]), 0.05, n_trials)
    short = bl.CoverageStudy(bl.VarProcess(np.zeros((4, 2, 2))), 200, {}, identification=VolatilityBreak(175))
    assert within_monte_carlo_error(bl.run_study(short, 150, rng=1)["identified"].mean(), 0.05, 150)
    assert identified([2, 1]) > 0.9


def test_an_instrument_gives_two_stage_least_squares_over_its_own_dates(every_kind):
    svar = every_kind["proxy"]
    known = np.isfinite(svar.method.instrument)
    u, z = svar.var.residuals[known], svar.method.instrument[known]
    first = OLS(u[:, 2], add_constant(z)).fit()
    second = np.linalg.lstsq(add_constant(first.fittedvalues), u)[0][1]
    assert_allclose(svar.irf(0, **UNIT)[0, :, 0], second)
    robust = first.get_robustcov_results("HC0").tvalues[1] ** 2
    assert_allclose([svar.first_stage.f, svar.first_stage.robust_f], [first.fvalue, robust])
    assert (svar.first_stage.n, svar.shocks[svar.var.informative].std()) == (138, pytest.approx(1))
    assert svar.first_stage.n_events == np.count_nonzero(z) < 139


def test_an_instrument_equal_to_a_cholesky_shock_finds_that_shock(every_kind):
    fit = every_kind["cholesky"]
    svar = bl.identify_proxy(fit, -3 * fit.shocks[:, 1], target="inflation")
    for statistic in (lambda f: f.irf(5), lambda f: f.fevd(5), lambda f: f.historical_decomposition()):
        assert_allclose(statistic(svar)[..., 0], statistic(fit)[..., 1], atol=1e-9)


@pytest.mark.parametrize("name", bl.named_schemes("residuals"))
def test_an_instrument_is_resampled_with_its_own_residual_and_keeps_its_zeros_and_gaps(name):
    z = np.where(np.arange(60) % 3, np.arange(60.0), 0)
    z[:20] = np.nan
    residuals = np.column_stack([np.nan_to_num(z), 1e3 * np.isnan(z) * (-1) ** np.arange(60)])
    groups = [np.arange(20, 60), np.arange(20)]
    errors, drawn = InnovationSampler(bl.named_schemes()[name].make(4), residuals, groups, z, 1)(200)
    assert np.isnan(drawn[:, :20]).all() and not errors[:, 20:, 1].any()
    assert (drawn[:, 20:] == 0).mean() == pytest.approx(1 / 3, abs=0.03)
    # The first residual is the instrument, so they may differ only by each position's centring.
    assert np.ptp(errors[:, 20:, 0] - drawn[:, 20:], axis=0).max() < 1e-9


def test_regimes_keep_their_variances(every_kind):
    svar = every_kind["break"]
    draws = bl.bootstrap(svar, bl.MovingBlock(5), n_resamples=199, rng=1).variance_ratios
    assert_allclose(np.median(draws.replicates, axis=0), svar.variance_ratios, rtol=0.3)
    assert svar.variance_ratios.min() < 0.3


@pytest.mark.parametrize("kind", ["cholesky", "garch", "long_run", "break", "proxy"])
def test_one_bootstrap_band_audit_and_decomposition_serve_every_method(every_kind, kind, monkeypatch):
    svar = pickle.loads(pickle.dumps(every_kind[kind]))
    shape = (5, 3, len(svar.shock_names))
    band = bl.bands(svar, horizon=4, **FEW)
    assert band.upper.shape == shape and band.contains(band.estimate).mean() > 0.95
    whole = bl.bootstrap(svar, bl.MovingBlock(6), bias_correct=True, **FEW).fevd(4).replicates
    monkeypatch.setattr(chunks, "CHUNK_FLOATS", 5000)
    chunked = bl.bootstrap(svar, bl.MovingBlock(6), bias_correct=True, **FEW).fevd(4).replicates
    assert_allclose(chunked, whole, atol=1e-6)
    audit = bl.audit(svar, horizon=4, n_trials=6, block_lengths=[], **FEW, **UNIT)
    assert not audit.tally.errors and audit.table.observed_average["recommended"] > 0.6

    parts, theta = svar.historical_decomposition(), svar.irf(199) / svar.var.residual_scale
    assert_allclose(parts[-1], (theta * svar.shocks[::-1, None]).sum(axis=0), atol=1e-9)
    assert [axes.get_title("left") for axes in svar.plot_decomposition("rate").axes] == ["What moved rate"]


@pytest.mark.parametrize("kind", ["break", "proxy"])
def test_the_audits_world_has_the_fits_own_shocks(every_kind, kind):
    """Estimates from the simulated samples must centre on the truth that the audit scores them by."""
    svar = every_kind[kind]
    shocks, method = svar.method.as_truth(svar)
    study = bl.CoverageStudy(
        FittedWorld(shocks, observed=True),
        200,
        {},
        identification=method,
        exog=svar.var.regressors,
        df_correction=True,
    )
    impacts = bl.run_study(lambda rng: {0: study.fitted(rng).impact}, 100, rng=1)[0]
    assert np.abs((np.median(impacts, axis=0) - svar.impact) / impacts.std(axis=0)).max() < 0.75


def test_the_audit_keeps_a_narrative_instrument_as_strong_as_it_is():
    fit = instrumented()[0]
    svar = bl.identify_proxy(fit, 1.0 * (fit.shocks[:, 0] > 1.8))
    shocks, method = svar.method.as_truth(svar)
    study = bl.CoverageStudy(FittedWorld(shocks, observed=True), 250, {}, identification=method)
    f = bl.run_study(lambda rng: {0: study.fitted(rng).first_stage.f}, 40, rng=1)[0]
    assert 0.7 < np.median(f) / svar.first_stage.f < 1.3


@pytest.mark.slow
def test_the_checked_coverages_of_signs_iid_and_blocks():
    table = bl.studies.reproduce("instruments", n_trials=200, n_resamples=99)
    assert table.agrees.all() and table.ours.min() < 0.25


@pytest.mark.slow
def test_anderson_rubin_sets_cover_at_a_first_stage_f_near_two():
    target, n_trials = bl.Target(horizon=2, method="anderson_rubin", options=UNIT), 500
    method = bl.studies.Instrument(0.07)
    study = bl.CoverageStudy(
        PROCESS, 250, {0: bl.MovingBlock(6)}, target, identification=method, n_resamples=99
    )
    assert within_monte_carlo_error(bl.run_study(study, n_trials, rng=1)[0].coverage[:, 1, 0], 0.9, n_trials)
    f = bl.run_study(lambda rng: {0: study.fitted(rng).first_stage.f}, 200, rng=1)[0]
    assert 1.5 < f.mean() < 2.7


def test_anderson_rubin_sets_hold_the_values_that_their_test_accepts():
    values, shapes = np.linspace(-30, 30, 1201), set()
    for seed in range(12):
        fit, z = instrumented(strength=0.08, seed=seed)
        draws = bl.bootstrap(bl.identify_proxy(fit, z), bl.IID(), **FEW).irf(0, **UNIT)
        found, (_, divisors) = draws.interval(method="anderson_rubin"), draws.facts.ratio()
        estimate, replicates = draws.estimate[0, 1, 0], draws.replicates[:, 0, 1, 0]
        spread = ((replicates - values[:, None]) * divisors).std(axis=1, ddof=1)
        accepted = np.abs(estimate - values) <= 1.6448536 * spread
        assert_array_equal([found.contains(value)[0, 1, 0] for value in values], accepted)
        assert (found.lower[0, 0, 0], found.upper[0, 0, 0]) == (1, 1)
        shapes.add((found.gap is None, bool(accepted.all())))
    assert shapes == {(True, False), (False, False), (False, True)}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("process", "method"),
    [
        (PROCESS, "long_run"),
        (BreakWorld(PROCESS, [2, 1], average=False), VolatilityBreak(124)),
        (PROCESS, bl.studies.Instrument(0.5)),
    ],
    ids=["long run", "break", "instrument"],
)
def test_the_recommended_band_covers(process, method):
    methods = {0: bl.Method("recommended")}
    study = bl.CoverageStudy(
        process, 250, methods, bl.Target(horizon=2), identification=method, n_resamples=59, record=True
    )
    assert averages(shares_held(bl.run_study(study, 400, rng=1), 0, study.truths[None]), 0.9)


def test_weak_evidence_and_invalid_schemes_warn(every_kind):
    with pytest.warns(bl.IdentificationWarning, match="instrument is weak"):
        weak = bl.identify_proxy(*instrumented(strength=0.0))
    band = bl.bands(weak, horizon=2, **UNIT, **FEW)
    assert np.isinf(band.width[1:]).all() and "unbounded" in band.notes[-1]
    assert "gap_from" in band.to_frame() and len(band.plot().axes) == 2
    with pytest.warns(bl.IdentificationWarning, match="may have changed by the same ratio"):
        bl.identify_break(instrumented()[0], 125)
    with pytest.warns(bl.ResampleWarning, match="leave every product of residual and instrument unchanged"):
        bl.bootstrap(every_kind["proxy"], bl.Wild("rademacher"), **FEW)
    with pytest.warns(bl.ResampleWarning, match="each regime's covariance"):
        bl.bootstrap(every_kind["break"], bl.Wild(design="fixed"), **FEW)


WALK = np.random.default_rng(1).standard_normal((300, 2)).cumsum(axis=0)
LATER = pd.Series(np.arange(30.0), pd.period_range("2015Q1", periods=30, freq="Q"))


@pytest.mark.parametrize(
    ("work", "message"),
    [
        (lambda fit: bl.identify_break(fit, "2008Q1"), "only 7 residuals without a dummy lie from the break"),
        (lambda fit: bl.identify_break(fit, "1959Q2"), "only 0 residuals without a dummy lie before"),
        (lambda fit: bl.identify_break(fit, "2020"), "no row at '2020'"),
        (lambda fit: bl.identify_proxy(fit, np.zeros(202)), "instrument is constant"),
        (lambda fit: bl.identify_proxy(fit, LATER), "overlaps the 200 residuals at 0 dates"),
        (lambda fit: bl.identify_proxy(fit, np.ones(50)), "has 50 rows and the data 202"),
        (lambda fit: bl.identify_proxy(fit, fit.data), "has 3 columns"),
        (lambda fit: bl.identify_proxy(fit, fit.data[:, 0], target="oil"), "no series 'oil'"),
        (lambda fit: bl.identify_long_run(bl.fit_var(WALK)), "may well be a unit root"),
        (lambda fit: bl.identify_long_run(bl.fit_var(WALK * 1.02 ** np.arange(300)[:, None])), "no long run"),
        (lambda fit: bl.bootstrap(bl.identify_break(fit, 100), bl.Pairwise()), "use MovingBlock"),
        (
            lambda fit: bl.bootstrap(fit, bl.IID(), **FEW).irf(1).interval(method="anderson_rubin"),
            "identify_proxy",
        ),
        (lambda fit: bl.identify(fit, "long_run"), "subclass of Identification"),
    ],
)
def test_bad_input_is_refused(every_kind, work, message):
    with pytest.raises(bl.InputError, match=message):
        work(every_kind["cholesky"])


def test_a_root_near_one_can_be_allowed():
    with pytest.warns(bl.IdentificationWarning, match="fragile"):
        assert bl.identify_long_run(bl.fit_var(WALK), allow_near_unit_root=True).long_run[0, 0] > 10


class SymmetricRoot(bl.Identification):
    """The shocks that stay closest to the residuals."""

    def impacts(self, batch):
        values, vectors = np.linalg.eigh(batch.sigma)
        return vectors * np.sqrt(values)[:, None] @ vectors.swapaxes(1, 2)


@pytest.mark.slow
def test_a_new_identification_is_bootstrapped_and_audited(fit):
    assert len(inspect.getsource(SymmetricRoot).splitlines()) < 25
    svar = bl.identify(fit, SymmetricRoot())
    assert_allclose(svar.impact, linalg.sqrtm(fit.sigma))
    boot = bl.bootstrap(svar, bl.MovingBlock(10), **FEW)
    assert_allclose(boot.irf(0).replicates[7, 0], linalg.sqrtm(boot.sigma.replicates[7]))
    audit = bl.audit(svar, horizon=2, n_trials=60, schemes={"ours": bl.Method("recommended")}, **FEW)
    assert within_monte_carlo_error(audit.table.observed_average["ours"], 0.9, 60)


@pytest.mark.slow
def test_on_calm_data_the_audit_of_a_new_identification_finds_the_level():
    svar = bl.identify(bl.fit_var(bl.designs.bjt("G0").simulate(202, rng=1), 2), SymmetricRoot())
    audit = bl.audit(svar, horizon=2, n_trials=250, schemes={"ours": bl.Method("recommended")}, **FEW)
    found = audit.table.loc["ours"]
    assert abs(found.average - 0.9) < 3.5 * found.std_error < 0.04
