from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import bootlab as bl
from bootlab.processes.innovations import MULTIPLIERS


@pytest.mark.parametrize(
    "law", [bl.Normal(), bl.StudentT(12), bl.SkewedChi2(), *MULTIPLIERS.values()], ids=repr
)
def test_innovations_have_their_stated_moments(law):
    x = law.draw((400, 1001), np.random.default_rng(1)).ravel()
    for power, expected in enumerate((0, 1, law.skewness, law.kurtosis), start=1):
        assert abs(np.mean(x**power) - expected) <= 4 * np.std(x**power) / np.sqrt(len(x)) + 1e-12


def test_normal_multipliers_are_normal_and_independent():
    x = MULTIPLIERS["normal"].draw((20_000, 4), np.random.default_rng(2))
    assert stats.kstest(x.ravel(), "norm").pvalue > 0.001
    assert_allclose(np.corrcoef(np.hstack([x, x**2]).T), np.eye(8), atol=4 / np.sqrt(len(x)))


@pytest.mark.parametrize(
    ("model", "update"),
    [
        (bl.Garch(0.1, 0.8), lambda h, e: 0.1 + 0.1 * e**2 + 0.8 * h),
        (bl.Agarch(), lambda h, e: 0.0216 + 0.6896 * h + 0.3174 * (e - 0.1108) ** 2),
        (bl.Gjr(), lambda h, e: 0.005 + 0.7 * h + 0.28 * (abs(e) - 0.23 * e) ** 2),
        (
            bl.Egarch(),
            lambda h, e: np.exp(-0.23 + 0.9 * np.log(h) + 0.25 * (e**2 / h - 0.3 * e / np.sqrt(h))),
        ),
    ],
)
def test_volatility_follows_the_printed_recursion(model, update):
    shocks, innovations = model.simulate(200, rng=3), bl.Garch().simulate(200, rng=3)
    variances = (shocks / innovations) ** 2
    assert_allclose(variances[1:], update(variances[:-1], shocks[:-1]))


def test_stochastic_volatility_has_an_autoregressive_log_scale():
    n = 100_000
    scale = np.log(bl.StochasticVolatility().simulate(n, rng=1) / bl.Garch().simulate(n, rng=1))
    fit = bl.fit_var(scale, 1)
    assert abs(fit.coefs.item() - 0.936) < 4 * fit.std_errors.item()
    assert fit.impact.item() == pytest.approx(0.212, rel=4 / np.sqrt(2 * n))


def test_the_burn_in_reaches_the_stationary_law():
    garch = bl.Garch(0.05, 0.94)
    ends = np.array(
        [(garch.simulate(1500, rng=i) / bl.Garch().simulate(1500, rng=i))[[0, -1]] for i in range(400)]
    )
    assert stats.ks_2samp(*ends.T).pvalue > 0.001


def test_a_seed_keeps_its_shocks_across_sizes_and_parameters():
    process = bl.designs.bjt("G1")
    assert_allclose(process.simulate(100, rng=5), process.simulate(300, rng=5)[:100])
    low, high = (bl.Garch(0.05, beta).simulate(300, rng=5) for beta in (0.5, 0.94))
    assert (np.sign(low) == np.sign(high)).all()


def test_a_long_sample_recovers_the_var():
    process = bl.designs.bjt("G2")
    fit = bl.fit_var(process.simulate(50_000, rng=1), 2)
    assert (np.abs(fit.coefs - process.coefs) < 4 * fit.std_errors).all()
    assert (np.abs(fit.sigma - process.sigma) < 4 * bl.delta_method(fit).sigma.std_error).all()


@pytest.mark.parametrize("kind", ["var", "vma"])
def test_the_true_spectrum_integrates_to_the_autocovariances(kind):
    process, frequencies = bl.designs.jk(kind), np.linspace(-np.pi, np.pi, 400, endpoint=False)
    a, sigma = process.coefs[0], process.sigma
    powers = [np.linalg.matrix_power(a, j) for j in range(80)] if kind == "var" else [np.eye(2), a]
    lag_one = sum(later @ sigma @ earlier.T for earlier, later in pairwise(powers))
    phases = np.exp(1j * frequencies)[:, None, None]
    assert_allclose(2 * np.pi * (process.spectrum(frequencies) * phases).mean(axis=0), lag_one, atol=1e-10)
    assert_allclose(process.long_run_variance(), sum(powers) @ sigma @ sum(powers).T)
    y = process.simulate(100_000, rng=1)
    assert_allclose(y[1:].T @ y[:-1] / len(y), lag_one, atol=0.03 * np.abs(lag_one).max())


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: bl.Garch(0.5, 0.5), "keep the sum below 1"),
        (lambda: bl.Garch(-0.1, 0.5), "alpha is -0.1"),
        (lambda: bl.StudentT(2), "no variance"),
        (lambda: bl.VarProcess(np.eye(2)), "list of square matrices"),
        (lambda: bl.VarProcess([np.eye(2) / 2], impact=np.eye(3)), "impact has shape"),
        (lambda: bl.Garch().simulate(200_001), "limit of 200,000"),
        (lambda: bl.Garch(3, 3, omega=1).simulate(10), "explodes"),
        (lambda: bl.Garch().simulate(5, rng=-1), "non-negative integer"),
    ],
)
def test_bad_processes_are_refused(make, message):
    with pytest.raises(bl.InputError, match=message):
        make()
