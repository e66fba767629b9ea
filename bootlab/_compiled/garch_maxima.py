"""Many local maximisations of a GARCH(1,1) likelihood in one call."""

from typing import NamedTuple

import numpy as np

from bootlab._base import Array, packed
from bootlab._compiled import garch_newton as newton
from bootlab._compiled.compiler import kernel
from bootlab._compiled.garch_likelihood import SLOPE


class Maxima(NamedTuple):
    """Results of many maximisations, in standardised units and the order (μ, ω, α, β)."""

    theta: Array  # (B, 4)
    loss: Array
    converged: Array
    hessian: Array  # (B, 4, 4), of the loss
    outer: Array  # (B, 4, 4), the sum of the centred scores' outer products
    scores: Array  # (n, 4), of the last maximisation


def maximize(
    drivers: Array,
    targets: Array,
    starts: Array,
    with_mean: bool,
    weights: Array | None = None,
    tilt: Array | None = None,
    tolerance: float = newton.TOLERANCE,
) -> Maxima:
    """One local maximisation for each row. An argument with a single row serves them all."""
    n = drivers.shape[1]
    weights = np.ones((1, n)) if weights is None else weights
    size = max(len(drivers), len(targets), len(weights), len(starts))
    out = Maxima(
        np.zeros((size, 4)) + starts,
        np.empty(size),
        np.empty(size, dtype=bool),
        np.empty((size, 4, 4)),
        np.zeros((size, 4, 4)),
        np.empty((n, 4)),
    )
    moments = np.column_stack([drivers.mean(axis=1), np.einsum("bt,bt->b", drivers, drivers) / n])
    free = np.array([with_mean, True, True, True, False, False])
    tilt = np.zeros(4) if tilt is None else tilt
    _maximize(*map(packed, (drivers, targets, weights, tilt, moments)), free, tolerance, *out)
    return out


@kernel
def _maximize(
    drivers: Array, targets: Array, weights: Array, tilt: Array, moments: Array,
    free: Array, tolerance: float,
    theta: Array, loss: Array, converged: Array, hessian: Array, outer: Array, scores: Array,
) -> None:  # fmt: skip
    n = drivers.shape[1]
    ones, x, work = np.ones(n), np.zeros(6), newton.new_workspace(n)
    for b in range(len(theta)):
        row, w = b % len(drivers), weights[b % len(weights)]
        problem = newton.Problem(
            drivers[row], targets[b % len(targets)], ones, w, tilt, free, False, 1,
            (moments[row, 0], moments[row, 1]),
        )  # fmt: skip
        x[0], x[1], x[2], x[3] = (
            theta[b, 0],
            theta[b, 1],
            theta[b, 2],
            newton.to_box(theta[b, 2], theta[b, 3]),
        )
        loss[b], converged[b] = newton.minimize(problem, x, tolerance, work)
        theta[b, 0], theta[b, 1], theta[b, 2], theta[b, 3] = x[0], x[1], x[2], newton.to_beta(x[2], x[3])
        rows = work[2]  # the first four become the scores
        for i in range(1, 4):
            for t in range(n):
                rows[i, t] *= rows[SLOPE, t]
        for i in range(4):
            for j in range(i + 1):
                total, mean_i, mean_j = 0.0, tilt[i] / n, tilt[j] / n
                for t in range(n if free[j] else 0):
                    total += w[t] * (rows[i, t] - mean_i) * (rows[j, t] - mean_j)
                outer[b, i, j] = outer[b, j, i] = total
                hessian[b, i, j] = hessian[b, j, i] = work[1][i, j]
    for t in range(n):
        for i in range(4):
            scores[t, i] = work[2][i, t]
