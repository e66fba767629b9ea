"""Ten times the rows or the resamples: time and peak memory."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import bootlab as bl
from sections.timing import dearer, row, seconds


def peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def _bands(fit: Any, n_resamples: int) -> object:
    return bl.bootstrap(fit, bl.MovingBlock(50), n_resamples=n_resamples, rng=1).irf(20).interval()


def _garch(fit: Any, n_resamples: int) -> object:
    return bl.bootstrap(fit, bl.LikelihoodBlock(10), n_resamples=n_resamples, rng=1)


def _hybrid(y: Any, n_resamples: int) -> object:
    return bl.bootstrap_statistic(y, "mean", bl.Hybrid(), n_resamples=n_resamples, rng=1)


def measure() -> Iterator[str]:
    cases: dict[str, Any] = {
        "Block bands": (_bands, lambda n: bl.fit_var(bl.designs.bjt("G2").simulate(n + 2, rng=1), 2)),
        "GARCH refits": (_garch, lambda n: bl.fit_garch(bl.designs.ci().simulate(n, rng=3), mean="zero")),
        "Hybrid means": (_hybrid, lambda n: bl.designs.jk().simulate(n, rng=1)),
    }
    for name, (work, make) in cases.items():
        works = [partial(work, make(n), size) for n, size in ((500, 999), (5000, 999), (500, 9990))]
        usual, longer, more = seconds(*works, rounds=7)
        yield dearer(f"{name}, ten times the rows", longer, usual, 12)
        yield dearer(f"{name}, ten times the resamples", more, usual, 12)
        yield row(
            f"{name}, peak memory: usual, rows, resamples",
            ", ".join(f"{peak_megabytes(w):.1f} MB" for w in works),
        )
