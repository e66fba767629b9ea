"""Bands and audits at the size of published VARs, beside gretl and the last release."""

import shutil
import statistics
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import bootlab as bl
from sections import release, research_work
from sections.research_work import GERTLER_KARADI, HORIZON, band, monetary_var, simulated_var
from sections.timing import dearer, faster, no_slower, row, seconds

GRETL_SCRIPT = """
open data.csv --quiet
setobs 1 1 --special-time-series
set horizon {periods}
set boot_iters 999
var {lags} {names} --silent
loop {rounds} --quiet
    set stopwatch
    matrix bands = irf(0, 0, 0.1)
    printf "seconds %g\\n", $stopwatch
endloop
"""


def gretl_seconds(fit: Any, horizon: int, rounds: int) -> float:
    """By gretl's own clock, for the bands of every response to every shock."""
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(Path(folder, "data.csv"), fit.data, delimiter=",", header=",".join(fit.names), comments="")
        script = GRETL_SCRIPT.format(
            periods=horizon + 1, lags=fit.lags, names=" ".join(fit.names), rounds=rounds
        )
        Path(folder, "bands.inp").write_text(script)
        printed = subprocess.check_output(["gretlcli", "-b", "-q", "bands.inp"], cwd=folder, text=True)
    return statistics.median(float(line[8:]) for line in printed.splitlines() if line.startswith("seconds "))


def beside_gretl(k: int, lags: int, horizon: int, rounds: int, target: float) -> str:
    fit, turns = simulated_var(k, lags, 500), []
    for _ in range(5):
        (ours,) = seconds(lambda: band(fit, bl.IID(), horizon=horizon), rounds=7)
        turns.append((ours, gretl_seconds(fit, horizon, rounds)))
    ours, theirs = map(statistics.median, zip(*turns))
    return faster(f"iid bands, K = {k}, p = {lags}, against gretl", ours, theirs, target)


def beside_the_release(work: str, count: int) -> tuple[float, float]:
    """Today's runs come before and after the release's, so that a drift in the machine's speed cancels."""
    command = [sys.executable, "-P", research_work.__file__, work, str(count)]
    first, theirs, last = (
        float(subprocess.check_output(command, env=env)) for env in (None, release.environment(), None)
    )
    return (first + last) / 2, theirs


def measure() -> Iterator[str]:
    warnings.simplefilter("ignore", bl.BootlabWarning)
    if shutil.which("gretlcli"):
        yield beside_gretl(2, 2, 20, rounds=7, target=8)
        yield beside_gretl(6, 12, HORIZON, rounds=1, target=10)
    else:
        yield row("iid bands against gretl", "left out: gretlcli is not on PATH")
    yield no_slower("Percentile-t bands", *beside_the_release("percentile-t", 999))
    if not GERTLER_KARADI.exists():
        yield row("The Gertler-Karadi VAR", f"left out: there is no {GERTLER_KARADI.name}")
        return
    yield no_slower("Bias-corrected bands", *beside_the_release("bias", 999))
    fit = monetary_var()
    recommended, plain = seconds(
        lambda: bl.bands(fit, horizon=HORIZON, rng=1), lambda: band(fit, bl.MovingBlock(20)), rounds=7
    )
    yield dearer("The recommended band, against plain blocks", recommended, plain, 10)
    yield no_slower("An audit with 100 samples a world", *beside_the_release("audit", 100))
