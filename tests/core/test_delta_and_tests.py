import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.stats.diagnostic import het_arch
from statsmodels.tsa.api import VAR

import bootlab as bl
from bootlab.inference.delta import varhac
from bootlab.theory.sensitivity import response_variances, unvech
from oracles import design, jacobian, within_monte_carlo_error


def test_classical_errors_equal_statsmodels(quarterly):
    delta, theirs = (
        bl.delta_method(bl.fit_var(quarterly, 2), std_errors="classical"),
        VAR(quarterly.to_numpy()).fit(2),
    )
    assert_allclose(delta.irf(8, orthogonal=False).std_error, theirs.irf(8).stderr(orth=False), atol=1e-10)
    assert_allclose(
        delta.irf(8, orthogonal=False, cumulative=True).std_error,
        theirs.irf(8).cum_effect_stderr(),
        atol=1e-10,
    )
    # statsmodels' shocks are larger by its degrees-of-freedom correction.
    assert_allclose(delta.irf(8).std_error * np.sqrt(200 / 193), theirs.irf(8).stderr(orth=True), atol=1e-10)


def test_response_variances_use_the_true_jacobian(fit):
    def irf(x):
        return bl.VarProcess(x[:8].reshape(2, 2, 2), impact=np.linalg.cholesky(unvech(x[8:]))).irf(
            5, cumulative=[1]
        )

    root = np.random.default_rng(1).standard_normal((11, 11))
    covariance = root @ root.T
    covariance[:8, 8:] = covariance[8:, :8] = 0
    slopes = jacobian(irf, np.r_[fit.coefs.ravel(), fit.sigma[np.tril_indices(2)]])
    found = response_variances(
        fit.coefs[None],
        fit.impact[None],
        5,
        covariance[None, :8, :8],
        covariance[None, 8:, 8:],
        [1],
        fit.names,
    )
    assert_allclose(found[0], np.einsum("...i,ij,...j", slopes, covariance, slopes), rtol=1e-6, atol=1e-12)


def test_varhac_finds_a_long_run_variance():
    process = bl.designs.jk("var")
    assert_allclose(
        varhac(process.simulate(100_000, rng=1).T[None], 4)[0], process.long_run_variance(), rtol=0.05
    )


def test_robust_errors_approach_the_limiting_covariance():
    process, n = bl.designs.bjt(bl.Garch(0.2, 0.3)), 150_000
    fit = bl.fit_var(process.simulate(n, rng=1), 2)
    for kind, scheme in (("robust", "true"), ("classical", "classical")):
        found = n * bl.delta_method(fit, std_errors=kind, max_lags=8).irf(6).std_error ** 2
        assert_allclose(found, bl.theory.irf_variances(process, 6, scheme), rtol=0.1)


@pytest.mark.slow
def test_the_robust_delta_method_covers_where_the_classical_one_fails():
    methods = {kind: bl.Method(std_errors=kind) for kind in ("robust", "classical")}
    tally = bl.run_study(
        bl.CoverageStudy(bl.designs.bjt(bl.Garch(0.25, 0.2)), 3000, methods, bl.Target(horizon=1)), 400, rng=1
    )
    assert within_monte_carlo_error(tally["robust"].coverage[:, 1], 0.9, 400)
    assert tally["classical"].coverage[0, 1, 1] < 0.8


def test_arch_lm_equals_statsmodels_and_the_multivariate_formula(fit):
    u = fit.residuals[:, 0]
    ours, theirs = bl.arch_test(u, 3, rng=1), het_arch(u, 3)
    assert_allclose([ours.statistic, ours.asymptotic_p_value], theirs[:2])
    x, y = design(np.array([np.outer(row, row)[np.tril_indices(2)] for row in fit.residuals]), 2)
    unexplained = np.cov((y - x @ np.linalg.lstsq(x, y)[0]).T)
    found = bl.arch_test(fit, 2, rng=1)
    assert found.statistic == pytest.approx(len(y) * (3 - np.trace(unexplained @ np.linalg.inv(np.cov(y.T)))))
    assert found.df == 18


def test_the_granger_statistic_is_a_robust_wald(quarterly):
    import statsmodels.api as sm

    x, y = design(quarterly.to_numpy(), 2)
    theirs = sm.OLS(y[:, 0], x).fit(cov_type="HC0").wald_test(np.eye(7)[[2, 5]], scalar=True)
    assert bl.granger_test(bl.fit_var(quarterly, 2), "rate", "growth", rng=1).statistic == pytest.approx(
        theirs.statistic
    )


@pytest.mark.parametrize(
    ("test", "true_null", "false_null"),
    [
        (
            lambda f, rng: bl.arch_test(f, 1, n_resamples=39, rng=rng),
            {"volatility": bl.Garch(innovations=bl.StudentT(5))},
            {"volatility": bl.Garch(0.5, 0)},
        ),
        (
            lambda f, rng: bl.granger_test(f, 0, n_resamples=39, rng=rng),
            {},
            {"coefs": [[[0.5, 0], [0.3, 0.5]]]},
        ),
        (
            lambda f, rng: bl.instantaneous_test(f, 0, n_resamples=39, rng=rng),
            {},
            {"impact": [[1, 0], [0.4, 1]]},
        ),
    ],
    ids=["arch", "granger", "instantaneous"],
)
def test_bootstrap_tests_have_size_and_power(test, true_null, false_null):
    def rejections(changes, n_trials):
        process = bl.VarProcess(
            **{"coefs": [[[0.5, 0.2], [0, 0.5]]], "volatility": bl.Garch(0.15, 0.7)} | changes
        )
        tally = bl.run_study(
            lambda rng: {"p": test(bl.fit_var(process.simulate(250, rng=rng), 1), rng).p_value},
            n_trials,
            rng=1,
        )
        return np.mean(tally["p"] <= 0.1)

    assert within_monte_carlo_error(rejections(true_null, 400), 0.1, 400)
    assert rejections(false_null, 40) > 0.8


def test_bad_groups_and_schemes_are_refused(fit):
    with pytest.raises(bl.InputError, match="none in common"):
        bl.granger_test(fit, 0, [0, 1])
    with pytest.raises(bl.InputError, match="no series 'gdp'"):
        bl.instantaneous_test(fit, "gdp")
    with pytest.raises(bl.InputError, match="wild scheme"):
        bl.instantaneous_test(fit, 0, scheme=bl.Wild())
    with pytest.raises(bl.InputError, match="no series True"):
        bl.granger_test(fit, [True, False])
