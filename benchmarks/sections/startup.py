"""From the command to a server that answers, with an empty compilation cache and with a full one."""

import os
import statistics
import tempfile
import time
from collections.abc import Iterator

from harness import fetch, serving
from sections import release, stores
from sections.timing import no_slower, within


def _start(environment: dict[str, str]) -> tuple[float, float]:
    """The seconds until the address is printed, and until the front page has been served."""
    began = time.perf_counter()
    with serving(env=environment) as server:
        printed = time.perf_counter() - began
        assert fetch(server.url)[0] == 200
        return printed, time.perf_counter() - began


def measure() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as cache:
        yield within(
            "First start, compilation included", _start(os.environ | {"NUMBA_CACHE_DIR": cache})[0], 30
        )
    turns = [_start(stores.emptied(preparing=True)) + _start(release.environment()) for _ in range(6)]
    printed, served, printed_before, served_before = map(statistics.median, zip(*turns[1:]))
    yield no_slower("A later start to the printed address", printed, printed_before)
    yield no_slower("The same to the first page served", served, served_before)
