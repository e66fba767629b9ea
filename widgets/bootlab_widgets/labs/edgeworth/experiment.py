"""A t-statistic's distribution, its expansion and its bootstrap, for three statistics."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

import bootlab as bl
from bootlab_widgets.labs.common.design import Stream, capped_garch, first_chunk, grown_length

if TYPE_CHECKING:
    from bootlab.studies.tally import Tally

SWEPT_SIZES = {
    "mean": (10, 20, 40, 80, 160),
    "variance": (100, 250, 600, 1500, 4000),
    "qmle": (250, 500, 1000, 2000),
}
# Trials for the shape of t, for the bootstrap at the chosen size, and at each swept size.
TRIALS = {"mean": (6000, 6000, 4000), "variance": (4000, 4000, 2000), "qmle": (2000, 600, 250)}


class Settings(NamedTuple):
    statistic: str
    persistence: float
    block_length: int
    sample_size: int
    tail_weight: float
    skewed: bool
    alpha: float
    seed: int

    @property
    def garch(self) -> bl.Garch:
        weight = self.tail_weight
        if weight < 1e-3:
            return capped_garch(self.persistence, self.alpha)
        innovations = bl.SkewedChi2(12 / weight) if self.skewed else bl.StudentT(4 + 6 / weight)
        return capped_garch(self.persistence, self.alpha, innovations=innovations)

    def study(self, n: int, n_resamples: int = 199) -> Any:
        length = grown_length(self.block_length, self.sample_size, n)
        if self.statistic == "mean":
            return bl.studies.MeanStudy(self.garch.innovations, n, n_resamples=n_resamples)
        if self.statistic == "variance":
            return bl.studies.VarianceStudy(self.garch, n, length, n_resamples=n_resamples)
        scheme = bl.LikelihoodBlock(length)
        return bl.studies.QmleStudy(self.garch, n, scheme, n_resamples=min(n_resamples, 99))


class Results(NamedTuple):
    """The `tallies` that have begun: "t" for its shape, "bootstrap" if that is apart, and the swept sizes."""

    settings: Settings
    one_bootstrap: np.ndarray
    tallies: "dict[str | int, Tally]"
    total: int

    @property
    def resampled(self) -> "Tally | None":
        return self.tallies.get("bootstrap" if self.settings.statistic == "qmle" else "t")


def experiment(settings: Settings, stream: Stream = bl.stream_study) -> Iterator[Results]:
    n, seed, sizes = settings.sample_size, settings.seed, SWEPT_SIZES[settings.statistic]
    for_shape, for_bootstrap, for_sweep = TRIALS[settings.statistic]
    total, study = for_shape + for_sweep * len(sizes), settings.study(n)
    streams: dict[str | int, tuple[Iterator[Any], int]] = {}
    if settings.statistic == "qmle":  # refits are slow, so the shape of t comes from trials without them
        chunk_size = first_chunk(60, 1.3 + n / 400)
        streams["t"] = stream(settings.study(n, 0), for_shape, rng=seed, chunk_size=chunk_size), 2
        streams["bootstrap"] = stream(study, for_bootstrap, rng=seed), 4
        total += for_bootstrap
    else:
        blocks = n / min(settings.block_length, n)
        work = n / 400 if settings.statistic == "mean" else n / 12_000 + blocks / 300
        streams["t"] = stream(study, for_shape, rng=seed, chunk_size=first_chunk(11, 0.35 + work)), 4
    for size in sizes:
        streams[size] = stream(settings.study(size), for_sweep, rng=seed + 1), 1

    one_bootstrap = replace(study, n_resamples=199 if settings.statistic == "qmle" else 499).replicates(
        rng=seed
    )
    for tallies in interleaved(streams):
        yield Results(settings, one_bootstrap, tallies, total)


def interleaved(streams: Mapping[Any, tuple[Iterator[Any], int]]) -> Iterator[dict[Any, Any]]:
    """Advance several studies in turn, yielding the latest tally of each that has begun.

    A stream comes with the number of turns that it takes in each round.
    """
    latest: dict[Any, Any] = {}
    running = dict(streams)
    while running:
        for name, (stream, turns) in list(running.items()):
            for _ in range(turns):
                if (tally := next(stream, None)) is None:
                    del running[name]
                    break
                latest[name] = tally
                yield dict(latest)


def report(results: Results) -> None:
    """The coverage of symmetric 90% intervals."""
    assert results.resampled is not None
    print("normal", bl.studies.t_coverage(results.tallies["t"], 0.90, method="normal")[0])
    print("bootstrap", bl.studies.t_coverage(results.resampled, 0.90)[0])
    print(bl.theory.Edgeworth.of_sample(results.tallies["t"]["t"]))
