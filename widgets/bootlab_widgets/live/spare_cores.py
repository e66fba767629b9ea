"""Running a lab's trials on the machine's other cores, when one person has it to themselves."""

import multiprocessing
import os
import sys
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from contextlib import suppress
from functools import cache, partial
from typing import Any

import bootlab as bl
from bootlab.studies.engine import LOCAL_SECONDS, Study
from bootlab.studies.tally import Tally
from bootlab_widgets.live.children import live_as_worker

# The workers are kept this far ahead, so that they stay busy while the lab draws, and stop soon after a move.
AHEAD_SECONDS, MOST_AHEAD = 0.08, 16
MOMENT_SECONDS, PATIENCE_SECONDS, CHUNKS_ALONE = 0.001, 0.3, 40
START_METHOD = "fork" if sys.platform == "linux" else "spawn"


def on_spare_cores(study: Study, n_trials: int, **options: Any) -> Iterator[Tally]:
    """`stream_study`, run on the cores that BOOTLAB_CORES allows a lab.

    The latest tally is repeated while the workers are busy, since a lab that waited would miss a move.
    """
    cores = os.environ.get("BOOTLAB_CORES", "")
    if not cores.isdecimal() or int(cores) <= 1:
        yield from bl.stream_study(study, n_trials, **options)
        return
    executor = _SpareCores(int(cores))
    for tally in bl.stream_study(study, n_trials, **options, executor=executor):
        yield tally
        executor.send_ahead()
        while executor.is_awaited():
            yield tally


class _SpareCores(Executor):
    """A chunk of trials starts only when some result is asked for, and the first always runs in the lab.

    So a drag, which takes one chunk at each position, leaves no work behind. Results do not depend on where
    a chunk runs.
    """

    n_workers = MOST_AHEAD // 2  # the engine offers twice this many chunks
    _last_heard = 0.0  # shared, since a lab's studies queue behind one another for the same workers

    def __init__(self, cores: int) -> None:
        self._cores, self._waiting, self._sent = cores, deque[_Chunk](), deque[Future]()
        self._trust = 0  # it grows with each chunk that is taken, and says how far ahead to send
        self._chunk_cost = AHEAD_SECONDS

    @property
    def chunk_seconds(self) -> float:
        """Each chunk costs a millisecond to send, and only one that runs in the lab can delay a move."""
        return AHEAD_SECONDS / 2 if self._sent else LOCAL_SECONDS

    def submit(self, work: Any, /, *arguments: Any, **options: Any) -> Any:
        self._waiting.append(_Chunk(partial(work, *arguments, **options), self._take))
        return self._waiting[-1]

    def send_ahead(self) -> None:
        self._restart_patience()
        enough = min(self._cores * max(AHEAD_SECONDS / max(self._chunk_cost, 1e-4), 1), 2 * self._trust)
        with suppress(BrokenExecutor, OSError):  # without workers, the lab does it all
            pool, ready = _workers(self._cores)
            while ready.done() and self._waiting and len(self._sent) < enough:
                self._sent.append(pool.submit(_timed, self._waiting[0].work))
                self._sent[-1].add_done_callback(self._restart_patience)
                self._waiting.popleft().sent = self._sent[-1]

    def is_awaited(self) -> bool:
        """Wait a moment for the next chunk, and say whether it is worth waiting longer."""
        if not self._sent or self._trust <= 0 or wait([self._sent[0]], MOMENT_SECONDS).done:
            return False
        if time.monotonic() - self._last_heard > PATIENCE_SECONDS + 3 * self._chunk_cost:
            self._trust = -CHUNKS_ALONE  # other programs have the processors
        return self._trust > 0

    @classmethod
    def _restart_patience(cls, finished: Future | None = None) -> None:
        cls._last_heard = time.monotonic()

    def _take(self, chunk: "_Chunk") -> Any:
        self._trust += 1
        if chunk.sent is None:
            self._waiting.remove(chunk)
        else:
            self._sent.remove(chunk.sent)
        if chunk.sent and chunk.sent.done() and not chunk.sent.exception():
            result, self._chunk_cost = chunk.sent.result()
        else:
            result, self._chunk_cost = _timed(chunk.work)
        return result


class _Chunk:
    """As much of a `Future` as the study engine uses."""

    def __init__(self, work: Callable[[], Any], take: Callable[["_Chunk"], Any]) -> None:
        self.work, self._take = work, take
        self.sent: Future | None = None

    def result(self) -> Any:
        return self._take(self)

    def cancel(self) -> bool:
        return self.sent is None or self.sent.cancel()


def _timed(work: Callable[[], Any]) -> tuple[Any, float]:
    began = time.thread_time()
    return work(), time.thread_time() - began


@cache
def _workers(cores: int) -> tuple[Executor, Future]:
    """The kernel's workers, and a sign that one has started. Forked ones share the kernel's memory."""
    pool = ProcessPoolExecutor(cores, multiprocessing.get_context(START_METHOD), _start_worker)
    # Python warns against forking beside threads, but a worker only computes and takes none of their locks.
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        return pool, pool.submit(int)


def _start_worker() -> None:
    live_as_worker("bootlab-worker")
