"""Plain versions of what bootlab/textbook.py leaves out, and tolerances for simulated shares."""

import numpy as np


def within_monte_carlo_error(found, expected, n, other_n=np.inf):
    """Within 3.5 standard errors of the difference between two shares."""
    return np.all(
        np.abs(found - expected) <= 3.5 * np.sqrt(expected * (1 - expected) * (1 / n + 1 / other_n))
    )


def shares_held(tally, name, truth):
    """For each trial of a study with `record=True`, the share of the free elements that its band held."""
    lower, _, upper = np.moveaxis(tally[name, "bounds"], 1, 0)
    return ((lower <= truth) & (truth <= upper))[:, np.isfinite(tally[name].coverage)].mean(axis=1)


def averages(shares, level):
    """Whether the trials' shares average the level, within 3.5 of their own standard errors.

    There must be enough of them for that margin to be under 4 points, or a poor band would pass too.
    """
    margin = 3.5 * shares.std(ddof=1) / np.sqrt(len(shares))
    assert margin < 0.04, f"a margin of {margin:.1%} needs more trials"
    return abs(shares.mean() - level) <= margin


def design(y, lags, terms=1):
    rows = [[*y[t - lags : t][::-1].ravel(), *[1, t - lags + 1][:terms]] for t in range(lags, len(y))]
    return np.array(rows).reshape(len(rows), -1), y[lags:]


def least_squares(x, y, lags):
    """Slopes, covariance, and White's errors of the slopes."""
    k = y.shape[1]
    params = np.linalg.lstsq(x, y)[0]
    u, bread = y - x @ params, np.linalg.inv(x.T @ x)
    errors = np.array([np.sqrt(np.diag(bread @ (x.T * u[:, i] ** 2) @ x @ bread)) for i in range(k)]).T
    coefs, errors = (part[: lags * k].reshape(lags, k, k).swapaxes(1, 2) for part in (params, errors))
    return coefs, u.T @ u / len(u), errors


def garch_terms(theta, y, target=None):
    """Each date's loss ½ (ln h + e² / h), with the variance filtered on y."""
    mu, omega, alpha, beta = theta
    e, judged = y - mu, (y if target is None else target) - mu
    h = square = np.mean(e**2)
    terms = []
    for now, judged_now in zip(e, judged):
        h = omega + alpha * square + beta * h
        terms.append((np.log(h) + judged_now**2 / h) / 2)
        square = now**2
    return np.array(terms)


def jacobian(function, x, step=1e-5):
    return np.stack(
        [(function(x + d) - function(x - d)) / (2 * step) for d in step * np.eye(len(x))], axis=-1
    )
