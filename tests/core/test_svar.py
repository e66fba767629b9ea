import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, optimize

import bootlab as bl
from bootlab import textbook
from bootlab._base import substream
from oracles import within_monte_carlo_error

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.IdentificationWarning")
PROCESS = bl.designs.ls_bivariate()


@pytest.fixture(scope="module")
def svar():
    return bl.identify_garch(bl.fit_var(PROCESS.simulate(501, rng=1), 1))


def loglik(residuals, impact, garch):
    """The paper's eq. 7, with the start-up of its eq. 9."""
    total, shock, variance, (alpha, beta) = 0, 0, 1, np.transpose(garch)
    for shock_now in residuals @ np.linalg.inv(impact).T:
        variance = 1 - alpha - beta + alpha * shock**2 + beta * variance
        shock = shock_now
        total -= np.sum(np.log(2 * np.pi * variance) + shock**2 / variance) / 2
    return total - len(residuals) * np.linalg.slogdet(impact)[1]


def test_the_papers_empirical_example(shared_data):
    data = bl.prepare(
        bl.read_table(shared_data / "us_ebp_ff_ip.csv"),
        series=["ebp", "ff", "dlog_ip"],
        start="1993-06",
        end="2007-06",
    )
    found = bl.identify_garch(bl.fit_var(data, 6))
    assert found.loglik >= 827.60
    assert_allclose(found.impact, [[0.208, 0.018, 0.020], [0.005, 0.119, -0.003], [0, 0, 0.005]], atol=5e-4)
    assert_allclose(found.garch, [(0.206, 0.766), (0.063, 0.894), (0.271, 0.206)], atol=1e-3)


def test_the_svars_example(shared_data):
    assert bl.identify_garch(bl.fit_var(bl.read_table(shared_data / "svars_usa.csv"), 6)).loglik >= -547.60


def test_the_estimate_is_a_maximum_of_the_plain_likelihood(quarterly):
    found = bl.identify_garch(bl.fit_var(quarterly, 2))
    assert_allclose(found.impact @ found.impact.T, found.var.sigma)
    assert found.loglik == pytest.approx(loglik(found.var.residuals, found.impact, found.garch))

    def nearby(x):
        skew = np.array([[0, x[0], x[1]], [0, 0, x[2]], [0, 0, 0]])
        return loglik(
            found.var.residuals, found.impact @ linalg.expm(skew - skew.T), found.garch + x[3:].reshape(3, 2)
        )

    assert all(nearby(step) < found.loglik for step in 1e-3 * np.vstack([np.eye(9), -np.eye(9)]))
    assert bl.identify_garch(found.var, method="first_step").loglik <= found.loglik


@pytest.mark.parametrize("k", [1, 2, 4])
def test_rescaling_and_reordering_change_nothing(k):
    rng = np.random.default_rng(k)
    volatility = [bl.Garch(0.1 + 0.05 * i, 0.85 - 0.1 * i) for i in range(k)]
    process = bl.VarProcess(
        [0.4 * np.eye(k)], impact=np.eye(k) + 0.3 * rng.standard_normal((k, k)), volatility=volatility
    )
    y, order, scale = process.simulate(1500, rng=1), np.arange(k)[::-1], np.logspace(-3, 3, k)
    plain, moved = (bl.identify_garch(bl.fit_var(data, 1)) for data in (y, (y * scale)[:, order]))
    assert_allclose(moved.impact[order][:, order] / scale[:, None], plain.impact, atol=1e-5)
    assert_allclose(moved.garch[order], plain.garch, atol=1e-5)
    assert np.abs(np.linalg.solve(process.impact, plain.impact)).max(axis=0).min() > 0.8
    bands = [
        bl.bootstrap(s, bl.Wild(), n_resamples=19, rng=1).irf(1).interval().upper for s in (plain, moved)
    ]
    assert_allclose(bands[1][:, order][:, :, order] / scale[:, None], bands[0], atol=1e-3)


def test_the_a_model_and_the_labels(svar):
    assert_allclose(np.diag(np.linalg.inv(svar.irf(0, normalization="A")[0])), 1)
    assert (svar.impact_shares.argmax(axis=1) == [0, 1]).all()
    assert_allclose(np.cov(svar.shocks.T, bias=True), np.eye(2), atol=1e-12)
    assert svar.rotate(np.pi / 2).loglik == pytest.approx(svar.loglik)
    assert_allclose(svar.rotate(svar.angle_to(svar.var.impact)).impact, svar.var.impact, atol=1e-12)


