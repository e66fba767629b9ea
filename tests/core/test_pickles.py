"""What release ff4b37a pickled opens whole. fixtures/pickles/record.py says how it was recorded."""

import lzma
import pickle
import runpy
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

FOLDER = Path(__file__).parents[1] / "fixtures" / "pickles"
RECORD = runpy.run_path(str(FOLDER / "record.py"))
RELEASE = pickle.loads(lzma.decompress((FOLDER / "release_ff4b37a.xz").read_bytes()))

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")


def opened(name):
    """The object as it was made, and as it was after use."""
    if name.startswith("dated") and int(pd.__version__.partition(".")[0]) < 3:
        pytest.skip("its dates were pickled by pandas 3, which earlier versions need not read")
    return [pickle.loads(content) for content in RELEASE[name]["pickles"]]


@pytest.mark.parametrize("name", RELEASE)
def test_a_released_pickle_gives_the_releases_numbers(name):
    for thing in opened(name):
        found, expected = RECORD["flat"](RECORD[RELEASE[name]["use"]](thing)), RELEASE[name]["numbers"]
        for ours, theirs in zip(found, expected, strict=True):
            if theirs.dtype.kind in "fc":
                # Searches for a GARCH stop at a gain of 1e-6, a little differently on each processor.
                assert_allclose(ours, theirs, rtol=1e-5, atol=1e-8)
            else:
                assert_array_equal(ours, theirs)
        again = pickle.loads(pickle.dumps(thing))
        assert type(again) is type(thing)
        assert repr(again).partition(" at 0x")[0] == repr(thing).partition(" at 0x")[0]


@pytest.mark.slow
def test_released_pickles_plot():
    names = ["regressors fit", "garch fit", "break fit", "proxy fit", "GARCH", "spectrum", "proxy audit"]
    for name in [*names, "draws of slopes", "draws of responses", "interval", "unbounded interval"]:
        assert all(axes.has_data() for axes in opened(name)[0].plot().axes), name


@pytest.mark.slow
@pytest.mark.parametrize("name", ["proxy audit", "break evidence"])
def test_a_pickle_from_a_moved_module_opens_with_nothing_imported(name):
    code = "import pickle, sys; print(ascii(pickle.load(sys.stdin.buffer).verdict))"
    printed = subprocess.check_output([sys.executable, "-c", code], input=RELEASE[name]["pickles"][0])
    assert printed.decode().strip() == ascii(opened(name)[0].verdict)


def test_moved_modules_import_by_their_old_paths():
    from bootlab.charts.chart import Chart
    from bootlab.data.reader import read_table
    from bootlab.studies.reproduce import reproduce

    import bootlab as bl

    assert (Chart, read_table, reproduce) == (bl.plots.chart.Chart, bl.read_table, bl.studies.reproduce)
