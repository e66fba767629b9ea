"""The tours' steps from an empty store beside the last release, and from a prepared one in Chromium."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from typing import Any

from bootlab_widgets.teaching import lessons
from harness import BOOTLAB, Server, chromium, serving, visiting
from sections import release, tour_work
from sections.timing import duration, faster, row, within


def _cpu_seconds(lesson: str, environment: Mapping[str, str]) -> list[float]:
    command = [sys.executable, "-P", tour_work.__file__, lesson]
    return json.loads(subprocess.check_output(command, env=environment))


def _from_an_empty_store() -> Iterator[str]:
    ours: list[float] = []
    theirs: list[float] = []
    with tempfile.TemporaryDirectory() as folder:
        for lesson in tour_work.TOURS:
            ours += _cpu_seconds(lesson, os.environ | {"BOOTLAB_STORE": folder})
            theirs += _cpu_seconds(lesson, release.environment())
    yield faster(f"CPU for {len(ours)} steps, against the release", sum(ours), sum(theirs), 2.5)
    yield row("A step's CPU", f"median {duration(statistics.median(ours))}, most {duration(max(ours))}")


def _reveals(browser: Any, server: Server, lesson: str) -> Iterator[float]:
    """The seconds from each reveal to its finished picture and explanation."""
    with visiting(browser, server.lesson(lessons.NOTEBOOKS[lesson])) as page:
        for step in lessons.tour(lesson).steps:
            page.locator(".bl-card h2", has_text=step.title).wait_for()
            page.wait_for_timeout(500)
            began = time.perf_counter()
            page.keyboard.press("PageDown")
            page.wait_for_function("document.querySelector('.bl-explanation')", polling=20)
            yield time.perf_counter() - began
            page.keyboard.press("PageDown")


def _from_a_prepared_store() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        environment, began = os.environ | {"BOOTLAB_STORE": folder}, time.perf_counter()
        said = subprocess.run(
            [*BOOTLAB, "prepare"], env=environment, capture_output=True, text=True, check=True
        )
        yield row("bootlab prepare", f"{duration(time.perf_counter() - began)}. {said.stdout.strip()}")
        with serving(env=environment) as server, chromium() as browser:
            times = [seconds for lesson in lessons.NOTEBOOKS for seconds in _reveals(browser, server, lesson)]
    yield within(f"The slowest of {len(times)} prepared reveals", max(times), 2)
    yield row("Their median", duration(statistics.median(times)))


def measure() -> Iterator[str]:
    yield from _from_an_empty_store()
    yield from _from_a_prepared_store()
