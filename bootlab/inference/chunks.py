"""The one bootstrap loop: a chunk of resamples at a time, so memory does not grow with T × B."""

from collections.abc import Callable, Sequence

import numpy as np

from bootlab import _checks
from bootlab._base import Array
from bootlab._progress_bar import progress_bar
from bootlab.errors import ResampleWarning, warn

CHUNK_FLOATS = 2**17

# Freeing one large untouched array raises glibc's threshold for handing memory back to the system.
# Otherwise each chunk's temporaries are mapped afresh, and page faults take most of the time.
np.empty(24 * 2**20, dtype=np.uint8)


def replicate(step: Callable[[int], Sequence[Array]], n_resamples: int, floats_each: int) -> list[Array]:
    """Stack the arrays that `step(size)` returns, until there are `n_resamples` rows of each.

    Schemes draw their random numbers resample by resample, so the chunk size changes no result.
    """
    _checks.count(n_resamples, "n_resamples", 1, _checks.MAX_RESAMPLES)
    _checks.memory(4 * floats_each, "one resample", "choose fewer rows, variables or lags")
    chunk = max(1, CHUNK_FLOATS // floats_each)
    chunk = chunk + -chunk % 4 if floats_each < 2**22 else 1  # the recursion advances four paths at once
    results: list[Array] = []
    with progress_bar(n_resamples, "resamples") as advance:
        for first in range(0, n_resamples, chunk):
            parts = step(min(chunk, n_resamples - first))
            if not results:
                each = sum(part[0].size for part in parts)
                _checks.memory(each * n_resamples, f"{n_resamples:,} resamples", "lower n_resamples")
                results = [np.empty((n_resamples, *part.shape[1:]), part.dtype) for part in parts]
            for result, part in zip(results, parts):
                result[first : first + chunk] = part
            advance(first + len(parts[0]))
    return results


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
