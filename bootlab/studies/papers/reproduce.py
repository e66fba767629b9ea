"""Run one of the papers' tables, cell by cell."""

import zlib
from collections.abc import Callable
from concurrent.futures import Executor
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bootlab import _checks
from bootlab._progress_bar import progress_bar
from bootlab.errors import InputError
from bootlab.studies.engine import stream_study
from bootlab.studies.papers.cells import Size
from bootlab.studies.papers.progress import ProgressFile
from bootlab.studies.papers.tables import TABLES

if TYPE_CHECKING:
    import pandas as pd


def reproduce(
    name: str,
    *,
    quick: bool = False,
    n_trials: int | None = None,
    n_resamples: int | None = None,
    seed: int = 1,
    executor: Executor | None = None,
    progress_file: str | Path | None = None,
    on_progress: Callable[[int, int], None] = lambda done, total: None,
    data: Any = None,
) -> "pd.DataFrame":
    """A table of published figures beside ours, with the standard error of the difference.

    Parameters
    ----------
    name : as listed by `bootlab reproduce`
    quick, n_trials, n_resamples : the size; by default the paper's
    progress_file : path, optional
        Finished cells are saved there, and a run with the same size and seed picks them up.
    on_progress : called with the trials done and their total
    data : for "gk-arch" only, a FRED-MD table

    Returns
    -------
    DataFrame
        A row for each figure of the table, with our value and, where there is one, the published value.
    """
    import pandas as pd

    _checks.choice(name, "the table", TABLES)
    if data is not None and name != "gk-arch":
        raise InputError(f"{name} uses simulated data only; leave out the data file")
    table = TABLES[name]
    default = table.quick if quick else table.full
    size = Size(
        default.n_trials if n_trials is None else _checks.count(n_trials, "the number of trials"),
        default.n_resamples if n_resamples is None else _checks.count(n_resamples, "the number of resamples"),
    )
    seed = _checks.count(seed, "seed", 0)
    cells = table.cells(size) if data is None else table.cells(size, data)
    saved = ProgressFile(Path(progress_file)) if progress_file else None
    rows = []
    total = len(cells) * size.n_trials
    with progress_bar(total, "samples") as advance:

        def report(n_done: int) -> None:
            advance(n_done)
            on_progress(n_done, total)

        for done, cell in enumerate(cells):
            key = f"{name}: {cell.key}; {size.n_trials} x {size.n_resamples}, seed {seed}"
            if saved and cell.study and key in saved.finished:
                found = saved.finished[key]
            elif cell.study:
                rng = seed * 2**32 + zlib.crc32((cell.design or cell.key).encode())
                for tally in stream_study(cell.study, size.n_trials, rng=rng, executor=executor):
                    report(done * size.n_trials + tally.n_trials)
                found = [row | {"failed_trials": len(tally.errors)} for row in cell.rows(tally)]
                if saved:
                    saved.save(key, found)
            else:
                found = cell.rows(None)
            rows += found
            report((done + 1) * size.n_trials)
    return pd.DataFrame(rows)
