"""Jentsch and Kreiss's hybrid bootstrap, beside the autoregressive and block bootstraps."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

import bootlab as bl
from bootlab_widgets.labs.common.design import Stream, capped_garch, capped_length, first_chunk

if TYPE_CHECKING:
    from bootlab.studies.tally import Tally

N_TRIALS, N_RESAMPLES = 200, 100


class Settings(NamedTuple):
    process: str
    lags: int
    bandwidth: float
    sample_size: int
    garch: bool
    block_length: int
    persistence: float
    alpha: float
    seed: int

    @property
    def volatility(self) -> bl.Garch:
        return capped_garch(self.persistence, self.alpha) if self.garch else bl.Garch()


class Spectra(NamedTuple):
    """The true spectral matrix, and one sample's fits with the hybrid's band, each by frequency."""

    frequencies: np.ndarray
    truth: np.ndarray
    sieve: np.ndarray
    hybrid: np.ndarray
    band: bl.Interval


class Results(NamedTuple):
    """`tally[scheme]` holds its estimate of T × the covariance of the means, and `truth` the limit."""

    settings: Settings
    spectra: Spectra
    truth: np.ndarray
    tally: "Tally"


def experiment(settings: Settings, stream: Stream = bl.stream_study) -> Iterator[Results]:
    n, process = settings.sample_size, bl.designs.jk(settings.process, volatility=settings.volatility)
    hybrid = bl.Hybrid(settings.lags, settings.bandwidth)

    sample = process.simulate(n, rng=settings.seed)
    draws = bl.bootstrap_statistic(
        sample, "cospectrum", hybrid, n_resamples=39, bandwidth=settings.bandwidth, rng=settings.seed
    )
    model, frequencies = hybrid.fit(sample), np.array(draws.axes["frequency"])
    band = draws.interval(0.90, method="hall")
    spectra = Spectra(frequencies, process.spectrum(frequencies), model.sieve.spectrum, model.spectrum, band)

    blocks = bl.MovingBlock(capped_length(settings.block_length, n))
    schemes: dict[str, Any] = {"hybrid": hybrid, "sieve": bl.Sieve(settings.lags), "moving_block": blocks}
    study = bl.studies.LongRunStudy(process, n, schemes, n_resamples=N_RESAMPLES, squares=True)
    truth = process.long_run_variance()
    for tally in stream(study, N_TRIALS, rng=settings.seed, chunk_size=first_chunk(25, 5 + n / 40)):
        yield Results(settings, spectra, truth, tally)


def report(results: Results) -> None:
    print("truth", results.truth[0, 1])
    for scheme in ("sieve", "hybrid", "moving_block"):
        print(scheme, np.median(results.tally[scheme][:, 0, 1]))
