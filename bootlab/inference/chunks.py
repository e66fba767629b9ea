"""Resamples are made a chunk at a time, so that memory does not grow with T × B.

Schemes draw their random numbers resample by resample, so the size of a chunk changes no result.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from bootlab import _checks
from bootlab._base import Array
from bootlab._progress_bar import progress_bar
from bootlab.errors import ResampleWarning, warn

CHUNK_FLOATS = 2**17

# Freeing one large untouched array raises glibc's threshold for handing memory back to the system.
# Otherwise each chunk's temporaries are mapped afresh, and page faults take most of the time.
np.empty(24 * 2**20, dtype=np.uint8)


def chunk_sizes(n_resamples: int, floats_each: int) -> Iterator[int]:
    """How many resamples to make at each step, if one takes this many numbers."""
    _checks.memory(4 * floats_each, "one resample", "choose fewer rows, variables or lags")
    chunk = max(1, CHUNK_FLOATS // floats_each)
    chunk = chunk + -chunk % 4 if floats_each < 2**22 else 1  # the recursion advances four paths at once
    for first in range(0, n_resamples, chunk):
        yield min(chunk, n_resamples - first)


def stack(chunks: Iterable[Sequence[Any]], n_resamples: int) -> list[Any]:
    """Join each chunk's first array to the others' first, and so on, showing progress. None stays None."""
    _checks.count(n_resamples, "n_resamples", 1, _checks.MAX_RESAMPLES)
    results: list[Any] = []
    done = 0
    with progress_bar(n_resamples, "resamples") as advance:
        for parts in chunks:
            results = results or _room_for(parts, n_resamples)
            for result, part in zip(results, parts):
                if result is not None:
                    result[done : done + len(part)] = part
            done += len(parts[0])
            advance(done)
    return results


def _room_for(parts: Sequence[Array | None], n: int) -> list[Array | None]:
    each = sum(part[0].size for part in parts if part is not None)
    _checks.memory(each * n, f"{n:,} resamples", "lower n_resamples")
    return [None if part is None else np.empty((n, *part.shape[1:]), part.dtype) for part in parts]


def replicate(step: Callable[[int], Sequence[Array]], n_resamples: int, floats_each: int) -> list[Array]:
    """Stack the arrays that `step(size)` returns, until there are `n_resamples` rows of each."""
    return stack(map(step, chunk_sizes(n_resamples, floats_each)), n_resamples)


def count_failures(replicates: Array) -> int:
    """Count, and warn of, the resamples whose statistic is not finite."""
    failed = int((~np.isfinite(replicates.reshape(len(replicates), -1)).all(axis=1)).sum())
    if failed:
        warn(
            f"{failed} of {len(replicates)} resamples gave no finite estimate and are left out of intervals; "
            "a longer sample or a smaller model would help",
            ResampleWarning,
        )
    return failed
