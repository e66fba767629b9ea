"""The compiled recursions that turn innovations into series."""

import math

import numpy as np

from bootlab._base import Array, packed
from bootlab._compiled.compiler import kernel
from bootlab._compiled.dots import four, four_dots


def var_paths(
    coefs: Array, innovations: Array, presample: Array | float = 0.0, drift: Array | float = 0.0
) -> Array:
    """y_t = drift_t + A_1 y_{t-1} + ... + A_p y_{t-p} + u_t, for many paths at once.

    `innovations` is (B, n, K) and `presample` broadcasts to (B, p, K). The result is (B, K, p + n):
    time runs along the last axis, where the regressions that follow want it.
    """
    (n_paths, n, k), lags = innovations.shape, len(coefs)
    paths, drifts = np.empty((n_paths, k, lags + n)), np.empty((n, k))
    paths.transpose(0, 2, 1)[:, :lags], drifts[:] = presample, drift
    _var_recursion(
        paths, oldest_first(coefs).ravel(), drifts.ravel(), packed(innovations).reshape(n_paths, n * k)
    )
    return paths


def oldest_first(coefs: Array) -> Array:
    """(..., p, K, K) slopes as (..., K, p K) rows, which multiply the last p values laid end to end."""
    *batch, lags, k, _ = coefs.shape
    return packed(coefs[..., ::-1, :, :].swapaxes(-3, -2).reshape(*batch, k, lags * k))


@kernel
def _var_recursion(paths: Array, slopes: Array, drift: Array, u: Array) -> None:
    n_paths, k, length = paths.shape
    width, lags = len(slopes) // k, len(slopes) // k**2
    # Four paths advance together, since one alone would wait on its own previous value. Each holds its
    # values date by date. The spare numbers keep the four apart in the processor's cache.
    span = length * k + 8
    y = np.empty(4 * span)
    for first in range(0, n_paths, 4):
        chosen = four(first, n_paths)
        for lane in range(4):
            for j in range(width):
                y[lane * span + j] = paths[chosen[lane], j % k, j // k]
        for t in range(length - lags):
            past = (t * k, span + t * k, 2 * span + t * k, 3 * span + t * k)
            for i in range(k):
                sums, now = four_dots(slopes, i * width, y, past, width), np.uint64(t * k + i)
                for lane in range(4):
                    b = np.uint64(chosen[lane])
                    value = drift[now] + u[b, now] + sums[lane]
                    y[np.uint64(past[lane] + width + i)] = paths[b, i, np.uint64(lags + t)] = value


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
    shocks, variances = np.empty_like(innovations), np.full(len(innovations), first)
    # Eight paths advance together, since one alone would wait for its own square root.
    for start in range(0, len(innovations), 8):
        for t in range(innovations.shape[1]):
            for b in range(start, min(start + 8, len(innovations))):
                shocks[b, t] = np.sqrt(variances[b]) * innovations[b, t]
                news = shocks[b, t] - shift
                variances[b] = omega + beta * variances[b] + alpha * (abs(news) - leverage * news) ** 2
    return shocks


def garch_variances(returns: Array, theta: Array, known: int | None = None) -> Array:
    """h_1 to h_{n+1} under each row (μ, ω, α, β) of `theta`, for one row of n returns or for a row each.

    The presample variance and square are the mean square of the first `known` returns, as in a fit.
    """
    return _garch_filter(packed(returns), packed(theta), known or returns.shape[1])


@kernel
def _garch_filter(returns: Array, theta: Array, known: int) -> Array:
    variances = np.empty((len(theta), returns.shape[1] + 1))
    for b in range(len(theta)):
        y = returns[b % len(returns)]
        mu, omega, alpha, beta = theta[b, 0], theta[b, 1], theta[b, 2], theta[b, 3]
        square = 0.0
        for t in range(known):
            square += (y[t] - mu) ** 2 / known
        variances[b, 0] = variance = omega + (alpha + beta) * square
        for t in range(len(y)):
            variances[b, t + 1] = variance = omega + alpha * (y[t] - mu) ** 2 + beta * variance
    return variances


def decay_filter(source: Array, decay: float, start: float = 0.0) -> Array:
    """x_t = decay · x_{t-1} + source_t for one series, from x_0 = start."""
    return _decay_recursion(packed(source), float(decay), float(start))


@kernel
def _decay_recursion(source: Array, decay: float, x: float) -> Array:
    filtered = np.empty(len(source))
    for t in range(len(source)):
        filtered[t] = x = decay * x + source[t]
    return filtered


def response_paths(coefs: Array, impact: Array, horizon: int) -> Array:
    """The paths that a VAR takes from each column of `impact`, as (..., horizon + 1, K, S)."""
    *batch, lags, k, _ = coefs.shape
    size, shocks = math.prod(batch), impact.shape[-1]
    theta = np.empty((*batch, horizon + 1, k, shocks))
    theta[..., 0, :, :] = impact
    slopes = oldest_first(coefs).reshape(size, k * lags * k)
    _response_recursion(theta.reshape(size, horizon + 1, k, shocks), slopes, lags)
    return theta


@kernel
def _response_recursion(theta: Array, slopes: Array, lags: int) -> None:
    size, length, k, shocks = theta.shape
    span = length * k
    y = np.empty(shocks * span)  # each shock's responses, laid end to end
    for b in range(size):
        for s in range(shocks):
            for i in range(k):
                y[s * span + i] = theta[b, 0, i, s]
        rows = slopes[b]
        for h in range(1, length):
            reach = min(h, lags) * k
            for first in range(0, shocks, 4):
                chosen, oldest = four(first, shocks), h * k - reach
                c, d, e, f = chosen
                past = (c * span + oldest, d * span + oldest, e * span + oldest, f * span + oldest)
                for i in range(k):
                    sums = four_dots(rows, (i + 1) * lags * k - reach, y, past, reach)
                    for lane in range(4):
                        y[np.uint64(past[lane] + reach + i)] = sums[lane]
                        theta[b, h, i, np.uint64(chosen[lane])] = sums[lane]


@kernel
def markov_walk(successors: Array, cumulative: Array, uniform: Array) -> Array:
    """(B, n) states. The first uniform picks any state, and each later one a successor of the last."""
    states = np.empty(uniform.shape, dtype=np.int64)
    for b in range(len(uniform)):
        state = states[b, 0] = int(uniform[b, 0] * len(successors))
        for t in range(1, uniform.shape[1]):
            pick = 0
            while cumulative[state, pick] < uniform[b, t]:
                pick += 1
            state = states[b, t] = successors[state, pick]
    return states
