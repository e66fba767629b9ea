"""From a slider's move to the finished Monte Carlo in Chromium, beside the last release."""

import statistics
import time
from collections.abc import Iterator
from typing import Any

from harness import Server, chromium, handle, serving, visiting, wait_done
from sections import release, stores
from sections.timing import no_slower

LABS = [
    ("AR slope", "2_ar_slope.ipynb?v=1&schemes=iid,wild,pairwise", "persistence"),
    ("Impulse responses", "4_impulse_responses.ipynb?v=1&schemes=wild,pairwise,moving_block", "persistence"),
    ("Edgeworth", "5_edgeworth.ipynb?v=1", "persistence"),
    ("Identification", "6_identification.ipynb?v=1", "strength"),
]
# Two stops away, since an idle lab begins the neighbouring ones before it is asked.
MOVE = "e => (e = e.closest('.noUi-target').noUiSlider).set(Math.round(e.get()) - 2)"


def _seconds(browser: Any, server: Server, lesson: str, setting: str) -> float:
    stores.emptied()
    with visiting(browser, server.lesson(lesson)) as page:
        wait_done(page)
        began = time.perf_counter()
        handle(page, setting).evaluate(MOVE)
        page.locator('[data-state="running"]').wait_for()
        page.wait_for_function("document.querySelector('[data-state=done]')", polling=50, timeout=120_000)
        return time.perf_counter() - began


def measure() -> Iterator[str]:
    with (
        serving(env=stores.emptied()) as ours,
        serving(env=release.environment()) as theirs,
        chromium() as browser,
    ):
        for name, *lab in LABS:
            turns = [[_seconds(browser, server, *lab) for server in (ours, theirs)] for _ in range(5)]
            now, before = map(statistics.median, zip(*turns))
            yield no_slower(name, now, before)
