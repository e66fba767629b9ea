import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import bootlab as bl
from bootlab.identification.garch import garch_shocks
from bootlab.studies.worlds import FittedWorld
from oracles import within_monte_carlo_error

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.IdentificationWarning")


@pytest.mark.slow
def test_the_audit_finds_the_coverage_of_the_true_process():
    process = bl.VarProcess([0.5], volatility=bl.Garch(0.15, 0.6))
    fit = bl.fit_var(process.simulate(6000, rng=1), 1)
    audit = bl.audit(fit, horizon=0, schemes={"iid": bl.IID()}, n_trials=300, n_resamples=39, rng=1)
    limit = bl.theory.asymptotic_coverage(process, 0, "iid").item()
    assert within_monte_carlo_error(audit.table.impact["iid"], limit, 300)
    assert "conditional on the fitted model" in audit.notes[0]


@pytest.mark.slow
def test_widening_reaches_the_level_in_fresh_samples_of_the_fitted_model(fit):
    schemes, options = {"iid": bl.IID()}, {"n_resamples": 39}
    audit = bl.audit(fit, horizon=1, schemes=schemes, n_trials=400, rng=1, **options)
    study = bl.CoverageStudy(
        FittedWorld(garch_shocks(fit), observed=False),
        200,
        schemes,
        bl.Target(horizon=1, method="hall"),
        record=True,
        **options,
    )
    lower, _, upper = np.moveaxis(bl.run_study(study, 400, rng=2)["iid", "bounds"], 1, 0)
    covered = np.abs(fit.irf(1) - (lower + upper) / 2) <= audit.widening() * (upper - lower) / 2
    assert within_monte_carlo_error(covered.mean(axis=0)[:, 1], 0.9, 400, 400)
    assert_allclose(audit.calibrated(rng=1).width, audit.widening() * audit.band(rng=1).width)


def test_an_unreachable_level_is_reported(fit):
    audit = bl.audit(
        fit, horizon=0, schemes={"signs": bl.Wild("rademacher")}, n_trials=60, n_resamples=39, rng=1
    )
    assert np.isinf(audit.widening()[0, 0, 0])
    with pytest.warns(bl.ResampleWarning, match="cannot be reached"):
        audit.calibrated(rng=1)


@pytest.mark.parametrize("identify", [lambda fit: fit, bl.identify_garch])
def test_tables_hold_the_responses_asked_for(quarterly, identify):
    fit = identify(bl.fit_var(quarterly, 1))
    audit = bl.audit(
        fit,
        horizon=2,
        responses="rate",
        shocks=[0],
        cumulative=["rate"],
        block_lengths=[5, 9],
        n_trials=6,
        n_resamples=19,
        rng=1,
    )
    frame = audit.to_frame()
    assert set(zip(frame.response, frame.shock)) == {("rate", "growth")}
    assert list(audit.table.index[-2:]) == ["moving block 5", "moving block 9"]
    assert_allclose(frame.groupby("scheme", sort=False).coverage.mean(), audit.table.average)


@pytest.mark.filterwarnings("ignore::bootlab.StabilityWarning")
def test_an_unstable_fit_is_refused():
    with pytest.raises(bl.InputError, match="difference the trending series"):
        bl.audit(bl.fit_var(bl.VarProcess([1.05]).simulate(100, rng=1), 1))


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_the_worlds_are_the_fitted_model_run_from_the_observed_start(levels, trend):
    fit = bl.fit_var(levels, 2, trend=trend)
    expected = list(fit.data[:2])
    for t in range(len(fit.residuals)):
        drift = fit.deterministic[0] + (t + 1) * fit.deterministic[1:].sum(axis=0)
        expected.append(drift + fit.coefs[0] @ expected[-1] + fit.coefs[1] @ expected[-2])
    for observed in (True, False):
        world = FittedWorld(garch_shocks(fit), observed=observed)
        samples = np.array([world.simulate(len(levels), rng=seed) for seed in range(200)])
        assert (samples[:, :2] == fit.data[:2]).all()
        assert (
            np.abs(samples.mean(axis=0) - expected)[2:] < 4.5 * samples.std(axis=0)[2:] / np.sqrt(200)
        ).all()
        assert_allclose(world.sigma, fit.sigma)


