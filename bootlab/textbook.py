"""The whole method in plain NumPy. Read this first.

A VAR, y_t = c + A_1 y_{t-1} + ... + A_p y_{t-p} + u_t, is fitted to one sample. How far off is the
estimate? The bootstrap takes the fit for the truth, simulates from it, refits, and looks at how far off
those estimates are. It works if the simulated errors vary as the real ones do. When volatility comes in
clusters, that depends on how they are drawn.

Here, 90% bands for an AR(1), and how often they hold the true responses:

>>> rng, coefs, impact = np.random.default_rng(1), np.array([[[0.5]]]), np.eye(1)
>>> sample = lambda: simulate(coefs, impact, alpha=0.1, beta=0.8, n=100, rng=rng)
>>> band = lambda y: hall_band(y, lags=1, horizon=2, draw=draw_blocks, n_resamples=39, rng=rng)
>>> truth = respond(coefs, impact @ impact.T, horizon=2)
>>> coverage(truth, sample, band, n_trials=20).shape  # a share for each horizon, response and shock
(3, 1, 1)

Arrays have time down the rows and K variables across. From the same random numbers, the rest of bootlab
computes the same results, for more models and far faster. It seeds its generators in another way.
"""

from collections.abc import Callable
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

Bounds = tuple[Array, Array]  # lower and upper
Scheme = Callable[[Array, Generator], Array]  # from residuals to as many new errors


def garch(noise: Array, alpha: float, beta: float) -> Array:
    """Shocks with variance 1 on average. A large one raises the variance of the next."""
    shocks, variance = np.zeros_like(noise), 1.0
    for t in range(len(noise)):
        shocks[t] = np.sqrt(variance) * noise[t]
        variance = (1 - alpha - beta) + alpha * shocks[t] ** 2 + beta * variance
    return shocks


def rebuild(intercept: Array, coefs: Array, start: Array, errors: Array) -> Array:
    """The series that a VAR makes of some errors, from p starting rows. `coefs` is (p, K, K)."""
    y = list(start)
    for error in errors:
        past = sum(matrix @ y[-lag] for lag, matrix in enumerate(coefs, start=1))
        y.append(intercept + past + error)
    return np.array(y)


def simulate(coefs: Array, impact: Array, alpha: float, beta: float, n: int, rng: Generator) -> Array:
    """n rows of a VAR whose errors are `impact` times independent GARCH shocks."""
    lags, k, _ = coefs.shape
    shocks = garch(rng.standard_normal((1000 + n, k)), alpha, beta)
    y = rebuild(np.zeros(k), coefs, np.zeros((lags, k)), shocks @ impact.T)
    return y[-n:]  # by then the series has forgotten its start


class Fit(NamedTuple):
    intercept: Array  # (K,)
    coefs: Array  # (p, K, K), as [lag, equation, variable]
    std_errors: Array  # of `coefs`
    residuals: Array  # (T, K)
    sigma: Array  # (K, K), their covariance


def fit_var(y: Array, lags: int) -> Fit:
    """Least squares of each y_t on a constant and its lags, with White's standard errors."""
    x = np.array([[1, *y[t - lags : t][::-1].ravel()] for t in range(lags, len(y))])  # 1, y_{t-1}, ...
    weights = np.linalg.solve(x.T @ x, x.T)  # (X'X)⁻¹X': each coefficient is a weighted sum of the y_t
    params = weights @ y[lags:]
    residuals = y[lags:] - x @ params
    std_errors = np.sqrt(weights**2 @ residuals**2)
    sigma = residuals.T @ residuals / len(residuals)

    def by_lag(table: Array) -> Array:  # it has a row a regressor, and a column an equation
        return table[1:].reshape(lags, len(sigma), len(sigma)).swapaxes(1, 2)

    return Fit(params[0], by_lag(params), by_lag(std_errors), residuals, sigma)


def respond(coefs: Array, sigma: Array, horizon: int) -> Array:
    """What one shock does to each variable, as [horizon, response, shock]. Shocks are Cholesky's."""
    responses = np.zeros((horizon + 1, *sigma.shape))
    responses[0] = np.linalg.cholesky(sigma)
    for h in range(1, horizon + 1):
        for lag, matrix in enumerate(coefs[:h], start=1):
            responses[h] += matrix @ responses[h - lag]
    return responses


