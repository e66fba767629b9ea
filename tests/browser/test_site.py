"""The exported site: from disk with no network, under a path of a plain server, and inside another page."""

import os
import subprocess

import nbformat
import pytest
from playwright.sync_api import expect

import bootlab_widgets
from bootlab_widgets.hosting.site import assets
from bootlab_widgets.teaching import Goal, check, lessons
from harness import BOOTLAB, FIRST_FIGURE, click, handle, hosting, serving, visiting, wait_until
from legibility import assert_accessible, assert_legible
from pictures import drag_handle, panel, paths, readout, sentence, spot

OWN = "from bootlab_widgets import BasicsLab\nBasicsLab()"
SETTLED = "() => ![...document.querySelectorAll('.bqplot *')].some(each => each.__transition)"


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    try:
        assets.widget_script(None)
    except OSError as error:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(error))
    own, folder = tmp_path_factory.mktemp("own"), tmp_path_factory.mktemp("host") / "a course" / "site"
    cells = [nbformat.v4.new_markdown_cell("# Mine: $x^2$"), nbformat.v4.new_code_cell(OWN)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), own / "my lab.ipynb")
    export = [*BOOTLAB, "export", folder, "basics", "resampling", "my lab", "--lessons", own, "--jobs", "1"]
    subprocess.run(export, check=True)
    return folder


@pytest.fixture(scope="module")
def hosted(site):
    with hosting(site.parents[1]) as server:
        yield f"{server.url}a%20course/site/"


@pytest.mark.parametrize(("lesson", "lab_name"), [("basics", "BasicsLab"), ("resampling", "ResamplingLab")])
def test_a_tour_is_finished_with_the_live_labs_facts(browser, site, hosted, lesson, lab_name):
    live, name = getattr(bootlab_widgets, lab_name).with_tour(), lessons.NOTEBOOKS[lesson][:-5] + "html"
    is_on_disk = lesson == "basics"
    with visiting(
        browser, (site / name).as_uri() if is_on_disk else hosted + name, offline=is_on_disk
    ) as page:
        for number, step in enumerate(lessons.tour(lesson).steps):
            expect(page.locator(".bl-card h2")).to_have_text(step.title)
            page.keyboard.press("1" if step.choices else "PageDown")
            live._picture._receive({"action": "tour", "number": number, "revealed": True})
            said = live.finish()._guide.card.report["explanation"].replace("**", "").split("\n\n")
            expect(page.locator(".bl-explanation")).to_have_text(said)
            titles = [chart.title for chart in live._picture.charts]
            expect(page.locator(".bl-chart:visible figcaption b")).to_have_text(titles)
            assert_legible(page)
            page.keyboard.press("PageDown")
        expect(page.locator(".bl-recap")).to_be_visible()
        assert_accessible(page, ["dark" if is_on_disk else "light"])
        page.goto(page.url.partition("?")[0])
        expect(page.locator(".bl-card h2")).to_have_text("What to take away")
        for link in page.locator("a[href]").evaluate_all("all => all.map(a => a.getAttribute('href'))"):
            assert link.startswith("#") or (site / link.partition("?")[0].replace("%20", " ")).is_file()


def test_a_steps_own_controls_handles_legend_and_tooltips_work(browser, site):
    goal = lessons.tour("basics").steps[1].task
    assert isinstance(goal, Goal)
    with visiting(browser, (site / "0_basics.html").as_uri() + "?step=2") as page:
        while "on target" not in (before := page.locator(".bl-reading").inner_text()):
            handle(page, goal.setting).press("ArrowRight")
            expect(page.locator(".bl-reading")).not_to_have_text(before)
        click(page, "Lock in my setting")
        expect(page.locator(".bl-right")).to_be_visible()

        page.get_by_label("Step 5:").click()
        chart = panel(page, "Slopes of 999")
        expect(readout(page, "tail")).to_have_text("0.0%")
        assert_legible(page)
        live = bootlab_widgets.BasicsLab(**lessons.tour("basics").steps[4].settings)
        line = next(mark for each in live._frame.charts for mark in each.marks if mark.drags)
        drag_handle(page, lambda: spot(chart, line.x[0], 50), lambda: spot(chart, 0.2, 50))
        expect(readout(page, "tail")).not_to_have_text("0.0%")

        page.mouse.move(*spot(chart, 0.35, 20))
        expect(page.locator(".bl-tip")).to_be_visible()
        seen = "all => all.filter(path => getComputedStyle(path).opacity > 0).length"
        shown = chart.locator(".line").evaluate_all(seen)
        click(page, "truth")
        wait_until(lambda: chart.locator(".line").evaluate_all(seen) == shown - 1)
        assert page.get_by_role("button", name="New sample", exact=True).count() == 0


