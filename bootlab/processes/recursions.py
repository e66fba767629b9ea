"""The two compiled recursions that turn innovations into series."""

import math
from functools import partial
from typing import Any

import numpy as np

from bootlab._base import Array, packed
from bootlab._compiler import kernel


def var_paths(coefs: Array, innovations: Array, presample: Any = 0.0, drift: Any = 0.0) -> Array:
    """y_t = drift_t + A_1 y_{t-1} + ... + A_p y_{t-p} + u_t, for many paths at once.

    `innovations` is (B, n, K) and `presample` broadcasts to (B, p, K). The result is (B, K, p + n):
    time runs along the last axis, where the regressions that follow want it.
    """
    n_paths, n, k = innovations.shape
    lags = len(coefs)
    paths = np.empty((n_paths, k, lags + n))
    paths.transpose(0, 2, 1)[:, :lags] = presample
    oldest_first = coefs[::-1].transpose(1, 0, 2).reshape(k, lags * k)
    offsets = (np.arange(lags)[:, None] + np.arange(k) * (lags + n)).astype(np.uint64).ravel()
    _var_recursion(
        paths.reshape(n_paths, -1),
        packed(oldest_first),
        offsets,
        (np.zeros((n, k)) + drift).ravel(),
        packed(innovations).reshape(n_paths, -1),
    )
    return paths


# No reassociation here: it would turn the short inner loop into slow vector gathers.
@partial(kernel, reorder=False)
def _var_recursion(paths: Array, coefs: Array, offsets: Array, drift: Array, innovations: Array) -> None:
    k, last = len(coefs), len(paths) - 1
    n, length = len(drift) // k, paths.shape[1] // k
    # Four paths advance together, since one alone would wait on its own previous value.
    for first in range(0, len(paths), 4):
        b, c, d = min(first + 1, last), min(first + 2, last), min(first + 3, last)
        y0, y1, y2, y3 = paths[first], paths[b], paths[c], paths[d]
        u0, u1, u2, u3 = innovations[first], innovations[b], innovations[c], innovations[d]
        for t in range(n):
            for row in range(k):
                i = np.uint64(t * k + row)  # unsigned indices skip the check for negative ones
                s0, s1, s2, s3 = u0[i] + drift[i], u1[i] + drift[i], u2[i] + drift[i], u3[i] + drift[i]
                for j in range(len(offsets)):
                    a, i = coefs[row, j], offsets[j] + np.uint64(t)
                    s0, s1, s2, s3 = s0 + a * y0[i], s1 + a * y1[i], s2 + a * y2[i], s3 + a * y3[i]
                i = np.uint64(row * length + length - n + t)
                y0[i], y1[i], y2[i], y3[i] = s0, s1, s2, s3


def garch_paths(
    innovations: Array,
    omega: float,
    alpha: float,
    beta: float,
    first_variance: float,
    shift: float = 0.0,
    leverage: float = 0.0,
) -> Array:
    """ε_t = √h_t v_t, with h_{t+1} = ω + β h_t + α (|x| − leverage · x)² and x = ε_t − shift, by row."""
    numbers = map(float, (omega, alpha, beta, first_variance, shift, leverage))
    return _garch_recursion(packed(innovations), *numbers)


@kernel
def _garch_recursion(
    innovations: Array, omega: float, alpha: float, beta: float, first: float, shift: float, leverage: float
) -> Array:
    shocks = np.empty_like(innovations)
    for b in range(len(innovations)):
        variance = first
        for t in range(innovations.shape[1]):
            shocks[b, t] = np.sqrt(variance) * innovations[b, t]
            news = shocks[b, t] - shift
            variance = omega + beta * variance + alpha * (abs(news) - leverage * news) ** 2
    return shocks


def decay_filter(source: Array, decay: float, start: float = 0.0) -> Array:
    """x_t = decay · x_{t-1} + source_t for one series, from x_0 = start."""
    return var_paths(np.full((1, 1, 1), decay), source[None, :, None], start)[0, 0, 1:]


def burn_in(persistence: float) -> int:
    """Periods after which a start-up error has shrunk 10,000-fold: about 1,000 at 0.99."""
    if abs(persistence) >= 1:
        return 2_000
    return int(min(max(math.log(1e-4, max(abs(persistence), 0.5)), 100), 20_000))
