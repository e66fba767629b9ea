"""Sixty visitors take the Edgeworth tour together, from an empty store and then from a prepared one."""

import asyncio
import os
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bootlab_widgets.teaching import lessons
from harness import Server, serving
from sections.classroom import arrive, memory_of
from sections.timing import dearer, duration, row
from sections.visitor import AS_FOR_A_CLASS, Visitor

VISITORS, LESSON = 60, "edgeworth"
# Python runs this as it starts, so every kernel notes the processor time of its trials.
STOPWATCH = """
import os, time
from bootlab.studies import engine

def timed(*arguments, run=engine._run_trials):
    began, result = time.thread_time(), run(*arguments)
    with open(os.path.join(os.path.dirname(__file__), "seconds"), "a") as file:
        print(time.thread_time() - began, file=file)
    return result

engine._run_trials = timed
"""


class Lecture(NamedTuple):
    pages: int
    reveals: list[float]
    simulating: float
    memory: str


async def _take_the_tour(visitor: Visitor, rng: random.Random) -> list[float]:
    """With two to four seconds for each question, and as long for each explanation."""
    times = []
    for number in range(len(lessons.tour(LESSON).steps)):
        await asyncio.sleep(rng.uniform(2, 4))
        times.append(await visitor.reveal(number))
        await asyncio.sleep(rng.uniform(2, 4))
        await visitor.go_to(number + 1)
    return times


async def _attend(server: Server, count: int) -> tuple[int, list[float], str]:
    visitors, arrivals = await arrive(server, [server.lesson(lessons.NOTEBOOKS[LESSON])] * count)
    seated = [visitor for visitor, arrival in zip(visitors, arrivals) if isinstance(arrival, float)]
    times = await asyncio.gather(*(_take_the_tour(each, random.Random(i)) for i, each in enumerate(seated)))
    memory = memory_of(server, count)[1]
    await asyncio.gather(*(visitor.leave() for visitor in visitors))
    return len(seated), np.ravel(times).tolist(), memory


def _lecture(store: str, count: int) -> Lecture:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "sitecustomize.py").write_text(STOPWATCH)
        Path(folder, "seconds").touch()
        environment = os.environ | AS_FOR_A_CLASS | {"BOOTLAB_STORE": store, "PYTHONPATH": folder}
        with serving("--max-kernels", str(VISITORS), env=environment) as server:
            pages, reveals, memory = asyncio.run(_attend(server, count))
        return Lecture(pages, reveals, sum(map(float, Path(folder, "seconds").read_text().split())), memory)


def measure() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        alone, empty = _lecture(first, 1), _lecture(second, VISITORS)
        prepared = _lecture(first, VISITORS)
    for name, lecture in {"Prepared": prepared, "Empty": empty}.items():
        median, tail = np.quantile(lecture.reveals, [0.5, 0.95])
        yield row(f"{name}: pages with their lab", str(lecture.pages), "all", lecture.pages == VISITORS)
        yield row(
            f"{name}: from a reveal to its finished result",
            f"median {duration(median)}, 95th percentile {duration(tail)}",
            *(("3 s", bool(tail <= 3)) if lecture is prepared else ()),
        )
        yield row(f"{name}: memory a visitor", lecture.memory)
    yield dearer("Empty: time in trials, against one visitor's", empty.simulating, alone.simulating, 2)