@pytest.mark.slow
def test_the_diagnostic_has_size_and_power():
    def share_identified(volatility, n_trials):
        process = bl.designs.ls_bivariate(volatility)
        study = bl.CoverageStudy(process, 500, {}, identification="garch")
        return bl.run_study(study, n_trials, rng=1)["identified"].mean()

    assert share_identified([bl.Garch()] * 2, 200) < 0.05 + 3.5 * np.sqrt(0.05 * 0.95 / 200)
    assert share_identified("one_weak", 40) > 0.9
    with pytest.warns(bl.IdentificationWarning, match="identification needs 1"):
        bl.identify_garch(bl.fit_var(bl.designs.bjt("G0").simulate(500, rng=1), 2))


def test_a_conditional_replicate_equals_a_plain_search(svar):
    errors = bl.MovingBlock(50).innovations(svar.var.residuals, 1, substream(1, 0))[0]
    u = textbook.fit_var(
        textbook.rebuild(svar.var.intercept, svar.coefs, svar.var.data[:1], errors), 1
    ).residuals

    def impact(angle):
        return np.linalg.cholesky(u.T @ u / len(u)) @ linalg.expm(np.array([[0, -angle], [angle, 0]]))

    best = optimize.minimize_scalar(lambda angle: -loglik(u, impact(angle), svar.garch), bounds=(-0.6, 0.6)).x
    found = bl.bootstrap(svar, bl.MovingBlock(50), n_resamples=1, rng=1).irf(0).replicates[0, 0]
    assert_allclose(np.linalg.solve(impact(best), found), np.eye(2), atol=1e-3)


@pytest.mark.parametrize("refit", ["conditional", "true_garch", "first_step", "ml"])
@pytest.mark.parametrize("name", ["wild", "moving_block", "garch_residual", "garch_recursive"])
def test_every_scheme_with_every_refit(svar, name, refit):
    truth = {"true_garch": PROCESS.volatility} if refit == "true_garch" else {}
    boot = bl.bootstrap(svar, bl.named_schemes()[name].make(50), n_resamples=99, refit=refit, rng=1, **truth)
    impact = boot.irf(0).replicates[:, 0]
    assert_allclose(impact @ impact.swapaxes(1, 2), boot.sigma.replicates, atol=1e-9)
    assert (
        boot.irf(2, normalization="A", cumulative=["y2"])
        .interval(joint="sup_t")
        .contains(svar.irf(2, normalization="A", cumulative=[1]))
        .all()
    )
    assert (np.diagonal(np.linalg.solve(svar.impact, impact), axis1=1, axis2=2) > 0.3).all()
    assert boot.n_failed == boot.n_unconverged == 0
    if refit == "conditional":  # the parameters travel with their columns
        assert (np.abs(boot.garch.replicates - svar.garch).max(axis=(1, 2)) > 1e-9).sum() == boot.n_switched


@pytest.mark.slow
def test_conditional_coverage_is_the_papers():
    table = bl.studies.reproduce("ls-table2", n_trials=100, n_resamples=99)
    assert within_monte_carlo_error(table.ours, table.published, 100, 500)


def test_bad_requests_are_refused(svar):
    with pytest.raises(bl.InputError, match="cannot resample a fitted SVAR"):
        bl.bootstrap(svar, bl.Pairwise())
    with pytest.raises(bl.InputError, match="list of 2 Garch models"):
        bl.bootstrap(svar, bl.Wild(), refit="true_garch")
    with pytest.raises(bl.InputError, match="each of the 2 variables once"):
        bl.identify_garch(svar.var, order=[0, 0])


@pytest.mark.slow
@pytest.mark.parametrize("k", [2, 3])
@pytest.mark.parametrize("kind", ["break", "smooth"])
def test_one_volatility_shared_by_all_shocks_identifies_nothing(k, kind):
    def trial(rng):
        drifting = np.exp(bl.VarProcess([0.95], impact=0.15).simulate(500, rng=rng))
        scale = np.where(np.arange(500)[:, None] < 200, 2, 1) if kind == "break" else drifting
        found = bl.identify_garch(bl.fit_var(scale * rng.standard_normal((500, k)))).identification
        return {"identified": found.identified, "explained": "move together" in found.verdict}

    tally = bl.run_study(trial, 50, rng=1)
    assert tally["identified"].mean() <= 0.1
    assert tally["explained"].mean() > 0.7


def test_random_starts_never_leave_the_covariance_and_mostly_find_the_same_peak(svar):
    local, random = (
        bl.bootstrap(svar, bl.GarchResidual(), start=start, n_resamples=60, rng=1)
        for start in ("estimate", "random")
    )
    impacts = random.irf(0).replicates[:, 0]
    assert_allclose(impacts @ impacts.swapaxes(1, 2), local.sigma.replicates, rtol=1e-8)
    same = np.isclose(impacts, local.irf(0).replicates[:, 0], atol=0.05).all(axis=(1, 2))
    assert 0.3 < same.mean() < 1
