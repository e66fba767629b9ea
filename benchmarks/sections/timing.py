"""Timing, and the rows of a results table."""

import statistics
import time
from collections.abc import Callable


def seconds(*works: Callable[[], object], rounds: int = 15) -> list[float]:
    """Median times after a warm-up. The works take turns, so drift in the machine hits them alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(rounds + 1):
        for work, found in zip(works, times):
            began = time.perf_counter()
            work()
            found.append(time.perf_counter() - began)
    return [statistics.median(found[1:]) for found in times]


def duration(value: float) -> str:
    return (
        f"{value:.1f} s"
        if value >= 1
        else f"{1e3 * value:.0f} ms"
        if value >= 0.1
        else f"{1e3 * value:.3g} ms"
    )


def row(work: str, measured: str, target: str = "", met: bool | None = None) -> str:
    return f"| {work} | {measured} | {target} | {'' if met is None else 'met' if met else 'MISSED'} |"


def faster(work: str, ours: float, theirs: float, target: float) -> str:
    measured = (
        f"{theirs / ours:.{0 if target > 10 else 2}f} times faster: "
        f"{duration(ours)} against {duration(theirs)}"
    )
    return row(work, measured, f"{target:g} times", theirs / ours >= target)


def dearer(work: str, large: float, small: float, target: float) -> str:
    digits = 2 if target < 2 else 1
    measured = f"{large / small:.{digits}f} times the time: {duration(large)} against {duration(small)}"
    return row(work, measured, f"at most {target:g} times", large / small <= target)


def no_slower(work: str, today: float, before: float) -> str:
    """Beside the last release. A tenth is within this kind of measurement's noise."""
    return dearer(f"{work}, against the release", today, before, 1.1)


def within(work: str, value: float, limit: float) -> str:
    return row(work, duration(value), duration(limit), value <= limit)
