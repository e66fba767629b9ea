"""Where a study's trials run: in this process, in local workers, or on a Dask cluster."""

import multiprocessing
import os
import signal
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager

from bootlab import _checks
from bootlab.errors import InputError

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


@contextmanager
def open_executor(*, jobs: int = 1, scheduler: str | None = None) -> Iterator[Executor | None]:
    """An executor for `run_study`: none for one job, `jobs` processes, or the Dask `scheduler`.

    Workers are started afresh, so a script that uses them needs `if __name__ == "__main__":`.
    """
    if scheduler is not None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError('a scheduler needs Dask; from the checkout, run pip install ".[dask]"') from None
        try:
            client = Client(scheduler, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {scheduler}; check the address") from error
        with client:
            yield client.get_executor(pure=False)
    elif _checks.count(jobs, "jobs", 1, 512) == 1:
        yield None
    else:
        # Workers inherit these; BLAS threads of their own would only compete for the same cores.
        added = {name: value for name, value in ONE_THREAD.items() if name not in os.environ}
        os.environ.update(added)
        context = multiprocessing.get_context("spawn")
        pool = ProcessPoolExecutor(jobs, context, signal.signal, (signal.SIGINT, signal.SIG_IGN))
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)
            for name in added:
                os.environ.pop(name, None)
