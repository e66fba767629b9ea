"""A Dask cluster as an executor that says in one line when it is lost, or has no workers."""

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future, wait
from contextlib import contextmanager, suppress
from typing import Any

from bootlab.errors import InputError

CONNECT_SECONDS, WATCH_SECONDS = 10, 3


class Cluster(Executor):
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._executor, self._said_empty = client.get_executor(pure=False), False

    def submit(self, work: Callable[..., Any], /, *args: Any, **options: Any) -> Future:
        with self._explaining():
            return self._executor.submit(work, *args, **options)

    @property
    def n_workers(self) -> int:
        with self._explaining():
            return sum(self._client.nthreads().values())

    def result(self, future: Future) -> Any:
        """Wait for a result. An empty cluster is waited for, since many start workers only on demand."""
        while not wait([future], WATCH_SECONDS).done and not future.cancelled():
            if not self.n_workers and not self._said_empty:
                self._said_empty = True
                logging.getLogger("bootlab").warning(
                    f"The Dask scheduler at {self._address} has no workers. Waiting for one; "
                    f"start it with: dask worker {self._address}"
                )
        with self._explaining():
            return future.result()

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            # Dask reports a loss as whatever happened to fail first.
            if self._client.status == "running" and not isinstance(error, CancelledError | OSError):
                raise
            raise ConnectionError(f"lost the Dask scheduler at {self._address}; start it again") from None


@contextmanager
def open_cluster(address: str) -> Iterator[Cluster]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('a scheduler needs Dask; from the checkout, run pip install ".[dask]"') from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}; check the address") from error
    logging.getLogger("distributed.batched").setLevel(logging.WARNING)  # it reports a loss with a traceback
    # Dask logs tracebacks as it tries to reconnect, even after closing, so a lost client stays silenced.
    dask_log = logging.getLogger("distributed.client")
    dask_log.addFilter(while_connected := lambda _: client.status == "running")
    try:
        yield Cluster(client, address)
    finally:
        lost = client.status != "running"
        with suppress(OSError):
            client.close()
        if not lost:
            dask_log.removeFilter(while_connected)
