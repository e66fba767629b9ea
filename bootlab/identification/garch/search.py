"""The GARCH of shocks with unit variance, and the search for the rotation that suits it best."""

import numpy as np

from bootlab._base import Array, substream, transposed
from bootlab._compiled import rotation
from bootlab._compiled.recursions import decay_filter

GARCH_STARTS = np.array([(0.08, 0.88), (0.25, 0.3), (0.03, 0.96)])


def conditional_variances(shocks: Array, garch: Array) -> Array:
    """Conditional variances of (K, n) shocks, from a presample shock of 0 and variance of 1 (eq. 9)."""
    excess = np.hstack([np.zeros((len(shocks), 1)), shocks[:, :-1] ** 2]) - 1
    return np.array([1 + decay_filter(alpha * row, beta) for row, (alpha, beta) in zip(excess, garch)])


def likelihood_gains(shocks: Array, garch: Array) -> Array:
    """How far each shock's GARCH raises the log-likelihood above that of a constant variance."""
    variances = conditional_variances(shocks, garch)
    return (shocks**2 - np.log(variances) - shocks**2 / variances).sum(axis=1) / 2


def best_garch(shocks: Array, current: Array) -> tuple[Array, bool]:
    """Each shock's GARCH parameters, the best of several starts."""
    k = len(shocks)
    starts = np.concatenate([current[None], np.repeat(GARCH_STARTS[:, None], k, axis=1)])
    repeated = np.tile(shocks, (len(starts), 1))
    found = rotation.search(repeated[:, None], starts.reshape(-1, 1, 2), ("ml",), 1e-8)
    best = likelihood_gains(repeated, found.garch[:, 0]).reshape(-1, k).argmax(axis=0) * k + np.arange(k)
    return found.garch[best, 0], bool(found.converged[best].all())


def _starting_rotations(whitened: Array) -> Array:
    k, n = whitened.shape
    # Days that follow large shocks spread most along the directions with the strongest GARCH.
    recent = decay_filter((whitened**2).sum(axis=0), 0.9)[:-1]
    axes = np.linalg.eigh((whitened[:, 1:] * recent) @ whitened[:, 1:].T)[1][:, ::-1]
    axes = axes * np.copysign(1, ((axes.T @ whitened) ** 3).sum(axis=1))
    if k == 2:
        cos, sin = np.cos(np.arange(6) * np.pi / 6), np.sin(np.arange(6) * np.pi / 6)
        return axes @ np.array([[cos, -sin], [sin, cos]]).transpose(2, 0, 1)
    n_starts = int(np.clip(3e5 / (n * k * k), 2, 8 * k))
    fixed_turns = np.linalg.qr(substream(0).standard_normal((n_starts, k, k)))[0]
    return axes @ np.concatenate([np.eye(k)[None], fixed_turns])


def global_search(whitened: Array, method: str) -> tuple[Array, Array, bool]:
    turns = _starting_rotations(whitened)
    starts = GARCH_STARTS[np.arange(len(turns)) % len(GARCH_STARTS), None]
    stages = ("first_step", "ml") if method == "ml" else ("first_step",)
    found = rotation.search(transposed(turns) @ whitened, starts, stages)
    turns = turns @ found.rotation
    gains = np.array([likelihood_gains(turn.T @ whitened, garch) for turn, garch in zip(turns, found.garch)])
    # The first step's criterion ranks by the first shock's likelihood, then by the second's, and so on.
    best = gains.sum(axis=1).argmax() if method == "ml" else np.lexsort(gains.round(2).T[::-1])[-1]
    turn = turns[best]
    garch, _ = best_garch(turn.T @ whitened, found.garch[best])
    final = rotation.search((turn.T @ whitened)[None], garch, stages[-1:], 1e-12)
    return turn @ final.rotation[0], final.garch[0], bool(final.converged[0])
