"""Where a study's trials run: in this process, in local workers, or on a Dask cluster."""

import multiprocessing
import os
import signal
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager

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
        pool = ProcessPoolExecutor(jobs, context, signal.signal, (signal.SIGINT, signal.SIG_IGN))
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)
            for name in added:
                os.environ.pop(name, None)
