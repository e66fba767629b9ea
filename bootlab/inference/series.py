"""Resampling a series itself, for statistics that need no fitted model."""

from collections.abc import Callable
from typing import Any

import numpy as np

from bootlab import _checks
from bootlab._base import Array, Axes, Data, Seed, entropy, substream
from bootlab.data.frames import observations
from bootlab.errors import InputError
from bootlab.inference.chunks import count_failures, replicate
from bootlab.inference.draws import Draws, Facts
from bootlab.inference.interval import positive_diagonal
from bootlab.models import spectra
from bootlab.schemes.blocks import tuned
from bootlab.schemes.kinds import Scheme, checked_innovations, draws_dates, fits_a_model
from bootlab.schemes.registry import require

STATISTICS = ("mean", "autocovariance", "autocorrelation", *spectra.SPECTRAL_PARTS)


def _sampler(values: Array, scheme: Scheme, rng: Seed) -> tuple[Callable[[int], Array], Any]:
    """A function that draws a chunk, and the scheme's model of the series if it has one."""
    require(scheme, "series")
    scheme, generator, mean = tuned(scheme, lambda: values), substream(entropy(rng), 0), values.mean(axis=0)
    if fits_a_model(scheme):
        model = scheme.fit(values)
        return lambda size: model.draw(size, generator), model
    if draws_dates(scheme):
        return lambda size: values.take(scheme.dates(len(values), size, generator), axis=0), None
    return lambda size: mean + checked_innovations(scheme, values - mean, size, generator), None


def resample(data: Data, scheme: Scheme, *, n_resamples: int = 999, rng: Seed = None) -> Array:
    """Resamples of the data, as (B, n, K).

    `Hybrid`, `Sieve` and `Markov` model the series; `IID` and the block schemes rearrange its
    observations; the wild schemes multiply its deviations from the mean.

    Examples
    --------
    >>> import bootlab as bl
    >>> y = bl.designs.jk().simulate(100, rng=1)
    >>> bl.resample(y, bl.Hybrid(), n_resamples=30, rng=1).shape
    (30, 100, 2)
    """
    values = observations(data).values
    draw, _ = _sampler(values, scheme, rng)
    return replicate(lambda size: [draw(size)], n_resamples, values.size)[0]


def bootstrap_statistic(
    data: Data,
    statistic: str | Callable[[Array], Any],
    scheme: Scheme,
    *,
    n_resamples: int = 999,
    rng: Seed = None,
    lags: int = 10,
    bandwidth: float | None = None,
    vectorized: bool = False,
    center: Any = None,
) -> Draws:
    """Draws of a statistic of the series, on the resamples that `resample` would give.

    Parameters
    ----------
    statistic : name or function
        "mean"; "autocovariance" or "autocorrelation" up to `lags`; the kernel estimate of the
        "cospectrum" (whose diagonal is each spectrum), "quadrature" or "coherence" with
        `bandwidth`, which should be well below the hybrid's own, or its bands undercover.
        Or a function of one (n, K) array; of a (B, n, K) stack if `vectorized`.
    center : {"estimate", "mean"} or array, optional
        The truth of the bootstrap world. Named statistics follow Jentsch and Kreiss (2011): means
        and spectra are centred at those of the scheme's model, and all else at the replicates'
        mean. A function is centred at its estimate.

    Returns
    -------
    Draws
        The statistic of the data as `estimate`, and that of each resample in `replicates`.

    Examples
    --------
    >>> import bootlab as bl
    >>> y = bl.Garch(0.1, 0.8).simulate(500, rng=1)
    >>> bl.bootstrap_statistic(y, lambda sample: sample.var(), bl.MovingBlock(20), n_resamples=99, rng=1)
    <Draws: 99 replicates of an estimate with shape ()>
    """
    values, names, *_ = observations(data)
    draw, model = _sampler(values, scheme, rng)
    if isinstance(statistic, str):
        compute, axes, default = _named(statistic, len(values), names, model, lags, bandwidth)
    else:
        compute, axes, default = statistic if vectorized else _one_by_one(statistic), {}, "estimate"
    estimate = np.asarray(compute(values[None].copy()))
    if estimate.shape[:1] != (1,) or estimate.dtype.kind not in "fiub":
        raise InputError("the statistic must return real numbers, one set a resample if vectorized")
    floats = values.size * values.shape[1]
    (replicates,) = replicate(lambda size: [np.asarray(compute(draw(size)), float)], n_resamples, floats)
    count_failures(replicates)
    center = default if center is None else center
    if isinstance(center, str):
        _checks.choice(center, "center", ("estimate", "mean"))
        center = np.nanmean(replicates, axis=0) if center == "mean" else None
    return Draws(estimate[0], replicates, center=center, axes=axes, facts=_facts(statistic, estimate[0]))


def _facts(statistic: object, estimate: Array) -> Facts:
    if statistic in ("autocorrelation", "coherence"):
        return Facts(-1 if statistic == "autocorrelation" else 0, 1)
    if statistic not in ("cospectrum", "autocovariance"):
        return Facts()
    low = positive_diagonal(estimate)
    if statistic == "autocovariance":
        low[1:] = -np.inf
    return Facts(low)


def _one_by_one(statistic: Callable[[Array], Any]) -> Callable[[Array], Array]:
    return lambda samples: np.array([statistic(sample) for sample in samples])


def _named(
    name: str, n: int, names: tuple[str, ...], model: Any, lags: int, bandwidth: float | None
) -> tuple[Callable[[Array], Array], Axes, Any]:
    """The batched statistic, its axes and its centre."""
    _checks.choice(name, "statistic", STATISTICS)
    if name == "mean":
        return lambda x: np.einsum("btk->bk", x) / n, {"series": names}, getattr(model, "mean", "mean")
    pair = {"row": names, "column": names}
    if name in spectra.SPECTRAL_PARTS:
        part = spectra.SPECTRAL_PARTS[name]
        width = spectra.default_bandwidth(n) if bandwidth is None else bandwidth
        center = part(model.spectrum) if hasattr(model, "spectrum") else "mean"
        axes: Axes = {"frequency": spectra.fourier_frequencies(n).tolist(), **pair}
        return lambda x: part(spectra.smooth(spectra.raw_periodogram(x), n, width)), axes, center
    lags = _checks.count(lags, "lags", 0, n - 1)
    finish = spectra.to_correlations if name == "autocorrelation" else np.asarray
    return lambda x: finish(spectra.autocovariances(x, lags)), {"lag": range(lags + 1), **pair}, "mean"
