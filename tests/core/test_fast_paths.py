"""Each shortcut gives what the plain computation gives, and long calls show progress and can be stopped."""

import os
import re
import signal
import subprocess
import sys
from io import StringIO

import numpy as np
import pytest
from numpy.testing import assert_allclose

import bootlab as bl
from bootlab import _progress_bar
from bootlab._compiled.cholesky import cholesky
from bootlab._compiled.recursions import var_paths
from bootlab.inference import bias
from bootlab.inference.delta import Linearization
from bootlab.inference.order_statistics import Ordered
from bootlab.processes.dynamics import companion, largest_root, responses
from bootlab.theory.sensitivity import response_variances

SHAPES = [(1, 1), (2, 0), (2, 3), (3, 12), (5, 2), (6, 7)]


def slopes_with_root(root, k, lags, rng, size=()):
    coefs = rng.normal(0, 0.1 / np.sqrt(k * max(lags, 1)), (*size, lags, k, k))
    coefs[..., :1, :, :] += 0.9 * np.eye(k)
    scale = root / np.maximum(largest_root(coefs), 1e-9)
    return coefs * (scale[..., None] ** np.arange(1, lags + 1))[..., None, None]


@pytest.mark.parametrize(("k", "lags"), SHAPES)
def test_paths_responses_and_least_squares_equal_the_textbooks(k, lags):
    rng = np.random.default_rng(k)
    coefs, errors = slopes_with_root(0.995, k, lags, rng), rng.standard_normal((5, 150, k))
    start = 1e3 + rng.standard_normal((lags, k))
    paths = var_paths(coefs, errors, start, drift=0.1)
    y = np.concatenate([np.tile(start, (5, 1, 1)), errors + 0.1], axis=1)
    for t in range(lags, len(y[0])):
        y[:, t] += sum(y[:, t - lag - 1] @ coefs[lag].T for lag in range(lags))
    assert_allclose(paths, y.swapaxes(1, 2), rtol=1e-9, atol=1e-7)

    if lags:
        impact, power = rng.standard_normal((k, k)), np.linalg.matrix_power(companion(coefs), 15)
        assert_allclose(responses(coefs, impact, 15)[-1], power[:k, :k] @ impact, atol=1e-12)

    regression = bl.fit_var(bl.VarProcess(coefs).simulate(150, rng=1) if lags else y[0], lags).regression
    left, x = np.split(regression.columns()[0].T, [k], axis=1)
    found, bread = regression.solve(std_errors="robust"), np.linalg.pinv(x)
    residuals = left - x @ bread @ left
    assert_allclose(found.params[0], bread @ left, atol=1e-8)
    assert_allclose(found.sigma[0], residuals.T @ residuals / len(x), atol=1e-8)
    assert_allclose(found.std_errors[0], np.sqrt(bread**2 @ residuals**2), rtol=1e-7)


@pytest.mark.parametrize(("k", "lags"), [(1, 2), (2, 3), (4, 6)])
def test_the_bias_correction_equals_trying_every_share_in_turn(k, lags):
    rng = np.random.default_rng(k)
    coefs = slopes_with_root(rng.uniform(0.97, 1.005, 40), k, lags, rng, (40,))
    found_bias = rng.normal(0, 0.004, (lags, k, k)) - 0.02 * np.eye(k) / lags
    expected, shares = coefs.copy(), set()
    for each in expected[:]:
        for share in np.linspace(1, 0.01, 100) if largest_root(each) < 1 else ():
            if largest_root(each - share * found_bias) < 1:
                each -= share * found_bias
                shares.add(share)
                break
    assert len(shares) > 10
    assert_allclose([bias.corrected(each, found_bias) for each in coefs], expected, atol=1e-15)
    assert_allclose(bias.corrected_fast(coefs, found_bias), expected, atol=1e-15)


@pytest.mark.parametrize("kind", ["robust", "classical"])
@pytest.mark.parametrize(("k", "lags", "horizon"), [(1, 3, 6), (3, 8, 2), (5, 2, 9), (2, 1, 0)])
def test_both_routes_of_the_delta_method_agree(k, lags, horizon, kind):
    process = bl.VarProcess(
        slopes_with_root(0.9, k, lags, np.random.default_rng(k)), volatility=bl.Garch(0.2, 0.7)
    )
    fit = bl.fit_var(process.simulate(200, rng=1), lags, trend="ct", dummies=[100])
    linear = Linearization(fit.regression, fit, kind)
    by_date, by_jacobian = (
        response_variances(linear.coefs, fit.impact[None], horizon, errors, None, [0], fit.names)
        for errors in (linear._influences(), linear.slope_covariance())
    )
    assert_allclose(by_date, by_jacobian, rtol=1e-9, atol=1e-15)
    errors = fit.std_errors if kind == "robust" else fit.classical_std_errors
    assert_allclose(np.diag(linear.slope_covariance()[0]), errors.ravel() ** 2)


def test_bad_matrices_and_values_are_left_out():
    good = np.array([[2, 1j], [-1j, 3]])
    factors = cholesky(np.array([good, np.ones((2, 2)), [[1, np.nan], [np.nan, 1]]]))
    assert_allclose(factors[0], np.linalg.cholesky(good))
    assert np.isnan(factors[1:]).all()
    values = np.array([[5, 1, 4, 2, 3], [np.inf, 1, np.nan, 2, 3], [-np.inf, np.nan, np.nan, np.nan, 3]])
    assert_allclose(Ordered(values).tails(0.34), [[2, 1, np.nan], [4, 3, np.nan]])


def test_rows_beyond_the_sample_are_refused(fit):
    class OneTooFar:
        def rows(self, n, n_resamples, rng):
            return np.full((n_resamples, n), n)

    with pytest.raises(bl.InputError, match="rows below 200"):
        bl.bootstrap(fit, OneTooFar())


def test_a_notebook_gets_one_bar_for_the_outermost_call_and_a_log_none(fit, monkeypatch):

    monkeypatch.setattr(_progress_bar, "PATIENCE_SECONDS", 0)
    study = bl.CoverageStudy(bl.VarProcess([0.5]), 50, {"iid": bl.IID()}, n_resamples=19)
    for module, expected in (("ipykernel.iostream", {"77 resamples", "3 samples"}), ("logging", set())):
        monkeypatch.setattr(sys, "stderr", type("Stream", (StringIO,), {"__module__": module})())
        bl.bootstrap(fit, bl.IID(), n_resamples=77)
        bl.run_study(study, 3)
        assert set(map(" ".join, re.findall(r"/(\d+) \[.*? (\w+)/s", sys.stderr.getvalue()))) == expected


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="this needs a pseudo-terminal")
def test_a_long_call_shows_its_progress_in_a_terminal_and_can_be_interrupted():
    import pty
    import termios

    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    code = (
        "import signal, bootlab as bl; signal.signal(signal.SIGINT, signal.default_int_handler); "
        "bl.audit(bl.fit_var(bl.load_data('us_quarterly'), 4), n_trials=20_000)"
    )
    process, shown = subprocess.Popen([sys.executable, "-c", code], stderr=terminal), b""
    os.close(terminal)
    try:
        while not re.search(rb"[1-9]\d*/20000", shown):
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT
    finally:
        process.kill()
        os.close(screen)
