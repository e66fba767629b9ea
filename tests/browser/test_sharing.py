"""What readers see of the store: a result that grows once for all, and grows again in a tour."""

import os

import psutil
import pytest

from harness import serving, visiting, wait_done, wait_until

NOTE_COUNTS = """() => {
    window.counts = [];
    const status = document.querySelector('.bl-status');
    new MutationObserver(() => counts.push(status.querySelector('progress').value))
        .observe(status, { childList: true, subtree: true });
}"""
LESSON = "2_ar_slope.ipynb"


@pytest.fixture(scope="module")
def storing(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("store")
    with serving(env=os.environ | {"BOOTLAB_STORE": str(folder), "BOOTLAB_PREPARE": "0"}) as server:
        yield server


def test_two_readers_get_one_result_and_a_third_gets_it_finished(browser, storing):
    address = storing.lab("3_variance.ipynb?v=1&seed=7")
    with visiting(browser, address) as first, visiting(browser, address) as second:
        wait_done(first)
        wait_done(second)
        sentence = first.locator(".bl-sentence").inner_text()
        assert second.locator(".bl-sentence").inner_text() == sentence
    with visiting(browser, address) as third:
        assert third.locator(".bl-sentence").inner_text() == sentence


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_a_reveal_replays_a_stored_result_unless_motion_is_reduced(browser, storing, motion):
    with visiting(browser, storing.lesson(LESSON), reduced_motion=motion) as page:

        def counts_on_revealing():
            wait_done(page)
            page.evaluate(NOTE_COUNTS)
            page.keyboard.press("PageDown")
            page.locator(".bl-result p").first.wait_for()
            wait_done(page)
            counts = page.evaluate("counts")
            page.keyboard.press("PageUp")
            page.locator(".bl-question").wait_for()
            return counts

        counts_on_revealing()
        # A replay goes by the clock, so a very busy machine may skip one.
        if motion == "reduce":
            assert set(counts_on_revealing()) <= {1000}
        else:
            wait_until(lambda: min(counts_on_revealing(), default=1000) < 1000)


def test_an_idle_server_starts_a_preparer_that_gives_way_and_ends_with_it(tmp_path):
    with serving(env=os.environ | {"BOOTLAB_STORE": str(tmp_path), "BOOTLAB_PREPARE": "1"}) as server:
        children = psutil.Process(server.process.pid).children
        lowest = psutil.IDLE_PRIORITY_CLASS if os.name == "nt" else 19
        (preparer,) = wait_until(lambda: [child for child in children() if child.nice() == lowest])
    wait_until(lambda: not preparer.is_running() or preparer.status() == psutil.STATUS_ZOMBIE)
