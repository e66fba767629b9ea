from dataclasses import dataclass

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import bootlab as bl
from bootlab import textbook
from bootlab._base import substream
from bootlab.inference import chunks
from oracles import design, least_squares, within_monte_carlo_error

SCHEMES = {name: entry.make(7) for name, entry in bl.named_schemes("var").items()} | {
    "mammen": bl.Wild("mammen")
}
RESIDUAL_SCHEMES = [name for name, scheme in SCHEMES.items() if hasattr(scheme, "innovations")]


def rebuild(fit, errors, start):
    drift = (
        np.vander(np.arange(1, len(errors) + 1), len(fit.deterministic), increasing=True) @ fit.deterministic
    )
    return textbook.rebuild(0, fit.coefs, start, drift + errors)


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("name", [*RESIDUAL_SCHEMES, "pairwise"])
def test_replicates_equal_a_plain_loop(quarterly, name, trend):
    fit, scheme, terms = bl.fit_var(quarterly, 2, trend=trend), SCHEMES[name], len(trend) * (trend != "n")
    boot, (x, y), rng = (
        bl.bootstrap(fit, scheme, n_resamples=5, rng=4),
        design(fit.data, 2, terms),
        substream(4, 0),
    )
    if name == "pairwise":
        samples = [(x[rows], y[rows]) for rows in scheme.rows(len(y), 5, rng)]
    elif name == "fixed_wild":
        samples = [(x, y - fit.residuals + errors) for errors in scheme.innovations(fit.residuals, 5, rng)]
    else:
        samples = [
            design(rebuild(fit, e, fit.data[:2]), 2, terms) for e in scheme.innovations(fit.residuals, 5, rng)
        ]
    coefs, sigma, errors = map(np.array, zip(*(least_squares(*sample, 2) for sample in samples)))
    assert_allclose(boot.coefs.replicates, coefs, atol=1e-9)
    assert_allclose(boot.sigma.replicates, sigma, atol=1e-9)
    assert_allclose(boot.coefs.t_statistics, (coefs - fit.coefs) / errors, atol=1e-7)
    assert_allclose(
        boot.irf(3).replicates[2],
        bl.VarProcess(coefs[2], impact=np.linalg.cholesky(sigma[2])).irf(3),
        atol=1e-9,
    )


@pytest.mark.parametrize("presample", ["zero", "random"])
def test_presamples(quarterly, presample):
    fit = bl.fit_var(quarterly, 2)
    errors = bl.IID().innovations(fit.residuals, 1, substream(1, 0))[0]
    first = substream(1, 1).integers(len(fit.residuals) + 1)
    start = np.zeros((2, 3)) if presample == "zero" else fit.data[first : first + 2]
    found = bl.bootstrap(fit, bl.IID(), n_resamples=1, presample=presample, rng=1).coefs.replicates[0]
    assert_allclose(found, least_squares(*design(rebuild(fit, errors, start), 2), 2)[0], atol=1e-9)


@pytest.mark.parametrize("name", SCHEMES)
def test_the_chunk_size_changes_nothing(fit, name, monkeypatch):
    whole = bl.bootstrap(fit, SCHEMES[name], n_resamples=23, presample="random", rng=1, std_errors="robust")
    monkeypatch.setattr(chunks, "CHUNK_FLOATS", 1)
    pieces = bl.bootstrap(fit, SCHEMES[name], n_resamples=23, presample="random", rng=1)
    assert_array_equal(whole.coefs.t_statistics, pieces.coefs.t_statistics)


@pytest.mark.parametrize("name", RESIDUAL_SCHEMES)
def test_innovations_have_mean_zero_at_every_date(name):
    trending = np.arange(20.0)[:, None] ** 2
    draws = SCHEMES[name].innovations(trending, 20_000, np.random.default_rng(1))
    assert (np.abs(draws.mean(axis=0)) <= 4 * draws.std(axis=0) / np.sqrt(len(draws))).all()


def test_moving_blocks_are_centred_by_position_and_the_last_is_cut():
    u = np.random.default_rng(0).standard_normal((11, 2))
    scheme, means = bl.MovingBlock(4), np.array([u[s : s + 8].mean(axis=0) for s in range(4)])
    dates = scheme.dates(11, 6, np.random.default_rng(1))
    assert (np.diff(dates)[:, [0, 1, 2, 4, 5, 6, 8, 9]] == 1).all()
    assert_allclose(scheme.innovations(u, 6, np.random.default_rng(1)), u[dates] - means[np.arange(11) % 4])


def test_stationary_blocks_have_the_mean_length():
    steps = np.diff(bl.StationaryBlock(8).dates(500, 200, np.random.default_rng(1))) % 500
    assert within_monte_carlo_error((steps != 1).mean(), 1 / 8 * 499 / 500, steps.size)


