"""`bootlab export` resumes, leaves other people's files alone, and checks the one script that it fetches."""

import hashlib
import io
import json
import tarfile

import nbformat
import numpy as np
import pytest

import bootlab as bl
import bootlab_widgets
from bootlab_widgets import course
from bootlab_widgets.cli import main
from bootlab_widgets.hosting.site import assets, pages
from bootlab_widgets.hosting.site.positions import stages

SCRIPT = b"// a stand-in"


@pytest.fixture
def export(tmp_path, monkeypatch, capsys):
    """Exports two small notebooks, and returns what was said, and the notebooks that were worked on."""
    monkeypatch.setattr(assets, "SHA256", hashlib.sha256(SCRIPT).hexdigest())
    (tmp_path / "script.js").write_bytes(SCRIPT)
    made, files = [], pages.Site.files
    monkeypatch.setattr(pages.Site, "files", lambda site, path: made.append(path.stem) or files(site, path))

    def run(first="1", second="2", names=("first", "second")):
        for name, code in (("first", first), ("second", second)):
            cell = nbformat.v4.new_code_cell(code, id="cell")
            nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / f"{name}.ipynb")
        made.clear()
        options = ["--lessons", tmp_path, "--widget-script", tmp_path / "script.js", "--jobs", 1, "--quick"]
        main(["export", *map(str, [tmp_path / "site", *options, *names])])
        return "".join(capsys.readouterr()), [name for name in made if name != "glossary"]

    return run


def test_an_export_resumes_after_a_failure_and_redoes_only_what_has_changed(export, tmp_path):
    assert "cell 1 of second.ipynb failed" in export(second="1 / 0")[0]
    assert export(second="print('<b>')")[1] == ["second"]
    assert "&lt;b&gt;" in (tmp_path / "site" / "second.html").read_text("utf-8")
    (tmp_path / "site" / "first.html").unlink()
    assert export(second="print('<b>')")[1] == ["first"]
    assert (tmp_path / "site" / "assets" / "licences" / "bqplot.txt").stat().st_size > 1000
    assert "of an earlier export any more: second." in export(names=["first"])[0]


@pytest.mark.parametrize("name", ["index.html", "first.html", "assets/site.css"])
@pytest.mark.parametrize("exported_before", [False, True])
def test_a_file_that_bootlab_did_not_write_is_left_alone(export, tmp_path, name, exported_before):
    if exported_before:
        export()
    (path := tmp_path / "site" / name).parent.mkdir(parents=True, exist_ok=True)
    path.write_text("mine")
    assert f"{path} is not as bootlab wrote it" in export()[0]
    assert path.read_text() == "mine"


def test_bad_input_is_named(export, tmp_path):
    assert "there is no lesson 'third'; choose from front_page, basics" in export(names=["third"])[0]
    upload = "import bootlab as bl, bootlab_widgets\nlab = bootlab_widgets.YourDataLab()\n"
    upload += "lab.upload({'a.csv': bl.load_data('us_quarterly').to_csv().encode()})\nlab"
    assert "the site would publish them" in export(first=upload)[0]
    (tmp_path / "site" / ".bootlab-site.json").write_text(json.dumps({"format": 2, "files": {}, "parts": {}}))
    assert "from a later bootlab" in export()[0]


def test_the_script_is_fetched_once_and_checked_wherever_it_comes_from(tmp_path, monkeypatch):
    archive = io.BytesIO()
    with tarfile.open(fileobj=archive, mode="w:gz") as packed:
        entry = tarfile.TarInfo(f"package/{assets.SCRIPT}")
        entry.size = len(SCRIPT)
        packed.addfile(entry, io.BytesIO(SCRIPT))
    replies = [b"tampered", archive.getvalue()]
    monkeypatch.setattr(assets, "SHA256", hashlib.sha256(SCRIPT).hexdigest())
    monkeypatch.setattr(assets, "user_cache_path", lambda *_, **__: tmp_path)
    monkeypatch.setattr(assets, "_through_npm", lambda: replies.pop(0))
    monkeypatch.setattr(assets, "_download", lambda: b"tampered too")
    with pytest.raises(OSError, match=r"SHA-256 differs.*--widget-script"):
        assets.widget_script(None)
    assert assets.widget_script(None) == assets.widget_script(None) == SCRIPT
    (tmp_path / "other.js").write_text("other")
    with pytest.raises(bl.InputError, match="SHA-256 differs"):
        assets.widget_script(tmp_path / "other.js")


@pytest.mark.parametrize("quick", [False, True])
def test_the_front_page_keeps_three_sliders_and_each_step_its_own_position(quick):
    (stage,) = stages(bootlab_widgets.FrontPage(), quick)[1]
    assert list(stage.controls) == ["persistence", "block_length", "sample_size"]
    assert len(list(stage.positions())) == np.prod([len(stops) for stops in stage.controls.values()]) >= 27
    for lesson in course.LESSONS:
        for stage in stages(getattr(bootlab_widgets, lesson.lab).with_tour(), quick)[1]:
            staged = [each.place.revealed for each in stage.positions() if each.is_staged]
            assert staged == [False, True], stage.step.title
