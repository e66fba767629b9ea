"""A tour's card: by keyboard alone, by hand, and with work that is kept and carried elsewhere."""

import csv
import json
import re

import pytest
from playwright.sync_api import expect

from bootlab_widgets.cli import main
from bootlab_widgets.teaching import Build, Goal, lessons
from harness import click, handle, visiting, wait_until
from legibility import assert_accessible
from pictures import panel, spot

BASICS = lessons.tour("basics").steps
LISTEN = """result => new MutationObserver(() => (window.heard ??= []).push(result.innerText))
    .observe(result, { childList: true })"""


def focused(page):
    return page.locator(":focus")


def tab_to(page, target, most=25):
    for _ in range(most):
        if target.evaluate("e => e === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"{most} Tabs do not reach {target}")


def do_the_task_by_keyboard(page, task):
    if isinstance(task, Goal):
        tab_to(page, handle(page, task.setting))
        while "on target" not in (before := page.locator(".bl-reading").inner_text()):
            page.keyboard.press("ArrowRight")
            expect(page.locator(".bl-reading")).not_to_have_text(before)
        readout = page.locator(f".bl-set-{task.setting} .widget-readout").inner_text()
        expect(focused(page)).to_have_attribute("aria-valuetext", readout)
        page.keyboard.press("Shift+Tab")
    elif isinstance(task, Build):
        tab_to(page, page.get_by_label("Add residual 2"))
        for _ in range(8):
            page.keyboard.press("Enter")
    else:
        tab_to(page, page.get_by_label("horizon 2"))
        page.keyboard.press("Home")
        expect(focused(page)).to_have_attribute("aria-valuetext", "0.00")
    tab_to(page, page.locator(".bl-card .bl-forward"))
    page.keyboard.press("Enter")


def test_a_tour_is_finished_by_keyboard_and_the_work_is_kept_carried_and_marked(browser, server, tmp_path):
    with visiting(browser, server.lesson("0_basics.ipynb")) as page:
        page.locator(".bl-result[role=status]").evaluate(LISTEN)
        for number, step in enumerate(BASICS):
            expect(focused(page)).to_have_text(step.title)
            page.locator(".bl-lab:not(.bl-staging)").wait_for()
            if number in (0, 2, 6):
                assert_accessible(page, ["dark" if number else "light"])
            if step.choices:
                tab_to(page, page.locator(".bl-choice").first, 8)
                page.keyboard.press("Enter")
            else:
                do_the_task_by_keyboard(page, step.task)
            page.locator(".bl-explanation").first.wait_for()
            expect(focused(page)).to_have_text("Next ▶")
            verdicts = [each for each in page.evaluate("heard.splice(0)") if re.match("[✓✗]", each)]
            assert [each[0] for each in verdicts] == ["✗✓✓✓✓✗✗"[number]]  # once, and only with its evidence
            page.keyboard.press("Enter")
        expect(focused(page)).to_have_text("What to take away")
        assert [text[:2] for text in page.locator(".bl-recap li").all_inner_texts()] == ["1.", "6.", "7."]
        page.get_by_label("Your answer").nth(1).fill("=99")
        page.keyboard.press("Enter")
        click(page, "6. Test the promise")

        page.goto(server.lesson("0_basics.ipynb"))
        expect(page.locator(".bl-wrong")).to_contain_text("You chose “About 50”.")
        expect(page.locator(".bl-exercise").nth(1).get_by_role("status")).to_contain_text("is not a number")
        click(page, "Redo this step")
        page.keyboard.press("2")
        click(page, "Your work")
        page.get_by_label("Your name").fill("=Zoë <b>")
        assert_accessible(page)
        with page.expect_download() as saving:
            click(page, "Download my work")
        saving.value.save_as(path := tmp_path / "work.json")

    assert main(["mark", str(path), "--csv", str(tmp_path / "marks.csv")]) == 0
    rows = list(csv.DictReader((tmp_path / "marks.csv").open(encoding="utf-8")))
    assert [row["first"][0] for row in rows] == list("wrrrrwww") and rows[5]["latest"] == "right"
    assert (rows[-1]["name"], rows[-1]["first answer"]) == ("'=Zoë <b>", "'=99")

    (tmp_path / "cut.json").write_text(path.read_text("utf-8")[:200])
    with visiting(browser, server.lesson("0_basics.ipynb")) as page:
        click(page, "Your work")
        for name, said in (
            ("cut.json", "was not loaded: it is damaged"),
            ("work.json", "7 in tours, and 1 to"),
        ):
            page.get_by_label("Load a file").set_input_files(tmp_path / name)
            expect(page.get_by_role("dialog").get_by_role("status")).to_contain_text(said)
        page.keyboard.press("Escape")
        expect(page.locator(".bl-wrong")).to_contain_text("Another big one in the same direction")
        assert json.loads(page.evaluate("localStorage['bootlab.finished.1']")) == ["0_basics.ipynb"]


def test_a_curve_is_sketched_by_hand_and_its_chart_has_a_summary_and_a_table(browser, server):
    with visiting(browser, server.lesson("0_basics.ipynb?step=7")) as page:
        chart, readouts = panel(page, "y₂ ="), page.locator(".bl-guess b")
        page.locator(".bl-drawable").wait_for()

        def is_sketched():  # the figure may still be settling into its size
            page.mouse.move(*spot(chart, 1, 0.5))
            page.mouse.down()
            for x, y in ((2, 0.55), (4, 0.3), (6, 0.2), (9, 0.05), (12, 0)):
                page.mouse.move(*spot(chart, x, y), steps=5)
            page.mouse.up()
            return [float(text) for text in readouts.all_inner_texts()] == pytest.approx(
                [0.55, 0.3, 0.2, 0.05], abs=0.021
            )

        wait_until(is_sketched)
        click(page, "Lock in my guess")
        expect(page.locator(".bl-right")).to_contain_text("is close")
        expect(chart.locator(".bl-plot")).to_have_attribute(
            "aria-description", re.compile("the tallest of 0.55")
        )
        chart.get_by_label("Summary and table").click()
        expect(page.get_by_role("dialog").get_by_role("row").nth(3)).to_have_text(re.compile(r"y₂.*2.*0\.55"))
        assert_accessible(page)
        page.keyboard.press("Escape")
        page.keyboard.press("ArrowLeft")
        expect(page.locator(".bl-question")).to_be_visible()


@pytest.mark.parametrize(
    "stored",
    ["{", '{"tours": {"basics": {"place": {"at": 1, "given": 5}, "answers": {"Calm and storm": 3}}}}'],
)
def test_damaged_work_leaves_the_tour_whole(browser, server, stored):
    with visiting(browser, server.lesson("glossary.ipynb"), ready="h1") as page:
        page.evaluate("stored => localStorage['bootlab.work.1'] = stored", stored)
        page.goto(server.lesson("0_basics.ipynb"))
        page.locator(".bl-choice").last.click()
        expect(page.locator(".bl-right")).to_be_visible()


def test_a_double_click_does_not_answer_a_question_that_its_first_half_has_brought(browser, server):
    with visiting(browser, server.lesson("0_basics.ipynb?step=2")) as page:
        page.get_by_label("Step 1:").click()
        page.locator(".bl-choice").last.dispatch_event("click", {"detail": 2})
        expect(page.locator(".bl-question")).to_be_visible()
        page.locator(".bl-choice").last.click()
        expect(page.locator(".bl-right")).to_be_visible()
