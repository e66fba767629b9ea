import errno
import os
import signal
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import bootlab as bl
from bootlab_widgets.cli import main
from bootlab_widgets.hosting import lessons
from harness import BOOTLAB, wait_until
from shapes import SHAPES, assert_reads_as_expected


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, quarterly):
    monkeypatch.chdir(tmp_path)
    quarterly.rename(columns={"growth": "=1+1", "inflation": "$\\bad{$"}).to_csv("macro.csv")
    return tmp_path


@pytest.mark.parametrize(("figure", "start"), [("out.svg", b"<svg"), ("out.png", b"\x89PNG")])
def test_irf_prints_writes_and_draws(folder, capsys, quarterly, figure, start):
    assert (
        main(
            [
                "irf",
                "macro.csv",
                "--lags",
                "2",
                "--horizon",
                "3",
                "--scheme",
                "moving_block",
                "--csv",
                "out.csv",
                "--plot",
                figure,
            ]
        )
        == 0
    )
    expected = (
        bl.bootstrap(bl.fit_var(quarterly, 2), bl.MovingBlock(20), rng=1).irf(3).interval(method="hall")
    )
    table = pd.read_csv("out.csv")
    assert_allclose(table.lower, expected.lower.ravel(), atol=1e-9)
    assert table.response[0] == "'=1+1"
    assert "Responses to the rate shock" in capsys.readouterr().out
    assert (folder / figure).read_bytes().startswith(start)


@pytest.mark.parametrize("options", ["", "--unit-shocks", "--block-length 7", "--method percentile"])
def test_irf_gives_the_recommended_band_unless_a_plain_one_is_asked_for(quarterly, options):
    assert main(f"irf macro.csv --lags 2 --horizon 3 --csv out.csv {options}".split()) == 0
    fit = bl.fit_var(quarterly, 2)
    expected = {
        "": lambda: bl.bands(fit, horizon=3, rng=1),
        "--unit-shocks": lambda: bl.bands(fit, horizon=3, normalization="A", rng=1),
        "--block-length 7": lambda: (
            bl.bootstrap(fit, bl.MovingBlock(7), rng=1).irf(3).interval(method="hall")
        ),
        "--method percentile": lambda: (
            bl.bootstrap(fit, bl.MovingBlock(20), rng=1).irf(3).interval(method="percentile")
        ),
    }[options]()
    assert_allclose(pd.read_csv("out.csv").upper, expected.upper.ravel(), atol=1e-6)


@pytest.mark.slow
def test_audit_reports_coverage_and_calibrated_bands(capsys):
    arguments = (
        "audit us_quarterly --series growth rate --lags 1 --horizon 2 --trials 20 --jobs 1 "
        "--block-lengths 5 10"
    )
    assert (
        main([*arguments.split(), "--csv", "audit.csv", "--bands", "bands.csv", "--plot", "audit.pdf"]) == 0
    )
    printed = capsys.readouterr().out
    assert "conditional on the fitted model" in printed and "The recommended 90% band covers" in printed
    assert "What to do:" in printed.splitlines()[-1]
    assert pd.read_csv("audit.csv").scheme.nunique() == 6
    assert "calibrated" in set(pd.read_csv("bands.csv").scheme)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("irf absent.csv", "cannot read 'absent.csv'"),
        ("irf macro.csv --series gdp", "no series 'gdp'"),
        ("irf macro.csv --block-length 600", "choose a length below"),
        ("irf macro.csv --block-length 0", "at least 1"),
        ("irf macro.csv --level 90", "such as 0.90"),
        ("irf macro.csv --scheme magic", "choose one of"),
        ("irf macro.csv --transform log", "has no log"),
        ("irf macro.csv --transform log diff", "give one, or one each"),
        ("irf macro.csv --csv macro.csv", "would be overwritten"),
        ("irf macro.csv --csv no/such.csv", "folder that exists"),
        ("irf macro.csv --plot x.bmp", "end the name in"),
        ("audit macro.csv --jobs 1 --trials 0", "at least 1"),
        ("reproduce nothing", "no table 'nothing'"),
    ],
)
def test_bad_input_gives_one_clear_line(capsys, arguments, message):
    assert main(arguments.split()) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


