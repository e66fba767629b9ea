"""Studies of three t-statistics, from easy to hard, for comparing with their Edgeworth expansions.

A trial keeps the statistic "t" and two bootstrap p-values: "below" is the share of t* under t, and
"inside" the share of |t*| under |t|. Coverage at every level and of every kind follows from these.
"""

from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike
from scipy.special import ndtr

from bootlab import _checks
from bootlab._base import Array, Seed, entropy, substream
from bootlab.inference.bootstrap import bootstrap
from bootlab.models.garch import fit_garch
from bootlab.processes.innovations import Innovations
from bootlab.processes.volatility import Garch
from bootlab.schemes.blocks import block_starts, window_sums
from bootlab.schemes.iid import IID
from bootlab.schemes.kinds import Scheme
from bootlab.studies.tally import Results, Tally

KINDS = ("symmetric", "equal_tailed", "one_sided")


class TStudy(ABC):
    n_resamples: int

    @abstractmethod
    def _draw(self, rng: Generator) -> tuple[float, Array, Results]: ...

    def replicates(self, *, rng: Seed = None) -> Array:
        """The bootstrap distribution of t from one sample."""
        return self._draw(substream(entropy(rng), 0))[1]

    def __call__(self, rng: Generator) -> Results:
        t, replicates, extras = self._draw(rng)
        replicates = replicates[np.isfinite(replicates)]
        # Half a rank keeps the shares off the boundaries at which the (B + 1) rule decides.
        size = len(replicates) + 1 if len(replicates) and np.isfinite(t) else np.nan
        below, inside = np.count_nonzero(replicates < t), np.count_nonzero(np.abs(replicates) < abs(t))
        return {"t": t, "below": (below + 0.5) / size, "inside": (inside + 0.5) / size, **extras}


def t_coverage(
    tally: Tally, levels: ArrayLike, *, kind: str = "symmetric", method: str = "bootstrap"
) -> tuple[Array, Array]:
    """Coverage at each level, with its Monte Carlo standard error, from a t-statistic's study.

    Parameters
    ----------
    kind : {"symmetric", "equal_tailed", "one_sided"}
        The one-sided interval is an upper bound.
    method : {"bootstrap", "normal"}

    Returns
    -------
    (array, array)
        The coverage and its standard error, each shaped like `levels`.
    """
    _checks.choice(kind, "kind", KINDS)
    _checks.choice(method, "method", ("bootstrap", "normal"))
    below = tally["below"] if method == "bootstrap" else ndtr(tally["t"])
    if kind == "one_sided":
        needed = 1 - below
    else:
        needed = tally["inside"] if (kind, method) == ("symmetric", "bootstrap") else np.abs(2 * below - 1)
    needed = np.sort(needed[np.isfinite(needed)])
    hits, n = np.searchsorted(needed, levels), len(needed)
    smoothed = (hits + 2) / (n + 4)
    return hits / (n or np.nan), np.sqrt(smoothed * (1 - smoothed) / (n + 4))


@dataclass(frozen=True)
class MeanStudy(TStudy):
    """The studentised mean of `n` iid values, with variance divisor n and the iid bootstrap."""

    innovations: Innovations
    n: int
    _: KW_ONLY
    n_resamples: int = 199

    def _draw(self, rng: Generator) -> tuple[float, Array, Results]:
        x = self.innovations.draw(_checks.count(self.n, "n", 3), rng)
        resamples = IID().innovations(x, self.n_resamples, rng)
        means = resamples.mean(axis=1)
        variances = np.einsum("bt,bt->b", resamples, resamples) / self.n - means**2
        with np.errstate(divide="ignore", invalid="ignore"):
            return x.mean() / np.sqrt(x.var() / self.n), means / np.sqrt(variances / self.n), {}


@dataclass(frozen=True)
class VarianceStudy(TStudy):
    """The variance of a GARCH series, studentised with the overlapping-block estimate.

    A resample's statistic needs only the sums of its blocks, so it costs n / block_length.
    """

    garch: Garch
    n: int
    block_length: int
    _: KW_ONLY
    n_resamples: int = 199

    def _draw(self, rng: Generator) -> tuple[float, Array, Results]:
        squares, n = self.garch.simulate(self.n, rng=rng) ** 2, self.n
        length = _checks.block_length(_checks.count(self.block_length, "block length"), n, "observations")
        estimate = squares.sum() / n
        sums = window_sums(squares - estimate, length)
        t = (estimate - self.garch.variance) / np.sqrt(sums @ sums / len(sums) / length / n)
        starts = block_starts(n, length, self.n_resamples, rng)
        sizes = np.minimum(length, n - length * np.arange(starts.shape[1]))
        blocks = (sums - sums.sum() / len(sums)).take(starts)
        if sizes[-1] < length:
            cut = window_sums(squares - estimate, sizes[-1])[: len(sums)]
            blocks[:, -1] = cut[starts[:, -1]] - cut.sum() / len(cut)
        totals = np.einsum("bj->b", blocks)
        blocks -= totals[:, None] * (sizes / n)
        with np.errstate(divide="ignore", invalid="ignore"):
            return t, totals / np.sqrt(np.einsum("bj,bj->b", blocks, blocks)), {}


@dataclass(frozen=True)
class QmleStudy(TStudy):
    """The sandwich t-statistic of a GARCH parameter, "alpha" or "beta". Also keeps "boundary".

    With `n_resamples=0` nothing is resampled, and the trials are far cheaper.
    """

    garch: Garch
    n: int
    scheme: Scheme
    _: KW_ONLY
    parameter: str = "alpha"
    n_resamples: int = 199

    def _draw(self, rng: Generator) -> tuple[float, Array, Results]:
        _checks.choice(self.parameter, "parameter", ("alpha", "beta"))
        fit = fit_garch(self.garch.simulate(self.n, rng=rng), mean="zero")
        i = fit.names.index(self.parameter)
        error = fit.standardized.in_units(fit.standardized.theta)[i] - getattr(self.garch, self.parameter)
        replicates = np.empty(0)
        if self.n_resamples:
            replicates = bootstrap(
                fit, self.scheme, n_resamples=self.n_resamples, rng=rng
            ).params.t_statistics[:, i]
        with np.errstate(divide="ignore", invalid="ignore"):
            return error / np.sqrt(fit.covariance[i, i]), replicates, {"boundary": fit.on_boundary}
