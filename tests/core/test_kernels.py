"""Each tuned kernel in bootlab/_compiled equals a plain twin, and none is without one."""

import ast
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import optimize

import bootlab as bl
from bootlab import _compiled, textbook
from bootlab._compiled import dots, recursions, rotation
from bootlab._compiled.cholesky import cholesky
from bootlab._compiled.convolutions import add_squared_convolutions
from bootlab._compiled.garch_maxima import maximize
from bootlab._compiled.regression import Regressions
from bootlab._compiled.stability import powers_die_out
from bootlab.processes.dynamics import largest_root
from oracles import garch_terms, jacobian

TWINNED = set()
SHAPES = pytest.mark.parametrize(("k", "lags"), [(1, 1), (2, 3), (5, 2)])


def twin_of(*kernels):
    """Marks the test of these kernels, and so of those that they call."""
    TWINNED.update(kernels)
    return lambda test: test


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def test_every_kernel_is_in_the_folder_and_has_a_twin():
    folder, calls = Path(_compiled.__file__).parent, {}
    for path in folder.parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.FunctionDef) and "kernel" in map(ast.unparse, node.decorator_list):
                assert path.parent == folder and node.name not in calls, node.name
                called = (ast.unparse(call.func) for call in ast.walk(node) if isinstance(call, ast.Call))
                calls[node.name] = {name.rpartition(".")[2] for name in called}
    reached = set(TWINNED)
    for _ in calls:
        reached |= {callee for name in reached for callee in calls[name] if callee in calls}
    assert reached == set(calls)


@twin_of("four", "four_dots", "add_multiple")
def test_dot_products(rng):
    x, z = rng.standard_normal((2, 40))
    assert dots.four(5, 8) == (5, 6, 7, 7)
    assert_allclose(
        dots.four_dots(x, 2, z, (0, 3, 3, 9), 31), [x[2:33] @ z[i : i + 31] for i in (0, 3, 3, 9)]
    )
    expected = x + np.r_[0.5 * z[4:35], np.zeros(9)]
    dots.add_multiple(x, 0.5, z, 4, 31)
    assert_allclose(x, expected)


@twin_of("_var_recursion")
@SHAPES
def test_var_paths(rng, k, lags):
    coefs, errors = rng.normal(0, 0.2, (lags, k, k)), rng.standard_normal((6, 30, k))
    start, intercept = rng.standard_normal((lags, k)), rng.standard_normal(k)
    plain = [textbook.rebuild(intercept, coefs, start, each).T for each in errors]
    assert_allclose(recursions.var_paths(coefs, errors, start, intercept), plain, atol=1e-12)


@twin_of("_response_recursion")
@SHAPES
def test_responses(rng, k, lags):
    coefs, sigma = rng.normal(0, 0.3, (3, lags, k, k)), np.eye(k) + 0.5
    plain = [textbook.respond(each, sigma, 7) for each in coefs]
    assert_allclose(recursions.response_paths(coefs, np.linalg.cholesky(sigma), 7), plain, atol=1e-12)


@twin_of("_garch_recursion")
def test_garch_paths(rng):
    noise = rng.standard_normal((11, 50))
    assert_allclose(recursions.garch_paths(noise, 0.1, 0.2, 0.7, 1), textbook.garch(noise.T, 0.2, 0.7).T)


@twin_of("_garch_filter")
def test_garch_variances(rng):
    returns, theta = rng.standard_normal((2, 30)), np.array([[0.1, 0.2, 0.1, 0.8], [-1, 0.5, 0.3, 0.4]])
    for found, y, (mu, omega, alpha, beta) in zip(
        recursions.garch_variances(returns, theta, 20), returns, theta
    ):
        plain = [omega + (alpha + beta) * np.mean((y[:20] - mu) ** 2)]
        for value in y:
            plain.append(omega + alpha * (value - mu) ** 2 + beta * plain[-1])
        assert_allclose(found, plain)


@twin_of("_decay_recursion")
def test_the_decay_filter(rng):
    source, plain = rng.standard_normal(20), [3.0]
    for value in source:
        plain.append(0.8 * plain[-1] + value)
    assert_allclose(recursions.decay_filter(source, 0.8, 3), plain[1:])


@twin_of("markov_walk")
def test_the_markov_walk(rng):
    successors, cumulative = rng.integers(9, size=(9, 4)), rng.dirichlet(np.ones(4), 9).cumsum(axis=1)
    uniform = rng.random((3, 40))
    for states, draws in zip(recursions.markov_walk(successors, cumulative, uniform), uniform):
        plain = [int(9 * draws[0])]
        for draw in draws[1:]:
            plain.append(successors[plain[-1], np.searchsorted(cumulative[plain[-1]], draw)])
        assert_array_equal(states, plain)


