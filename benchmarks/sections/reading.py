"""Reading long files, beside the last release and at a tenth of the rows."""

import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from sections import release
from sections.timing import dearer, no_slower

ROWS = 190_000
TIMED_READ = """
import sys, time, bootlab
bootlab.read_table("date,x\\n2020-01,1\\n2020-02,2\\n")
began = time.perf_counter()
bootlab.read_table(sys.argv[1])
print(time.perf_counter() - began)
"""
WRITERS: dict[str, Callable[[Any, Path], object]] = {
    "iso.csv": lambda table, path: table.to_csv(path),
    "german.csv": lambda table, path: table.to_csv(path, sep=";", decimal=",", date_format="%d.%m.%Y %H:%M"),
    "undated.csv": lambda table, path: table.to_csv(path, index=False),
    "workbook.xlsx": lambda table, path: table.to_excel(path),
}


def _seconds(path: Path, environment: dict[str, str] | None) -> float:
    command = [sys.executable, "-c", TIMED_READ, path]
    return float(subprocess.check_output(command, env=environment, cwd=path.parent))


def measure() -> Iterator[str]:
    dates = pd.date_range("2000", periods=ROWS, freq="h", name="date")
    table = pd.DataFrame(np.random.default_rng(1).standard_normal((ROWS, 3)).round(4), dates, list("abc"))
    with tempfile.TemporaryDirectory() as folder:
        for name, write in WRITERS.items():
            long, short = Path(folder, name), Path(folder, f"short-{name}")
            write(table, long)
            write(table[: ROWS // 10], short)
            reads = [(long, None), (long, release.environment()), (short, None)]
            rounds = [[_seconds(*read) for read in reads] for _ in range(3)]
            today, before, tenth = map(statistics.median, zip(*rounds))
            yield no_slower(f"{name}, {ROWS:,} rows", today, before)
            yield dearer(f"{name}, ten times the rows", today, tenth, 12)
