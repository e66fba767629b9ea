"""One kernel a page: no more than there are seats, and none left behind."""

import sys
import uuid
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any
from weakref import WeakKeyDictionary

from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from tornado.ioloop import PeriodicCallback
from traitlets import Int

from bootlab_widgets.log import log_trouble

ABANDONED_SECONDS = 120
# Open files: a visitor holds the most while their page is being built.
FILES_A_SEAT, FILES_A_PHONE, FILES_TO_SERVE = 32, 4, 64


class NoSeat(Exception):
    pass


@dataclass
class Seat:
    """A kernel that serves a page. A notebook's may hold its owner's work, so it has no seat."""

    page: str
    served: bool = False
    reported: bool = False

    def report(self, trouble: str) -> None:
        """Log the first thing that goes wrong. The rest would only follow from it."""
        if not self.reported:
            self.reported = True
            log_trouble(f"on {self.page!r}, {trouble}")


_SEATS: WeakKeyDictionary[Any, Seat] = WeakKeyDictionary()
seat_of = _SEATS.get


def take(kernel: Any, page: str) -> Seat:
    kernel.stop_restarter()  # a restarted kernel would have no lab in it
    return _SEATS.setdefault(kernel, Seat(page))


class SeatedKernels(AsyncMappingKernelManager):
    """Refuses to start a kernel when every seat is taken."""

    seats = Int(30).tag(config=True)

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._starting: set[str] = set()

    async def start_kernel(self, **options: Any) -> str:  # type: ignore[override]
        # Counted by id, a kernel that is both listed and still starting takes one seat, not two.
        staying = {each for each in self.list_kernel_ids() if not self.get_kernel(each).shutting_down}
        if len(staying | self._starting) >= self.seats:
            raise NoSeat
        options["kernel_id"] = kernel_id = str(uuid.uuid4())
        self._starting.add(kernel_id)
        try:
            return await super().start_kernel(**options)
        finally:
            self._starting.discard(kernel_id)


def make_room(seats: int, phones: int = 0) -> int:
    """Raise the limit on open files, which is 256 on macOS, and return how many of the seats then fit."""
    if sys.platform == "win32":
        return seats
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = FILES_TO_SERVE + FILES_A_SEAT * seats + FILES_A_PHONE * phones
    if soft == resource.RLIM_INFINITY or soft >= wanted:
        return seats
    with suppress(OSError, ValueError):
        allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
        soft = allowed
    return min(max(1, (soft - FILES_TO_SERVE) // FILES_A_SEAT), seats)


async def free(manager: Any, kernel_id: str) -> None:
    if kernel_id in manager and not manager.get_kernel(kernel_id).shutting_down:
        await manager.shutdown_kernel(kernel_id, now=True)


async def free_the_unused(manager: Any, idle_seconds: float) -> None:
    """A closing tab shuts its own kernel down. This catches idle tabs, vanished ones and dead kernels."""
    for kernel_id in manager.list_kernel_ids():
        kernel = manager.get_kernel(kernel_id) if kernel_id in manager else None
        seat = kernel and seat_of(kernel)
        if not (kernel and seat and seat.served) or kernel.shutting_down:
            continue
        quiet = (datetime.now(UTC) - kernel.last_activity).total_seconds()
        connected = manager.kernel_model(kernel_id)["connections"]
        if not await kernel.is_alive():
            seat.report("the kernel has died; the machine may be short of memory")
            await free(manager, kernel_id)
        elif quiet > (idle_seconds if connected else min(idle_seconds, ABANDONED_SECONDS)):
            await free(manager, kernel_id)


def keep_freeing(manager: Any, idle_seconds: float) -> None:
    PeriodicCallback(lambda: free_the_unused(manager, idle_seconds), 1000 * min(5, idle_seconds)).start()
