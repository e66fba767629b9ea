"""How the schemes' variances of a variance spread over samples, across a list of designs."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.random import Generator

from bootlab._base import Array, entropy
from bootlab.processes.volatility import Garch
from bootlab.studies.tally import Results, Tally
from bootlab.theory import bootstrap_variances, true_variance


@dataclass(frozen=True)
class VarianceSweep:
    """Keeps `theory.bootstrap_variances` at each design, a (garch, n, block length), on shared shocks."""

    designs: Sequence[tuple[Garch, int, int]]
    _: KW_ONLY
    multiplier: str = "normal"

    def __call__(self, rng: Generator) -> Results:
        seed, samples = entropy(rng), dict[Garch, Array]()
        positions: dict[tuple[Garch, int], list[int]] = {}
        for i, (garch, n, _) in enumerate(self.designs):
            positions.setdefault((garch, n), []).append(i)
        results: Results = {}
        # A shorter sample is the start of a longer one, so each model is simulated once.
        for (garch, n), where in sorted(positions.items(), key=lambda item: -item[0][1]):
            if garch not in samples:
                samples[garch] = garch.simulate(n, rng=seed)
            lengths = [self.designs[i][2] for i in where]
            found = bootstrap_variances(samples[garch][:n], lengths, multiplier=self.multiplier)
            for name, values in found.items():
                results.setdefault(name, np.empty(len(self.designs)))[where] = values
        return results

    def relative_errors(self, tally: Tally, scheme: str = "moving_block") -> tuple[Array, Array, Array]:
        """A scheme's bias, standard deviation and root mean squared error, over the exact variance."""
        exact = np.array([true_variance(garch, n) for garch, n, _ in self.designs])
        errors = tally[scheme] / np.where(np.isfinite(exact), exact, np.nan) - 1
        return errors.mean(axis=0), errors.std(axis=0), np.sqrt((errors**2).mean(axis=0))
