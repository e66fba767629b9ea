"""A lab on paper, in notebooks, and in hosts with themes and viewports of their own."""

import io
import os
import re
import sys
import unicodedata

import nbformat
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

import elsewhere
from bootlab_widgets import VarianceLab
from harness import FIRST_FIGURE, click, visiting, wait_done, wait_until
from pictures import sentence

COLAB_DARK = ":root { --colab-primary-text-color: #d5d5d5; --colab-primary-surface-color: #383838; }"
# Whether each figure fills its room undistorted, and all of them lie on a page of this width.
WHOLE = """width => [...document.querySelectorAll('.plotarea_events')].map(area => {
    const shown = area.getBoundingClientRect(), drawn = area.getBBox();
    const stretch = shown.width / shown.height / (drawn.width / drawn.height);
    return shown.right <= width && Math.abs(stretch - 1) < 0.05;
})"""
# Each run of words between formulas.
RUNS = "all => all.flatMap(e => [...e.childNodes]).flatMap(node => node.data?.split('\\n') ?? [])"
RECORD = """e => new MutationObserver(() => (window.said ??= []).push(e.innerText))
    .observe(e, { childList: true, subtree: true })"""
COUNT_WIDGETS = """
import gc, ipywidgets
gc.collect()
print("open widgets:", sum(isinstance(o, ipywidgets.Widget) and o.comm is not None for o in gc.get_objects()))
"""


def letters(text):
    return re.sub("[^a-z]", "", unicodedata.normalize("NFKD", text).lower())  # a PDF has ligatures