def test_reproduce_lists_and_runs(folder, capsys):
    assert main(["reproduce"]) == 0
    assert "ls-table3" in capsys.readouterr().out
    assert main(["reproduce", "bjt-table1", "--jobs", "1", "--csv", "out.csv"]) == 0
    assert "30 of 30 figures agree" in capsys.readouterr().out
    assert sorted(path.name for path in folder.iterdir()) == ["macro.csv", "out.csv"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
@pytest.mark.slow
def test_an_interrupted_command_keeps_its_cells(folder):
    progress = folder / "gk.progress.jsonl"
    process = subprocess.Popen(
        [*BOOTLAB, "reproduce", "gk", "--quick", "--jobs", "1"],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores Ctrl-C
    )
    wait_until(lambda: progress.exists() and progress.read_text().count("\n") > 1, 90)
    process.send_signal(signal.SIGINT)
    assert "the same command resumes" in process.communicate(timeout=60)[1]
    assert process.returncode == 130
    assert '"ours"' in progress.read_text()


def test_copying_the_lessons_never_overwrites_an_edit(folder):
    assert lessons.copy_to(folder / "course") == (lessons.names(), [])
    (folder / "course" / "index.ipynb").write_text("mine")
    (folder / "course" / "lecturers.ipynb").unlink()
    assert lessons.copy_to(folder / "course")[0] == ["lecturers.ipynb"]
    assert (folder / "course" / "index.ipynb").read_text() == "mine"


@pytest.mark.slow
def test_an_empty_cluster_and_a_lost_scheduler_each_get_one_line_and_finished_work_is_kept(folder):
    from distributed import LocalCluster

    log, progress = folder / "log", folder / "gk.progress.jsonl"
    options = {"host": "127.0.0.1", "dashboard_address": None, "processes": False, "protocol": "tcp"}
    with (
        LocalCluster(n_workers=0, threads_per_worker=1, silence_logs=50, **options) as cluster,
        log.open("w") as file,
    ):
        command = [*BOOTLAB, "reproduce", "gk", "--trials", "30", "--scheduler", cluster.scheduler_address]
        process = subprocess.Popen(command, stderr=file)
        wait_until(lambda: "no workers" in log.read_text(), 90)
        cluster.scale(1)
        wait_until(lambda: progress.exists() and progress.read_text().count("\n") > 1, 90)
    assert process.wait(120) == 1
    empty, lost = log.read_text().splitlines()
    assert "start it with: dask worker" in empty
    assert lost.startswith("bootlab: lost the Dask scheduler") and "the same command resumes" in lost
    assert '"ours"' in progress.read_text()


@pytest.mark.slow
def test_an_audit_that_loses_its_cluster_reports_its_finished_samples(capsys, monkeypatch):
    def cut_off(fit, **options):
        yield bl.audit(fit, **options | {"n_trials": 12})
        raise ConnectionError("lost the Dask scheduler")

    monkeypatch.setattr(bl, "stream_audit", cut_off)
    assert (
        main(["audit", "us_quarterly", "--lags", "1", "--horizon", "1", "--jobs", "1", "--csv", "a.csv"]) == 1
    )
    assert "from the 12 finished samples" in capsys.readouterr().err
    assert len(pd.read_csv("a.csv")) > 0


@pytest.mark.parametrize("path", SHAPES, ids=lambda path: path.name)
def test_read_writes_each_shape_as_a_tidy_table(path, capsys):
    assert main(["read", str(path), "--csv", "out.csv"]) == 0
    table = pd.read_csv("out.csv")
    if "date" in table:
        table.index = pd.to_datetime(table.pop("date"))
    assert_reads_as_expected(table, path)
    assert table.columns[-1] in capsys.readouterr().out


def test_irf_takes_regressors_dummies_and_files_of_two_frequencies(capsys, quarterly):
    monthly = bl.load_data("us_monthly")[["spread"]]
    monthly.to_csv("spread.csv")
    arguments = (
        "irf us_quarterly spread.csv --aggregate mean --series growth spread --exog rate "
        "--exog-transform diff --seasonal --dummies 1980Q2 2008-10..2009-03 "
        "--lags bic --lag-table --horizon 2 --csv out.csv"
    )
    assert main(arguments.split()) == 0
    data = quarterly.assign(spread=monthly.spread.resample("QS").mean(), rate=quarterly.rate.diff())[1:]
    terms = {"exog": data.rate, "seasonal": True, "dummies": ["1980Q2", "2008Q4", "2009Q1"]}
    expected = bl.bands(bl.fit_var(data[["growth", "spread"]], "bic", **terms), horizon=2, rng=1)
    assert_allclose(pd.read_csv("out.csv").upper, expected.upper.ravel(), atol=1e-6)
    printed = capsys.readouterr().out
    assert all(part in printed for part in ("Lag criteria", "Portmanteau test", "7 further regressors"))


@pytest.mark.parametrize(
    "command", ["irf us_quarterly --lags 1", "audit us_quarterly --lags 1 --trials 2 --jobs 1"]
)
def test_files_are_written_even_if_nobody_reads_the_output(command, monkeypatch, folder):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w", buffering=1) as closed_pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", closed_pipe)
        assert main([*command.split(), "--horizon", "2", "--csv", "out.csv"]) == 0
    assert pd.read_csv("out.csv").horizon.max() == 2


def test_a_failed_write_leaves_the_old_file_whole(folder, monkeypatch, capsys):
    def fill_the_disk(path, content):
        path.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    (folder / "out.csv").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    assert main(["read", "macro.csv", "--csv", "out.csv"]) == 1
    assert "No space left on device; it is unchanged" in capsys.readouterr().err
    assert {path.name: path.read_text()[:3] for path in folder.iterdir()} == {
        "macro.csv": "dat",
        "out.csv": "old",
    }
