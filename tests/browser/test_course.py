"""Each lesson as a student meets it: the tour, the words, the exercises, and the lab on any screen."""

import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

import bootlab_widgets
from bootlab_widgets.teaching import lessons
from bootlab_widgets.teaching.glossary import GLOSSARY
from harness import DESKTOP, LESSONS, PHONE, PROJECTOR, WITH_LABS, click, visiting, wait_until
from legibility import CUT_OFF, TOO_WIDE, assert_accessible, assert_legible, assert_typeset
from pictures import paths

NAMES = {notebook: name for name, notebook in lessons.NOTEBOOKS.items()}
SCRIPT = (Path(bootlab_widgets.__file__).parent / "static" / "glossary.js").read_text()
WHOLES = re.search(r'WHOLES =\s*"(.*)"', SCRIPT)[1]  # what is explained as a whole, and not word by word
# The uses of these terms that are not explained on pointing, there or earlier in their paragraph.
UNEXPLAINED = r"""([terms, wholes]) => {
    const walker = document.createTreeWalker(document.getElementById('rendered_cells'), NodeFilter.SHOW_TEXT);
    const found = [];
    while (walker.nextNode()) {
        const { data, parentElement: place } = walker.currentNode;
        if (place.closest('a, code, pre, style, script, option, footer, mjx-container, .bl-term')) continue;
        if (!place.checkVisibility({ visibilityProperty: true })) continue;
        for (const [name, pattern] of terms) {
            if (!new RegExp(`(?<![\\p{L}\\d])(?:${pattern})(?![\\p{L}\\d])`, 'u').test(data)) continue;
            const marked = [...place.closest('[data-explained]')?.querySelectorAll('.bl-term') ?? []];
            const explained = place.closest(wholes) || marked.some(term => term.dataset.term === name);
            if (!explained) found.push([name, data]);
        }
    }
    return found;
}"""


# After every frame that is painted, notes each figure that lies outside its panel.
SAMPLE_THE_PICTURE = """() => {
    window.sampled = { frames: 0, layouts: new Set(), outside: [] };
    const sample = () => {
        const panels = [...document.querySelectorAll('.bl-chart')], slack = 3;
        sampled.frames++;
        sampled.layouts.add(panels.map(panel => `${panel.clientWidth}x${panel.clientHeight}`).join());
        for (const panel of panels) {
            const room = panel.getBoundingClientRect();
            const plot = panel.querySelector('.plotarea_events')?.getBoundingClientRect();
            if (plot?.width && (plot.right > room.right + slack || plot.bottom > room.bottom + slack
                || plot.left < room.left - slack || plot.top < room.top - slack))
                sampled.outside.push([panel.querySelector('figcaption')?.textContent, plot.width]);
        }
        if (!sampled.enough) requestAnimationFrame(() => setTimeout(sample));
    };
    sample();
}"""


@pytest.fixture(scope="module", params=WITH_LABS)
def opened(request, browser, server):
    with visiting(browser, server.lesson(request.param), reduced_motion="reduce") as page:
        yield request.param, page


@pytest.fixture
def lesson(opened):
    """A lesson's name and its page, which is loaded once for all the tests of it."""
    notebook, page = opened
    page.set_viewport_size(DESKTOP)
    page.locator("h1").evaluate("e => e.closest('#rendered_cells').scrollTo(0, 0)")
    return NAMES.get(notebook), page


def bottom(page, selector):
    return page.locator(selector).evaluate("e => e.getBoundingClientRect().bottom")


def title(page):
    return page.locator(".bl-card h2")


