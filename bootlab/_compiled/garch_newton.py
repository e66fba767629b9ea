"""Projected Newton steps for one GARCH series, or for two shocks and the angle between them.

A point is (m, ω, α₁, b₁, α₂, b₂). With β = b (CEILING − α), the triangle α, β ≥ 0, α + β < 1
becomes a box. Under rotation ω is tied to 1 − α − β, so that each shock has unit variance.
"""

from typing import NamedTuple

import numpy as np

from bootlab._base import Array
from bootlab._compiled.compiler import kernel
from bootlab._compiled.garch_likelihood import N_ROWS, garch_loss

CEILING = 1 - 1e-8
SMALLEST_OMEGA = 1e-10
MAX_STEPS = 200
TOLERANCE = 1e-9


class Problem(NamedTuple):
    driver: Array
    target: Array
    other: Array
    weights: Array
    tilt: Array  # subtracted from the gradient in (m, ω, α, β): the likelihood block's recentring
    free: Array  # which of the six coordinates move
    rotate: bool
    n_shocks: int  # how many likelihoods count: 2 adds the shock at right angles to the first
    moments: tuple[float, float]  # the driver's mean and mean square, for the start-up


@kernel
def to_box(alpha: float, beta: float) -> float:
    return min(beta / max(CEILING - alpha, 1e-12), 1.0)


@kernel
def to_beta(alpha: float, box: float) -> float:
    return box * (CEILING - alpha)


@kernel
def new_workspace(n: int) -> tuple[Array, Array, Array, Array, Array]:
    """The natural gradient, Hessian and rows by date of the last shock evaluated, then scratch space."""
    return np.zeros(4), np.zeros((4, 4)), np.zeros((N_ROWS, n)), np.zeros((4, 6)), np.zeros((6, 6))


@kernel
def evaluate(problem: Problem, x: Array, gradient: Array, hessian: Array, work: tuple) -> float:
    """The loss at a point, with derivatives carried to the point's coordinates by the chain rule."""
    g, h, rows, jacobian, _ = work
    gradient.fill(0.0)
    hessian.fill(0.0)
    total, m = 0.0, x[0]
    for shock in range(problem.n_shocks):
        a, b = 2 + 2 * shock, 3 + 2 * shock
        alpha, beta = x[a], to_beta(x[a], x[b])
        jacobian.fill(0.0)
        jacobian[0, 0] = jacobian[2, a] = 1.0
        jacobian[3, a], jacobian[3, b] = -x[b], CEILING - alpha
        if problem.rotate:
            cos, sin = np.cos(m + shock * np.pi / 2), np.sin(m + shock * np.pi / 2)
            omega, mixing, start = 1 - alpha - beta, (cos, sin, -sin, cos, 1.0), (0.0, 1.0, 0.0, 0.0)
            jacobian[1, a], jacobian[1, b] = x[b] - 1, alpha - CEILING
        else:
            mean, square = problem.moments
            omega, mixing = x[1], (1.0, -m, 0.0, -1.0, 0.0)
            spread = square - 2 * m * mean + m * m
            start = (spread, spread, 2 * (m - mean), 2.0)
            jacobian[1, 1] = 1.0
        total += garch_loss(
            problem.driver, problem.target, problem.other, problem.weights, mixing,
            omega, alpha, beta, start, problem.free[0], problem.free[a], g, h, rows,
        )  # fmt: skip
        natural = (m, omega, alpha, beta)
        for p in range(4):
            total -= problem.tilt[p] * natural[p]
            g[p] -= problem.tilt[p]
            for i in range(6):
                if jacobian[p, i] != 0:
                    gradient[i] += jacobian[p, i] * g[p]
                    for q in range(4):
                        for j in range(6):
                            hessian[i, j] += jacobian[p, i] * h[p, q] * jacobian[q, j]
        bend = (g[1] if problem.rotate else 0.0) - g[3]
        hessian[a, b] += bend
        hessian[b, a] += bend
    return total


@kernel
def _clip(value: float, i: int) -> float:
    if i < 2:
        return value if i == 0 else max(value, SMALLEST_OMEGA)
    return min(max(value, 0.0), CEILING if i % 2 == 0 else 1.0)


@kernel
def _direction(x: Array, gradient: Array, hessian: Array, free: Array, system: Array, step: Array) -> float:
    """Fill in a descent step along the coordinates that may move, and return the gain it predicts."""
    moving, ridge = free.copy(), 0.0
    for i in range(6):
        if _clip(x[i] - 1e-12 * np.sign(gradient[i]), i) == x[i] and gradient[i] != 0 and i > 0:
            moving[i] = False
    while ridge < 1e12:
        for i in range(6):
            step[i] = -gradient[i] if moving[i] else 0.0
            for j in range(6):
                system[i, j] = hessian[i, j] if moving[i] and moving[j] else 1.0 * (i == j)
            system[i, i] += ridge * (abs(system[i, i]) + 1e-3)
        definite = True
        for p in range(6):
            definite = definite and system[p, p] > 1e-12 * abs(hessian[p, p]) * moving[p]
            for i in range(6):
                if definite and moving[p] and moving[i] and i != p:
                    factor = system[i, p] / system[p, p]
                    step[i] -= factor * step[p]
                    for j in range(6):
                        system[i, j] -= factor * system[p, j]
        if not definite:
            ridge = max(10 * ridge, 1e-4)
            continue
        gain, blocked = 0.0, False
        for i in range(6):
            step[i] /= system[i, i]
            gain -= 0.5 * step[i] * gradient[i]
            if i > 0 and step[i] != 0 and _clip(x[i] + 1e-12 * np.sign(step[i]), i) == x[i]:
                moving[i], blocked = False, True
        if not blocked:
            return gain
    return np.nan


@kernel
def minimize(problem: Problem, x: Array, tolerance: float, work: tuple) -> tuple[float, bool]:
    """Move `x` to a local minimum. Returns the loss, and whether it converged.

    The workspace is left holding the derivatives at the final point.
    """
    gradient, hessian, step, trial = np.empty(6), np.empty((6, 6)), np.empty(6), np.empty(6)
    loss = evaluate(problem, x, gradient, hessian, work)
    for _ in range(MAX_STEPS):
        gain = _direction(x, gradient, hessian, problem.free, work[4], step)
        if not gain > tolerance:
            return loss, gain <= tolerance
        # Go no further than the first bound, so that the step keeps its direction, nor far at once.
        length = 1.0
        for i in range(6):
            if step[i] != 0:
                reach = max(-0.5, min(0.5, step[i])) if i != 1 else step[i]
                length = min(length, (_clip(x[i] + reach, i) - x[i]) / step[i] * (1 + 1e-9) + 1e-15)
        for _ in range(40):
            for i in range(6):
                trial[i] = _clip(x[i] + length * step[i], i)
            new_loss = evaluate(problem, trial, gradient, hessian, work)
            if new_loss <= loss - 1e-4 * length * gain + 1e-13 * abs(loss):
                break
            length *= 0.35
        else:
            return evaluate(problem, x, gradient, hessian, work), gain < 1e-5
        loss = new_loss
        for i in range(6):
            x[i] = trial[i]
    return loss, False
