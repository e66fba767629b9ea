"""The live runner: one task on the kernel's event loop, cancelled whenever a control moves."""

import asyncio
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any, TypeAlias

from bootlab_widgets.live.pace import Pace
from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.live.replay import Replay
from bootlab_widgets.live.runs import Run, Shelf
from bootlab_widgets.picture.frame import Frame
from bootlab_widgets.surroundings import running_loop

Values: TypeAlias = Mapping[str, Any]
REDRAW_SECONDS, STALE_SECONDS, QUIET_SECONDS = 0.25, 0.2, 0.1
SHORTEST_WORK_SECONDS, WATCH_SECONDS = 0.008, 0.1
REPLAY_REDRAW_SECONDS = 0.08
# A slower first frame is not prepared unasked, since the reader's next move would have to wait for it.
QUICK_SECONDS = 0.4


class LiveRunner:
    """Steps through a lab's frames, showing the first at once and later ones a few times a second.

    `frozen` makes the experiment's settings of some values, and `view` holds the picture's. `show` gets a
    frame and whether it is the last; `fade` marks the old one as stale when a new one is slow to come.
    With `threaded`, steps run off the event loop, for labs where one can take seconds.
    While `sharpening` is off, nothing is computed beyond the first frame.
    """

    def __init__(
        self,
        recipe: Recipe,
        frozen: Callable[[Values], Any],
        show: Callable[[Frame, bool], None],
        fail: Callable[[Exception], None],
        fade: Callable[[], None],
        *,
        threaded: bool = False,
    ) -> None:
        self._recipe, self._frozen, self._show, self._fail, self._fade = recipe, frozen, show, fail, fade
        self.view: Values = {}
        self._worker = ThreadPoolExecutor(1) if threaded else None
        self._task: asyncio.Task[None] | None = None
        self._likely: Sequence[Values] = ()
        self._possible: Sequence[Values] = ()
        self.shelf, self.pace, self.run = Shelf(), Pace(), Run(recipe, dict)
        self.sharpening, self._shows_a_stage, self._replay = False, False, Replay()

    def go_to(
        self,
        settings: Values,
        likely: Sequence[Values] = (),
        possible: Sequence[Values] = (),
        *,
        at_once: bool = False,
        replay: bool = False,
    ) -> None:
        """Show these settings' result. Without an event loop, stop at the first frame.

        With `replay`, a stored result grows again as it first did. When there is time, make the first frames
        of the `likely` next settings, and then of the `possible` ones.
        """
        self.stop()
        self.pace.note_a_move()
        self.run, self._likely, self._possible = self._run_at(settings), likely, possible
        self._replay.end()
        if replay and self.sharpening:
            self._replay.start()
            if self.run.ended and self.run.stream.is_stored and not self.run.growth:
                self.run = self._run_at(settings, anew=True)  # only the store has the stages of its growth
        if not self.run.begun and (at_once or not running_loop()):
            self.run.step()
        if loop := running_loop():
            loop.call_later(QUIET_SECONDS, self._trim)  # later, so that the frame's message leaves first
        else:
            self._trim()
        self.resume()

    def resume(self, after: float = QUIET_SECONDS) -> None:
        self.stop()
        self._replay.pause(not self.sharpening)
        if self.run.begun:
            self._publish()
        if loop := running_loop():
            self._task = loop.create_task(self._drive(after))

    def stop(self) -> None:
        if self._task is not None:
            self._task.cancel()
        self._task = None

    def skip_replay(self) -> None:
        """So that a passing stage is not taken for the result. A stage that the reader paused on stays."""
        if self._shows_a_stage and self.sharpening:
            self._replay.end()
            self._publish()

    def forget(self) -> None:
        self.stop()
        self.shelf.runs.clear()

    def finish(self, before_each_step: Callable[[], None] = lambda: None) -> None:
        """Run to the end here and now."""
        self.stop()
        self._replay.end()
        while not self.run.ended:
            before_each_step()
            self._step_here(self.run)
        self._publish()

    def frame_at(self, settings: Values, view: Values, *, finished: bool) -> Frame:
        """Any settings' frame, computed here and now, and not shown."""
        run = self._run_at(settings)
        while not (run.ended if finished else run.begun):
            self._step_here(run)
        frame = run.draw(view)
        assert frame is not None  # an experiment yields at least once, or raises
        return frame

    def _step_here(self, run: Run) -> None:
        if self._worker is not None:
            self._worker.submit(int).result()  # wait for a step that is under way
        if run.is_watching:
            time.sleep(WATCH_SECONDS)
        if not run.ended:
            run.step()

    def _run_at(self, settings: Values, *, anew: bool = False) -> Run:
        start = partial(Run, self._recipe, partial(self._frozen, settings))
        return self.shelf.take(tuple(settings.items()), start, anew)

    async def _drive(self, pause: float) -> None:
        if not self.run.begun:
            with self.pace.working():
                await self._first_step()
            self._publish()
        # Leave the processor to the browser, and to the next position of a drag.
        await asyncio.sleep(pause + self.pace.rest)
        await self._play()
        await self._prepare(self._likely)
        await self._sharpen()
        await self._play()  # some experiments show one sample before they turn to the store
        await self._prepare(self._possible)

    async def _first_step(self) -> None:
        if self._worker is not None:
            self._fade()
            await self._step(self.run)
            return
        timer = threading.Timer(STALE_SECONDS, self._fade)
        timer.start()
        try:
            await self._step(self.run)
        finally:
            timer.cancel()
            timer.join()  # a fade under way must land before the new frame

    async def _sharpen(self) -> None:
        shown = time.monotonic()
        while self.sharpening and not self.run.ended:
            with self.pace.working():
                await self._work_a_while(self.run)
                if self.run.ended or time.monotonic() - shown > REDRAW_SECONDS:
                    self._publish()
                    shown = time.monotonic()
            await asyncio.sleep(max(self.pace.rest, WATCH_SECONDS if self.run.is_watching else 0))

    async def _work_a_while(self, run: Run) -> None:
        """Steps that only collect the workers' results are too short to rest after each."""
        began = time.monotonic()
        await self._step(run)
        while not (run.ended or run.is_watching) and time.monotonic() - began < SHORTEST_WORK_SECONDS:
            await self._step(run)

    async def _play(self) -> None:
        while self._shows_a_stage and self.sharpening:
            await asyncio.sleep(min(max(REPLAY_REDRAW_SECONDS, self.pace.rest), self._replay.seconds_left))
            with self.pace.working():
                self._publish()

    async def _prepare(self, neighbours: Sequence[Values]) -> None:
        for settings in neighbours:
            if not self._has_time():
                return
            if not (run := self._run_at(settings)).begun:
                with self.pace.working():
                    await self._step(run)
                await asyncio.sleep(self.pace.rest)
            with suppress(Exception):  # a failure is reported if the reader ever goes there
                run.draw(self.view)
            self._trim()

    def _trim(self) -> None:
        self.shelf.trim(keep=self.run)

    def _has_time(self) -> bool:
        quick = self.run.error is None and self.run.opening_seconds < QUICK_SECONDS
        return self.sharpening and quick and not self.pace.busy

    async def _step(self, run: Run) -> None:
        if self._worker is None:
            run.step()
        else:
            await asyncio.get_running_loop().run_in_executor(self._worker, run.step)

    def _publish(self) -> None:
        grown = self._replay.share if self.run.growth else 1
        self._shows_a_stage = grown < 1
        try:
            if frame := self.run.draw(self.view, grown):
                self._show(frame, (self.run.ended and grown == 1) or 0 < frame.total <= frame.done)
        except Exception as error:  # in a task or an observer it would otherwise vanish unseen
            self.run.error, self.run.ended, self._shows_a_stage = error, True, False
            self._fail(error)
