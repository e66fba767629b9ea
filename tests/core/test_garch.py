import numpy as np
import pytest
from arch import arch_model
from numpy.testing import assert_allclose
from scipy import optimize

import bootlab as bl
from bootlab._base import substream
from bootlab._compiled import garch_newton as newton
from bootlab._compiled.garch_likelihood import _weighted_logs
from bootlab.inference import chunks
from oracles import garch_terms, jacobian, within_monte_carlo_error

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.EstimationWarning")
RETURNS = bl.designs.ci().simulate(600, rng=3)
SCHEMES = {name: entry.make(10) for name, entry in bl.named_schemes("garch").items()}


def test_the_fcp_benchmark(shared_data):
    fit = bl.fit_garch(bl.read_table(shared_data / "dem_gbp_daily.csv").ret, mean="constant")
    for row in bl.studies.published("fcp_garch_benchmark"):
        assert fit.params[row["param"]] == pytest.approx(float(row["estimate"]), rel=1e-5)
        assert fit.hessian_std_errors[row["param"]] == pytest.approx(float(row["se_hessian"]), rel=1e-4)
        assert fit.std_errors[row["param"]] == pytest.approx(float(row["se_qmle"]), rel=1e-4)
    assert fit.loglik == pytest.approx(-1106.607881, abs=1e-6)


@pytest.mark.parametrize("rotate", [False, True])
def test_analytic_derivatives_match_numerical_ones(rotate):
    rng = np.random.default_rng(1)
    y, target, other = rng.standard_normal((3, 150))
    weights = np.ones(150) if rotate else rng.integers(10, size=150).astype(float)
    arrays = (y, y, other) if rotate else (y, target, np.ones(150))
    problem = newton.Problem(
        *arrays, weights, np.zeros(4), np.ones(6, bool), rotate, 1 + rotate, (y.mean(), np.mean(y**2))
    )

    def evaluate(x):
        gradient, hessian = np.empty(6), np.empty((6, 6))
        return newton.evaluate(problem, x, gradient, hessian, newton.new_workspace(150)), gradient, hessian

    x = np.array([0.3, 0.2, 0.15, 0.7, 0.1, 0.9])
    loss, gradient, hessian = evaluate(x)
    assert_allclose(gradient, jacobian(lambda x: np.array(evaluate(x)[0]), x), rtol=1e-6, atol=1e-7)
    assert_allclose(hessian, jacobian(lambda x: evaluate(x)[1], x), rtol=1e-6, atol=1e-6)
    if not rotate:
        assert loss == pytest.approx(
            weights @ garch_terms((0.3, 0.2, 0.15, newton.to_beta(0.15, 0.7)), y, target)
        )


@pytest.mark.parametrize("spread", [0.1, 10, 100])
@pytest.mark.parametrize("most", [1, 4, 9])
def test_logs_that_are_taken_in_runs_equal_plain_ones(spread, most):
    rng = np.random.default_rng(1)
    values, weights = np.exp(spread * rng.standard_normal(1000)), rng.integers(most + 1, size=1000) * 1.0
    assert _weighted_logs(values, weights) == pytest.approx(weights @ np.log(values), rel=1e-12)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
def test_the_likelihood_is_never_below_archs():
    for seed in range(200):
        rng = np.random.default_rng(seed)
        alpha, beta = [(0, 0), (0.02, 0.9), (0.05, 0.94), (0.1, 0.8), (0.3, 0.6), (0.5, 0)][seed % 6]
        law = bl.StudentT(5) if rng.random() < 0.5 else bl.Normal()
        y = bl.Garch(alpha, beta, innovations=law).simulate(int(rng.choice([150, 300, 500, 1000])), rng=seed)
        ours = bl.fit_garch(y, mean="zero")
        theirs = arch_model(y, mean="Zero", rescale=False).fit(disp="off", backcast=np.mean(y**2))
        assert ours.converged
        assert ours.loglik > theirs.loglikelihood - 1e-4, seed


def test_units_change_nothing():
    percent, decimal = bl.fit_garch(RETURNS + 0.3), bl.fit_garch((RETURNS + 0.3) / 100)
    units = np.array([100, 100**2, 1, 1])
    assert list(percent.params.index) == ["mu", "omega", "alpha", "beta"]
    assert_allclose(decimal.params * units, percent.params, rtol=1e-7)
    assert_allclose(decimal.std_errors * units, percent.std_errors, rtol=1e-6)
    bands = [
        bl.bootstrap(f, bl.LikelihoodBlock(5), n_resamples=39, rng=1).params.interval(method="equal_t")
        for f in (percent, decimal)
    ]
    assert_allclose(bands[1].upper * units, bands[0].upper, rtol=1e-4)
    terms = np.log(percent.volatility) + percent.innovations**2 / 2 + np.log(2 * np.pi) / 2
    assert percent.loglik == pytest.approx(-terms.sum())


def test_trouble_is_reported_in_words():
    with pytest.warns(bl.EstimationWarning) as caught:
        fit = bl.fit_garch(np.tile([2.0, -0.1, -2.0, 0.1], 20), mean="zero")
    assert fit.on_boundary
    assert "alpha is 0" in " ".join(fit.notes)
    assert "short sample" in str(caught[-1].message)
    with pytest.raises(bl.InputError, match="10 returns are too few"):
        bl.fit_garch(RETURNS[:10])
    with pytest.raises(bl.InputError, match="one series"):
        bl.fit_garch(RETURNS.reshape(-1, 2))


