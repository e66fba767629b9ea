"""Warnings in the words of the command line and of the lab, and a figure for a paper from one command."""

import shlex
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import bootlab as bl
from bootlab.studies.hard_worlds import hard_worlds
from bootlab_widgets import CapstoneLab, YourDataLab
from bootlab_widgets.cli import main

QUICK = "--lags 2 --horizon 4 --resamples 99"


def troubled(dated=True):
    """Trending levels with a pandemic, as a file's text."""
    values = hard_worlds()["cointegrated, outliers"][0].simulate(402, rng=1)
    dates = pd.date_range(end="2021-03", periods=402, freq="MS", name="date")
    return pd.DataFrame(values, dates, ["a", "b", "c"]).to_csv(index=dated)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line):
    return main(shlex.split(line))


@pytest.mark.parametrize("dated", [True, False])
@pytest.mark.parametrize("command", ["irf", "audit --trials 5 --jobs 1"])
def test_the_flags_that_a_warning_names_end_it(capsys, dated, command):
    Path("levels.csv").write_text(troubled(dated))
    line = f"{command} levels.csv {QUICK} --dummies {'2000-01' if dated else 50}"
    assert run(line) == 0
    cures = [each.partition("run again with ")[2] for each in capsys.readouterr().err.splitlines()]
    assert cures[0].startswith("--dummies 2000-01 2020-01" if dated else "--dummies 50 388")
    offer = ". Up to horizon 12, --projections helps too" if command == "irf" else ""
    assert cures[1] == f"--unit-root{offer}"
    assert run(f"{line} {cures[0]} --unit-root") == 0
    assert "run again" not in capsys.readouterr().err


def test_a_plain_scheme_is_warned_too(capsys):
    Path("levels.csv").write_text(troubled())
    assert run(f"irf levels.csv {QUICK} --scheme wild --describe") == 0
    said = capsys.readouterr()
    assert "--unit-root, and without --scheme" in said.err and "Caution: the fit hangs" in said.out
    assert run(f"irf levels.csv {QUICK} --scheme wild --unit-root") == 1


def test_one_command_makes_a_papers_figure_table_and_paragraph(capsys, quarterly):
    options = "--shocks rate --responses grow rate --shock-size -0.25 --levels 0.68 0.9 --joint bonferroni"
    assert (
        run(f"irf us_quarterly {QUICK} {options} --cumulative growth --describe -o a.csv --plot a.svg") == 0
    )
    band = bl.bands(
        bl.fit_var(quarterly, 2), horizon=4, level=[0.68, 0.9], normalization="A", cumulative="growth",
        joint="bonferroni", n_resamples=99, rng=1,
    )  # fmt: skip
    band, table = band.select(shocks="rate", responses=["growth", "rate"]) * -0.25, pd.read_csv("a.csv")
    assert_allclose(table.select_dtypes("number"), band.to_frame().select_dtypes("number"))
    printed = capsys.readouterr().out
    assert band.describe() in printed and "68% band" in printed and "growth shock" not in printed
    assert "by −0.25 on impact" in Path("a.svg").read_text() and "68% joint band" in Path("a.svg").read_text()


def test_each_file_has_its_own_sheet(capsys, quarterly):
    with pd.ExcelWriter("book.xlsx") as book:
        for name in quarterly:
            quarterly[[name]].to_excel(book, sheet_name=name.title())
    assert run("read book.xlsx book.xlsx --sheet Rate --sheet Growth -o a.csv") == 0
    assert list(pd.read_csv("a.csv")) == ["date", "rate", "growth"]
    assert run("read book.xlsx --sheet Rate --sheet Growth") == 1
    assert "name it twice" in capsys.readouterr().err


@pytest.mark.parametrize("dated", [True, False])
def test_one_click_applies_each_cure_in_the_lab(dated):
    lab = YourDataLab(lags=2, horizon=4)
    assert not lab._picture.cautions.value
    lab.upload({"levels.csv": troubled(dated).encode()})
    assert "Caution: the fit hangs" in lab.finish().files()["methods.txt"]
    assert not [note for note in lab._frame.notes if "unit_root" in note or "dummies=" in note]
    for label in ("Add dummies for these dates", "Allow for a unit root"):
        assert f">{label}</button>" in lab._picture.cautions.value
        lab._picture._receive({"action": "cure", "key": label})
    lab._picture._receive({"action": "cure", "key": label})  # the second half of a double click
    assert not lab.finish()._picture.cautions.value and lab.unit_root and lab.error is None
    assert "Johansen (1988)" in lab.files()["methods.txt"] and "Caution" not in lab.files()["methods.txt"]
    assert YourDataLab.from_link(lab.link()).dummies == lab.dummies


def test_a_caution_follows_a_slider():
    lab = YourDataLab(lags=11, horizon=4).finish()
    assert "in 191 observations" in lab._picture.cautions.value
    lab.lags = 13
    assert "in 189 observations" in lab.finish()._picture.cautions.value


def test_the_capstone_differences_only_what_grows_and_saves_a_figure_for_a_paper(quarterly):
    lab = CapstoneLab()
    lab.upload({"mine.csv": bl.load_data("us_levels").join(quarterly["rate"]).to_csv().encode()})
    assert lab.sentence.startswith("Next on the checklist below: transformation")
    cures = {label: cure for each in lab._frame.cautions for label, cure in each.cures.items()}
    lab.update(**cures["Take log differences"], resamples=999)
    assert lab.finish().transforms == ("logdiff", "logdiff", "level")
    signs = "".join(note[0] for note in lab._frame.notes[:7])
    assert signs[0] == signs[4] == "✓" and signs.lstrip("✓").startswith("→") and signs.count("→") == 1
    files = lab.files()
    assert "with 90% bands" in files["capstone-lab.svg"] and "checklist" not in files["capstone-lab.svg"]
    assert "999 resamples" in files["methods.txt"] and "Portmanteau" in files["methods.txt"]
