"""The rotation of whitened residuals that makes them independent GARCH shocks.

Any rotation is a product of turns in coordinate planes, so the search sweeps over pairs of shocks
and takes Newton steps in the pair's angle and GARCH parameters. The rotation stays orthogonal by
construction, and each step needs only the one-series likelihood.
"""

from typing import NamedTuple

import numpy as np

from bootlab._base import Array, packed
from bootlab._compiled import garch_newton as newton
from bootlab._compiled.compiler import kernel

MAX_SWEEPS = 200


class Rotations(NamedTuple):
    rotation: Array  # (B, K, K): the shocks are rotation' · whitened
    garch: Array  # (B, K, 2): alpha and beta of each shock
    converged: Array


def search(whitened: Array, garch: Array, stages: tuple[str, ...], tolerance: float = 1e-5) -> Rotations:
    """Local searches from no rotation, on (B, K, n) residuals with unit covariance.

    Stages run in turn. "first_step" finds one shock after another, each from its own likelihood
    (Lanne and Saikkonen 2007); "ml" maximises the joint likelihood; "conditional" does so with the
    GARCH parameters held fixed.
    """
    size, k, _ = whitened.shape
    shocks = np.array(whitened, dtype=float, order="C")
    turned = np.tile(np.eye(k), (size, 1, 1))
    garch = packed(np.zeros((size, k, 2)) + garch)
    converged = np.ones(size, dtype=bool)
    for stage in stages:
        _sweep(shocks, turned, garch, converged, stage == "first_step", stage != "conditional", tolerance)
    return Rotations(np.swapaxes(turned, 1, 2), garch, converged)


@kernel
def _turn(rows: Array, i: int, j: int, angle: float) -> None:
    cos, sin, first, second = np.cos(angle), np.sin(angle), rows[i], rows[j]
    for t in range(len(first)):
        first[t], second[t] = cos * first[t] + sin * second[t], cos * second[t] - sin * first[t]


@kernel
def _sweep(
    shocks: Array, turned: Array, garch: Array, converged: Array,
    sequential: bool, estimate_garch: bool, tolerance: float,
) -> None:  # fmt: skip
    _, k, n = shocks.shape
    ones, tilt, x, work = np.ones(n), np.zeros(4), np.zeros(6), newton.new_workspace(n)
    free = np.zeros(6, dtype=np.bool_)
    for b in range(len(shocks)):
        # The first step settles shock i before it looks at shock i + 1; otherwise all pairs share a sweep.
        for first in range(k if sequential else 1):
            last = first + 1 if sequential else max(k - 1, 1)
            for _ in range(MAX_SWEEPS):
                largest_turn, n_pairs, solved = 0.0, 0, True
                for i in range(first, last):
                    for j in range(min(i + 1, k - 1), k):  # the last shock has no partner: j equals i
                        both = j != i and not sequential
                        free[0] = j != i
                        free[2] = free[3] = estimate_garch
                        free[4] = free[5] = estimate_garch and both
                        x[0] = 0.0
                        x[2], x[3] = garch[b, i, 0], newton.to_box(garch[b, i, 0], garch[b, i, 1])
                        x[4], x[5] = garch[b, j, 0], newton.to_box(garch[b, j, 0], garch[b, j, 1])
                        problem = newton.Problem(
                            shocks[b, i], shocks[b, i], shocks[b, j], ones, tilt, free,
                            True, 1 + both, (0.0, 1.0),
                        )  # fmt: skip
                        _loss, done = newton.minimize(problem, x, tolerance, work)
                        garch[b, i, 0], garch[b, i, 1] = x[2], newton.to_beta(x[2], x[3])
                        if both:
                            garch[b, j, 0], garch[b, j, 1] = x[4], newton.to_beta(x[4], x[5])
                        if x[0] != 0:
                            _turn(shocks[b], i, j, x[0])
                            _turn(turned[b], i, j, x[0])
                        largest_turn = max(largest_turn, abs(x[0]))
                        n_pairs = n_pairs + 1
                        solved = solved and done
                if n_pairs == 1 or largest_turn**2 < tolerance:
                    break
            else:
                solved = False
            converged[b] = converged[b] and solved
