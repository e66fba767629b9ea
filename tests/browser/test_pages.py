import os
import re
import sys

import psutil
import pytest
from playwright.sync_api import expect

import bootlab_widgets
from harness import PHONE, click, handle, serving, visiting, wait_done, wait_until
from legibility import TOO_WIDE
from pictures import curves, panel, paths, sentence


@pytest.fixture(scope="module")
def server(browser):
    """As one person starts it, with all its cores."""
    with serving(
        env={name: value for name, value in os.environ.items() if name != "BOOTLAB_CORES"}
    ) as started:
        yield started


def test_the_page_follows_the_systems_dark_scheme(browser, server):
    def brightness(selector, style):
        color = page.locator(selector).first.evaluate(f"e => getComputedStyle(e).{style}")
        return sum(map(int, re.findall(r"\d+", color)[:3])) / 3

    with visiting(browser, server.url, color_scheme="dark") as page:
        assert brightness("body", "backgroundColor") < 40
        assert min(brightness(".tick text", "fill"), brightness(".curve:nth-child(2) .line", "stroke")) > 200
        page.emulate_media(color_scheme="light")
        assert brightness("body", "backgroundColor") > 240 > 40 > brightness(".tick text", "fill")


def test_a_lecturers_link_opens_its_settings(browser, server):
    with visiting(browser, server.lesson("lecturers.ipynb"), viewport=PHONE, ready="h1") as page:
        assert not page.evaluate(TOO_WIDE)
        page.get_by_role("link", name="persistence 0.99").click()
        expect(page.locator(".bl-set-persistence .widget-readout")).to_have_text("0.99")


def test_each_slider_moves_every_panel_and_the_last_position_of_a_drag_wins(browser, server):
    with visiting(browser, server.url) as page:
        wait_done(page)
        for setting in ("persistence", "block_length", "sample_size"):
            drawn, said = paths(page), sentence(page)
            handle(page, setting).press("ArrowRight")
            wait_until(lambda: sentence(page) != said)  # noqa: B023
            wait_done(page)
            assert all(new != old for new, old in zip(paths(page)[1:], drawn[1:], strict=True))

        box = handle(page, "persistence").bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        page.mouse.move(x, y)
        page.mouse.down()
        said = sentence(page)
        page.mouse.move(x - 120, y, steps=12)
        wait_until(lambda: sentence(page) != said)  # it redraws while the button is still down
        for offset in (40, -150, 30, -60):
            page.mouse.move(x + offset, y, steps=10)
        page.mouse.up()
        final = float(page.locator(".bl-set-persistence .widget-readout").inner_text())
        expected = (
            bootlab_widgets.FrontPage(persistence=final, block_length=30, sample_size=750).finish().sentence
        )
        expect(page.locator(".bl-sentence")).to_have_text(expected)

        page.get_by_role("button", name="More settings").press("Enter")
        expect(handle(page, "alpha")).to_be_visible()
        handle(page, "alpha").press("End")
        expect(page.locator(".bl-lab")).to_contain_text("α cannot exceed the persistence")
        page.get_by_label("Bands on real US data").press("Space")
        expect(page.locator("figcaption").last).to_contain_text("US interest rate")


def test_pause_pin_share_and_save(browser, server):
    with visiting(
        browser, server.lesson("4_impulse_responses.ipynb?seed=9&block_length=33&colour=red&token=s3cret")
    ) as page:
        expect(page.locator(".bl-main .bl-alert")).to_contain_text("'colour'")
        click(page, "Pause")
        expect(page.locator(".bl-status")).to_contain_text("paused")
        count = page.locator(".bl-status").inner_text()
        page.wait_for_timeout(700)
        assert page.locator(".bl-status").inner_text() == count
        chart = panel(page, "y₁ to shock 1")
        pinned = curves(chart)
        click(page, "Pin")
        handle(page, "persistence").press("End")
        wait_until(lambda: len(curves(chart)) == 2 * len(pinned) and curves(chart)[len(pinned) :] != pinned)
        assert curves(chart)[: len(pinned)] == pinned
        click(page, "Save")
        for kind, start in (("svg", b"<svg"), ("png", b"\x89PNG"), ("pdf", b"%PDF")):
            with page.expect_download() as download:
                page.get_by_role("link", name=f"impulse-response-lab.{kind}").click()
            assert download.value.path().read_bytes().startswith(start)
        click(page, "Share")
        link = page.locator(".bl-share").evaluate("a => a.href")
        assert "s3cret" not in link
        page.goto(link)
        expect(page.locator(".bl-set-block_length .widget-readout")).to_have_text("33")
        expect(page.locator(".bl-set-persistence .widget-readout")).to_have_text("0.995")
        expect(page.locator(".bl-status")).to_contain_text("Seed 9")


