"""Is there enough GARCH to identify the shocks?"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from bootlab._base import Array
from bootlab.models.summary import Summary

SIGNIFICANCE = 0.05


@dataclass(frozen=True, eq=False, repr=False)
class IdentificationTests(Summary):
    """Evidence of GARCH in each structural shock.

    `statistics` are quasi-likelihood ratios against a constant variance, divided by (κ − 1) / 2
    for the kurtosis κ of the innovations. The rotation was chosen to make them large, so the
    j-th smallest is referred to χ² with j + 1 degrees of freedom: alpha, beta, and its direction
    among j shocks. This is a rule of thumb, since beta and the direction are unidentified under the
    null hypothesis; the tests check its size by simulation.
    """

    garch: Array
    statistics: Array
    p_values: Array

    @property
    def n_garch(self) -> int:
        """How many shocks show GARCH at the 5% level, testing from the strongest down."""
        return int(np.cumprod(self.p_values[np.argsort(-self.statistics)] < SIGNIFICANCE).sum())

    @property
    def identified(self) -> bool:
        return self.n_garch >= len(self.p_values) - 1

    @property
    def verdict(self) -> str:
        k = len(self.p_values)
        found = f"GARCH shows in {self.n_garch} of {k} shocks, and identification needs {k - 1}"
        if self.identified:
            return f"{found}: the shocks are identified."
        return (
            f"{found}: the data do not clearly identify the shocks. Use Cholesky ordering or a longer sample."
        )

    def _summary(self) -> tuple[str, list[list[str]]]:
        table = np.column_stack([self.garch, self.statistics, self.p_values])
        rows = [[str(i + 1), *(f"{value:.3f}" for value in row)] for i, row in enumerate(table)]
        return self.verdict, [["shock", "alpha", "beta", "statistic", "p-value"], *rows]


def identification_tests(innovations: Array, garch: Array, gains: Array) -> IdentificationTests:
    kurtosis = (innovations**4).mean(axis=0) / (innovations**2).mean(axis=0) ** 2
    statistics = np.maximum(4 * gains / (kurtosis - 1), 0)
    return IdentificationTests(
        garch, statistics, special.chdtrc(statistics.argsort().argsort() + 2, statistics)
    )
