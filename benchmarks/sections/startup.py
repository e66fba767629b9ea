"""From the command to a server that answers, with an empty compilation cache and with a full one."""

import os
import tempfile
import time
from collections.abc import Iterator

from harness import serving
from sections.timing import duration, row, within


def measure() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as cache:
        for first in (True, False):
            began = time.perf_counter()
            with serving(env=os.environ | {"NUMBA_CACHE_DIR": cache}) as server:
                took = time.perf_counter() - began
                assert ("Compiling" in server.log.read_text()) == first
            yield (
                within("First start, compilation included", took, 30)
                if first
                else row("Later starts", duration(took))
            )
