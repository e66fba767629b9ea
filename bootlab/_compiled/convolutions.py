"""The inner loop of the delta method for a large VAR."""

import numpy as np

from bootlab._base import Array, packed
from bootlab._compiled.compiler import kernel
from bootlab._compiled.dots import four, four_dots


def add_squared_convolutions(spreads: Array, pushes: Array, variances: Array) -> None:
    """Add Σ_e (Σ_{m<h} spreads[e, i, m] pushes[e, s, h − m])² to variances[h, i, s].

    Each row of the two holds K series end to end, and those of `pushes` run backwards.
    """
    _add_squared_convolutions(packed(spreads), packed(pushes), variances)


@kernel
def _add_squared_convolutions(spreads: Array, pushes: Array, variances: Array) -> None:
    length, k, _ = variances.shape
    for error in range(len(spreads)):
        spread, push = spreads[error], pushes[error]
        for h in range(1, length):
            for first in range(0, k, 4):
                a, b, c, d = four(first, k)
                starts = (a * length, b * length, c * length, d * length)
                for s in range(k):
                    changes = four_dots(push, (s + 1) * length - 1 - h, spread, starts, h)
                    for lane in range(4):
                        if first + lane < k:
                            variances[h, np.uint64(first + lane), s] += changes[lane] ** 2
