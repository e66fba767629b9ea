"""Where a study's trials run: in this process, in local workers, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

from bootlab import _checks
from bootlab.studies.cluster import open_cluster

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


@contextmanager
def open_executor(*, jobs: int = 1, scheduler: str | None = None) -> Iterator[Executor | None]:
    """An executor for `run_study`: none for one job, `jobs` processes, or the Dask `scheduler`.

    Workers are started afresh, so a script that uses them needs `if __name__ == "__main__":`.
    """
    if scheduler is not None:
        with open_cluster(scheduler) as cluster:
            yield cluster
    elif _checks.count(jobs, "jobs", 1, 512) == 1:
        yield None
    else:
        # Workers inherit these; BLAS threads of their own would only compete for the same cores.
        added = {name: value for name, value in ONE_THREAD.items() if name not in os.environ}
        os.environ.update(added)
        context = multiprocessing.get_context("spawn")
        jobs = min(jobs, 61) if os.name == "nt" else jobs  # Windows can wait for no more processes
        pool = _Pool(jobs, context, _start_worker)
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)
            for name in added:
                os.environ.pop(name, None)


class _Pool(ProcessPoolExecutor):
    """Its workers are born deaf to Ctrl-C, which could otherwise reach them while they are importing."""

    def submit(self, work: Any, /, *arguments: Any, **options: Any) -> Future:
        if not hasattr(signal, "pthread_sigmask"):  # Windows
            return super().submit(work, *arguments, **options)
        before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            return super().submit(work, *arguments, **options)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def end_with_parent() -> None:
    """End this child process when its parent ends, however that happens."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    threading.Thread(target=watch, daemon=True).start()


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then shuts the pool down
    end_with_parent()


def count_workers(executor: Executor) -> int:
    """How many trials an executor can run at once. One of your own may say so in `n_workers`.

    The standard pools and Dask's keep this private, so it is read here and nowhere else.
    """
    if hasattr(executor, "n_workers"):
        return max(1, executor.n_workers)
    if client := getattr(executor, "_client", None):
        return max(1, sum(client.nthreads().values()))
    return getattr(executor, "_max_workers", None) or os.cpu_count() or 1