def test_a_likelihood_block_replicate_equals_the_papers_formulas():
    fit, length, n = bl.fit_garch(RETURNS, mean="zero"), 10, len(RETURNS)
    theta, weights = fit.params.to_numpy(), bl.LikelihoodBlock(length).weights(n, 1, substream(2, 0))[0]

    def terms(x):
        return garch_terms((0, *x), RETURNS)

    def sandwich(total, x, filling):
        bread = np.linalg.inv(jacobian(lambda x: jacobian(total, x), x, 1e-4))
        return np.sqrt(np.diag(bread @ filling @ bread))

    scores = jacobian(terms, theta)
    sums = np.array([scores[i : i + length].sum(axis=0) for i in range(n - length + 1)])
    tilt = n / length * sums.mean(axis=0)
    star = optimize.minimize(
        lambda x: weights @ terms(x) - tilt @ x, theta, method="Nelder-Mead", options={"xatol": 1e-6}
    ).x
    centred = jacobian(terms, star) - tilt / n
    error = sandwich(lambda x: weights @ terms(x), star, (centred.T * weights) @ centred)
    own, blocked = (
        sandwich(lambda x: terms(x).sum(), theta, m)
        for m in (scores.T @ scores, n / length * np.cov(sums.T, bias=True))
    )
    draws = bl.bootstrap(fit, bl.LikelihoodBlock(length), n_resamples=1, rng=2).params
    assert_allclose(fit.std_errors, own, rtol=1e-3)
    assert_allclose(draws.replicates[0], star, rtol=2e-3)
    assert_allclose(draws.t_statistics[0], (star - theta) / error * own / blocked, atol=5e-3)


def test_the_recentring_is_the_mean_weighted_score_even_with_a_cut_block():
    scores, scheme = np.random.default_rng(0).standard_normal((23, 2)), bl.LikelihoodBlock(5)
    totals, (mean, covariance) = (
        scheme.weights(23, 100_000, np.random.default_rng(1)) @ scores,
        scheme.score_moments(scores),
    )
    assert (np.abs(totals.mean(axis=0) - mean) < 4 * totals.std(axis=0) / np.sqrt(len(totals))).all()
    assert_allclose(np.cov(totals.T), covariance, atol=4 * np.sqrt(2 / len(totals)) * covariance.max())


@pytest.mark.slow
@pytest.mark.parametrize("name", ["likelihood_block", "garch_recursive", "garch_residual", "parametric"])
def test_percentile_t_intervals_cover(name):
    garch = bl.Garch(0.2, 0.6)

    def trial(rng):
        boot = bl.bootstrap(
            bl.fit_garch(garch.simulate(1000, rng=rng), mean="zero"), SCHEMES[name], n_resamples=39, rng=rng
        )
        return {
            "params": bl.score(boot.params.interval(method="equal_t"), np.array([0.2, 0.2, 0.6])),
            "persistence": bl.score(boot.persistence.interval(method="symmetric_t"), 0.8),
        }

    tally = bl.run_study(trial, 600, rng=1)
    assert all(within_monte_carlo_error(tally[key].coverage, 0.9, 600) for key in ("params", "persistence"))


@pytest.mark.filterwarnings("ignore::bootlab.ResampleWarning")
@pytest.mark.parametrize("name", SCHEMES)
def test_the_chunk_size_changes_nothing(name, monkeypatch):
    fit = bl.fit_garch(RETURNS)
    whole = bl.bootstrap(fit, SCHEMES[name], n_resamples=11, rng=1).params.replicates
    monkeypatch.setattr(chunks, "CHUNK_FLOATS", 1)
    assert_allclose(
        bl.bootstrap(fit, SCHEMES[name], n_resamples=11, rng=1).params.replicates, whole, atol=1e-6
    )


def test_the_markov_resampler_keeps_a_markov_chains_dependence():
    y = bl.VarProcess([0.6]).simulate(3000, rng=1)
    resamples = bl.resample(y, bl.Markov(), n_resamples=30, rng=1)
    assert np.isin(resamples, y).all()
    found = np.mean([bl.autocorrelation(sample, 2).ravel() for sample in resamples], axis=0)
    assert_allclose(found, [1, 0.6, 0.36], atol=3.5 / np.sqrt(3000))


def test_schemes_that_lose_the_garch_are_refused_or_flagged():
    fit = bl.fit_garch(bl.Garch(0.1, 0.85).simulate(1000, rng=1))
    with pytest.raises(bl.InputError, match="cannot resample a fitted GARCH"):
        bl.bootstrap(fit, bl.Sieve())
    with pytest.warns(bl.ResampleWarning, match="far from the estimate") as caught:
        bl.bootstrap(fit, bl.Markov(), n_resamples=3, rng=1)
    assert caught[0].filename == __file__


def test_one_newton_step_is_the_full_refit_to_first_order():
    fit = bl.fit_garch(bl.designs.ci().simulate(20_000, rng=1), mean="zero")
    full, step = (
        bl.bootstrap(fit, bl.LikelihoodBlock(5), refit=refit, n_resamples=40, rng=1).params
        for refit in ("full", "one_step")
    )
    assert (np.abs(step.replicates - full.replicates).mean(axis=0) < 0.2 * full.std_error).all()
    with pytest.raises(bl.InputError, match="use it with LikelihoodBlock"):
        bl.bootstrap(fit, bl.GarchResidual(), refit="one_step")
