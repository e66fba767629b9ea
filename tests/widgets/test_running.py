"""A lab keeps its results, prepares the next ones, and stops by itself."""

import asyncio
import gc
import time
import tracemalloc
import weakref
from dataclasses import replace

import numpy as np
import pytest
from ipywidgets import VBox, Widget

import bootlab as bl
import bootlab_widgets
from bootlab_widgets import FrontPage, ResamplingLab, VarianceLab, YourDataLab
from bootlab_widgets.labs.variance import experiment as variance
from bootlab_widgets.live import pace, runner, runs
from bootlab_widgets.teaching import answer_box
from harness import wait_until


@pytest.fixture
def lab(monkeypatch):
    monkeypatch.setattr(variance, "N_TRIALS", 6)
    monkeypatch.setattr(runner, "QUICK_SECONDS", np.inf)
    monkeypatch.setattr(pace.Pace, "busy", False)
    for courtesy in ("FOR_REDRAWS", "OTHERWISE"):
        monkeypatch.setattr(pace, courtesy, pace.Courtesy(0, 0))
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


@pytest.fixture(scope="module", autouse=True)
def small_heap():
    """Or each collection would search all that earlier tests have left."""
    gc.collect()
    gc.freeze()
    yield
    gc.unfreeze()


def open_widgets():
    gc.collect()
    return sum(issubclass(type(thing), Widget) and thing.comm is not None for thing in gc.get_objects())


def test_a_visited_setting_shows_its_finished_result_at_once(lab, monkeypatch):
    finished = lab.finish().sentence
    lab.persistence = 0.5
    assert lab._frame.done < 6
    monkeypatch.setattr(bl.studies, "VarianceSweep", None)
    lab.persistence = 0.95
    assert (lab.sentence, lab._frame.done, lab._ended) == (finished, 6, True)


def test_an_idle_lab_makes_the_neighbouring_stops_first_frames_and_then_stops(lab):
    use(lab, ("block_length", 50))
    begun = [(0.95, length, 500) for length in (25, 40, 75)]
    begun += [(0.94, 50, 500), (0.96, 50, 500), (0.95, 50, 400), (0.95, 50, 750)]
    assert kept(lab) == {(0.95, 50, 500): True} | dict.fromkeys(begun, False)
    assert lab.block_length == 50
    lab.block_length = 75
    assert lab.sentence == VarianceLab(block_length=75).sentence


def test_nothing_is_prepared_on_a_busy_server_or_while_paused(lab, monkeypatch):
    use(lab, ("paused", True), ("persistence", 0.5))
    assert kept(lab) == {(0.95, 25, 500): False, (0.5, 25, 500): False}
    monkeypatch.setattr(pace.Pace, "busy", True)
    use(lab, ("paused", False))
    assert kept(lab) == {(0.95, 25, 500): False, (0.5, 25, 500): True}


def test_a_slow_redraw_fades_the_old_picture(lab, monkeypatch):
    faded = []

    def slow_experiment(settings):
        wait_until(lambda: "bl-stale" in lab._dom_classes)
        faded.append(settings.seed)
        yield from variance.experiment(settings)

    lab._runner._recipe = replace(lab._recipe, experiment=slow_experiment)
    monkeypatch.setattr(pace.Pace, "busy", True)
    use(lab, ("seed", 2), ("seed", 3))
    assert (faded, "bl-stale" in lab._dom_classes, lab._frame.done) == ([3], False, 6)


@pytest.mark.slow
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


@pytest.mark.slow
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
@pytest.mark.slow
def test_a_closed_lab_leaves_no_widgets(name):
    before = open_widgets()
    getattr(bootlab_widgets, name)().close()
    assert open_widgets() <= before


def rerun(old, make):
    """What a page reports when a cell is run again: its old output goes, and a new one comes."""
    new = make()
    old._view_count, new._view_count = 0, 1
    return new


@pytest.mark.parametrize("make", [VarianceLab.with_tour, YourDataLab, lambda: answer_box("basics 1")])
@pytest.mark.slow
def test_running_a_cell_again_leaks_no_widgets(make):
    shown = rerun(make(), make)
    shown = rerun(shown, make)
    before, first = open_widgets(), weakref.ref(shown)
    for _ in range(3):
        shown = rerun(shown, make)
    assert open_widgets() <= before
    assert first() is None


def test_a_lab_that_a_program_kept_still_works_after_its_cell_was_run_again():
    kept = VarianceLab()
    kept._view_count = 1
    rerun(kept, VarianceLab)
    assert kept.comm is None
    kept.persistence = 0.99
    assert kept.sentence == VarianceLab(persistence=0.99).sentence
    assert all(part.comm is not None for part in (kept, kept._picture.grid.children[0].figure, kept._scripts))
    kept._view_count = 1
    rerun(kept, VarianceLab)
    assert VBox([kept]).get_state()["children"] == [f"IPY_MODEL_{kept.comm.comm_id}"]


def test_labs_survive_their_notebook_being_closed_and_opened():
    labs = [ResamplingLab(), ResamplingLab()]
    for count in (1, 0, 1):
        for lab in labs:
            lab._view_count = count
    assert all(lab.comm is not None for lab in labs)


@pytest.mark.slow
def test_save_answers_at_once_and_a_second_click_does_not_undo_it(lab):
    async def press_twice():
        for _ in range(2):
            lab._toolbar._toggle(lab._toolbar._save)
            assert "Preparing the files" in lab._toolbar.drawer.value
        await lab._toolbar._saving
        await asyncio.sleep(0)
        assert lab._toolbar.drawer.value.count("<a download") == 5

        lab._toolbar.shut()
        lab._toolbar._toggle(lab._toolbar._save)
        lab.persistence = 0.5  # the files would be those of the old picture
        assert lab._toolbar._saving.cancelled() and lab._toolbar.drawer.value == ""

    asyncio.run(press_twice())


def paced_work(monkeypatch, share, tick=1e-6):
    """Short steps that get a share of a processor. Returns the pace, its rests and the time taken."""
    clock = {"wall": 0.0, "used": 0.0}

    def process_time():
        clock["used"] += 1e-5
        return clock["used"] // tick * tick

    monkeypatch.setattr(time, "process_time", process_time)
    monkeypatch.setattr(time, "perf_counter", lambda: clock["wall"])
    paced, rests = pace.Pace(), []
    paced.note_a_move()
    for seconds in np.random.default_rng(1).uniform(0.004, 0.03, 200):
        with paced.working():
            clock["used"] += seconds
            clock["wall"] += seconds / share
        rests.append(paced.rest)
    return paced, rests, clock["wall"]


@pytest.mark.parametrize("tick", [1e-6, 0.0156])
def test_only_waiting_for_a_processor_counts_as_busy(monkeypatch, tick):
    """Windows' processor clock moves every 15.6 ms, so most short steps seem to use none of it."""
    paced, rests, _ = paced_work(monkeypatch, 1, tick)
    assert not paced.busy and max(rests) == pace.BREATH


def test_on_a_busy_machine_a_lab_gives_way_to_a_class_or_a_move_and_otherwise_gets_on(monkeypatch):
    monkeypatch.setenv("BOOTLAB_CLASSROOM", "1")
    paced, rests, seconds = paced_work(monkeypatch, 0.25)
    assert paced.busy and sum(rests) > 10 * seconds
    monkeypatch.delenv("BOOTLAB_CLASSROOM")
    paced, rests, seconds = paced_work(monkeypatch, 0.25)
    assert paced.busy and min(rests[:10]) > 0.1 and sum(rests[30:]) < seconds