@pytest.mark.parametrize("address", ["3_variance.ipynb?theme=dark", "8_your_data.ipynb?v=1"])
def test_a_printed_lesson_has_all_its_text_and_a_whole_light_picture(browser, server, address):
    with visiting(browser, server.lesson(address)) as page:
        page.locator("mjx-container").first.wait_for()
        wait_done(page)
        runs = page.locator(".jp-RenderedMarkdown :is(h1, h2, p, li, td), .bl-code pre").evaluate_all(RUNS)
        pages = PdfReader(io.BytesIO(page.pdf(format="A4"))).pages
        printed = letters(" ".join(each.extract_text() for each in pages))
        assert len(pages) > 1 and len(runs) > 40
        assert [run for run in [*runs, sentence(page)] if letters(run) not in printed] == []

        page.emulate_media(media="print")
        assert set(page.evaluate(WHOLE, 680)) == {True}
        expect(page.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")
        expect(page.locator(".bl-plot").first).to_have_css("color", "rgb(0, 0, 0)")


def test_on_a_dark_page_a_lab_has_the_pages_own_paper(browser, server):
    with visiting(browser, server.lesson("index.ipynb?theme=dark")) as page:
        for paper in ("#rendered_cells", ".bl-lab"):
            expect(page.locator(paper)).to_have_css("background-color", "rgb(21, 24, 28)")


def test_colabs_dark_theme_is_followed(browser, server):
    with visiting(browser, server.lab("3_variance.ipynb")) as page:
        page.add_style_tag(content=COLAB_DARK)
        for text in (
            ".bl-sentence",
            ".bl-side .widget-label",
            ".widget-readout",
            ".bl-side select",
            ".bl-exercise label",
        ):
            expect(page.locator(text).first).to_have_css("color", "rgb(213, 213, 213)")
        expect(page.locator(".tick text").first).to_have_css("fill", "rgb(213, 213, 213)")
        for paper in (".bl-lab", ".bl-side select", ".bl-exercise"):
            expect(page.locator(paper).first).to_have_css("background-color", "rgb(56, 56, 56)")


def test_nothing_grows_with_a_viewport_that_grows_with_its_content(browser, server):
    with visiting(browser, server.lab("3_variance.ipynb"), viewport={"width": 600, "height": 15_000}) as page:
        page.get_by_role("button", name="Enlarge").first.click()
        page.locator(".bl-enlarged").wait_for()
        assert page.locator(".bl-lab").bounding_box()["height"] < 1500


def test_save_says_at_once_that_it_is_working_and_eight_files_change_nothing(
    browser, server, quarterly, tmp_path
):
    paths = [tmp_path / f"{number}.csv" for number in range(8)]
    for path in paths:
        quarterly.rate.to_csv(path)
    with visiting(browser, server.lab("8_your_data.ipynb")) as page:
        before = sentence(page)
        page.get_by_label("Upload files").set_input_files(paths)
        expect(page.locator(".bl-main .bl-alert")).to_contain_text("At most 6 files")
        expect(page.get_by_label("Upload files")).to_be_enabled()
        assert (sentence(page), page.locator(".bl-file").count()) == (before, 0)

        page.locator(".bl-drawer").evaluate(RECORD)
        click(page, "Save")
        expect(page.get_by_role("link", name="bands.csv")).to_be_visible()
        assert "Preparing the files" in page.evaluate("said[0]")
        click(page, "Share")
        click(page, "Copy")
        expect(page.get_by_label("Share link")).to_have_value(re.compile(r"8_your_data.ipynb\?v=1&"))


def test_two_labs_both_finish_a_second_run_leaks_nothing_and_a_saved_notebook_keeps_the_pictures(
    browser, tmp_path
):
    cells = [
        "from bootlab_widgets import *\nVarianceLab(sample_size=100)",
        "SpectrumLab(sample_size=50)",
    ]
    path, notebook = tmp_path / "two.ipynb", nbformat.v4.new_notebook()
    notebook.cells = [nbformat.v4.new_code_cell(code) for code in (*cells, COUNT_WIDGETS)]
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(notebook, path)

    def run(number):
        cell = page.locator(".jp-CodeCell").nth(number)
        before = cell.locator(".jp-InputPrompt").inner_text()
        cell.locator(".cm-line").first.click()
        page.keyboard.press("Control+Enter")
        wait_until(lambda: cell.locator(".jp-InputPrompt").inner_text() not in (before, "[*]:"))
        return cell

    def run_all_and_count():
        old = page.locator(".bl-lab").evaluate_all("all => all.map(e => e.dataset.old = 1)")
        page.get_by_role("menuitem", name="Run").click()
        page.locator('[data-command="notebook:run-all-cells"], [data-command="runmenu:run-all"]').click()
        expect(page.locator('.bl-live:not([data-old]) [data-state="done"]')).to_have_count(2, timeout=180_000)
        expect(page.locator(".bl-still")).to_have_count(2)
        expect(page.locator(".bl-still:visible")).to_have_count(0)
        return len(old), run(2).get_by_text(re.compile(r"^open widgets: \d+")).inner_text()

    tall = {"width": 1366, "height": 3000}
    with elsewhere.jupyter([sys.executable, "-m", "notebook"], os.environ, tmp_path) as server:
        with visiting(
            browser, f"{server.url}notebooks/two.ipynb?token=abc", tall, ".jp-CodeCell .cm-line"
        ) as page:
            elsewhere.run_first_cell(page)
            page.locator(FIRST_FIGURE).first.wait_for(state="attached")
            (_, first), (replaced, second) = run_all_and_count(), run_all_and_count()
            assert (replaced, second) == (2, first)
            page.keyboard.press("Control+s")
            wait_until(lambda: path.read_text("utf-8").count("bl-still-") == 2)
        path.with_name("copy.ipynb").write_bytes(path.read_bytes())
        with visiting(browser, f"{server.url}notebooks/copy.ipynb?token=abc", tall, ".bl-still") as page:
            expect(page.locator(".bl-still img:visible")).to_have_count(2)
            expect(page.locator(".bl-still img").first).to_have_attribute(
                "alt", VarianceLab(sample_size=100).sentence
            )
