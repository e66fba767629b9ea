"""Is there enough GARCH to identify the shocks, and do their variances move apart?"""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from bootlab._base import Array
from bootlab.identification.protocol import SIGNIFICANCE
from bootlab.models.summary import Summary


@dataclass(frozen=True, eq=False, repr=False)
class IdentificationTests(Summary):
    """Evidence of GARCH in each structural shock.

    `statistics` are quasi-likelihood ratios against a constant variance, divided by (κ − 1) / 2
    for the kurtosis κ of the innovations. The rotation was chosen to make them large, so the
    j-th smallest is referred to χ² with j + 1 degrees of freedom: alpha, beta, and its direction
    among j shocks. This is a rule of thumb, since beta and the direction are unidentified under the
    null hypothesis; the tests check its size by simulation.

    GARCH in every shock identifies nothing if they all rise and fall together. So `pair_p_values` tests,
    for each pair, one shared GARCH against two of their own, by the same kind of ratio. It is referred to
    χ² with 3 degrees of freedom: the second alpha and beta, and the angle.
    """

    garch: Array
    statistics: Array
    p_values: Array
    pair_p_values: Mapping[tuple[str, str], float] = field(default_factory=dict)

    @property
    def n_garch(self) -> int:
        """How many shocks show GARCH at the 5% level, testing from the strongest down."""
        return int(np.cumprod(self.p_values[np.argsort(-self.statistics)] < SIGNIFICANCE).sum())

    @property
    def identified(self) -> bool:
        return self.n_garch >= len(self.p_values) - 1 and not self._alike

    @property
    def verdict(self) -> str:
        k = len(self.p_values)
        found = f"GARCH shows in {self.n_garch} of {k} shocks, and identification needs {k - 1}"
        if self.identified:
            return f"{found}: the shocks are identified."
        if self.n_garch >= k - 1:
            first, second = self._alike[0]
            found += f", but the variances of the {first} and {second} shocks may just move together"
        return (
            f"{found}: the data do not clearly identify the shocks. Use Cholesky ordering or a longer sample."
        )

    @property
    def _alike(self) -> list[tuple[str, str]]:
        return [pair for pair, p_value in self.pair_p_values.items() if not p_value < SIGNIFICANCE]

    def _summary(self) -> tuple[str, list[list[str]]]:
        table = np.column_stack([self.garch, self.statistics, self.p_values])
        rows = [[str(i + 1), *(f"{value:.3f}" for value in row)] for i, row in enumerate(table)]
        return self.verdict, [["shock", "alpha", "beta", "statistic", "p-value"], *rows]


def identification_tests(
    innovations: Array, garch: Array, gains: Array, shared_gains: Array, names: Sequence[str]
) -> IdentificationTests:
    """The gains in log-likelihood are those of each shock's GARCH, and of each pair's shared one."""
    kurtosis = (innovations**4).mean(axis=0) / (innovations**2).mean(axis=0) ** 2
    statistics = np.maximum(4 * gains / (kurtosis - 1), 0)
    first, second = np.triu_indices(len(names), 1)
    apart = 4 * (gains[first] + gains[second] - shared_gains) / ((kurtosis[first] + kurtosis[second]) / 2 - 1)
    pairs = dict(zip(itertools.combinations(names, 2), special.chdtrc(3, np.maximum(apart, 0)).tolist()))
    return IdentificationTests(
        garch, statistics, special.chdtrc(statistics.argsort().argsort() + 2, statistics), pairs
    )
