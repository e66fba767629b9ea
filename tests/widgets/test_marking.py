"""`bootlab mark` judges answers afresh, and names the files that it cannot use."""

import csv
import json
from pathlib import Path

import pytest

from bootlab_widgets.cli import main

KEPT = Path(__file__).parents[1] / "fixtures" / "work_format_1.json"


def work(answers, exercises=None, tour="basics", **more):
    tries = {key: [{"given": given, "at": 1, "right": True, "seed": 1}] for key, given in answers.items()}
    exercises = {name: [{"given": given, "at": 1}] for name, given in (exercises or {}).items()}
    return json.dumps(
        {
            "format": "bootlab work",
            "version": 1,
            "tours": {tour: {"answers": tries}},
            "exercises": exercises,
            **more,
        }
    )


def marked(folder, *files):
    assert main(["mark", *map(str, files), "--csv", str(folder / "marks.csv")]) == 0
    return list(csv.DictReader((folder / "marks.csv").open(encoding="utf-8")))


@pytest.mark.parametrize(
    ("step", "given", "mark"),
    [
        ("Calm and storm", "Another big one, up or down", "right"),
        ("Calm and storm", "A small one, to even things out", "wrong"),
        ("Calm and storm", ["no choice"], "not checked"),
        ("Make a storm last", 0.8, "right"),
        ("Make a storm last", 0.2, "wrong"),
        ("Make a storm last", 1e9, "not checked"),
        ("Make a new sample by hand", [1] * 8, "right"),
        ("Make a new sample by hand", [*range(8)], "wrong"),
        ("Make a new sample by hand", [1], "wrong"),
        ("Make a new sample by hand", [-1] * 8, "not checked"),
        ("One shock, two series", [0.5, 0.3, 0.2, 0], "right"),
        ("One shock, two series", [0.5], "wrong"),
        ("One shock, two series", {"a": 1}, "not checked"),
        ("A step of another day", "x", "not checked"),
    ],
)
def test_an_answer_is_judged_whatever_the_file_says_of_it(tmp_path, step, given, mark):
    (tmp_path / "a.json").write_text(work({step: given}))
    assert [row["first"] for row in marked(tmp_path, tmp_path / "a.json")] == [mark]


def test_bad_files_are_named_and_skipped_and_text_stays_text(tmp_path, capsys):
    wrong = {"Calm and storm": "A small one, to even things out"}
    files = {
        "a.json": work(wrong, {"basics 2": "99"}, name="=HYPERLINK(1)\x1b[2J\ud800"),
        "b.json": work(wrong, {"basics 2": "100", "nothing 1": "+1"}),
        "own.json": work({"@x": "-y"}, tour="own-123"),
        "cut.json": work(wrong)[:50],
        "deep.json": "[" * 100_000,
        "foreign.json": '{"cells": []}',
        "later.json": work(wrong, version=2),
        "shape.json": work(wrong, tours={"basics": 3}),
        "large.json": work(wrong, name="x" * 2**20),
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    rows = marked(tmp_path, tmp_path, tmp_path / "a.json", tmp_path / "missing.json")
    out, err = capsys.readouterr()
    assert {Path(row["file"]).name for row in rows} == {"a.json", "b.json", "own.json"} and len(rows) == 6
    assert [name for name in [*files, "missing.json"] if f"{name}: " not in err] == [
        "a.json",
        "b.json",
        "own.json",
    ]
    assert not any(cell.startswith(("=", "+", "-", "@")) for row in rows for cell in row.values())
    assert "Basics, Step 1: Calm and storm: 2 of 2 wrong; 2 answered “A small one" in out
    assert "proves nothing about who answered" in out and "\x1b" not in out


def test_with_no_usable_file_nothing_is_written(tmp_path, capsys):
    assert main(["mark", str(tmp_path), "--csv", str(tmp_path / "marks.csv")]) == 1
    assert "no file could be marked" in capsys.readouterr().err and not list(tmp_path.iterdir())


def test_a_file_that_a_browser_wrote_in_format_1_is_marked(tmp_path):
    assert [row["first"][0] for row in marked(tmp_path, KEPT)] == list("wrrrrwww")
