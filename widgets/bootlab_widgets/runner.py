"""The live runner: one task on the kernel's event loop, cancelled whenever a control moves."""

import asyncio
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from bootlab.errors import collecting
from bootlab_widgets.frame import Frame, Frames

T = TypeVar("T")
REDRAW_SECONDS, STALE_SECONDS = 0.25, 0.2
BREATH = 0.005  # sleep(0) would starve the sliders' messages


class LiveRunner:
    """Steps through a lab's frames, showing the first at once and later ones a few times a second.

    `show` gets a frame and whether it is the last; `fade` marks the old one as stale when a new one
    is slow to come. With `threaded`, steps run off the event loop, for labs where one can take seconds.
    """

    def __init__(
        self,
        frames: Callable[[], Frames],
        show: Callable[[Frame, bool], None],
        fail: Callable[[Exception], None],
        fade: Callable[[], None],
        *,
        threaded: bool = False,
    ) -> None:
        self._make, self._show, self._fail, self._fade = frames, show, fail, fade
        self._worker = ThreadPoolExecutor(1) if threaded else None
        self._task: asyncio.Task[None] | None = None
        self._run = _Run(iter(()))
        self.sharpening = False

    def restart(self, *, at_once: bool = False) -> None:
        """Drop whatever is being computed and begin again. Without an event loop, stop at the first frame."""
        self.stop()
        if self._worker is not None:
            self._fade()
        self._run = _Run(iter(()))
        try:
            self._run = _Run(self._make())
        except Exception as error:
            self._fail(error)
            return
        if at_once or not _has_loop():
            self._publish(self._run.step())
        self.resume()

    def resume(self) -> None:
        if _has_loop() and (self._task is None or self._task.done()):
            self._task = asyncio.get_running_loop().create_task(self._drive(self._run))

    def stop(self) -> None:
        if self._task is not None:
            self._task.cancel()
        self._task = None

    def finish(self) -> None:
        """Run to the end here and now."""
        self.stop()
        if self._worker is not None:
            self._worker.submit(int).result()  # wait for a step that is under way
        while self._run.step():
            pass
        self._publish(False)

    async def _drive(self, run: "_Run") -> None:
        shown = time.monotonic()
        while not run.ended and (self.sharpening or run.latest is None):
            first, began, cpu = run.latest is None, time.monotonic(), time.process_time()
            if self._worker is None:
                more = self._first_step(run) if first else run.step()
            else:
                more = await asyncio.get_running_loop().run_in_executor(self._worker, run.step)
            starved = max(time.monotonic() - began - 1.5 * (time.process_time() - cpu) - 0.003, 0)
            if first or not more or not self.sharpening or time.monotonic() - shown > REDRAW_SECONDS:
                self._publish(more)
                shown = time.monotonic()
            # After a first frame, leave the processor to the browser and the next position of a drag.
            # Time spent waiting for a core means a busy server, where sharpening should give way.
            await asyncio.sleep((0.1 if first else BREATH) + min(20 * starved, 2.0))

    def _first_step(self, run: "_Run") -> bool:
        timer = threading.Timer(STALE_SECONDS, self._fade)
        timer.start()
        try:
            return run.step()
        finally:
            timer.cancel()
            timer.join()  # a fade under way must land before the new frame

    def _publish(self, more: bool) -> None:
        run = self._run
        try:
            if run.error is not None:
                raise run.error
            if run.latest is not None:
                frame = run.draw(run.latest)
                self._show(frame, not more or 0 < frame.total <= frame.done)
        except Exception as error:  # in a task or an observer it would otherwise vanish unseen
            run.ended = True
            self._fail(error)


class _Run:
    """One pass through a lab's frames. Warnings from the core become notes."""

    def __init__(self, frames: Frames) -> None:
        self._frames, self._notes = frames, dict[str, None]()
        self.latest: Callable[[], Frame] | None = None
        self.error: Exception | None = None
        self.ended = False

    def step(self) -> bool:
        try:
            self.latest = self._noting(lambda: next(self._frames))
        except StopIteration:
            self.ended = True
        except Exception as error:
            self.error, self.ended = error, True
        return not self.ended

    def draw(self, make: Callable[[], Frame]) -> Frame:
        frame = self._noting(make)
        frame.notes = [*frame.notes, *self._notes]
        return frame

    def _noting(self, work: Callable[[], T]) -> T:
        with collecting() as caught:
            result = work()
        self._notes.update(dict.fromkeys(as_sentence(str(warning)) for warning in caught))
        return result


def as_sentence(message: str) -> str:
    """A message of the core, capitalised unless it opens with a name such as n_resamples."""
    return (message if "_" in message.partition(" ")[0] else message[:1].upper() + message[1:]).rstrip(
        "."
    ) + "."


def _has_loop() -> bool:
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        return False
    return True
