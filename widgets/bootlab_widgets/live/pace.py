"""Telling from inside a kernel that the server is busy: its work waits for a processor."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

BREATH = 0.005  # sleep(0) would starve the sliders' messages
LONGEST_REST = 2.0


class Pace:
    """Time each piece of work with `working`, then sleep for `rest`."""

    def __init__(self) -> None:
        self.rest, self._waiting_share, self._tick = BREATH, 0.0, _clock_tick()

    @property
    def busy(self) -> bool:
        return self._waiting_share > 0.2

    @contextmanager
    def working(self) -> Iterator[None]:
        began, used_before = time.perf_counter(), time.process_time()
        yield
        took = time.perf_counter() - began
        used = time.process_time() - used_before + self._tick
        waited = max(took - 1.5 * used - 0.003, 0)
        self.rest = BREATH + min(20 * waited, LONGEST_REST)
        self._waiting_share = 0.7 * self._waiting_share + 0.3 * waited / max(took, 1e-6)


def _clock_tick() -> float:
    """How much work the processor clock can miss. On Windows it moves only every 15.6 ms."""
    start = time.process_time()
    while (now := time.process_time()) == start:
        pass
    return now - start
