"""In Chromium: from a request to the first figure, and from a slider's step to its painted redraw."""

import statistics
import time
from collections.abc import Iterator

from harness import chromium, handle, serving, visiting
from sections.timing import within

# Steps come 0.3 to 0.6 s apart, so each interrupts the sharpening of the last at another point.
STEPS = """async (handle) => {
    const shown = () => document.querySelector('.bl-sentence').dataset.for, times = [];
    for (let i = 0; i < 28; i++) {
        await new Promise(go => setTimeout(go, 300 + (i * 131) % 300));
        const before = shown(), began = performance.now();
        const redrawn = new Promise(done => new MutationObserver((_, observer) => {
            if (shown() == before) return;
            observer.disconnect();
            requestAnimationFrame(() => setTimeout(done));
        }).observe(document.querySelector('.bl-picture'), { childList: true, subtree: true }));
        handle.dispatchEvent(new KeyboardEvent('keydown', { key: i % 4 < 2 ? 'ArrowLeft' : 'ArrowRight' }));
        await redrawn;
        times.push((performance.now() - began) / 1000);
    }
    return times;
}"""
SLIDERS = [
    ("Front page", "index.ipynb", "persistence", 0.1),
    ("Resampling", "1_resampling.ipynb", "persistence", 0.1),
    ("AR slope", "2_ar_slope.ipynb", "persistence", 0.1),
    ("Variance", "3_variance.ipynb", "persistence", 0.1),
    ("Impulse responses", "4_impulse_responses.ipynb", "persistence", 0.1),
    ("Edgeworth", "5_edgeworth.ipynb", "persistence", 0.1),
    ("Edgeworth with GARCH refits", "5_edgeworth.ipynb?statistic=qmle", "persistence", 0.25),
    ("Identification, the angle", "6_identification.ipynb", "angle", 0.1),
    ("Identification with GARCH refits", "6_identification.ipynb", "strength", 0.25),
    ("Spectrum", "7_spectrum.ipynb", "bandwidth", 0.1),
    ("Your data", "8_your_data.ipynb", "lags", 0.1),
]


def measure() -> Iterator[str]:
    with serving() as server, chromium() as browser:
        loads = []
        for _ in range(5):
            began = time.perf_counter()
            with visiting(browser, server.url):
                loads.append(time.perf_counter() - began)
        yield within("Request to first figure, empty browser cache", statistics.median(loads), 5)
        for name, lesson, setting, limit in SLIDERS:
            with visiting(browser, server.lesson(lesson)) as page:
                page.locator("mjx-container").first.wait_for()
                yield within(
                    f"Redraw: {name}", statistics.median(handle(page, setting).evaluate(STEPS)), limit
                )
