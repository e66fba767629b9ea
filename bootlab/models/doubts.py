"""Two signs that no band of a VAR can be trusted: a few dates decide its slopes, or a root may be one."""

from typing import TYPE_CHECKING

import numpy as np
from scipy.special import chdtri

from bootlab._base import Array
from bootlab._checks import counted, listed
from bootlab.data.frequencies import short_labels
from bootlab.errors import OutlierWarning, UnitRootWarning
from bootlab.processes.dynamics import companion

if TYPE_CHECKING:
    import pandas as pd

# Dickey and Fuller's 5% points of T (1 − ρ), by the VAR's trend.
UNIT_ROOT_POINTS = {"n": 8.1, "c": 14.1, "ct": 21.8}
MOST_DATES, LION_SHARE = 30, 0.6
# The usual limit of Cook's distance is 1. The storms of an EGARCH pass that in one sample of 18.
FAR = 1.5
RARE = 1e-4  # the chance, under the normal law, of a residual that counts as an outlier


def influential_rows(targets: Array, lagged: Array, terms: Array, rows: Array, reach: int) -> list[int]:
    """Those of a regression's rows that decide the fit, found one at a time since they hide each other.

    A row goes if its Cook's distance is `FAR`, or if it makes most of a variance in a sample that is long
    enough to tell. So does an outlier within `reach` of one that went: the first date of a crash has
    ordinary lags and so no pull on the slopes, but it inflates the covariance.
    """
    found: list[int] = []
    k, fewest = targets.shape[1], 2 * targets.shape[1] + lagged.shape[1] + terms.shape[1]
    while len(found) < MOST_DATES and len(rows) > fewest:
        distances, sizes, shares = _influences(targets[rows], lagged[rows], terms[rows])
        is_near = (np.abs(rows[:, None] - found) <= reach).any(axis=1)
        if distances.max() > FAR:
            worst = distances.argmax()
        elif shares.max() > LION_SHARE and len(rows) > fewest + 40:
            worst = shares.argmax()
        elif (sizes * is_near).max() > chdtri(k, RARE):
            worst = (sizes * is_near).argmax()
        else:
            break
        found.append(int(rows[worst]))
        rows = np.delete(rows, worst)
    return sorted(found)


def _influences(targets: Array, lagged: Array, terms: Array) -> tuple[Array, Array, Array]:
    """Three measures for each row.

    They are Cook's distance, or how far leaving it out would move the slopes; its residuals' squared
    Mahalanobis size; and the share of the residual variance, in its own direction, that would go with it.
    """
    of_terms = _basis(terms)
    of_lags = _basis(lagged - of_terms @ (of_terms.T @ lagged))
    regressors = np.hstack([of_lags, of_terms])
    n, m = regressors.shape
    sizes = (n - m) * _leverages(_basis(targets - regressors @ (regressors.T @ targets)))
    unexplained = np.maximum(1 - _leverages(regressors), 1e-8)
    return (
        _leverages(of_lags) * sizes / unexplained**2 / (m * targets.shape[1]),
        sizes,
        sizes / (n - m) / unexplained,
    )


def _basis(columns: Array) -> Array:
    """Orthonormal columns with the same span. A dummy whose row is left out spans nothing."""
    basis, weights, _ = np.linalg.svd(columns / np.linalg.norm(columns, axis=0).clip(1e-300), False)
    return basis[:, weights > 1e-9]


def _leverages(basis: Array) -> Array:
    return (basis**2).sum(axis=1)


def outlier_doubt(rows: list[int], dates: "pd.Index | None") -> OutlierWarning:
    """`rows` are the data's, counted from 0."""
    named = [] if dates is None else [label.replace(" ", "T") for label in short_labels(dates, rows)]
    which = listed(named or [f"row {row + 1}" for row in rows]) + ("" if named else ", counted from 1")
    cause = (
        f"the fit hangs on {counted(len(rows), 'date')} ({which}), "
        "so the bands may miss far more often than they claim"
    )
    return OutlierWarning.of(
        cause, f"fit again with {named or rows} among the dummies", rows=rows, dates=named
    )


def unit_root_doubt(coefs: Array, n: int, trend: str) -> UnitRootWarning | None:
    """Roots near the unit circle but far from one, as many lags and seasons bring, do not count."""
    roots = np.linalg.eigvals(companion(coefs))
    explosive = (np.abs(roots) >= 1) & (np.abs(np.angle(roots)) < 0.2)
    suspects = np.abs(roots[explosive | (n * np.abs(1 - roots) < UNIT_ROOT_POINTS[trend])])
    if not suspects.size:
        return None
    root = float(suspects.max())
    how = "is at or over one" if root >= 1 else f"cannot be told from one in {n:,} observations"
    cause = f"a root of {root:.3f} {how}, so the bands may be too narrow at long horizons"
    return UnitRootWarning.of(cause, "use bands(..., unit_root=True)", root=root)
