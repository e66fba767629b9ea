"""Exporting the whole course from an empty store, and its front page beside the live one."""

import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from harness import BOOTLAB, FIRST_FIGURE, chromium, handle, hosting, serving, visiting
from sections import stores
from sections.room import REDRAWS
from sections.timing import dearer, faster, row, within

# By the page's own clock, since Playwright looks only every half second.
APPEARS = """(selector) => new Promise(done => {
    const now = () => performance.now() / 1000;
    const look = () => document.querySelector(selector) ? done(now()) : setTimeout(look, 5);
    look();
})"""


def _visit(browser: Any, url: str) -> tuple[float, float]:
    """The seconds to the first figure with an empty browser cache, and for a slider's step."""
    with visiting(browser, url, ready="html") as page:
        first_figure = page.evaluate(APPEARS, FIRST_FIGURE)
        page.wait_for_timeout(2000)
        return first_figure, statistics.mean(handle(page, "persistence").evaluate(REDRAWS, 3))


def beside_the_live_server(folder: str, environment: dict[str, str]) -> Iterator[str]:
    with hosting(folder) as site, serving(env=environment) as live, chromium() as browser:
        turns = [_visit(browser, site.url) + _visit(browser, live.url) for _ in range(16)]
    figure, step, live_figure, live_step = map(statistics.median, zip(*turns[1:]))
    yield faster("The first figure, against the live server's", figure, live_figure, 2)
    yield dearer("A slider's step, against the live server's", step, live_step, 1)


def measure() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        environment, began = stores.emptied(), time.perf_counter()
        subprocess.run([*BOOTLAB, "export", folder], env=environment, capture_output=True, check=True)
        yield within("The whole course, from an empty store", time.perf_counter() - began, 40 * 60)
        megabytes = sum(path.stat().st_size for path in Path(folder).rglob("*")) / 1e6
        yield row("Its size", f"{megabytes:.1f} MB", "80 MB", megabytes <= 80)
        yield from beside_the_live_server(folder, environment)
