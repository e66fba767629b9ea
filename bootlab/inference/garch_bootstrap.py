"""Refitting a GARCH(1,1) on resamples of its likelihood terms, its innovations or its returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import cast

import numpy as np

from bootlab import _checks
from bootlab._base import Array, inverse, substream
from bootlab._compiled.garch_maxima import Maxima, maximize
from bootlab.errors import InputError, ResampleWarning, warn
from bootlab.inference.accounts import garch_in_words, resamples_in_words
from bootlab.inference.chunks import count_failures, replicate
from bootlab.inference.draws import Draws, Facts
from bootlab.inference.interval import About
from bootlab.models.garch import GarchFit, boundaries
from bootlab.schemes.blocks import tuned
from bootlab.schemes.kinds import ModelScheme, Scheme, draws_shocks, draws_weights, keeps_the_volatility_path

# A gain of 1e-6 in log-likelihood is a step of about a thousandth of a standard error.
REFIT_TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class GarchBootstrap:
    """The replicates of a GARCH, studentised by sandwich errors.

    Boundary and unconverged refits are kept, and counted. A refit with a singular Hessian has no
    t-statistic; `Interval.n_invalid` counts those.
    """

    fit: GarchFit
    scheme: Scheme
    params: Draws
    persistence: Draws
    n_boundary: int
    n_unconverged: int
    n_failed: int

    def __repr__(self) -> str:
        return (
            f"<GarchBootstrap: {len(self.params.replicates)} resamples by {self.scheme!r}, "
            f"{self.n_boundary} on "
            f"the boundary, {self.n_unconverged} unconverged, {self.n_failed} failed>"
        )


def bootstrap_garch(
    fit: GarchFit, scheme: Scheme, n_resamples: int, seed: int, *, refit: str = "full"
) -> GarchBootstrap:
    _checks.choice(refit, "refit", ("full", "one_step"))
    scaled = fit.standardized
    scheme = tuned(scheme, lambda: scaled.maximum.scores[:, 1:] ** 2)
    refit_chunk, center, score_covariance = _refitter(fit, scheme, seed)
    if refit == "one_step":
        refit_chunk = _one_step(fit, scheme, seed)

    def step(size: int) -> list[Array]:
        found = refit_chunk(size)
        return [found.theta, scaled.sandwich(found.hessian, found.outer), found.converged]

    theta, covariances, converged = replicate(step, n_resamples, len(fit.returns))
    # Rows pick out each parameter, and then alpha + beta.
    picks = np.vstack([np.eye(len(fit.names)), np.isin(fit.names, ("alpha", "beta"))])

    def errors(covariance: Array) -> Array:
        return np.sqrt(np.abs(((picks @ covariance) * picks).sum(axis=-1)))

    error, replicated_errors = errors(fit.covariance), errors(covariances)
    if score_covariance is not None:
        # τ of Corradi and Iglesias' eq. 9, with the sample Hessian in both sandwiches.
        replicated_errors *= errors(scaled.sandwich(scaled.maximum.hessian[0], score_covariance)) / error
    estimate, replicates, truth = (scaled.in_units(x) @ picks.T for x in (scaled.theta, theta, center))

    if (np.abs(truth - estimate) > 3 * error).any():
        warn(
            f"the resamples of {scheme!r} imply a GARCH far from the estimate, "
            "so their intervals are unreliable; raise its order, or use GarchResidual()",
            ResampleWarning,
        )

    def draws(part: slice | int, axes: dict[str, tuple[str, ...]]) -> Draws:
        std_errors = error[part], replicated_errors[:, part]
        facts = Facts(low[part], high[part], about=about)
        return Draws(
            estimate[part],
            replicates[:, part],
            center=truth[part],
            std_errors=std_errors,
            axes=axes,
            facts=facts,
        )

    n_failed = count_failures(theta)
    steps = "Each refit is a single Newton step." if refit == "one_step" else ""
    about = About((*garch_in_words(fit), resamples_in_words(n_resamples, scheme, seed, n_failed), steps))
    ranges = {"mu": (-np.inf, np.inf), "omega": (0, np.inf)}
    low, high = np.array([ranges.get(name, (0, 1)) for name in (*fit.names, "persistence")]).T
    on_boundary = np.any(list(boundaries(theta).values()), axis=0)
    params, persistence = draws(slice(-1), {"parameter": fit.names}), draws(-1, {})
    counts = int(on_boundary.sum()), int((~converged).sum()), n_failed
    return GarchBootstrap(fit, scheme, params, persistence, *counts)


def _one_step(fit: GarchFit, scheme: Scheme, seed: int) -> Callable[[int], Maxima]:
    """Refits that take one Newton step from the estimate with the sample's Hessian, ignoring all bounds."""
    if not draws_weights(scheme):
        raise InputError(
            "refit='one_step' reweights the sample's scores; use it with LikelihoodBlock(length)"
        )
    scaled = fit.standardized
    scores, hessian, rng = scaled.maximum.scores, scaled.maximum.hessian, substream(seed, 0)
    centred = scores - scheme.score_moments(scores)[0] / len(scores)
    products = (centred[:, :, None] * centred[:, None]).reshape(len(scores), -1)
    free, bread = scaled.free, np.zeros((4, 4))
    bread[free, free] = inverse(hessian[0, free, free])

    def refit(size: int) -> Maxima:
        weights = scheme.weights(len(scores), size, rng)
        theta, outer = scaled.theta - weights @ centred @ bread, (weights @ products).reshape(size, 4, 4)
        return Maxima(theta, np.full(size, np.nan), np.ones(size, dtype=bool), hessian, outer, scores)

    return refit


def _refitter(
    fit: GarchFit, scheme: Scheme, seed: int
) -> tuple[Callable[[int], Maxima], Array, Array | None]:
    """A function that refits a chunk, the bootstrap world's true θ, and any block score covariance."""
    scaled = fit.standardized
    y, theta, rng = scaled.returns[None], scaled.theta, substream(seed, 0)

    def refit(
        drivers: Array, targets: Array, weights: Array | None = None, tilt: Array | None = None
    ) -> Maxima:
        return maximize(drivers, targets, theta[None], fit.mean == "constant", weights, tilt, REFIT_TOLERANCE)

    if draws_weights(scheme):
        tilt, covariance = scheme.score_moments(scaled.maximum.scores)
        return lambda size: refit(y, y, scheme.weights(y.size, size, rng), tilt), theta, covariance

    if draws_shocks(scheme):
        pieces = fit.innovations[:, None], fit.volatility[:, None] / scaled.scale, theta[None, 1:]

        def from_innovations(size: int) -> Maxima:
            returns = theta[0] + scheme.shocks(*pieces, size, rng)[:, :, 0]
            # With a fixed path the variance stays filtered on the data, so that θ̂ remains the truth.
            return refit(y if keeps_the_volatility_path(scheme) else returns, returns)

        return from_innovations, theta, None

    model = cast(ModelScheme, scheme).fit(y.T)

    def from_series(size: int) -> Maxima:
        returns = model.draw(size, rng)[:, :, 0]
        return refit(returns, returns)

    # These resamples are no GARCH, so their truth is the best GARCH approximation of a long one.
    long = model.draw(max(1, 100_000 // y.size), substream(seed, 1)).reshape(1, -1)
    return from_series, refit(long, long).theta[0], None
