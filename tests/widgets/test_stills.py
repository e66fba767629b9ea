"""Where widgets do not run, a lab is its picture and its sentence."""

import base64
import html
import io
import re

import matplotlib.image
import nbformat
import pytest
from nbclient import NotebookClient
from nbconvert import HTMLExporter, MarkdownExporter

import bootlab_widgets
from bootlab_widgets import VarianceLab, YourDataLab, cli, versions
from bootlab_widgets.hosting.lessons import FOLDER
from bootlab_widgets.shell import lab as shell
from bootlab_widgets.surroundings import WIDGET_VIEW
from bootlab_widgets.teaching import show_reference


def displayed(lab, monkeypatch):
    outputs = []
    monkeypatch.setattr(shell, "display", lambda data, **_: outputs.append(data))
    lab._ipython_display_()
    return outputs


def ink(png):
    return (matplotlib.image.imread(io.BytesIO(base64.b64decode(png)))[..., :3].min(axis=2) < 0.9).mean()


@pytest.mark.slow
def test_nbconvert_shows_a_lessons_finished_picture_and_its_sentence():
    notebook = nbformat.read(FOLDER / "3_variance.ipynb", 4)
    NotebookClient(notebook, timeout=600, startup_timeout=600, iopub_timeout=600).execute()
    page = HTMLExporter().from_notebook_node(notebook)[0]
    assert VarianceLab().finish().sentence in html.unescape(page)
    assert ink(re.search(r'class="bl-still.*?base64,([^"]*)', page, re.DOTALL)[1]) > 0.05
    text = MarkdownExporter().from_notebook_node(notebook)[0]
    assert "(children=" not in text and "HTML(value" not in text


@pytest.mark.parametrize("name", bootlab_widgets.__all__)
@pytest.mark.slow
def test_a_notebook_saves_a_still_beside_the_widget(name, monkeypatch):
    lab = getattr(bootlab_widgets, name)()
    live, still = displayed(lab, monkeypatch)
    assert (live[WIDGET_VIEW]["model_id"], live["text/plain"]) == (lab.model_id, "")
    assert still["text/plain"] == lab.sentence and html.escape(lab.sentence) in still["text/html"]
    assert ink(still["image/png"]) > 0.02


def test_the_glossary_can_be_read_without_widgets():
    assert "<h2>Bibliography</h2>" in show_reference()._repr_mimebundle_()["text/html"]


def test_voila_gets_no_still_and_a_lab_without_a_picture_leaves_its_message(monkeypatch):
    assert "no upload yet" in displayed(YourDataLab(source="upload"), monkeypatch)[1]["text/plain"]
    monkeypatch.setenv("VOILA_REQUEST_URL", "/")
    assert [set(output) for output in displayed(VarianceLab(), monkeypatch)] == [{"text/plain", WIDGET_VIEW}]


@pytest.mark.parametrize(
    ("kernel", "browser", "fix"),
    [("7.7.1", "3.0.17", "1"), ("8.1.9", "1.1.11", "3"), ("7.8.5", "1.1.11", "")],
)
def test_halves_of_ipywidgets_that_do_not_match_are_named(monkeypatch, capsys, kernel, browser, fix):
    monkeypatch.setattr(versions, "version", {"ipywidgets": kernel, "jupyterlab_widgets": browser}.get)
    assert bool(versions.mismatch()) == bool(fix)
    if fix:
        assert cli.main(["--no-browser"]) == 1
        assert f'pip install "jupyterlab_widgets=={fix}.*"' in capsys.readouterr().err
        assert f"jupyterlab_widgets=={fix}.*" in VarianceLab()._repr_mimebundle_()["text/html"]
