"""Running a lab's trials on the machine's other cores, when one person has it to themselves."""

import multiprocessing
import os
import signal
import sys
import time
import warnings
from collections import deque
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

from bootlab.studies.engine import LOCAL_SECONDS
from bootlab_widgets.hosting.kernel_entry import live_as_child

# The workers are kept this far ahead, so that they stay busy while the lab draws, and stop soon after a move.
AHEAD_SECONDS, MOST_AHEAD = 0.08, 16
PATIENCE_SECONDS, CHUNKS_ALONE = 0.3, 40
LOWEST_PRIORITY = 19
START_METHOD = "fork" if sys.platform == "linux" else "spawn"


def spare_cores() -> "SpareCores | None":
    """An executor for one study, or None if BOOTLAB_CORES allows a lab only one core."""
    cores = os.environ.get("BOOTLAB_CORES", "")
    return SpareCores(int(cores)) if cores.isdecimal() and int(cores) > 1 else None


class SpareCores(Executor):
    """A chunk of trials starts only when some result is asked for, and the first always runs in the lab.

    So a drag, which takes one chunk at each position, leaves no work behind. Results do not depend on where
    a chunk runs.
    """

    chunk_seconds = LOCAL_SECONDS
    _max_workers = MOST_AHEAD // 2  # the engine offers twice this many chunks
    seconds_waited = 0.0  # for workers, by all of this kernel's studies

    def __init__(self, cores: int) -> None:
        self._cores, self._waiting = cores, deque[_Chunk]()
        self._n_sent = 0
        self._trust = 0  # it grows with each chunk that is taken, and says how far ahead to send
        self._chunk_cost = AHEAD_SECONDS

    def submit(self, work: Any, /, *arguments: Any, **options: Any) -> Any:
        self._waiting.append(_Chunk(partial(work, *arguments, **options), self._take))
        return self._waiting[-1]

    def _take(self, chunk: "_Chunk") -> Any:
        with suppress(BrokenExecutor, OSError):  # without workers, the lab does it all
            self._send_ahead()
        self._trust += 1
        if chunk.sent is None:
            self._waiting.remove(chunk)
        else:
            self._n_sent -= 1
            self._wait_for(chunk.sent)
        if chunk.sent and chunk.sent.done() and not chunk.sent.exception():
            result, self._chunk_cost = chunk.sent.result()
        else:
            result, self._chunk_cost = _timed(chunk.work)
        return result

    def _wait_for(self, sent: Future) -> None:
        """Workers give way to all other programs. If those keep them waiting, do without them for a while."""
        began = time.perf_counter()
        if self._trust > 0 and not wait([sent], PATIENCE_SECONDS + 3 * self._chunk_cost).done:
            self._trust = -CHUNKS_ALONE
        SpareCores.seconds_waited += time.perf_counter() - began

    def _send_ahead(self) -> None:
        if self._trust <= 0:
            return
        pool, ready = _workers(self._cores)
        enough = self._cores * max(AHEAD_SECONDS / max(self._chunk_cost, 1e-4), 1)
        while ready.done() and self._waiting and self._n_sent < min(enough, 2 * self._trust):
            self._waiting[0].sent = pool.submit(_timed, self._waiting[0].work)
            self._waiting.popleft()
            self._n_sent += 1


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
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    live_as_child("bootlab-worker")
    _give_way()


def _give_way() -> None:
    """Take the lowest priority, so that a redraw and the browser come first."""
    if sys.platform == "win32":
        return
    os.nice(LOWEST_PRIORITY)
    # Linux may share the processors among sessions first, and lets a user rank ten of them a second.
    os.setsid()
    for _ in range(10):
        try:
            Path("/proc/self/autogroup").write_text(str(LOWEST_PRIORITY), encoding="ascii")
            return
        except BlockingIOError:
            time.sleep(0.1)
        except OSError:  # this system does not
            return