@twin_of("_least_squares", "_residuals")
@SHAPES
def test_least_squares(rng, k, lags):
    samples = rng.standard_normal((3, 60, k))
    regressions = Regressions.of_paths(samples.swapaxes(1, 2), lags, np.ones((60 - lags, 1)))
    found = regressions.solve(std_errors="robust")
    for i, plain in enumerate(textbook.fit_var(y, lags) for y in samples):
        assert_allclose(
            found.params[i], np.vstack([*plain.coefs.swapaxes(1, 2), plain.intercept]), atol=1e-12
        )
        assert_allclose(found.std_errors[i, :-1], np.vstack(plain.std_errors.swapaxes(1, 2)))
        assert_allclose(found.sigma[i], plain.sigma, atol=1e-12)
        assert_allclose(regressions.residuals(found.params, 2)[i], 2 * plain.residuals.T, atol=1e-12)


@twin_of("_gathered")
def test_picking_rows(rng):
    columns, rows = rng.standard_normal((3, 10)), rng.integers(10, size=(4, 10))
    assert_array_equal(
        Regressions.of_rows(columns, rows, 1, 0).columns(), [columns[:, each] for each in rows]
    )


@twin_of("_factorise_each")
@pytest.mark.parametrize("imaginary", [0, 1j])
def test_cholesky_factors(rng, imaginary):
    roots = rng.standard_normal((3, 4, 9)) + imaginary * rng.standard_normal((3, 4, 9))
    matrices = roots @ roots.conj().swapaxes(1, 2)
    assert_allclose(cholesky(matrices), np.linalg.cholesky(matrices), atol=1e-12)


@twin_of("_powers_die_out")
@SHAPES
def test_stability(rng, k, lags):
    coefs = rng.normal(0, 0.9 / np.sqrt(k * lags), (100, lags, k, k))
    stable, undecided = powers_die_out(coefs)
    assert 10 < stable.sum() < 90 and not undecided.any()
    assert_array_equal(stable, largest_root(coefs) < 1)


@twin_of("_add_squared_convolutions")
def test_squared_convolutions(rng):
    spreads, pushes = rng.standard_normal((2, 3, 5, 6))
    found, plain = np.zeros((2, 6, 5, 5))
    add_squared_convolutions(spreads.reshape(3, -1), pushes[:, :, ::-1].reshape(3, -1), found)
    for error, h, i, s in np.ndindex(3, 6, 5, 5):
        plain[h, i, s] += sum(spreads[error, i, m] * pushes[error, s, h - m] for m in range(h)) ** 2
    assert_allclose(found, plain)


def peak(loss, start):
    options = {"xatol": 1e-7, "fatol": 1e-11, "maxfev": 5000}
    return optimize.minimize(loss, start, method="Nelder-Mead", options=options)


@twin_of("_maximize")
def test_the_garch_maximum():
    y, start = bl.Garch(0.3, 0.5).simulate(200, rng=2), np.array([0, 0.2, 0.3, 0.5])
    found, plain = (
        maximize(y[None], y[None], start[None], True),
        peak(lambda x: garch_terms(x, y).sum(), start),
    )
    assert found.converged[0] and found.loss[0] == pytest.approx(plain.fun, abs=1e-7)
    assert_allclose(found.theta[0], plain.x, atol=1e-4)
    scores = jacobian(lambda x: garch_terms(x, y), found.theta[0])
    assert_allclose(found.scores, scores, atol=1e-6)
    assert_allclose(found.outer[0], scores.T @ scores, rtol=1e-6)


@twin_of("_sweep")
def test_the_rotation_search():
    start = np.array([(0.3, 0.5), (0.2, 0.6)])
    whitened = np.array([bl.Garch(*pair).simulate(250, rng=seed) for seed, pair in enumerate(start, 2)])

    def turn(angle):
        return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])

    def loss(x):
        total = 0
        for shocks, (alpha, beta) in zip(turn(x[0]).T @ whitened, x[1:].reshape(2, 2)):
            square, variance = 0, 1
            for shock in shocks.tolist():
                variance = 1 - alpha - beta + alpha * square + beta * variance
                square = shock**2
                total += (np.log(variance) + square / variance) / 2
        return total

    found, plain = (
        rotation.search(whitened[None], start, ("ml",), 1e-12),
        peak(loss, np.r_[0.1, start.ravel()]),
    )
    assert_allclose(found.rotation[0], turn(plain.x[0]), atol=1e-4)
    assert_allclose(found.garch[0].ravel(), plain.x[1:], atol=1e-4)