def draw_iid(residuals: Array, rng: Generator) -> Array:
    """Residuals from dates picked one at a time. The clusters are lost."""
    n = len(residuals)
    return residuals[rng.integers(n, size=n)] - residuals.mean(axis=0)


def draw_wild(residuals: Array, rng: Generator) -> Array:
    """Each residual at its own date, times fresh noise. The clusters stay, but always where they were."""
    return residuals * rng.standard_normal(len(residuals))[:, None]


def draw_blocks(residuals: Array, rng: Generator, length: int = 20) -> Array:
    """Blocks of consecutive residuals, laid end to end. The clusters stay, and fall anew."""
    blocks = np.array([residuals[t : t + length] for t in range(len(residuals) - length + 1)])
    blocks = blocks - blocks.mean(axis=0)  # so that a drawn error has mean zero, at any place in its block
    picks = rng.integers(len(blocks), size=int(np.ceil(len(residuals) / length)))
    return np.concatenate(blocks[picks])[: len(residuals)]


def bootstrap(y: Array, lags: int, draw: Scheme, n_resamples: int, rng: Generator) -> list[Fit]:
    """The VAR, refitted to each of many series that its own estimate could have made."""
    fit, refits = fit_var(y, lags), []
    for _ in range(n_resamples):
        errors = draw(fit.residuals, rng)
        resample = rebuild(fit.intercept, fit.coefs, y[:lags], errors)
        refits.append(fit_var(resample, lags))
    return refits


def tails(values: Array, share: float) -> Bounds:
    """The two values that cut off this share at each end: of 999, at 5%, the 50th and the 950th."""
    rank = int((len(values) + 1) * share + 1e-9)  # B values make B + 1 gaps; 1e-9 absorbs rounding
    if rank < 1:
        raise ValueError(f"{len(values)} resamples are too few to cut off a share of {share:g}")
    ordered = np.sort(values, axis=0)
    return ordered[rank - 1], ordered[-rank]


def percentile(replicates: Array, level: float) -> Bounds:
    """The middle of the replicates, which hold a statistic of each refit on their first axis."""
    return tails(replicates, (1 - level) / 2)


def hall(estimate: Array, replicates: Array, level: float) -> Bounds:
    """If replicates tend to fall below the estimate, the estimate likely fell below the truth."""
    low, high = tails(replicates, (1 - level) / 2)
    return 2 * estimate - high, 2 * estimate - low


def normal(estimate: Array, replicates: Array, level: float) -> Bounds:
    """The usual interval, with the replicates' spread for a standard error."""
    margin = NormalDist().inv_cdf((1 + level) / 2) * replicates.std(axis=0, ddof=1)
    return estimate - margin, estimate + margin


def equal_t(estimate: Array, std_error: Array, t_ratios: Array, level: float) -> Bounds:
    """Hall's interval in t-ratios: each replicate less the estimate, over its own refit's standard error."""
    low, high = tails(t_ratios, (1 - level) / 2)
    return estimate - high * std_error, estimate - low * std_error


def symmetric_t(estimate: Array, std_error: Array, t_ratios: Array, level: float) -> Bounds:
    """The usual interval, with a critical value from those t-ratios in place of the normal one."""
    _, critical = tails(np.abs(t_ratios), 1 - level)
    return estimate - critical * std_error, estimate + critical * std_error


def hall_band(y: Array, lags: int, horizon: int, draw: Scheme, n_resamples: int, rng: Generator) -> Bounds:
    """All of the above together: a 90% band for the responses."""
    fit, refits = fit_var(y, lags), bootstrap(y, lags, draw, n_resamples, rng)
    replicates = np.array([respond(refit.coefs, refit.sigma, horizon) for refit in refits])
    return hall(respond(fit.coefs, fit.sigma, horizon), replicates, 0.90)


def coverage(truth: Array, sample: Callable[[], Array], band: Callable[..., Bounds], n_trials: int) -> Array:
    """The share of new samples whose band holds the truth. For a 90% band it should be 0.90."""
    hits = np.zeros_like(truth, dtype=float)
    for _ in range(n_trials):
        lower, upper = band(sample())
        hits += (lower <= truth) & (truth <= upper)
    return hits / n_trials
