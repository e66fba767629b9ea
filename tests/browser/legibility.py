"""Whether a page can be read: nothing overlaps, is cut off or is left untypeset."""

import contextlib
import re

from harness import wait_until
from pictures import COLLISIONS

CUT_OFF = """() => [...document.querySelectorAll(
    '.bl-lab :is(.widget-label, .widget-readout, figcaption b, .jupyter-button)')]
    .filter(e => e.offsetParent && e.scrollWidth > e.clientWidth + 1).map(e => e.textContent)"""
FILLED = """() => [...document.querySelectorAll('.bl-chart')].every(chart => {
    const room = chart.querySelector('.bl-plot').getBoundingClientRect();
    const plot = chart.querySelector('.plotarea_events').getBBox(); // as drawn, before any scaling
    return room.bottom < 0 || room.top > innerHeight
        || Math.abs(room.width - plot.width) + Math.abs(room.height - plot.height) < 3;
})"""
TOO_WIDE = (
    "() => [document.documentElement, document.getElementById('rendered_cells')].some(e => "
    "e.scrollWidth > e.clientWidth + 1)"
)


def assert_legible(page):
    # bqplot takes a moment to follow a change of size.
    with contextlib.suppress(AssertionError):
        wait_until(lambda: page.evaluate(FILLED) and not page.evaluate(COLLISIONS))
    assert (page.evaluate(FILLED), page.evaluate(COLLISIONS)) == (True, [])
    assert (page.evaluate(CUT_OFF), page.evaluate(TOO_WIDE)) == ([], False)


def assert_typeset(page):
    page.locator("mjx-container").first.wait_for()
    wait_until(lambda: not re.search(r"\$|\\[a-z]{3,}", page.locator("#rendered_cells").inner_text()))
