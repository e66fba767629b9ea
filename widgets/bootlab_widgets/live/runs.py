"""A lab's computation at one setting, and the shelf that keeps it for the next visit."""

import gc
import sys
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator, Mapping
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar

import numpy as np
from ipywidgets import Widget

from bootlab.errors import BootlabWarning, collecting
from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.live.sharing import SharedStream
from bootlab_widgets.picture.frame import Frame

T = TypeVar("T")
MOST_RUNS, MOST_BYTES = 80, 32 * 2**20


class Run:
    """One pass through an experiment, which can be left and taken up again. Warnings become notes.

    `growth` holds the results on the way to the `latest`, if they all came from the store.
    """

    def __init__(self, recipe: Recipe, settings: Callable[[], Any]) -> None:
        self.stream = stream = SharedStream()

        def started() -> Iterator[Any]:
            yield from recipe.results(settings(), stream)

        self._recipe, self._results, self._warnings = recipe, started(), dict[str, BootlabWarning]()
        self.latest: Any = None
        self.growth: list[Any] = []
        self._drawn: Frame | None = None
        self._drawn_for: Mapping[str, Any] | None = None
        self.error: Exception | None = None
        self.ended, self.opening_seconds = False, 0.0
        self.bytes: int | None = None  # None while it has changed since it was last weighed

    @property
    def begun(self) -> bool:
        return self.ended or self.latest is not None

    @property
    def is_watching(self) -> bool:
        """Whether another process is computing just now, so that a further step would find little."""
        return not self.ended and self.stream.source == "others"

    def step(self) -> None:
        """Take the next result. What the store has costs nothing, so take all of that."""
        began, stored = time.monotonic(), []
        try:
            self.latest = self._noting(lambda: next(self._results))
            while self.stream.source == "store":
                stored.append(self.latest)
                self.latest = self._noting(lambda: next(self._results))
        except StopIteration:
            self.growth, self.ended = stored if self.stream.was_stored else [], True
        except Exception as error:
            self.error, self.ended = error, True
        self.opening_seconds, self.bytes = self.opening_seconds or time.monotonic() - began, None

    def draw(self, view: Mapping[str, Any], grown: float = 1) -> Frame | None:
        """The latest frame, or the one at a share of its `growth`. An unchanged frame is not drawn anew."""
        if self.error is not None:
            raise self.error
        latest = self.latest  # a step on another thread may replace it meanwhile
        if self.growth and grown < 1:
            latest = self.growth[int(grown * len(self.growth))]
        if latest is not None and not (
            self._drawn and self._drawn.result is latest and view == self._drawn_for
        ):
            frame = self._noting(lambda: self._recipe.picture(latest, **view))
            notes = [self._recipe.note(warning, latest) for warning in list(self._warnings.values())]
            frame.result, frame.notes = latest, [*frame.notes, *filter(None, notes)]
            self._drawn, self._drawn_for = frame, view
        return self._drawn

    def _noting(self, work: Callable[[], T]) -> T:
        with collecting() as caught:
            result = work()
        self._warnings.update({str(warning): warning for warning in caught})
        return result


class Shelf:
    """The runs of recent settings, with what the store has not: first frames, and results on uploads."""

    def __init__(self) -> None:
        self.runs: OrderedDict[Hashable, Run] = OrderedDict()

    def take(self, key: Hashable, start: Callable[[], Run], anew: bool) -> Run:
        if anew or key not in self.runs or self.runs[key].error:
            self.runs[key] = start()
        self.runs.move_to_end(key)
        return self.runs[key]

    def trim(self, keep: Run) -> None:
        """Drop the runs that were used longest ago, until the others are within the limits."""
        total = 0
        for place, (key, run) in enumerate(list(reversed(self.runs.items()))):
            if run is not keep:
                run.bytes = run.bytes or footprint(run, set())
                total += run.bytes
                if place >= MOST_RUNS or total > MOST_BYTES:
                    del self.runs[key]


def footprint(thing: object, seen: set[int]) -> int:
    """About how many bytes an object keeps alive, leaving out code and widgets."""
    if id(thing) in seen or isinstance(thing, type | ModuleType | CodeType | Widget | Recipe):
        return 0
    seen.add(id(thing))
    if isinstance(thing, np.ndarray):
        return sys.getsizeof(thing) + footprint(thing.base, seen)
    if isinstance(thing, list) and len(thing) > 20:  # a tally's rows, which are all alike
        return sys.getsizeof(thing) + len(thing) * footprint(thing[-1], seen)
    parts = (thing.__closure__ or ()) if isinstance(thing, FunctionType) else gc.get_referents(thing)
    return sys.getsizeof(thing) + sum(footprint(part, seen) for part in parts)
