import json
import shutil
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal

import bootlab as bl
from bootlab.studies.papers.cells import Size, compare_coverage
from bootlab.studies.papers.tables import TABLES

STUDY = bl.CoverageStudy(
    bl.designs.bjt("G2"), 80, {"block": bl.MovingBlock(8)}, bl.Target(horizon=2), n_resamples=19, record=True
)


def assert_same_as_serial(**options):
    ours, serial = bl.run_study(STUDY, 23, rng=7, **options), bl.run_study(STUDY, 23, rng=7, chunk_size=23)
    for field in ("coverage", "left", "right", "width", "failures"):
        assert_array_equal(getattr(ours["block"], field), getattr(serial["block"], field))
    assert_array_equal(ours["block", "bounds"], serial["block", "bounds"])


@pytest.mark.parametrize("chunk_size", [None, 1, 5])
def test_the_tally_ignores_chunks_and_threads(chunk_size):
    assert_same_as_serial(chunk_size=chunk_size)
    with ThreadPoolExecutor(3) as executor:
        assert_same_as_serial(chunk_size=chunk_size, executor=executor)


@pytest.mark.slow
def test_processes_give_the_same_tally():
    with bl.open_executor(jobs=2) as executor:
        assert_same_as_serial(executor=executor)


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_tally():
    from distributed import LocalCluster

    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        bl.open_executor(scheduler=cluster.scheduler_address) as executor,
    ):
        assert_same_as_serial(executor=executor)


def test_the_tally_counts_what_the_intervals_did():
    early, *_, tally = bl.stream_study(STUDY, 40, rng=1, chunk_size=10)
    lower, _, upper = np.moveaxis(tally["block", "bounds"][:, :, 1:], 1, 0)
    truth, found = STUDY.process.irf(2)[1:], tally["block"]
    assert_allclose(found.left[1:], (truth < lower).mean(axis=0))
    assert_allclose(found.right[1:], (truth > upper).mean(axis=0))
    assert_allclose(found.coverage[1:], 1 - found.left[1:] - found.right[1:])
    assert_allclose(found.width[1:], (upper - lower).mean(axis=0))
    assert np.isnan(found.coverage[0, 0, 1])
    assert len(early["block", "bounds"]) == early.n_trials == 10


def test_failures_are_counted_and_bad_settings_raised():
    def sometimes(rng):
        if (u := rng.random()) < 0.3:
            raise bl.InputError("singular")
        return {"band": bl.score(bl.Interval(0, -1, np.array(np.nan if u > 0.8 else 1), 0.9, ""), 0), "u": u}

    tally = bl.run_study(sometimes, 100, rng=1)
    assert set(tally.errors.values()) == {"singular"}
    assert tally["band"].failures == len(tally.errors) + (tally["u"] > 0.8).sum()
    with pytest.raises(bl.InputError, match="block length 99"):
        bl.run_study(bl.CoverageStudy(bl.designs.bjt(), 50, {"block": bl.MovingBlock(99)}), 1000)


@pytest.mark.slow
def test_a_seeded_subset_of_goncalves_and_kilian():
    cells = TABLES["gk"].cells(Size(250, 99))
    rows = [
        row
        for cell in (cells[1], cells[46], cells[72], cells[77], cells[80], cells[84])
        for row in cell.rows(bl.run_study(cell.study, 250, rng=1))
    ]
    assert len(cells) == 92
    assert {row["volatility"] for row in rows} == {"garch", "egarch", "agarch", "gjr", "sv"}
    assert all(row["agrees"] for row in rows)


@pytest.mark.slow
def test_the_checked_coverages_of_brueggemann_jentsch_and_trenkler():
    rows = [
        row
        for cell in TABLES["bjt-simulation"].cells(Size(150, 99))[:3]
        for row in cell.rows(bl.run_study(cell.study, 150, rng=1))
    ]
    assert [row["agrees"] for row in rows if row["checked"]] == [True] * 15


def test_the_comparison_can_disagree():
    assert not compare_coverage(0.80, 0.0126, "0.90", 1000)["agrees"]
    assert compare_coverage(0.88, 0.01, "0.90", 1000)["std_error"] == pytest.approx(np.sqrt(0.0001 + 0.00009))


