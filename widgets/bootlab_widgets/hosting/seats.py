"""One kernel a page: no more than there are seats, and none left behind."""

import uuid
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any

from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from tornado.ioloop import PeriodicCallback
from traitlets import Int

ABANDONED_SECONDS = 120


class NoSeat(Exception):
    pass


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


def keep_freeing(
    manager: Any, idle_seconds: float, is_a_page: Callable[[Any], bool] = lambda _: True
) -> None:
    """A closing tab shuts its own kernel down. From now on, catch idle tabs and those that vanished too."""

    async def free() -> None:
        for model in manager.list_kernels():
            quiet = (datetime.now(UTC) - datetime.fromisoformat(model["last_activity"])).total_seconds()
            limit = idle_seconds if model["connections"] else min(idle_seconds, ABANDONED_SECONDS)
            if quiet > limit and model["id"] in manager and is_a_page(manager.get_kernel(model["id"])):
                await manager.shutdown_kernel(model["id"], now=True)

    PeriodicCallback(free, 1000 * min(5, idle_seconds)).start()
