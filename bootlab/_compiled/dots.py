"""The inner loops that the recursion, least squares and the delta method share.

Their indices are unsigned: Python's check for negative ones would keep a loop from being vectorised.
"""

import numpy as np

from bootlab._base import Array
from bootlab._compiled.compiler import kernel

Four = tuple[int, int, int, int]


@kernel
def four(first: int, count: int) -> Four:
    """Four indices from `first` on. Where they would pass `count`, the last one is repeated."""
    return first, min(first + 1, count - 1), min(first + 2, count - 1), min(first + 3, count - 1)


@kernel
def four_dots(x: Array, start: int, z: Array, starts: Four, n: int) -> tuple[float, float, float, float]:
    """One window of x times each of four windows of z. Together they take about as long as two alone."""
    a, b, c, d = starts
    sum_a = sum_b = sum_c = sum_d = 0.0
    for t in range(n):
        value = x[np.uint64(start + t)]
        sum_a += value * z[np.uint64(a + t)]
        sum_b += value * z[np.uint64(b + t)]
        sum_c += value * z[np.uint64(c + t)]
        sum_d += value * z[np.uint64(d + t)]
    return sum_a, sum_b, sum_c, sum_d


@kernel
def add_multiple(target: Array, factor: float, z: Array, start: int, n: int) -> None:
    """Add a multiple of a window of z to the first n numbers of the target."""
    for t in range(n):
        target[t] += factor * z[np.uint64(start + t)]
