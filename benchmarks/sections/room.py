"""Three hundred phones answer within five seconds, while the lecturer moves a slider in Chromium."""

import asyncio
import json
import multiprocessing
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import suppress
from typing import Any

from tornado.httpclient import AsyncHTTPClient, HTTPClientError

from harness import PROJECTOR, chromium, handle, teaching, visiting
from sections import stores
from sections.timing import dearer, row, within

PHONES, SECONDS, ROUNDS = 300, 5, 3
# Steps to and fro for so many seconds, and the time from each to its painted picture.
REDRAWS = """async (handle, seconds) => {
    const shown = () => document.querySelector('.bl-sentence').dataset.for, times = [];
    const frame = () => new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    for (const end = performance.now() + 1000 * seconds; performance.now() < end || times.length % 2; ) {
        const before = shown(), began = performance.now();
        const key = times.length % 2 ? 'ArrowLeft' : 'ArrowRight';
        handle.dispatchEvent(new KeyboardEvent('keydown', { key }));
        do await frame(); while (shown() == before);
        times.push((performance.now() - began) / 1000);
        await new Promise(go => setTimeout(go, 200));
    }
    return times;
}"""
NOTE_THE_FULL_COUNT = """(room, phones) => {
    window.full = null;
    const note = () => room.textContent.includes(`${phones} of`) && (window.full ??= Date.now() / 1000);
    new MutationObserver(note).observe(room, { childList: true, subtree: true });
}"""


async def _phone(link: str, number: int, start: float) -> float | None:
    """When its answer was accepted, if it was. Like a real one, it waits for news all the while."""
    fetch, cookie = AsyncHTTPClient().fetch, {"Cookie": f"bootlab-phone={number:016}"}
    question = json.loads((await fetch(f"{link}/question", headers=cookie)).body)
    fetch(f"{link}/question?after={question['version']}", headers=cookie, request_timeout=60)
    await asyncio.sleep(start + SECONDS * number / PHONES - time.time())
    answer = {
        "key": question["key"],
        "round": question["round"],
        "answer": [number % len(question["options"])],
    }
    with suppress(HTTPClientError):
        await fetch(f"{link}/question", method="POST", headers=cookie, body=json.dumps(answer))
        return time.time()
    return None


def _answer(link: str, start: float) -> list[float]:
    async def everyone() -> list[float | None]:
        AsyncHTTPClient.configure(None, max_clients=3 * PHONES)
        return await asyncio.gather(*(_phone(link, number, start) for number in range(PHONES)))

    return [moment for moment in asyncio.run(everyone()) if moment]


def _redraws(page: Any) -> list[float]:
    return handle(page, "persistence").evaluate(REDRAWS, SECONDS)


def measure() -> Iterator[str]:
    usual, rushed, accepted, lags = [], [], [], []
    with (
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as phones,
        teaching(env=stores.emptied()) as server,
        chromium() as browser,
        visiting(browser, server.lectern, PROJECTOR) as page,
    ):
        page.goto(server.lesson("3_variance.ipynb"))
        page.locator(".bl-room-bar").wait_for()
        _redraws(page)
        for _ in range(ROUNDS):
            usual += _redraws(page)
            page.locator(".bl-room").evaluate(NOTE_THE_FULL_COUNT, PHONES)
            answering: Future[list[float]] = phones.submit(_answer, server.room, start := time.time() + 3)
            time.sleep(start - time.time())
            rushed += _redraws(page)
            accepted.append(len(moments := answering.result()))
            lags.append(page.wait_for_function("window.full").json_value() - max(moments))
            page.get_by_role("button", name="Ask again").click()
    yield row(f"Answers counted, in {ROUNDS} rounds", str(accepted), str(PHONES), min(accepted) == PHONES)
    yield within("From the last answer to the full count on screen, at most", max(lags), 1)
    yield dearer("The lecturer's redraw meanwhile", statistics.mean(rushed), statistics.mean(usual), 1.5)
