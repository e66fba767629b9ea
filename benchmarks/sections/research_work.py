"""One piece of work at the size of published VARs. As a script it prints the seconds, under any release."""

import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import bootlab as bl

# Third-party data are not shipped. The rows that need these are left out without them.
GERTLER_KARADI = Path(__file__).parents[3] / "shared" / "data" / "gk2015.csv"
HORIZON = 48


def simulated_var(k: int, lags: int, n: int) -> Any:
    coefs = np.random.default_rng(1).normal(0, 0.15 / np.sqrt(k * lags), (lags, k, k))
    coefs[0] += 0.5 * np.eye(k)
    return bl.fit_var(bl.VarProcess(coefs).simulate(n + lags, rng=1), lags)


def monetary_var() -> Any:
    table = pd.read_csv(GERTLER_KARADI)[["gs1", "logcpi", "logip", "ebp"]]
    return bl.fit_var(table.to_numpy() * [1, 100, 100, 1], 12)


def band(fit: Any, scheme: Any, method: str = "percentile", horizon: int = HORIZON, **options: Any) -> Any:
    return bl.bootstrap(fit, scheme, rng=1, **options).irf(horizon).interval(0.90, method=method)


def audit(fit: Any, count: int) -> Any:
    schemes = {"iid": bl.IID(), "wild": bl.Wild(), "pairwise": bl.Pairwise()}
    blocks = {f"moving block {length}": bl.MovingBlock(length) for length in (7, 38, 77)}
    return bl.audit(fit, horizon=HORIZON, schemes=schemes | blocks, n_trials=count, rng=1)


# Each is a model, and the work on it for a number of resamples or samples.
WORKS: dict[str, tuple[Callable[[], Any], Callable[[Any, int], object]]] = {
    "percentile-t": (
        lambda: simulated_var(8, 12, 700),
        lambda fit, count: band(fit, bl.MovingBlock(20), "equal_t", n_resamples=count),
    ),
    "bias": (
        monetary_var,
        lambda fit, count: band(fit, bl.MovingBlock(20), bias_correct=True, n_resamples=count),
    ),
    "audit": (monetary_var, audit),
}

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    model, work = WORKS[sys.argv[1]]
    fit = model()
    work(fit, 1 if work is audit else 19)
    began = time.perf_counter()
    work(fit, int(sys.argv[2]))
    print(time.perf_counter() - began)
