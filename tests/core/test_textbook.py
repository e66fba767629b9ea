"""On the same draws, the fast path gives what bootlab/textbook.py gives."""

import ast
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import bootlab as bl
from bootlab import textbook
from bootlab._base import substream
from bootlab.processes.innovations import MULTIPLIERS

PROCESS = bl.designs.bjt(bl.Garch(0.2, 0.7))
SCHEMES = {
    "iid": (bl.IID(), textbook.draw_iid),
    "wild": (bl.Wild(), textbook.draw_wild),
    "blocks": (bl.MovingBlock(7), partial(textbook.draw_blocks, length=7)),
}


def same_draws(seed):
    """The random numbers of `bl.bootstrap(..., rng=seed)`, which makes its normals in its own way."""
    rng = substream(seed, 0)
    return SimpleNamespace(
        integers=rng.integers, standard_normal=lambda n: MULTIPLIERS["normal"].draw(n, rng)
    )


def test_the_textbook_needs_only_numpy_and_the_standard_library():
    nodes = list(ast.walk(ast.parse(Path(textbook.__file__).read_text("utf-8"))))
    modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    modules += [name.name for node in nodes if isinstance(node, ast.Import) for name in node.names]
    assert {name.partition(".")[0] for name in modules} == {"collections", "statistics", "typing", "numpy"}


def test_the_same_noise_gives_the_same_sample():
    def noise(shape):
        """A process draws each shock's past backwards, from a stream of its own."""
        past = [substream(5, i, 1).standard_normal(shape[0] - 60)[::-1] for i in range(2)]
        return np.hstack([past, [substream(5, i, 0).standard_normal(60) for i in range(2)]]).T

    y = textbook.simulate(PROCESS.coefs, PROCESS.impact, 0.2, 0.7, 60, SimpleNamespace(standard_normal=noise))
    assert_allclose(PROCESS.simulate(60, rng=5), y, atol=1e-7)  # their burn-ins differ in length


@pytest.mark.parametrize("lags", [1, 3])
def test_the_fit_and_its_responses(quarterly, lags):
    fast, plain = bl.fit_var(quarterly, lags), textbook.fit_var(quarterly.to_numpy(), lags)
    for name in textbook.Fit._fields:
        assert_allclose(getattr(fast, name), getattr(plain, name), atol=1e-10, err_msg=name)
    assert_allclose(fast.irf(8), textbook.respond(plain.coefs, plain.sigma, 8), atol=1e-10)


@pytest.mark.parametrize("name", SCHEMES)
@pytest.mark.filterwarnings("ignore::bootlab.ResampleWarning")
def test_the_replicates_and_every_interval(name):
    (scheme, draw), y = SCHEMES[name], PROCESS.simulate(83, rng=1) + 5
    boot = bl.bootstrap(bl.fit_var(y, 2), scheme, n_resamples=45, rng=4)
    fit, refits = textbook.fit_var(y, 2), textbook.bootstrap(y, 2, draw, 45, same_draws(4))
    _, coefs, errors, _, sigmas = map(np.array, zip(*refits))
    responses = [textbook.respond(refit.coefs, refit.sigma, 4) for refit in refits]
    assert_allclose(boot.coefs.replicates, coefs, atol=1e-10)
    assert_allclose(boot.sigma.replicates, sigmas, atol=1e-10)
    assert_allclose(boot.irf(4).replicates, responses, atol=1e-10)
    of_replicates, of_t_ratios = (fit.coefs, coefs), (fit.coefs, fit.std_errors, (coefs - fit.coefs) / errors)
    takes = {"percentile": (coefs,), "hall": of_replicates, "normal": of_replicates}
    for method, arguments in (takes | {"equal_t": of_t_ratios, "symmetric_t": of_t_ratios}).items():
        for level in (0.68, 0.90):
            band = boot.coefs.interval(level, method=method)
            plain = getattr(textbook, method)(*arguments, level)
            assert_allclose([band.lower, band.upper], plain, atol=1e-10, err_msg=method)


def test_too_few_resamples_give_no_interval():
    with pytest.raises(ValueError, match="18 resamples are too few"):
        textbook.hall(0, np.arange(18), 0.90)


def test_a_study_counts_the_same_coverage():
    study = bl.CoverageStudy(PROCESS, 50, {0: bl.IID()}, bl.Target(horizon=2, method="hall"), n_resamples=19)
    streams, seeds = (substream(3, trial) for trial in range(12)), []

    def sample():
        rng = next(streams)
        y = PROCESS.simulate(52, rng=rng)
        seeds.append(int(rng.integers(2**63)))
        return y

    def band(y):
        return textbook.hall_band(y, 2, 2, textbook.draw_iid, 19, same_draws(seeds[-1]))

    plain = textbook.coverage(textbook.respond(PROCESS.coefs, PROCESS.sigma, 2), sample, band, 12)
    assert 0 < plain.min() < 0.9
    # A Cholesky zero is always covered, and a study reports no coverage for it.
    assert_array_equal(np.nan_to_num(bl.run_study(study, 12, rng=3)[0].coverage, nan=1), plain)