@pytest.mark.parametrize(
    ("name", "rows"),
    [("ci", 48), ("ls-table1", 192), ("ls-table3", 162), ("ls-a1", 48), ("ls-a9", 8), ("calibration", 9)],
)
def test_every_table_has_a_figure_for_each_published_row(name, rows):
    table = bl.studies.reproduce(name, n_trials=1, n_resamples=199 if name == "ls-a1" else 39)
    assert table["plain" if name == "calibration" else "ours"].between(0, 1).sum() == rows


def test_arch_p_values_reach_the_papers_conclusions(shared_data):
    table = bl.studies.reproduce(
        "gk-arch", quick=True, data=bl.read_table(shared_data / "us_macro_monthly.csv")
    )
    assert table.groupby("series").ours.min().lt(10).sum() == 7


def test_an_interrupted_run_resumes_without_losing_a_cell(tmp_path):
    path, options, seen = tmp_path / "progress.jsonl", {"n_trials": 4, "n_resamples": 20}, []

    def interrupt(done, total):
        if done > 9:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        bl.studies.reproduce("jk", progress_file=path, on_progress=interrupt, **options)
    with path.open("a") as file:
        file.write('\n{"cell": "cut sho')
    resumed = bl.studies.reproduce(
        "jk", progress_file=path, on_progress=lambda done, _: seen.append(done), **options
    )
    assert seen[:2] == [4, 8]
    assert_frame_equal(resumed, bl.studies.reproduce("jk", **options))


def test_a_progress_file_of_format_1_still_opens(tmp_path):
    path = Path(shutil.copy(Path(__file__).parents[1] / "fixtures" / "progress_format_1.jsonl", tmp_path))
    saved = [row["ours"] for line in path.read_text().splitlines()[1:] for row in json.loads(line)["rows"]]
    before = path.read_bytes()
    assert (
        bl.studies.reproduce("ls-a9", n_trials=2, n_resamples=19, progress_file=path).ours.tolist() == saved
    )
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("content", "message"),
    [("my notes", "not a bootlab progress file"), ('{"bootlab": "progress", "format": 9}', "upgrade")],
)
def test_other_files_are_left_alone(tmp_path, content, message):
    path = tmp_path / "file"
    path.write_text(content)
    with pytest.raises(bl.InputError, match=message):
        bl.studies.reproduce("jk", quick=True, progress_file=path)
    assert path.read_text() == content


def test_threads_leave_the_warning_filters_alone():
    before = list(warnings.filters)
    with ThreadPoolExecutor(2) as executor:
        bl.run_study(STUDY, 40, executor=executor, chunk_size=3)
    assert warnings.filters == before


def test_the_truth_is_ordered_signed_and_scaled_like_the_estimate():
    volatility = [bl.Garch(0.3, 0.3, omega=4), bl.Garch(0.2, 0.5)]
    process = bl.VarProcess([np.eye(2) / 2], impact=[[0.1, -1], [1, 0.3]], volatility=volatility)
    study = bl.CoverageStudy(
        process, 800, {0: bl.Wild()}, bl.Target(horizon=0), n_resamples=19, identification="garch"
    )
    assert bl.run_study(study, 20, rng=1)[0].coverage.min() > 0.5


def test_a_unit_diagonal_has_no_coverage():
    study = bl.CoverageStudy(
        bl.designs.bjt(),
        80,
        {0: bl.IID()},
        bl.Target(horizon=0, options={"normalization": "A"}),
        n_resamples=19,
    )
    assert np.isnan(bl.run_study(study, 20, rng=1)[0].coverage[0]).tolist() == [[True, True], [False, True]]


def test_a_tally_is_a_mapping():
    tally = bl.run_study(STUDY, 2, rng=1)
    assert "block" in tally and "a" not in tally and tally.get("a") is None
    assert list(tally) == tally.keys() == list(dict(tally.items())) == ["block", ("block", "bounds")]
    assert len(tally) == 2
    assert {tally: 1}[tally] == 1 and tally != bl.run_study(STUDY, 2, rng=1)


@pytest.mark.slow
def test_workers_end_when_their_parent_is_killed():
    code = (
        "import os, sys, bootlab as bl\n"
        "with bl.open_executor(jobs=2) as pool:\n"
        "    print(pool.submit(os.getpid).result(), flush=True); sys.stdin.read()"
    )
    with subprocess.Popen(
        [sys.executable, "-c", code], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as parent:
        worker = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
        try:
            # Workers share the parent's output, so it closes only once they have all ended.
            assert parent.communicate(timeout=120)[0] == b""
        finally:
            with suppress(psutil.NoSuchProcess):
                worker.kill()
