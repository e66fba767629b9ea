"""A lab's workers change how soon a result comes, and nothing else."""

import os
from contextlib import contextmanager

import numpy as np
import psutil
import pytest

import bootlab as bl
from bootlab_widgets.hosting import preparing, warm_up
from bootlab_widgets.live import spare_cores

STUDY = bl.studies.MeanStudy(bl.Normal(), 20)


@pytest.fixture
def pool(request, monkeypatch):
    monkeypatch.setenv("BOOTLAB_CORES", "2")
    monkeypatch.setattr(spare_cores, "START_METHOD", getattr(request, "param", spare_cores.START_METHOD))
    monkeypatch.setattr(spare_cores, "PATIENCE_SECONDS", 600)
    # These workers keep their priority, since at the lowest a busy machine would starve them.
    monkeypatch.setattr(spare_cores, "_start_worker", int)
    pool, ready = spare_cores._workers(2)
    ready.result()
    yield pool
    pool.shutdown(cancel_futures=True)
    spare_cores._workers.cache_clear()


@contextmanager
def suspended(pool):
    workers = [psutil.Process(pid) for pid in pool._processes]
    try:
        for worker in workers:
            worker.suspend()
        yield
    finally:
        for worker in workers:
            worker.resume()


def spread(*arguments, **options):
    return spare_cores.on_spare_cores(*arguments, **options)


def where(rng):
    return {"process": os.getpid(), **STUDY(rng)}


@pytest.mark.parametrize("pool", sorted({spare_cores.START_METHOD, "spawn"}), indirect=True)
@pytest.mark.slow
def test_workers_give_the_same_tally_and_the_first_chunk_stays_at_home(pool):
    *_, tally = spread(where, 60, rng=1, chunk_size=5)
    assert np.array_equal(tally["t"], bl.run_study(STUDY, 60, rng=1)["t"])
    assert list(tally["process"] == os.getpid()) == [True] * 5 + [False] * 55


def test_a_lab_carries_on_when_a_worker_is_killed(pool):
    stream = spread(where, 200, rng=1, chunk_size=5)
    while next(stream).n_trials < 20:
        pass
    next(iter(pool._processes.values())).kill()
    *_, tally = stream
    assert np.array_equal(tally["t"], bl.run_study(STUDY, 200, rng=1)["t"])


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot suspend a process by a signal")
def test_a_lab_carries_on_when_its_workers_get_no_turn(pool, monkeypatch):
    monkeypatch.setattr(spare_cores, "PATIENCE_SECONDS", 0.01)
    with suspended(pool):
        *_, tally = spread(where, 300, rng=1, chunk_size=5)
    assert list(tally["process"]) == [os.getpid()] * 300


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot suspend a process by a signal")
def test_a_lab_never_blocks_on_its_workers(pool):
    stream = spread(where, 60, rng=1, chunk_size=5)
    with suspended(pool):
        assert [next(stream).n_trials for _ in range(10)] == [5] * 10
    *_, tally = stream
    assert np.array_equal(tally["t"], bl.run_study(STUDY, 60, rng=1)["t"])


def test_a_classroom_gives_each_lab_one_core(monkeypatch):
    monkeypatch.setattr(os, "environ", {})
    preparing.set_kernel_environment(for_one_person=False)
    monkeypatch.setattr(bl, "stream_study", lambda study, n_trials, executor=None: iter([executor]))
    assert list(spare_cores.on_spare_cores(STUDY, 1)) == [None]
    assert os.environ["BOOTLAB_CLASSROOM"] == "1"


def test_a_start_skips_compiling_only_if_the_cache_is_full(monkeypatch, tmp_path):
    for group in warm_up.GROUPS:
        warm_up.warm_up(group)
    assert warm_up.is_compiled()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    assert not warm_up.is_compiled()
