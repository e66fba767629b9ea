"""Where each hot path spends its time. Its floor is the arithmetic, the random numbers and the sorting."""

import cProfile
import pstats
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import bootlab as bl
from sections import tour_work
from sections.research_work import GERTLER_KARADI, audit, band, monetary_var, simulated_var
from sections.timing import row

# Functions whose own time is spent in compiled code.
FLOOR = {
    "recursions": ("_var_recursion", "_garch_recursion", "_decay_recursion", "_response_recursion"),
    "least squares": ("_least_squares", "_gathered", "_residuals"),
    "random numbers": ("dates", "rows", "block_starts", "draw", "substream"),
    "sorting": ("<method 'sort' of 'numpy.ndarray' objects>",),
    "stability": ("_powers_die_out", "det", "eigvals"),
    "GARCH likelihoods": ("_sweep", "_maximize"),
    "delta method": ("_add_squared_convolutions", "_through_influences", "_influences", "_quadratic_form"),
}
PYTHON_NAMESAKES = ("var_estimation.py", "var_resampling.py", "runs.py")


def profile(name: str, work: Callable[[], object], *, warm: bool = True) -> str:
    if warm:
        work()
    profiler, times = cProfile.Profile(), Counter[str]()
    profiler.runcall(work)
    stats: Any = pstats.Stats(profiler)
    for (file, _, function), (_, _, own_seconds, *_) in stats.stats.items():
        for part, functions in FLOOR.items():
            if function in functions and Path(file).name not in PYTHON_NAMESAKES:
                times[part] += own_seconds
    shares = {part: time / stats.total_tt for part, time in times.most_common()}
    parts = ", ".join(f"{part} {share:.0%}" for part, share in shares.items() if share >= 0.03)
    return row(name, f"{1 / sum(shares.values()):.1f} times its floor: {parts}")


def measure() -> Iterator[str]:
    warnings.simplefilter("ignore", bl.BootlabWarning)
    small, wide, widest = simulated_var(2, 2, 500), simulated_var(6, 12, 500), simulated_var(8, 12, 700)
    yield profile("iid bands, K = 2, p = 2", lambda: [band(small, bl.IID(), horizon=20) for _ in range(50)])
    yield profile("iid bands, K = 6, p = 12", lambda: [band(wide, bl.IID()) for _ in range(5)])
    yield profile("Percentile-t bands", lambda: band(widest, bl.MovingBlock(20), "equal_t", n_resamples=99))
    if GERTLER_KARADI.exists():
        fit = monetary_var()
        yield profile("Bias-corrected bands", lambda: band(fit, bl.MovingBlock(20), bias_correct=True))
        yield profile("The recommended band", lambda: bl.bands(fit, horizon=48, rng=1))
        yield profile("The audit", lambda: audit(fit, 10))
    yield profile(
        "Every tour's steps", lambda: list(map(tour_work.step_seconds, tour_work.TOURS)), warm=False
    )
