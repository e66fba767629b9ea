import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import bootlab as bl
from bootlab.errors import BiasWarning


def test_intervals_are_the_textbook_order_statistics():
    rng = np.random.default_rng(1)
    replicates, errors = rng.exponential(size=999), rng.uniform(0.5, 1, 999)
    draws, ordered = bl.Draws(0.8, replicates, std_errors=(0.7, errors)), np.sort(replicates)
    t, z = np.sort((replicates - 0.8) / errors), stats.norm.ppf(0.95) * replicates.std(ddof=1)
    size = 0.7 * np.sort(np.abs(t))[899]
    expected = {
        "percentile": (ordered[49], ordered[949]),
        "hall": (1.6 - ordered[949], 1.6 - ordered[49]),
        "normal": (0.8 - z, 0.8 + z),
        "equal_t": (0.8 - 0.7 * t[949], 0.8 - 0.7 * t[49]),
        "symmetric_t": (0.8 - size, 0.8 + size),
    }
    for method, bounds in expected.items():
        band = draws.interval(0.90, method=method)
        assert_allclose([band.lower, band.upper], bounds)
        assert len(band.to_frame()) == 1


@pytest.mark.parametrize(
    ("method", "level", "fewest"), [("hall", 0.9, 19), ("percentile", 0.99, 199), ("symmetric_t", 0.9, 9)]
)
def test_too_few_resamples_name_the_smallest_count_that_works(method, level, fewest):
    def interval(size):
        return bl.Draws(0, np.arange(size), std_errors=(1, np.ones(size))).interval(level, method=method)

    assert np.isfinite(interval(fewest).width)
    with pytest.raises(bl.InputError, match=f"n_resamples={fewest} or more"):
        interval(fewest - 1)


@pytest.mark.parametrize("method", ["percentile", "normal", "symmetric_t"])
def test_joint_bands_match_the_law_of_a_maximum(method):
    paths = np.random.default_rng(1).standard_normal((40_000, 6))
    paths[:, 0] = 0
    draws = bl.Draws(np.zeros(6), paths, std_errors=(np.r_[0, np.ones(5)], np.ones((40_000, 6))))
    sup_t, bonferroni = (draws.interval(0.9, method=method, joint=joint) for joint in ("sup_t", "bonferroni"))
    # A quantile this far out has a standard error of about 0.02.
    assert_allclose(sup_t.upper[1:], stats.norm.ppf((1 + 0.9 ** (1 / 5)) / 2), atol=0.07)
    assert_allclose(bonferroni.upper[1:], stats.norm.ppf(1 - 0.1 / 12), atol=0.07)
    assert sup_t.contains(paths).all(axis=1).mean() == pytest.approx(0.9, abs=0.002)


def test_a_cholesky_zero_has_an_interval_of_no_width(fit):
    draws = bl.bootstrap(fit, bl.Wild(), n_resamples=199, rng=1).irf(3)
    for method in ("percentile", "hall", "normal", "equal_t", "symmetric_t"):
        for joint in (None, "sup_t"):
            band = draws.interval(method=method, joint=joint)
            assert band.lower[0, 0, 1] == band.upper[0, 0, 1] == 0
            assert (band.width[1:] > 0).all()


def test_the_centre_shifts_the_roots():
    replicates = np.arange(99.0)
    assert (
        bl.Draws(0, replicates + 5, center=5).interval().upper
        == bl.Draws(0, replicates).interval(method="hall").upper
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"level": 90}, "such as 0.90"),
        ({"method": "bca"}, "choose one of"),
        ({"method": "equal_t"}, "no standard errors"),
    ],
)
def test_bad_intervals_are_refused(options, message):
    with pytest.raises(bl.InputError, match=message):
        bl.Draws(0, np.arange(99)).interval(**options)


def test_a_sup_t_band_holds_fresh_paths_or_is_refused():
    rng = np.random.default_rng(1)
    bands = [
        bl.Draws(np.zeros(21), rng.standard_normal((999, 21))).interval(joint="sup_t") for _ in range(20)
    ]
    held = np.mean([band.contains(rng.standard_normal((500, 21))).all(axis=1) for band in bands])
    assert held > 0.9 - 3.5 * np.sqrt(0.09 / 10_000)
    with pytest.raises(bl.InputError, match="too few for a joint band over 21 points"):
        bl.Draws(np.zeros(21), rng.standard_normal((199, 21))).interval(joint="sup_t")


def test_the_warning_of_bias_has_fields_that_survive_a_pickle():
    with pytest.warns(BiasWarning, match="for 2 of 3 elements") as caught:
        bl.Draws([-1, 50, 200], np.tile(np.arange(99), (3, 1)).T).interval()
    warning = pickle.loads(pickle.dumps(caught[0].message))
    assert (warning.n_outside, warning.n_elements) == (2, 3) and isinstance(warning, bl.ResampleWarning)


@pytest.mark.parametrize("method", ["equal_t", "symmetric_t"])
def test_a_constant_that_rounding_moves_keeps_its_bounds(method):
    draws = bl.Draws(1.0, np.full(39, 1 + 2**-52), std_errors=(np.zeros(()), np.zeros(39)))
    band = draws.interval(method=method)
    assert (band.lower, band.upper, band.n_invalid) == (1, 1, 0)
