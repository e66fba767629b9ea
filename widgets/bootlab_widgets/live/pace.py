"""Giving way on a busy machine. A kernel can tell that it is busy, since its work waits for a processor."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

BREATH = 0.005  # sleep(0) would starve the sliders' messages


class Courtesy(NamedTuple):
    """A lab rests for `times` as long as its last work waited, but for no more than `longest` seconds."""

    times: float
    longest: float


# Redraws come first, this reader's or a classmate's. With none to expect, long rests only delay the result.
FOR_REDRAWS, OTHERWISE = Courtesy(20, 2.0), Courtesy(1, 0.1)
HANDS_ON_SECONDS = 1.5  # after a move, another is likely for so long


class Pace:
    """Time each piece of work with `working`, then sleep for `rest`."""

    def __init__(self) -> None:
        self.rest, self._waiting_share, self._tick = BREATH, 0.0, _clock_tick()
        self._is_in_class, self._hands_on_until = os.environ.get("BOOTLAB_CLASSROOM") == "1", 0.0

    def note_a_move(self) -> None:
        self._hands_on_until = time.perf_counter() + HANDS_ON_SECONDS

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
        courtesy = FOR_REDRAWS if self._is_in_class or began < self._hands_on_until else OTHERWISE
        self.rest = BREATH + min(courtesy.times * waited, courtesy.longest)
        self._waiting_share = 0.7 * self._waiting_share + 0.3 * waited / max(took, 1e-6)


def _clock_tick() -> float:
    """How much work the processor clock can miss. On Windows it moves only every 15.6 ms."""
    start = time.process_time()
    while (now := time.process_time()) == start:
        pass
    return now - start
