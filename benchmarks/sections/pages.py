"""In Chromium, beside the release: the first figure, and from a slider's move to its painted redraw."""

import statistics
import time
from collections.abc import Iterator
from typing import Any

import psutil

from bootlab_widgets.hosting.ahead import IDLE_AFTER_SECONDS
from harness import Server, chromium, handle, serving, visiting
from sections import release, stores
from sections.timing import dearer, no_slower, row

# Moves come 0.3 to 0.6 s apart, at random: fixed gaps would meet the sharpening's redraws at fixed points.
# A new sample makes every stop unvisited again. No jump lands on or beside a stop that has been shown.
MOVES = """async (handle, highest) => {
    const slider = handle.closest('.noUi-target').noUiSlider, top = highest ?? slider.options.range.max;
    const shown = () => document.querySelector('.bl-sentence').dataset.for;
    const times = { jump: [], step: [], back: [], untimed: [] };
    const animating = () => [...document.querySelectorAll('.curve .line')].some(path => path.__transition);
    async function time(kind, move) {
        await new Promise(go => setTimeout(go, 300 + 300 * Math.random()));
        const before = shown(), began = performance.now();
        await new Promise(done => {
            new MutationObserver((_, observer) => shown() != before && (observer.disconnect(), done()))
                .observe(document.querySelector('.bl-picture'), { childList: true, subtree: true });
            move();
        });
        do await new Promise(done => requestAnimationFrame(() => setTimeout(done))); while (animating());
        times[kind].push((performance.now() - began) / 1000);
    }
    const press = key => () => handle.dispatchEvent(new KeyboardEvent('keydown', { key }));
    const newSample = [...document.querySelectorAll('button')].find(b => b.textContent == 'New sample');
    for (let round = 0; round < 2; round++) {
        await time('untimed', () => slider.set(top));
        await time('untimed', () => newSample.click());
        for (const stop of [top - 9, top - 2, top - 7]) await time('jump', () => slider.set(stop));
        for (let i = 0; i < 3; i++) await time('step', press('ArrowRight'));
        for (let i = 0; i < 2; i++) await time('back', press('ArrowLeft'));
    }
    return times;
}"""
SLIDERS = [
    ("Front page", "index.ipynb", "persistence"),
    ("Resampling", "1_resampling.ipynb", "persistence"),
    ("AR slope", "2_ar_slope.ipynb", "persistence"),
    ("Variance", "3_variance.ipynb", "persistence"),
    ("Impulse responses", "4_impulse_responses.ipynb", "persistence"),
    ("Edgeworth", "5_edgeworth.ipynb", "persistence"),
    ("Edgeworth with GARCH refits", "5_edgeworth.ipynb?statistic=qmle", "persistence"),
    ("Identification, the angle", "6_identification.ipynb", "angle"),
    ("Identification with GARCH refits", "6_identification.ipynb", "strength"),
    ("Spectrum", "7_spectrum.ipynb", "bandwidth"),
    ("Your data", "8_your_data.ipynb", "lags"),
]
HIGHEST_STOPS = {"lags": 11}  # beyond it the release has other stops, and more lags take longer
# The release lacks these, so they stand beside the lab that is most like them.
NEWER_SLIDERS = [
    ("Projections", "7b_projections.ipynb", "root"),
    ("Forecasts", "7c_forecasts.ipynb", "today"),
    ("Forecasts on real data", "7c_forecasts.ipynb?real_data=true", "today"),
]
KINDS = {"step": "a step to a new stop", "back": "a step back", "jump": "a jump"}


def _load(browser: Any, server: Server) -> float:
    stores.emptied()
    began = time.perf_counter()
    with visiting(browser, server.url):
        return time.perf_counter() - began


def _moves(browser: Any, server: Server, lesson: str, setting: str) -> dict[str, list[float]]:
    stores.emptied()
    with visiting(browser, server.lab(lesson)) as page:
        page.locator("mjx-container").first.wait_for()
        return handle(page, setting).evaluate(MOVES, HIGHEST_STOPS.get(setting))


def _preparers_seconds(server: Server) -> float:
    children = psutil.Process(server.process.pid).children()
    return sum(sum(child.cpu_times()[:2]) for child in children if child.name() == "bootlab-prepare")


def _while_preparing(browser: Any) -> Iterator[str]:
    """The reader returns to a page after so long that the server has begun to prepare."""
    turns: dict[bool, list[dict[str, list[float]]]] = {True: [], False: []}
    before, during = 0.0, 0.0
    for preparing in (True, False, False, True) * 2:
        with (
            serving(env=stores.emptied(preparing=preparing)) as server,
            visiting(browser, server.lab("index.ipynb")) as page,
        ):
            page.wait_for_timeout(1000 * (IDLE_AFTER_SECONDS + 5))
            used = _preparers_seconds(server)
            turns[preparing].append(handle(page, "persistence").evaluate(MOVES))
            before, during = before + used, during + _preparers_seconds(server) - used
    yield row("The preparer's processor time", f"{before:.1f} s in the pauses, {during:.1f} s in the moves")
    for kind, words in KINDS.items():
        on, off = (statistics.mean(t for turn in each for t in turn[kind]) for each in turns.values())
        yield dearer(f"Front page: {words}, on a server that prepares", on, off, 1.1)


def beside_an_older_lab(browser: Any, server: Server) -> Iterator[str]:
    for name, *slider in NEWER_SLIDERS:
        older = "4_impulse_responses.ipynb", "persistence"
        turns = [_moves(browser, server, *each) for each in (slider, older, older, slider)]
        for kind, words in KINDS.items():
            new, old = (statistics.mean(turns[i][kind] + turns[3 - i][kind]) for i in (0, 1))
            yield dearer(f"{name}: {words}, against Impulse responses", new, old, 1.1)


def measure() -> Iterator[str]:
    with (
        serving(env=stores.emptied()) as ours,
        serving(env=release.environment()) as theirs,
        chromium() as browser,
    ):
        loads = [[_load(browser, server) for server in (ours, theirs)] for _ in range(7)]
        yield no_slower("Request to first figure, empty browser cache", *map(statistics.median, zip(*loads)))
        pairs: dict[str, list[tuple[float, float]]] = {kind: [] for kind in KINDS}
        for name, lesson, setting in SLIDERS:
            turns = [_moves(browser, server, lesson, setting) for server in (ours, theirs, theirs, ours)]
            for kind, words in KINDS.items():
                # A step is quick if its stop was made ahead and slow if not, and a median would flip between.
                now, before = (statistics.mean(turns[i][kind] + turns[3 - i][kind]) for i in (0, 1))
                yield no_slower(f"{name}: {words}", now, before)
                pairs[kind].append((now, before))
        for kind, words in KINDS.items():  # one lab has about ten moves of a kind, so its ratio is rough
            yield no_slower(f"All the labs: {words}", *map(statistics.mean, zip(*pairs[kind])))
        yield from beside_an_older_lab(browser, ours)
        yield from _while_preparing(browser)
