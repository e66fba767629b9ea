"""Small files with made-up numbers, in the shapes of real downloads, and how each should read."""

from pathlib import Path

import pandas as pd
from numpy.testing import assert_array_equal

FOLDER = Path(__file__).parent / "fixtures" / "shapes"
SHAPES = sorted(path for path in FOLDER.iterdir() if path.is_file())


def assert_reads_as_expected(table, path):
    expected = pd.read_csv(FOLDER / "expected" / f"{path.name}.csv")
    if "date" in expected:
        expected.index = pd.to_datetime(expected.pop("date"))
    assert list(table) == list(expected)
    assert_array_equal(table.index, expected.index)
    assert_array_equal(table, expected)