def test_variances_of_a_variance_match_the_closed_forms():
    u = bl.Garch(0.1, 0.8).simulate(1003, rng=2)
    fit, expected = bl.fit_var(u, 0, trend="n"), bl.theory.bootstrap_variances(u, [20])
    for name, value in expected.items():
        squares = bl.bootstrap(
            fit, bl.named_schemes()[name].make(20), n_resamples=4000, rng=1
        ).sigma.replicates.ravel()
        spread = len(u) * (squares - squares.mean()) ** 2
        assert abs(spread.mean() - value.item()) < 4 * spread.std() / np.sqrt(len(spread)), name
    assert bl.bootstrap(fit, bl.Wild("rademacher"), rng=1).sigma.std_error.item() < 1e-12


def test_an_automatic_length_looks_at_the_squares():
    clustered, calm = (bl.fit_var(bl.designs.bjt(case).simulate(3000, rng=1), 2) for case in ("G1", "G0"))
    long, short = (
        bl.bootstrap(fit, bl.MovingBlock("auto"), n_resamples=2).scheme.length for fit in (clustered, calm)
    )
    assert long > 30 > 5 > short


@pytest.mark.slow
def test_every_interval_kind_covers_under_iid_errors():
    targets = {
        f"{name} {method}": bl.Target(name, horizon=1, method=method)
        for name in ("coefs", "irf", "sigma")
        for method in ("percentile", "hall", "normal", "equal_t", "symmetric_t")
    }
    study = bl.CoverageStudy(
        bl.VarProcess([0.3]),
        400,
        {"iid": bl.Method(bl.IID(), std_errors="classical")},
        targets,
        n_resamples=99,
    )
    tally = bl.run_study(study, 800, rng=1)
    assert all(within_monte_carlo_error(tally["iid", name].coverage, 0.9, 800) for name in targets)


def test_bias_correction_removes_most_of_the_bias_and_keeps_stability():
    fits = [bl.fit_var(bl.VarProcess([0.8]).simulate(60, rng=i), 1) for i in range(300)]
    boots = [
        bl.bootstrap(fit, bl.IID(), n_resamples=49, bias_correct=True, rng=i) for i, fit in enumerate(fits)
    ]
    plain, corrected = (
        np.array([item.coefs.item() for item in items]) for items in (fits, [b.fit for b in boots])
    )
    error = 3.5 * corrected.std() / np.sqrt(300)
    assert abs(corrected.mean() - 0.8) < error < 0.8 - plain.mean()
    assert corrected.max() < 1
    assert abs(np.mean([boot.coefs.replicates.mean() for boot in boots]) - corrected.mean()) < error


def test_explosive_and_singular_replicates_are_counted():
    boot = bl.bootstrap(bl.fit_var(bl.VarProcess([0.99]).simulate(25, rng=8), 1, trend="n"), bl.IID(), rng=1)
    assert boot.n_explosive == (np.abs(boot.coefs.replicates) >= 1).sum() > 0
    with pytest.warns(bl.ResampleWarning, match="left out"):
        boot = bl.bootstrap(bl.fit_var([0.1, 1.3, -0.4, 0.9, 0.2], 1), bl.Pairwise(), rng=1)
    assert boot.irf(1).interval().n_invalid == boot.n_failed > 0


@dataclass
class WrongShape:
    def innovations(self, residuals, n_resamples, rng):
        return residuals


@pytest.mark.parametrize(
    ("scheme", "options", "message"),
    [
        (bl.MovingBlock(600), {}, "block length 600 exceeds the 200 residuals; choose a length below 200"),
        (bl.IID(), {"n_resamples": 0}, "at least 1"),
        (bl.IID(), {"n_resamples": 100_001}, "limit of 100,000"),
        (bl.IID, {}, "is a class"),
        (bl.Hybrid(), {}, "cannot resample a fitted VAR"),
        (bl.IID(), {"refit": "ml"}, "not an option"),
        (bl.Pairwise(), {"bias_correct": True}, "recursive scheme"),
        (WrongShape(), {}, "returned shape"),
    ],
)
def test_bad_requests_are_refused(fit, scheme, options, message):
    with pytest.raises(bl.InputError, match=message):
        bl.bootstrap(fit, scheme, **options)


def test_the_memory_budget_is_enforced():
    large = bl.fit_var(np.random.default_rng(0).standard_normal((900, 12)), 30)
    with pytest.raises(bl.InputError, match="memory budget of 2 GB"):
        bl.bootstrap(large, bl.IID(), n_resamples=100_000)
