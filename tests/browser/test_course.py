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
from legibility import CUT_OFF, TOO_WIDE, assert_legible, assert_typeset
from pictures import curves, drag_handle, panel, paths, readout, spot

NAMES = {notebook: name for name, notebook in lessons.NOTEBOOKS.items()}
SCRIPT = (Path(bootlab_widgets.__file__).parent / "static" / "glossary.js").read_text()
WHOLES = re.search(r'WHOLES =\s*"(.*)"', SCRIPT)[1]  # what is explained as a whole, and not word by word
# The uses of these terms that are not explained on pointing, there or earlier in their paragraph.
UNEXPLAINED = r"""([terms, wholes]) => {
    const walker = document.createTreeWalker(document.getElementById('rendered_cells'), NodeFilter.SHOW_TEXT);
    const found = [];
    while (walker.nextNode()) {
        const { data, parentElement: place } = walker.currentNode;
        if (place.closest('a, code, pre, style, script, option, mjx-container, .bl-term')) continue;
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
    with visiting(browser, server.lesson(request.param)) as page:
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
    return page.locator(".bl-tour h3")


def test_every_step_is_in_view_and_explained_and_one_is_answered_wrongly_and_one_rightly(lesson):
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
        return
    verdicts = ["wrong", "right"]
    page.evaluate(SAMPLE_THE_PICTURE)
    for step in lessons.tour(name).steps:
        expect(title(page)).to_have_text(step.title)
        assert page.locator(".bl-sentence:visible, .bl-result p").count() == 0
        assert_in_view_and_explained()
        if step.guess and not step.guess.setting:
            guess = page.locator(".bl-tour .widget-readout")
            expect(guess).to_have_text(step.guess.form.format(step.guess.start))
            page.locator(".bl-tour .noUi-handle").press("End")
            expect(guess).to_have_text(step.guess.form.format(step.guess.high))
            page.locator(".bl-tour .noUi-handle").blur()  # or it would keep the arrow keys
        if step.choices and verdicts:
            verdict = verdicts.pop(0)
            chosen = next(each for each in step.choices if (each == step.answer) == (verdict == "right"))
            click(page, chosen)
            expect(page.locator(f".bl-{verdict}")).to_contain_text(step.choices[chosen] or chosen)
        else:
            page.keyboard.press("PageDown")
        page.locator(".bl-lab:not(.bl-stale) .bl-result p").first.wait_for()
        assert_in_view_and_explained()
        page.keyboard.press("ArrowRight")
    assert not verdicts
    expect(title(page)).to_have_text("What to take away")
    wait_until(lambda: lessons.NOTEBOOKS[name] in page.evaluate("localStorage['bootlab.finished.1'] ?? ''"))
    click(page, "Explore the whole lab ▶")
    expect(page.locator(".bl-sentence")).to_be_visible()
    assert_in_view_and_explained()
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


def test_a_guess_is_dragged_and_judged_and_the_keys_step_both_ways(browser, server):
    with visiting(browser, server.lesson("3_variance.ipynb")) as page:
        chart = panel(page, "By block length")
        drag_handle(page, lambda: spot(chart, 100, 3, "xy"), lambda: spot(chart, 100, 15, "xy"))
        page.wait_for_timeout(500)  # time for the slider to send back an earlier value, which it must not
        expect(page.locator(".bl-tour .widget-readout")).to_have_text(re.compile(r"1[45]\.\d"))
        guessed = float(page.locator(".bl-tour .widget-readout").inner_text())
        click(page, "Lock in my guess")
        expect(page.locator(".bl-wrong")).to_contain_text(f"You guessed {guessed}, which is too high")
        expect(readout(page, "persistence")).to_have_text("0.95")
        wait_until(lambda: {round(curve[0], 1) for curve in curves(chart) if curve} == {8.2, guessed})

        page.keyboard.press("ArrowLeft")
        expect(readout(page, "persistence")).to_have_text("0")
        page.get_by_title("Single dates").click()
        page.wait_for_url("**step=2")
        page.keyboard.press("1")
        expect(page.locator(".bl-right")).to_contain_text("About 2")
        page.reload()
        expect(title(page)).to_have_text("Single dates")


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
        links = (
            page.get_by_label("Lessons").get_by_role("link").evaluate_all("all => all.map(a => a.pathname)")
        )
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
