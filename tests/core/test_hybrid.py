import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.regression.linear_model import yule_walker
from statsmodels.tsa.stattools import acf

import bootlab as bl
from bootlab.inference import chunks
from bootlab.models.spectra import autocovariances, raw_periodogram
from oracles import within_monte_carlo_error


def plain_smoother(ordinates, n, bandwidth):
    """An n × n kernel matrix on the whole circle, without frequency zero."""
    circle = np.concatenate([ordinates, ordinates[1 : (n + 1) // 2][::-1].conj()])
    steps = np.subtract.outer(np.arange(len(ordinates)), np.arange(n))
    distance = 2 * np.pi * np.abs((steps + n // 2) % n - n // 2) / n
    weights = np.maximum(1 - (distance / (np.pi * bandwidth)) ** 2, 0) * (np.arange(n) > 0)
    return np.tensordot(weights / weights.sum(axis=1, keepdims=True), circle, axes=1)


@pytest.mark.parametrize("n", [50, 51])
def test_the_kernel_estimate_equals_a_plain_one(n):
    y = bl.designs.jk().simulate(n, rng=1)
    raw, found = bl.periodogram(y), bl.spectrum(y, bandwidth=0.3)
    dft = (
        np.exp(-1j * np.outer(raw.frequencies, np.arange(n))) @ (y - y.mean(axis=0)) / np.sqrt(2 * np.pi * n)
    )
    assert_allclose(raw.matrix, np.einsum("fi,fj->fij", dft, dft.conj()), atol=1e-12)
    assert_allclose(found.matrix, plain_smoother(raw.matrix, n, 0.3), atol=1e-12)
    assert_allclose(found.cospectrum - 1j * found.quadrature, found.matrix)
    assert_allclose(
        found.coherence[:, 0, 1],
        np.abs(found.matrix[:, 0, 1]) ** 2 / (found.matrix[:, 0, 0] * found.matrix[:, 1, 1]).real,
    )


def test_yule_walker_equals_statsmodels_and_solves_its_equations(quarterly):
    theirs = yule_walker(quarterly.rate, 3, method="mle")
    ours = bl.yule_walker(quarterly.rate, 3)
    assert_allclose([*ours.coefs.ravel(), np.sqrt(ours.sigma.item())], [*theirs[0], theirs[1]])
    assert_allclose(bl.autocorrelation(quarterly.rate, 5).ravel(), acf(quarterly.rate, nlags=5))
    (a1, a2), (g0, g1, g2) = bl.yule_walker(quarterly, 2).coefs, autocovariances(quarterly.to_numpy(), 2)
    assert_allclose([a1 @ g0 + a2 @ g1.T, a1 @ g1 + a2 @ g0], [g1, g2])


@pytest.mark.parametrize("lags", [0, 1, 2])
@pytest.mark.parametrize("n", [400, 401])
def test_the_mean_periodogram_of_resamples_is_the_corrected_spectrum(n, lags):
    y, scheme = bl.designs.jk().simulate(n, rng=1), bl.Hybrid(lags, 0.15)
    resamples = bl.resample(y, scheme, n_resamples=1000, rng=1)
    assert resamples.shape == (1000, n, 2)
    assert resamples.dtype == float
    ordinates = raw_periodogram(resamples)[:, 1:]
    gaps = np.abs(ordinates.mean(axis=0) - scheme.fit(y).spectrum[1:])
    assert (gaps < 4.5 * ordinates.std(axis=0) / np.sqrt(1000)).all()


def test_with_one_variable_the_correction_is_the_root_of_equation_2_3():
    y = bl.VmaProcess([0.7]).simulate(120, rng=1)
    raw = bl.periodogram(y)
    q = plain_smoother(raw.matrix / bl.yule_walker(y, 1).spectrum(raw.frequencies), 120, 0.2)
    assert_allclose(bl.Hybrid(1, 0.2).fit(y).correction, np.sqrt(q), atol=1e-12)


def test_on_true_var_data_the_correction_tends_to_the_identity():
    def gap(n, seed):
        return np.abs(
            bl.Hybrid(1).fit(bl.designs.jk("var").simulate(n, rng=seed)).correction - np.eye(2)
        ).mean()

    # The error shrinks as n^(-1/3), about threefold at each step.
    gaps = [np.mean([gap(n, seed) for seed in range(5)]) for n in (200, 5000, 125_000)]
    assert gaps[0] > 2 * gaps[1] > 4 * gaps[2]
    assert gaps[2] < 0.02


def test_the_correction_falls_back_to_the_identity():
    y = np.random.default_rng(1).standard_normal((30, 3))
    with pytest.warns(bl.ResampleWarning, match="wider bandwidth"):
        model = bl.Hybrid(1, 0.07).fit(y)
    assert model.n_fallbacks == (model.correction == np.eye(3)).all(axis=(1, 2)).sum() > 0
    assert np.isfinite(model.draw(3, np.random.default_rng(1))).all()
    with pytest.raises(bl.InputError, match="reaches no neighbouring frequency"):
        bl.resample(y, bl.Hybrid(1, 0.01))


@pytest.mark.parametrize("name", bl.named_schemes("series"))
def test_resamples_follow_the_units_and_ignore_the_chunks(name, monkeypatch):
    y, scheme = bl.designs.jk().simulate(61, rng=1), bl.named_schemes()[name].make(5)
    whole = bl.resample(y, scheme, n_resamples=9, rng=1)
    monkeypatch.setattr(chunks, "CHUNK_FLOATS", 1)
    assert_allclose(
        (bl.resample(y * [1e-3, 50] + 7, scheme, n_resamples=9, rng=1) - 7) / [1e-3, 50], whole, atol=1e-8
    )


def test_statistics_are_centred_as_the_theorems_require():
    y, scheme = bl.designs.jk().simulate(100, rng=1) + 3, bl.Hybrid(1, 0.3)

    def draws(statistic, **options):
        return bl.bootstrap_statistic(y, statistic, scheme, n_resamples=39, rng=1, **options)

    assert_allclose(draws("mean").center, y.mean(axis=0))
    assert_allclose(draws("quadrature").center, -scheme.fit(y).spectrum.imag)
    assert_allclose(draws("coherence", bandwidth=0.2).estimate, bl.spectrum(y, bandwidth=0.2).coherence)
    for name in ("autocovariance", "autocorrelation"):
        assert_allclose(draws(name).center, draws(name).replicates.mean(axis=0))
    own = draws(lambda sample: np.median(sample, axis=0))
    assert_allclose(own.replicates, np.median(bl.resample(y, scheme, n_resamples=39, rng=1), axis=1))


@pytest.mark.slow
def test_intervals_for_the_mean_and_the_spectrum_cover():
    process = bl.designs.jk()
    truth = process.spectrum(np.array([np.pi / 4]))[0].real

    def trial(rng):
        y = process.simulate(800, rng=rng)
        mean = bl.bootstrap_statistic(y, "mean", bl.Hybrid(), n_resamples=39, rng=rng)
        # Theorem 5.2 needs the correction to be smoother than the estimate.
        spectrum = bl.bootstrap_statistic(y, "cospectrum", bl.Hybrid(1, 0.4), n_resamples=39, rng=rng)
        band = spectrum.interval(method="hall")
        return {
            "mean": bl.score(mean.interval(method="hall"), 0),
            "hit": (band.lower[100] < truth) & (truth < band.upper[100]),
        }

    tally = bl.run_study(trial, 600, rng=1)
    assert within_monte_carlo_error(tally["mean"].coverage, 0.9, 600)
    assert within_monte_carlo_error(tally["hit"].mean(axis=0), 0.9, 600)


@pytest.mark.slow
def test_the_checked_medians():
    table = bl.studies.reproduce("jk", n_trials=50, n_resamples=200)
    assert set(table.figure) == {1, 2, 3, 4, 5, 6}
    assert table.agrees.dropna().tolist() == [True] * 6
