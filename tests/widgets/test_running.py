"""A lab keeps its results, prepares the next ones, and stops by itself."""

import asyncio
import gc
import time
import tracemalloc

import numpy as np
import pytest
from ipywidgets import Widget

import bootlab_widgets
from bootlab_widgets import FrontPage, ResamplingLab, VarianceLab, pace, runner, runs
from bootlab_widgets.labs import variance
from harness import wait_until


@pytest.fixture
def lab(monkeypatch):
    monkeypatch.setattr(variance, "N_TRIALS", 6)
    monkeypatch.setattr(runner, "QUICK_SECONDS", np.inf)
    monkeypatch.setattr(pace.Pace, "busy", False)
    monkeypatch.setattr(pace, "LONGEST_REST", 0)
    return VarianceLab()


def use(lab, *changes):
    """Make the changes in a page's stead, and wait until the lab has nothing left to do."""

    async def visit():
        lab._view_count = 1
        for name, value in changes:
            setattr(lab, name, value)
        await lab._runner._task

    asyncio.run(visit())


def kept(lab):
    """The persistence, block length and sample size of each run on the shelf, and whether it has ended."""
    return {tuple(value for _, value in key[:3]): run.ended for key, run in lab._runner.shelf.runs.items()}


def open_widgets():
    gc.collect()
    return sum(issubclass(type(thing), Widget) and thing.comm is not None for thing in gc.get_objects())


def test_a_visited_setting_shows_its_finished_result_at_once(lab, monkeypatch):
    finished = lab.finish().sentence
    lab.persistence = 0.5
    assert lab._frame.done < 6
    monkeypatch.setattr(VarianceLab, "_frames", None)
    lab.persistence = 0.95
    assert (lab.sentence, lab._frame.done, lab._ended) == (finished, 6, True)


def test_an_idle_lab_prepares_the_neighbouring_stops_and_then_stops(lab):
    use(lab, ("block_length", 50))
    finished, begun = [(0.95, length, 500) for length in (40, 50, 75)], [(0.95, 25, 500)]
    begun += [(0.94, 50, 500), (0.96, 50, 500), (0.95, 50, 400), (0.95, 50, 750)]
    assert kept(lab) == dict.fromkeys(finished, True) | dict.fromkeys(begun, False)
    assert lab.block_length == 50
    lab.block_length = 75
    assert (lab._frame.done, lab.sentence) == (6, VarianceLab(block_length=75).finish().sentence)


def test_nothing_is_prepared_on_a_busy_server_or_while_paused(lab, monkeypatch):
    use(lab, ("paused", True), ("persistence", 0.5))
    assert kept(lab) == {(0.95, 25, 500): False, (0.5, 25, 500): False}
    monkeypatch.setattr(pace.Pace, "busy", True)
    use(lab, ("paused", False))
    assert kept(lab) == {(0.95, 25, 500): False, (0.5, 25, 500): True}


def test_a_slow_redraw_fades_the_old_picture(lab, monkeypatch):
    frames, faded = VarianceLab._frames, []

    def slow_frames(self):
        wait_until(lambda: "bl-stale" in lab._dom_classes)
        faded.append(self.seed)
        yield from frames(self)

    monkeypatch.setattr(VarianceLab, "_frames", slow_frames)
    monkeypatch.setattr(pace.Pace, "busy", True)
    use(lab, ("seed", 2), ("seed", 3))
    assert (faded, "bl-stale" in lab._dom_classes, lab._frame.done) == ([3], False, 6)


def test_the_shelf_is_bounded_in_count_and_in_real_memory(monkeypatch):
    monkeypatch.setattr(runs, "MOST_BYTES", 2**21)
    lab = FrontPage(sample_size=5000)
    tracemalloc.start()
    for seed in range(25):
        lab.seed = seed
        for _ in range(3):
            lab._runner.run.step()
    gc.collect()
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert 1 < len(kept(lab)) * len(lab._runner.shelf.runs) < 25
    assert held < 2 * 2**21
    monkeypatch.setattr(runs, "MOST_RUNS", 2)
    lab.seed = 99
    assert len(lab._runner.shelf.runs) == 2


def test_a_thousand_redraws_leak_no_widgets():
    lab = ResamplingLab(sample_size=100, draws=5)
    schemes = ("iid", "rademacher", "moving_block")
    lab._picture._receive({"action": "enlarge", "panel": 0})
    before = open_widgets()
    for i in range(1000):
        lab.update(scheme=schemes[i % 3], seed=i % 7)
        if i % 50 == 0:
            lab._toolbar.pin.click()
            lab._picture._receive({"action": "enlarge", "panel": 0})
    assert (lab.error, open_widgets()) == (None, before)


@pytest.mark.parametrize("name", bootlab_widgets.__all__)
def test_a_closed_lab_leaves_no_widgets(name):
    before = open_widgets()
    getattr(bootlab_widgets, name)().close()
    assert open_widgets() <= before


@pytest.mark.parametrize(
    ("tick", "share", "busy"), [(1e-6, 1, False), (0.0156, 1, False), (1e-6, 0.25, True)]
)
def test_only_waiting_for_a_processor_counts_as_busy(monkeypatch, tick, share, busy):
    """Windows' processor clock moves every 15.6 ms, so most short steps seem to use none of it."""
    clock = {"wall": 0.0, "used": 0.0}

    def process_time():
        clock["used"] += 1e-5
        return clock["used"] // tick * tick

    monkeypatch.setattr(time, "process_time", process_time)
    monkeypatch.setattr(time, "perf_counter", lambda: clock["wall"])
    paced, rests = pace.Pace(), []
    for seconds in np.random.default_rng(1).uniform(0.004, 0.03, 200):
        with paced.working():
            clock["used"] += seconds
            clock["wall"] += seconds / share
        rests.append(paced.rest)
    assert paced.busy == busy
    assert min(rests) > 10 * pace.BREATH if busy else max(rests) == pace.BREATH