def test_a_lecturers_lab_moves_its_sliders_together(browser, hosted):
    with visiting(browser, f"{hosted}my%20lab.html") as page:
        expect(page.locator("h1 math")).to_be_visible()
        for slider in reversed(page.locator(".noUi-handle").all()):
            before = paths(page)
            slider.press("Home")
            wait_until(lambda before=before: paths(page) != before)
        moved = page.locator(".bl-sentence").get_attribute("data-for")
        assert sentence(page) == bootlab_widgets.BasicsLab.from_link(f"?{moved}").finish().sentence


def test_the_ticks_on_an_axis_do_not_depend_on_the_way_there(browser, hosted):
    with visiting(browser, f"{hosted}my%20lab.html") as page:

        def ticks_after(setting, key):
            before = page.locator(".bl-sentence").get_attribute("data-for")
            handle(page, setting).press(key)
            expect(page.locator(".bl-sentence")).not_to_have_attribute("data-for", before)
            page.wait_for_function(SETTLED)
            return sorted(page.locator(".tick text").all_text_contents())

        lowest, highest = ticks_after("alpha", "Home"), ticks_after("alpha", "End")
        assert lowest != highest
        assert (ticks_after("alpha", "Home"), ticks_after("alpha", "End")) == (lowest, highest)


def test_exercises_are_judged_as_in_python(browser, site):
    with visiting(browser, (site / "0_basics.html").as_uri()) as page:
        for number, exercise in enumerate(lessons.exercises("basics"), start=1):
            form, values = page.locator("form").nth(number - 1), [value for value, _ in exercise.verdicts()]
            odd = ["", "<b>", "1/0", "2,236", "1.234,5", "50th", "−3", "3/4", "25%", "1e3", "0x10", "1/2/3"]
            for typed in (*map(str, values), f"{100 * values[0]:g}", *odd):
                form.get_by_label("Your answer").fill(typed)
                form.get_by_label("Your answer").press("Enter")
                assert form.get_by_role("status").inner_text() == repr(check(f"basics {number}", typed))


def snippet_page(page, folder):
    """Put the snippet that Share shows into a page of its own."""
    (folder / "index.html").write_text(page.get_by_label("HTML that embeds").first.input_value())


def test_a_step_is_embedded_alone_in_a_frame_that_fits(browser, hosted, tmp_path):
    with hosting(tmp_path) as other, visiting(browser, f"{hosted}0_basics.html?step=4") as page:
        click(page, "Share")
        snippet_page(page, tmp_path)
        page.goto(other.url)
        inner = page.frame_locator("iframe")
        inner.locator(".bl-choice").first.click()
        expect(inner.locator(".bl-right")).to_be_visible()
        assert inner.locator("h1:visible, nav:visible, form:visible").count() == 0
        height = inner.locator("#lesson").evaluate
        wait_until(
            lambda: 0 <= page.locator("iframe").bounding_box()["height"] - height("e => e.offsetHeight") < 5
        )


def test_the_live_server_is_embedded_only_where_it_was_told(browser, tmp_path):
    with (
        hosting(tmp_path) as named,
        hosting(tmp_path) as other,
        serving("--embed-origin", named.url) as server,
        visiting(browser, server.lab("1_resampling.ipynb?v=1&block_length=7")) as page,
    ):
        click(page, "Share")
        click(page, "Embed…")
        snippet_page(page, tmp_path)
        page.goto(named.url)
        page.frame_locator("iframe").locator(FIRST_FIGURE).first.wait_for(state="attached")
        expect(readout(page.frame_locator("iframe"), "block_length")).to_have_text("7")
        with page.expect_console_message(lambda message: "frame-ancestors" in message.text):
            page.goto(other.url)
        assert page.frame_locator("iframe").locator(".bl-lab").count() == 0