@pytest.mark.slow
def test_on_levels_with_drift_the_audit_agrees_with_a_plain_simulation_of_the_fit(levels):
    fit, scheme = bl.fit_var(levels, 2), bl.MovingBlock(20)

    def trial(rng):
        y = list(fit.data[:2])
        for error in fit.residuals * rng.choice([-1, 1], (len(fit.residuals), 1)):
            y.append(fit.intercept + fit.coefs[0] @ y[-1] + fit.coefs[1] @ y[-2] + error)
        band = bl.bootstrap(bl.fit_var(y, 2), scheme, n_resamples=59, rng=rng).irf(20).interval(method="hall")
        return {"held": band.contains(fit.irf(20))[20].mean()}

    audit = bl.audit(fit, horizon=20, schemes={"block": scheme}, n_trials=250, n_resamples=59, rng=1)
    at_20 = audit.to_frame().query("horizon == 20")
    plain = bl.run_study(trial, 250, rng=2)["held"].mean()
    assert within_monte_carlo_error(at_20.observed_coverage.mean(), plain, 250, 250)
    assert within_monte_carlo_error(at_20.coverage.mean(), plain, 250, 250)


def test_a_tie_is_called_a_tie(fit):
    schemes = {"signs": bl.Wild("rademacher"), "one": bl.IID(), "other": bl.MovingBlock(1)}
    audit = bl.audit(fit, horizon=0, schemes=schemes, n_trials=60, n_resamples=39, rng=1)
    assert (audit.tied, audit.best) == (["one", "other"], "one")
    assert audit.verdict[1] == "Closest to 90% is a tie between one and other."
    assert (
        "misjudge how much the residuals' covariance varies. What to do: Prefer the one" in audit.verdict[-1]
    )


@pytest.mark.slow
def test_under_persistent_volatility_the_audit_names_the_cause_and_the_cure():
    fit = bl.fit_var(bl.load_data("us_monthly"), 2)
    options = {"horizon": 4, "n_resamples": 39, "rng": 1}
    audit = bl.audit(fit, schemes={"recommended": bl.Method("recommended")}, n_trials=60, **options)
    text, row = repr(audit), audit.table.loc["recommended"]
    assert row.observed_impact > row.impact + 0.1
    for persistence in garch_shocks(fit).garch.sum(axis=1):
        assert f"persistence {persistence:.3f} and a fourth-moment margin" in text
    assert "with the GARCH run anew do not resemble the data" in text
    assert text.splitlines()[-1].startswith("The cause: Volatility clusters strongly")
    assert re.search(r"[Uu]nit shocks.* cover \d+% on average, and \d+% on impact", text.splitlines()[-1])
    assert_allclose(audit.band(n_resamples=39, rng=3).upper, bl.bands(fit, **options | {"rng": 3}).upper)


def test_a_sound_band_is_left_alone():
    fit = bl.fit_var(bl.VarProcess([0.3]).simulate(400, rng=1))
    audit = bl.audit(fit, horizon=2, schemes={"iid": bl.IID()}, n_trials=100, n_resamples=99, rng=1)
    assert audit.verdict[-1].endswith("use this band as it is.")
    assert "not resemble" not in repr(audit)


def test_unit_shocks_and_bias_correction_are_audited(fit):
    options = {"horizon": 1, "normalization": "A"}
    audit = bl.audit(fit, bias_correct=True, block_lengths=[9], n_trials=4, n_resamples=19, rng=1, **options)
    assert list(audit.schemes) == ["recommended", "iid", "wild", "moving block 9"]
    assert audit.to_frame().query("horizon == 0")[
        ["response", "shock"]
    ].drop_duplicates().values.tolist() == [["y2", "y1"]]
    plain = bl.bootstrap(fit, bl.IID(), bias_correct=True, rng=2).irf(**options).interval(method="hall")
    assert_allclose(audit.band("iid", rng=2).lower, plain.lower)


def test_volatility_is_blamed_even_where_every_impact_is_fixed():
    fit, only = bl.fit_var(bl.load_data("us_monthly"), 1), {"responses": [0, 1], "shocks": 2}
    audit = bl.audit(fit, schemes={"wild": bl.Wild()}, n_trials=80, n_resamples=39, rng=1, **only)
    assert audit.verdict[-1].startswith("The cause: Volatility clusters strongly")


def test_many_lags_are_blamed_on_degrees_of_freedom_and_not_on_the_slopes():
    fit = bl.fit_var(bl.VarProcess([0.95 * np.eye(2)]).simulate(200, rng=1), 16)
    options = {"method": "percentile", "n_trials": 40, "n_resamples": 39, "rng": 1}
    verdict = bl.audit(fit, schemes={"iid": bl.IID()}, **options).verdict[-1]
    assert "df_correction=True" in verdict and "early horizons" not in verdict
