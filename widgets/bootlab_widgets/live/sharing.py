"""Studies that are computed once, however many labs ask for them.

No process owns a study. At each step a lab reads what the others have added, and computes the next chunk
only if nobody else is doing so. So whoever pauses, leaves or dies holds nobody up.
"""

import time
from collections.abc import Iterator
from contextlib import nullcontext
from functools import partial
from typing import Any

from bootlab.studies.engine import LOCAL_SECONDS, Study
from bootlab.studies.tally import Tally
from bootlab_widgets.live import store
from bootlab_widgets.live.fingerprint import fingerprint
from bootlab_widgets.live.growth import Growth
from bootlab_widgets.live.spare_cores import on_spare_cores

# How long to wait for a turn that brings nothing, before a first picture and after it.
FIRST_PATIENCE_SECONDS, PATIENCE_SECONDS, GLANCE_SECONDS = 0.1, 2.0, 0.01
FEWEST_TRIALS = 100


class SharedStream:
    """Stands in for `bl.stream_study` throughout one run of an experiment.

    Attributes
    ----------
    source : of the latest tally: "store" for a stage of a finished one, "others" or "here"
    was_stored, is_stored : whether every study was in the store when asked for, and when it ended
    private : keeps the run's results out of the store
    """

    claims_turns = True  # off in a process of low priority, which must never be waited for
    share_of_trials = 1.0  # less in a quick export

    def __init__(self) -> None:
        self.source, self.was_stored, self.is_stored, self.private = "here", True, True, False

    def __call__(self, study: Study, n_trials: int, *, rng: Any = None, **options: Any) -> Iterator[Tally]:
        n_trials = max(round(n_trials * self.share_of_trials), min(n_trials, FEWEST_TRIALS))
        options = {name: value for name, value in options.items() if value is not None}
        compute = partial(on_spare_cores, study, n_trials, rng=rng, **options)
        folder = None if self.private else store.own_folder()
        if folder and (name := fingerprint(study, n_trials, rng)):
            yield from self._shared(store.Entry(folder, name), Growth(n_trials), compute)
            return
        self.was_stored = self.is_stored = False
        for tally in compute():
            self.source = "here"
            yield tally

    def _shared(self, entry: store.Entry, growth: Growth, compute: Any) -> Iterator[Tally]:
        if record := entry.finished():
            growth.take(record)
            for tally in growth.stages():
                self.source = "store"
                yield tally
            return
        self.was_stored = False
        worker, last_news = _Worker(entry, growth, compute), time.monotonic()
        while not growth.is_complete:
            before = growth.tally
            patience = PATIENCE_SECONDS if before.n_trials else FIRST_PATIENCE_SECONDS
            if record := entry.finished():
                growth.take(record)
                self.source = "others"
                yield growth.tally
                return
            with entry.turn() if self.claims_turns else nullcontext(True) as ours:
                for record in entry.new_records():
                    growth.take(record)
                if growth.tally is not before:
                    last_news = time.monotonic()
                computes = not growth.is_complete and (ours or time.monotonic() - last_news > patience)
                if computes:
                    worker.advance()
            if ours:
                last_news = time.monotonic()
            if growth.is_complete:
                self.is_stored &= entry.finish(growth.whole())
            self.source = "here" if computes else "others"
            if growth.tally.n_trials:
                yield growth.tally
            else:
                time.sleep(GLANCE_SECONDS)


class _Worker:
    """Computes a study's next trials, from wherever it has got to."""

    def __init__(self, entry: store.Entry, growth: Growth, compute: Any) -> None:
        self._entry, self._growth, self._compute = entry, growth, compute
        self._tallies, self._latest = compute(), growth.tally

    def advance(self) -> None:
        growth, until = self._growth, 0.0
        if growth.tally is not self._latest:  # the others have gone on
            self._tallies = self._compute(resume=growth.tally)
            until = time.monotonic() + LOCAL_SECONDS  # the engine starts with single trials
        self._latest = next(self._tallies)
        while time.monotonic() < until:
            if (later := next(self._tallies, None)) is None:
                break
            self._latest = later
        if self._latest is not growth.tally:  # it is repeated while spare cores are at work
            self._entry.add(growth.grow(self._latest))
