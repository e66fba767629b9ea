"""Reading bqplot's figures off a page, the way a reader would: by their ticks and their pixels."""

import numpy as np

from harness import wait_until

TICKS = """(panel, side) => [...panel.querySelectorAll('.tick')]
    .filter(tick => tick.querySelector('text').hasAttribute(side == 'x' ? 'y' : 'x'))
    .map(tick => [tick.__data__, tick.querySelector('line').getBoundingClientRect()[side],
        tick.textContent])"""
HOLDS_THE_POINTER = "[...document.querySelectorAll('.bl-picture *')].some(e => e.hasPointerCapture(1))"
# Any two texts that overlap, and any that leave their panel's share of the page.
COLLISIONS = """() => {
    const found = [], shown = e => e.checkVisibility({ visibilityProperty: true }) && e.textContent.trim();
    const texts = [...document.querySelectorAll(
        '.bl-picture :is(.tick text, .axislabel, .label, figcaption > *, .bl-legend button, .bl-sentence)')]
        .filter(shown).map(e => [e.textContent, e.getBoundingClientRect()]);
    const lab = document.querySelector('.bl-picture').getBoundingClientRect(), slack = 2.5;
    texts.forEach(([text, a], i) => {
        if (a.left < lab.left - 4 || a.right > lab.right + 4 || /\\de[+-]?\\d/.test(text)) found.push([text]);
        for (const [other, b] of texts.slice(0, i))
            if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > slack
                && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > slack) found.push([text, other]);
    });
    return found;
}"""


def panel(page, title):
    return page.locator(".bl-chart", has=page.locator("figcaption", has_text=title)).first


def ticks(chart, side):
    return {value: text for value, _, text in sorted(chart.evaluate(TICKS, side))}


def pixel(chart, side, value, log=False):
    (first, start, _), *_, (last, end, _) = sorted(chart.evaluate(TICKS, side))
    scale = np.log if log else float
    return start + (end - start) * (scale(value) - scale(first)) / (scale(last) - scale(first))


def spot(chart, x, y, log=""):
    """Where a point is on screen. `log` names the logarithmic axes."""
    return pixel(chart, "x", x, "x" in log), pixel(chart, "y", y, "y" in log)


def curves(chart):
    """The y values of each curve that is drawn."""
    return chart.locator(".curve").evaluate_all(
        "all => all.map(c => c.__data__.values.map(p => p.y).filter(Number.isFinite))"
    )


def draws(chart, values):
    return any(len(curve) == len(values) and np.allclose(curve, values) for curve in curves(chart))


def paths(page):
    return page.locator(".bl-chart").evaluate_all(
        "all => all.map(e => [...e.querySelectorAll('.line')].map(p => p.getAttribute('d')).join())"
    )


def sentence(page):
    return page.locator(".bl-sentence").inner_text()


def readout(page, setting):
    return page.locator(f".bl-set-{setting} .widget-readout")


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=6)
    page.mouse.up()


def drag_handle(page, start, end):
    """Drag a mark between two places, which are functions: a figure may still be settling into its size."""

    def grabbed():
        page.mouse.move(*start())
        page.mouse.down()
        if page.evaluate(HOLDS_THE_POINTER):
            return True
        page.mouse.up()

    wait_until(grabbed)
    page.mouse.move(*end(), steps=6)
    page.mouse.up()
