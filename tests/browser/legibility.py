"""Whether a page can be read: nothing overlaps, is cut off or is left untypeset."""

import contextlib
import re

from axe_playwright_python.sync_playwright import Axe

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


def assert_accessible(page, schemes=("light", "dark")):
    """axe-core finds nothing against WCAG 2.1 at levels A and AA."""
    rules = {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}
    for scheme in schemes:
        page.emulate_media(color_scheme=scheme)
        page.wait_for_function("() => !document.getAnimations().length")
        found = (
            Axe().run(page, options={"runOnly": rules, "resultTypes": ["violations"]}).response["violations"]
        )
        assert not [
            (scheme, each["id"], node["html"][:200], node.get("failureSummary"))
            for each in found
            for node in each["nodes"]
        ]
    page.emulate_media(color_scheme="light")