def assert_question_and_picture_share_small_screens(page):
    for size in (PHONE, {name: length // 2 for name, length in DESKTOP.items()}):
        page.set_viewport_size(size)
        page.locator(".bl-card [aria-current=step]").click()
        page.locator(".bl-question").evaluate("e => e.scrollIntoView({block: 'nearest'})")
        for part in (page.locator(".bl-question"), *page.locator(".bl-plot").all()):
            expect(part).to_be_in_viewport(ratio=0.95)
        assert not page.evaluate(TOO_WIDE)
    page.set_viewport_size(DESKTOP)


def test_every_step_is_in_view_and_explained_on_a_laptop_a_phone_and_at_double_zoom(lesson):
    name, page = lesson
    order = [None, *lessons.NOTEBOOKS]
    to_come = [term[:2] for term in GLOSSARY if order.index(term.lesson) >= order.index(name)]

    def assert_in_view_and_explained():
        wait_until(lambda: max(bottom(page, ".bl-side"), bottom(page, ".bl-charts")) <= 768)
        wait_until(
            lambda: not page.evaluate(UNEXPLAINED, [to_come, WHOLES]),
            why=lambda: page.evaluate(UNEXPLAINED, [to_come, WHOLES]),
        )

    assert_in_view_and_explained()
    if name is None:  # the front page has no tour
        assert_accessible(page)
        return
    page.get_by_label("Step 2:").click()
    page.locator(".bl-lab:not(.bl-stale, .bl-staging)").wait_for()
    assert_question_and_picture_share_small_screens(page)
    page.get_by_label("Step 1:").click()
    page.locator("h1").evaluate("e => e.closest('#rendered_cells').scrollTo(0, 0)")
    assert_legible(page)
    page.evaluate(SAMPLE_THE_PICTURE)
    for step in lessons.tour(name).steps:
        expect(title(page)).to_have_text(step.title)
        page.locator(".bl-lab:not(.bl-stale, .bl-staging)").wait_for()
        assert page.locator(".bl-sentence:visible, .bl-result p").count() == 0
        assert_in_view_and_explained()
        wrong = next((i for i, each in enumerate(step.choices) if each != step.answer), None)
        page.keyboard.press("PageDown" if wrong is None else str(wrong + 1))
        page.locator(".bl-explanation").first.wait_for(timeout=600_000)
        if wrong is not None:
            expect(page.locator(".bl-wrong")).to_contain_text(list(step.choices.values())[wrong])
        assert_in_view_and_explained()
        page.keyboard.press("ArrowRight")
    expect(title(page)).to_have_text("What to take away")
    wait_until(lambda: lessons.NOTEBOOKS[name] in page.evaluate("localStorage['bootlab.finished.1'] ?? ''"))
    assert_accessible(page, ["dark"])
    click(page, "Explore the whole lab ▶")
    expect(page.locator(".bl-sentence")).to_be_visible()
    assert_in_view_and_explained()
    assert_accessible(page, ["light"])
    assert page.evaluate("sampled.enough = true, sampled.outside") == []
    assert page.evaluate("sampled.frames > 20 && sampled.layouts.size > 1")


def test_the_lab_fits_a_projector_and_a_phone_and_answers_its_slider(lesson):
    _, page = lesson
    if page.locator(".bl-touring").count():
        click(page, "Leave the tour")
    expect(page.locator(".bl-sentence")).to_be_visible()
    assert_typeset(page)
    assert page.locator(".bl-alert:visible, .jp-RenderedText").count() == 0
    assert bottom(page, ".bl-charts") <= 768
    page.get_by_role("button", name="Pause").dispatch_event("click")
    assert_legible(page)
    before, small = paths(page), page.locator(".axislabel").last.bounding_box()
    slider = page.locator(".noUi-handle:visible").first
    slider.press("ArrowLeft")
    wait_until(lambda: paths(page) != before)

    page.set_viewport_size(PROJECTOR)
    assert_legible(page)
    assert 850 < bottom(page, ".bl-charts") <= 1080
    assert page.locator(".axislabel").last.bounding_box()["height"] > 1.3 * small["height"]

    page.set_viewport_size(PHONE)
    assert (page.evaluate(CUT_OFF), page.evaluate(TOO_WIDE)) == ([], False)
    for chart in page.locator(".bl-chart").all():
        chart.evaluate("e => e.scrollIntoView()")
        assert chart.bounding_box()["width"] > 340
        assert (
            chart.bounding_box()["y"] + chart.bounding_box()["height"]
            < page.locator(".bl-side").bounding_box()["y"]
        )
        expect(page.locator(".bl-side")).to_be_in_viewport(ratio=0.95)
    page.locator(".bl-chart").first.evaluate("e => e.scrollIntoView()")
    slider.blur()  # so that focusing it scrolls the controls to it
    slider.focus()
    expect(slider).to_be_in_viewport()
    expect(page.locator(".bl-plot").first).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("name", sorted(set(LESSONS) - set(WITH_LABS)))
def test_a_page_without_a_lab_is_accessible(browser, server, name):
    with visiting(browser, server.lesson(name), ready="#rendered_cells:not([style*=none]) h2") as page:
        assert_accessible(page)


def test_terms_are_explained_in_text_menus_and_legends_and_an_answer_is_checked(browser, server):
    meanings = {term.name: term.meaning for term in GLOSSARY}
    with visiting(browser, server.lab("3_variance.ipynb")) as page:
        tip = page.locator(".bl-meaning")
        page.locator("h1 .bl-term").first.focus()
        expect(tip).to_contain_text(meanings["Bootstrap"])
        page.get_by_role("button", name="iid, pairwise").hover()
        expect(tip).to_contain_text(meanings["Pairwise"])
        page.get_by_label("Wild multiplier").hover()
        expect(tip).to_contain_text(meanings["Multiplier"])

        box = page.locator(".bl-exercise").nth(1)
        for answer, said in (("<img src=x>", "'<img src=x>' is not a number"), ("400", "too large")):
            box.get_by_label("Your answer").fill(answer)
            page.keyboard.press("Enter")
            expect(box.get_by_role("status")).to_contain_text(said)
        box.get_by_label("Your answer").fill(f"{lessons.exercises('variance')[1].names['answer']:.0f}")
        box.get_by_role("button", name="Check").click()
        expect(box.get_by_role("status")).to_contain_text("✓ Right")


def test_the_front_page_leads_to_basics_and_ticks_finished_tours(browser, server):
    tick = "e => getComputedStyle(e, '::after').content"
    with visiting(browser, server.url) as page:
        page.evaluate("""localStorage['bootlab.finished.1'] = '["3_variance.ipynb", "\\\\"]{}"]'""")
        page.reload()
        finished, other = (
            page.get_by_role("table").get_by_role("link", name=n) for n in ("Variance", "Basics")
        )
        wait_until(lambda: "✓" in finished.evaluate(tick))
        assert other.evaluate(tick) == "none"
        assert "✓" in page.get_by_label("Lessons").get_by_role("link", name="Variance").evaluate(tick)
        page.get_by_role("link", name="Start with Basics").click()
        expect(title(page)).to_have_text("Calm and storm")
        links = page.get_by_label("Lessons").locator("a").evaluate_all("all => all.map(a => a.pathname)")
        assert {link.rpartition("/")[2] for link in links} | {"0_basics.ipynb"} == set(LESSONS)
        expect(page.get_by_label("Previous and next")).to_have_text("Previous: Front page · Next: Resampling")


def test_every_tour_that_was_finished_with_a_release_keeps_its_tick(browser, server):
    stored = json.loads(
        (Path(__file__).parents[1] / "fixtures" / "finished_tours_format_1.json").read_bytes()
    )
    with visiting(browser, server.url) as page:
        page.evaluate("stored => Object.assign(localStorage, stored)", stored)
        page.reload()
        ticked = "all => all.filter(a => getComputedStyle(a, '::after').content.includes('✓')).length"
        wait_until(lambda: page.get_by_role("table").get_by_role("link").evaluate_all(ticked) == 10)
