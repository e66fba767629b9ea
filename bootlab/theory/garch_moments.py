"""Fourth moments of a GARCH(1,1), and the variance of its sample variance.

Variances are of √T (σ̂² − σ²), after Brüggemann, Jentsch and Trenkler (2014, section 4). Where the
fourth moment does not exist they are infinite.
"""

from math import comb, prod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bootlab import _checks
from bootlab._base import Array
from bootlab.errors import InputError
from bootlab.processes.innovations import MULTIPLIERS, Innovations, Normal, SkewedChi2, StudentT
from bootlab.processes.volatility import Garch


def fourth_moment_margin(garch: Garch) -> float:
    """1 − (α + β)² − (κ − 1) α², for innovations with kurtosis κ. The moment exists where it is positive."""
    if not isinstance(garch, Garch):
        raise InputError(f"closed forms exist for Garch only, not {type(garch).__name__}; simulate instead")
    kurtosis = garch.innovations.kurtosis
    return 1 - garch.persistence**2 - (kurtosis - 1) * garch.alpha**2 if np.isfinite(kurtosis) else -np.inf


def fourth_moment(garch: Garch) -> float:
    """E u⁴."""
    margin = fourth_moment_margin(garch)
    if margin <= 0:
        return np.inf
    return garch.variance**2 * garch.innovations.kurtosis * (1 - garch.persistence**2) / margin


def highest_moment(garch: Garch, *, up_to: int = 16) -> int:
    """The highest even order m ≤ `up_to` with E u^m finite, that is E (α v² + β)^(m/2) < 1."""
    moments = [1.0]
    for half in range(1, up_to // 2 + 1):
        moments.append(_even_moment(garch.innovations, half))
        terms = [
            comb(half, j) * garch.alpha**j * garch.beta ** (half - j) * moments[j] for j in range(half + 1)
        ]
        if not sum(terms) < 1:
            return 2 * half - 2
    return up_to // 2 * 2


def _even_moment(innovations: Innovations, half: int) -> float:
    """E v^(2 · half)."""
    normal = prod(range(1, 2 * half, 2))
    if isinstance(innovations, StudentT):
        df = innovations.df
        return normal * prod((df - 2) / (df - 2 * j) for j in range(1, half + 1)) if df > 2 * half else np.inf
    if isinstance(innovations, SkewedChi2):
        central = [1.0, 0.0]
        for order in range(1, 2 * half):
            central.append(2 * order * (central[-1] + innovations.df * central[-2]))
        return central[-1] / (2 * innovations.df) ** half
    if not isinstance(innovations, Normal):
        raise InputError("higher moments are known for Normal, StudentT and SkewedChi2 innovations only")
    return normal


def squares_autocovariance(garch: Garch, lags: ArrayLike) -> Array:
    """γ(h) = Cov(u²_t, u²_{t-h}), which decays at the rate α + β from lag 1."""
    lags, alpha, beta = np.asarray(lags), garch.alpha, garch.beta
    if fourth_moment_margin(garch) <= 0:
        return np.full(lags.shape, np.inf)
    first = alpha * (1 - beta * garch.persistence) / (1 - 2 * alpha * beta - beta**2)
    correlation = np.where(lags == 0, 1.0, first * garch.persistence ** np.maximum(lags - 1, 0))
    return (fourth_moment(garch) - garch.variance**2) * correlation


def true_variance(garch: Garch, n: Any = np.inf) -> Any:
    """γ(0) + 2 Σ_{h<n} (1 − h/n) γ(h): exact for `n` known shocks, and by default the limit."""
    if fourth_moment_margin(garch) <= 0:
        return np.inf + np.zeros(np.shape(n))[()]
    variance, first = squares_autocovariance(garch, [0, 1])
    rate = garch.persistence
    n = np.asarray(n, float)
    return variance + 2 * first / (1 - rate) * (1 - (1 - rate**n) / (n * (1 - rate)))


def pairwise_variance(garch: Garch) -> float:
    """The limit of the iid and pairwise bootstraps: γ(0), with every autocovariance lost."""
    return float(squares_autocovariance(garch, 0))


def wild_variance(garch: Garch, *, multiplier: str = "normal") -> float:
    """The limit of the wild bootstrap: E u⁴ (E η⁴ − 1)."""
    _checks.choice(multiplier, "multiplier", MULTIPLIERS)
    spread = MULTIPLIERS[multiplier].kurtosis - 1
    return spread * fourth_moment(garch) if spread else 0.0


def block_variance(garch: Garch, length: Any, n: float = np.inf) -> Any:
    """What the moving block bootstrap aims at: `true_variance` with the block length in place of T.

    In a sample of `n`, centring at the sample's own mean loses about length / n of the variance more.
    """
    aim = true_variance(garch, length)
    if fourth_moment_margin(garch) <= 0:
        return aim
    return np.maximum(aim - np.asarray(length) / n * true_variance(garch, n), 0)


def bootstrap_variances(shocks: Array, lengths: Any, *, multiplier: str = "normal") -> dict[str, Array]:
    """Each scheme's variance for one series, as infinitely many resamples would give it, by block length.

    The shocks are taken as known and left uncentred, which changes the result by a term of order 1/T.

    Returns
    -------
    dict
        For "pairwise", "wild", "moving_block" and "block_wild", an array with a variance for each length.
    """
    _checks.choice(multiplier, "multiplier", MULTIPLIERS)
    squares, spread = np.ravel(shocks) ** 2, MULTIPLIERS[multiplier].kurtosis - 1
    n, totals = len(squares), np.concatenate([[0.0], np.cumsum(squares)])
    block, block_wild = [], []
    for length in lengths:
        whole, rest = divmod(n, _checks.block_length(_checks.count(length, "block length"), n))
        starts = totals[: n - length + 1]
        full, cut = totals[length:] - starts, totals[rest : rest + len(starts)] - starts
        full, cut = full - full.sum() / len(full), cut - cut.sum() / len(cut)
        block.append((whole * (full @ full) + cut @ cut) / len(starts))
        sums = np.add.reduceat(squares, np.arange(0, n, length))
        block_wild.append(spread * (sums @ sums))
    return {
        "pairwise": np.full(len(block), squares.var()),
        "wild": np.full(len(block), spread * np.mean(squares**2)),
        "moving_block": np.array(block) / n,
        "block_wild": np.array(block_wild) / n,
    }
