"""Whether a break tells the shocks apart, and is more than a storm that happened to fall on one side."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from bootlab._base import Array
from bootlab.identification.garch.search import GARCH_STARTS, best_garch, global_search, likelihood_gains
from bootlab.identification.protocol import SIGNIFICANCE
from bootlab.models.summary import Summary


@dataclass(frozen=True, eq=False, repr=False)
class RatioTests(Summary):
    """For each pair of shocks, a test that their variances changed by the same ratio.

    If they did, any rotation of the pair fits as well, so the statistic has two degrees of freedom. It is
    the smaller of two: Wald's, which allows for heavy tails and brief clusters, and a likelihood ratio that
    allows for long storms. `stormy` lists the pairs that only the second finds alike.
    """

    statistics: Mapping[tuple[str, str], float]
    stormy: Sequence[tuple[str, str]] = ()

    @property
    def p_values(self) -> dict[tuple[str, str], float]:
        return {pair: float(chdtrc(2, statistic)) for pair, statistic in self.statistics.items()}

    @property
    def identified(self) -> bool:
        return all(p_value < SIGNIFICANCE for p_value in self.p_values.values())

    @property
    def verdict(self) -> str:
        if self.identified:
            return "Every shock's variance changed by a ratio of its own: the shocks are identified."
        (first, second), p_value = max(self.p_values.items(), key=lambda item: item[1])
        if (first, second) in self.stormy:
            return (
                f"Storms explain the variances of the {first} and {second} shocks about as well as a break "
                f"does (p-value {p_value:.2f}): the break does not clearly tell them apart. "
                "Try another date, or identify them by GARCH."
            )
        return (
            f"The variances of the {first} and {second} shocks may have changed "
            f"by the same ratio (p-value {p_value:.2f}): the data do not clearly tell them apart. "
            "Try another date or method."
        )

    def _summary(self) -> tuple[str, list[list[str]]]:
        rows = [[*pair, f"{self.statistics[pair]:.2f}", f"{p:.3f}"] for pair, p in self.p_values.items()]
        return self.verdict, [["shock", "against", "statistic", "p-value"], *rows]


def ratio_tests(
    shocks: Array, ratios: Array, split: int, names: Sequence[str], n_regressors: int
) -> RatioTests:
    """`shocks` are the informative ones, (n, K), with unit variance before the break."""
    statistics, stormy = {}, []
    for i, j in itertools.combinations(range(len(names)), 2):
        pair, its_ratios = shocks[:, [i, j]], ratios[[i, j]]
        statistic = _wald(pair, its_ratios, split, n_regressors)
        if chdtrc(2, statistic) < SIGNIFICANCE:
            statistic = min(statistic, _beyond_storms(pair.T, its_ratios, split))
            stormy += [] if chdtrc(2, statistic) < SIGNIFICANCE else [(names[i], names[j])]
        statistics[names[i], names[j]] = statistic
    return RatioTests(statistics, stormy)


def _wald(pair: Array, ratios: Array, split: int, n_regressors: int) -> float:
    """From the difference of the (n, 2) shocks' squares, and from their product."""
    variance = np.zeros((2, 2))
    for regime in (pair[:split], pair[split:] / np.sqrt(ratios)):
        first, second = regime.T
        long_run = _long_run_covariance(np.column_stack([first**2 - second**2, 2 * first * second]))
        # A short regime tends to hide its tails, so the normal law's value of 4 is a floor.
        values, axes = np.linalg.eigh(long_run)
        # GLS may spend more than a short regime's share of the regressors on it.
        spent = n_regressors * max(len(regime) / len(pair), 0.5)
        variance += axes * np.maximum(values, 4) @ axes.T / max(len(regime) - spent, 1)
    gap = np.array([np.log(ratios[0] / ratios[1]), 0])
    return float(gap @ np.linalg.solve(variance, gap))


def _beyond_storms(pair: Array, ratios: Array, split: int) -> float:
    """Twice the log-likelihood that (2, n) GARCH shocks gain from a ratio each, over one for both."""
    n = pair.shape[1]
    own = np.where(np.arange(n) < split, 1.0, np.sqrt(ratios)[:, None])
    scaled = pair / own
    garch = best_garch(scaled, np.tile(GARCH_STARTS[0], (2, 1)))[0]
    with_a_ratio_each = likelihood_gains(scaled, garch).sum() - (scaled**2).sum() / 2 - np.log(own).sum()

    shared = np.sqrt((own**2).mean(axis=0))
    root = np.linalg.cholesky((pair / shared) @ (pair / shared).T / n)
    whitened = np.linalg.solve(root, pair / shared)
    turn, garch, _ = global_search(whitened, "ml")  # with one ratio, the pair is free to turn
    spread = 2 * np.log(shared).sum() + n * np.log(np.diag(root)).sum()
    with_one_ratio = likelihood_gains(turn.T @ whitened, garch).sum() - n - spread
    return max(2 * float(with_a_ratio_each - with_one_ratio), 0.0)


def _long_run_covariance(values: Array) -> Array:
    """By Bartlett's weights over T^(1/3) lags."""
    n, centred = len(values), values - values.mean(axis=0)
    reach, total = round(n ** (1 / 3)), centred.T @ centred
    for lag in range(1, reach):
        product = centred[lag:].T @ centred[:-lag]
        total += (1 - lag / reach) * (product + product.T)
    return total / n