def test_uploads_and_pasted_text(browser, server, quarterly, tmp_path):
    hostile = "<img src=x onerror=alert(1)>"
    table = quarterly.set_axis([hostile, "=1+1", "$x$"], axis=1)
    (tmp_path / "long.csv").write_text(table.to_csv() + "\n" * 3 * 2**20)
    (tmp_path / "good.csv").write_text(table.to_csv() + "# " + "padding " * 10 + ("\n#" + "." * 1000) * 1500)
    (tmp_path / "huge.csv").write_bytes(b"1\n" * 20 * 2**20)
    with visiting(browser, server.lab("8_your_data.ipynb")) as page:
        dialogs = []
        page.on("dialog", dialogs.append)
        page.get_by_label("Upload files").set_input_files(tmp_path / "good.csv")
        expect(page.locator(".bl-sentence")).to_contain_text(hostile)
        for name, message in (
            ("huge.csv", "over the limit of 20 MB"),
            ("long.csv", "previous data and settings are kept"),
        ):
            page.get_by_label("Upload files").set_input_files(tmp_path / name)
            expect(page.locator(".bl-main .bl-alert")).to_contain_text(message)
            assert hostile in sentence(page)
        assert (dialogs, page.locator(".bl-lab img, .bl-lab mjx-container").count()) == ([], 0)
        page.locator(".bl-file", has_text="good.csv").get_by_role("button").click()
        expect(page.locator(".bl-sentence")).to_contain_text("growth's own shock")
        page.get_by_label("Shock to show").select_option("rate")
        expect(page.locator(".bl-sentence")).to_contain_text("rate's own shock")
        page.get_by_text("Or paste a table").click()
        page.get_by_label("Pasted table").fill(quarterly.growth.to_csv(sep="\t", decimal=","))
        click(page, "Read the text")
        expect(page.locator(".bl-tables")).to_contain_text("GARCH of the residuals")
        page.get_by_label("Run the coverage audit").check()
        expect(page.locator(".bl-sentence")).to_contain_text("90% band covers")


def test_a_warning_stands_above_the_picture_until_its_button_cures_it(browser, server):
    with visiting(browser, server.lab("8_your_data.ipynb?v=1&source=us_monthly&lags=6")) as page:
        caution = page.locator(".bl-caution")
        expect(caution).to_contain_text("cannot be told from one")
        assert caution.bounding_box()["y"] < page.locator(".bl-picture").bounding_box()["y"]
        click(page, "Allow for a unit root")
        expect(caution).to_have_count(0)
        expect(page.locator(".bl-picture")).to_be_focused()
        expect(page.locator(".bl-main")).to_contain_text("in a world with unit roots")


@pytest.mark.skipif(
    sys.platform != "linux" or psutil.cpu_count() < 2, reason="this needs forks and two cores"
)
def test_one_persons_lab_has_workers_that_end_with_its_tab(browser, server):
    def workers():
        named = psutil.process_iter(["name", "status"])
        alive = [
            each
            for each in named
            if each.info["name"] == "bootlab-worker" and each.info["status"] != "zombie"
        ]
        return [each for each in alive if each.pid in seen]

    with visiting(browser, server.lab("index.ipynb?v=1&seed=11")) as page:
        wait_done(page)
        seen = {child.pid for kernel in server.kernels() for child in kernel.children()}
        assert len(workers()) >= 2
    wait_until(lambda: not workers())
