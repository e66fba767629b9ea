"""Thirty visitors at once on a loopback server, which is started by the README's command."""

import asyncio
import contextlib
import os
import random
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import psutil
from tornado.httpclient import AsyncHTTPClient

import bootlab as bl
from harness import WITH_LABS, Server, started, wait_until
from sections import stores
from sections.timing import dearer, duration, row
from sections.visitor import AS_FOR_A_CLASS, NoLab, Visitor

VISITORS, MOVES = 30, 12
RUN = [sys.executable, str(Path(__file__).parents[2] / "run"), "--no-browser", "--port", "0"]
FEW_FILES = ["bash", "-c", 'ulimit -Sn 256 && exec "$@"', "-"]
WITHOUT_FORKING = """
import sys
from bootlab_widgets.cli import main
sys.modules["bootlab_widgets.hosting.forked_kernels"] = None  # as on macOS and Windows
main(["--no-browser", "--port", "0"])
"""


def _serving(*command: str) -> contextlib.AbstractContextManager[Server]:
    return started(command, env=stores.emptied(preparing=True) | AS_FOR_A_CLASS)


@contextlib.contextmanager
def _other_programs() -> Iterator[None]:
    """One for each core. Each has a session of its own, as another program would, and stops by itself."""
    spin = "import time\nend = time.time() + 1800\nwhile time.time() < end: pass"
    spinners = [
        subprocess.Popen([sys.executable, "-c", spin], start_new_session=True) for _ in range(os.cpu_count())
    ]
    try:
        yield
    finally:
        for spinner in spinners:
            spinner.kill()


async def arrive(server: Server, addresses: list[str]) -> tuple[list[Visitor], list[float | BaseException]]:
    AsyncHTTPClient.configure(None, max_clients=len(addresses))
    visitors = [Visitor() for _ in addresses]
    arrivals = (visitor.arrive(server, address) for visitor, address in zip(visitors, addresses))
    times = await asyncio.gather(*arrivals, return_exceptions=True)
    for error in (each for each in times if isinstance(each, BaseException) and not isinstance(each, NoLab)):
        raise error
    return visitors, times


async def _rush(server: Server, lesson: str) -> list[float]:
    """The times of the pages that had their lab."""
    visitors, times = await arrive(server, [server.lesson(lesson)] * VISITORS)
    await asyncio.gather(*(visitor.leave() for visitor in visitors))
    return [each for each in times if isinstance(each, float)]


def _one_lesson(server: Server, condition: str, lesson: str) -> tuple[str, float]:
    times = asyncio.run(_rush(server, lesson))
    wait_until(lambda: not server.kernels())
    measured = f"{len(times)} have their lab, the last after {duration(max(times))}"
    return row(f"{condition}: {lesson}", measured, f"all {VISITORS}", len(times) == VISITORS), max(times)


def _each_lesson(server: Server, condition: str) -> Iterator[str]:
    rows, lasts = zip(*(_one_lesson(server, condition, lesson) for lesson in WITH_LABS))
    yield from rows
    yield dearer(f"{condition}: the slowest lesson against the quickest", max(lasts), min(lasts), 2)
    # The extremes of so many times hold the machine's drift too, so those two are also run back to back.
    extremes = [WITH_LABS[lasts.index(pick(lasts))] for pick in (max, min)]
    again = [_one_lesson(server, condition, lesson)[1] for lesson in extremes]
    yield dearer(f"{condition}: those two again", *again, 2)


async def _move_sliders(visitor: Visitor, rng: random.Random) -> list[float]:
    times = []
    for move in range(MOVES):
        await asyncio.sleep(rng.uniform(2, 4))
        times.append(await visitor.move_slider(-((move + 1) % 2)))
    return times


def memory_of(server: Server, visitors: int) -> tuple[float, str]:
    """The largest kernel's megabytes, and a visitor's memory in words."""
    root = psutil.Process(server.process.pid)
    largest = max(kernel.memory_info().rss for kernel in server.kernels()) / 2**20
    each = sum(process.memory_full_info().pss for process in [root, *root.children(True)]) / 2**20 / visitors
    return largest, f"{largest:.0f} MB resident at most; {each:.0f} MB with shared pages counted once"


async def _lecture(server: Server) -> list[str]:
    """The class is spread over the labs, and each moves a slider every two to four seconds."""
    visitors, _ = await arrive(server, [server.lab(WITH_LABS[i % len(WITH_LABS)]) for i in range(VISITORS)])
    redraws = np.ravel(
        await asyncio.gather(*(_move_sliders(v, random.Random(i)) for i, v in enumerate(visitors)))
    )
    largest, memory = memory_of(server, VISITORS)
    await asyncio.gather(*(visitor.leave() for visitor in visitors))
    median, tail = np.quantile(redraws, [0.5, 0.95])
    return [
        row(
            f"Redraw, {len(redraws)} moves",
            f"median {duration(median)}, 95th percentile {duration(tail)}",
            "300 ms",
            tail <= 0.3,
        ),
        row("Memory a visitor", memory, "300 MB", largest <= 300),
    ]


async def _own_data(server: Server) -> str:
    """All upload a file of their own at once, and must each get bands for their own series."""
    visitors, _ = await arrive(server, [server.lab("8_your_data.ipynb")] * VISITORS)
    table = bl.load_data("us_quarterly")
    files = {
        f"mine{i}": table.rename(columns={"growth": f"mine{i}"})[i:].to_csv().encode()
        for i in range(VISITORS)
    }
    times = await asyncio.gather(
        *(v.upload(file, series) for v, (series, file) in zip(visitors, files.items()))
    )
    await asyncio.gather(*(visitor.leave() for visitor in visitors))
    return row(
        f"{VISITORS} uploads at once", f"each has its own bands, the last after {duration(max(times))}"
    )


def measure() -> Iterator[str]:
    with _serving(*RUN) as server:
        yield from _each_lesson(server, "Idle")
        yield from asyncio.run(_lecture(server))
        yield asyncio.run(_own_data(server))
        with _other_programs():
            stores.emptied()
            yield from _each_lesson(server, "Both cores busy")
        yield row("Kernels left afterwards", str(len(server.kernels())), "0", not server.kernels())
    with _serving(*FEW_FILES, *RUN) as server:
        yield from _each_lesson(server, "256 open files")
    with _serving(*FEW_FILES, sys.executable, "-c", WITHOUT_FORKING) as server:
        yield _one_lesson(server, "Not forked, 256 open files", "8_your_data.ipynb")[0]
