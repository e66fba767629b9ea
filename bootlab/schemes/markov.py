from dataclasses import dataclass, field

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.random import Generator

from bootlab import _checks
from bootlab._base import Array, packed
from bootlab._compiled.recursions import markov_walk
from bootlab.data.frames import observations
from bootlab.schemes.registry import register_scheme


@dataclass(frozen=True)
class Markov:
    """Draw each value from what followed similar pasts, weighted by an Epanechnikov kernel.

    Its theory assumes **bounded support** (Horowitz's, as discussed by Corradi and Iglesias 2008,
    section 5), which a GARCH with normal innovations lacks; and GARCH is only roughly Markov. A
    resample holds observed values only.

    Parameters
    ----------
    order : int
        How many past values make the state.
    neighbors : int, optional
        The kernel's bandwidth reaches this many states; default √n, at most 100.
    """

    order: int = 1
    neighbors: int | None = field(default=None, kw_only=True)

    keeps_volatility = True

    def fit(self, data: Array) -> "MarkovChain":
        """The chain of these data, whose `draw` gives resamples."""
        from scipy.spatial import KDTree

        values = observations(data).values
        order = _checks.count(self.order, "order", 1, min(_checks.MAX_LAGS, len(values) // 3))
        pasts = sliding_window_view(values / values.std(axis=0), order, axis=0)
        states = pasts.reshape(len(pasts), -1)
        reach = min(int(np.sqrt(len(values))), 100) if self.neighbors is None else self.neighbors
        reach = _checks.count(reach, "neighbors", 1, len(states) - 2)
        _checks.memory(4 * len(states) * reach, "the transition table", "choose fewer neighbors")
        # The last state has no successor, so it is nobody's neighbour.
        distances, nearest = KDTree(states[:-1]).query(states, reach + 1)
        weights = np.cumsum(1 - (distances / (1.0001 * distances[:, -1:] + 1e-300)) ** 2, axis=1)
        return MarkovChain(values[order - 1 :], nearest + 1, packed(weights / weights[:, -1:]), len(values))


@dataclass(frozen=True, eq=False)
class MarkovChain:
    values: Array
    successors: Array
    cumulative: Array
    n: int

    def draw(self, n_resamples: int, rng: Generator) -> Array:
        return self.values[markov_walk(self.successors, self.cumulative, rng.random((n_resamples, self.n)))]


register_scheme("markov", "kernel Markov", lambda length: Markov())
