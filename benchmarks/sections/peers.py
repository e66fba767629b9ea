"""The hot paths beside statsmodels and tsbootstrap, and beside their own floors."""

import statistics
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import tsbootstrap as ts
from statsmodels.tsa.api import VAR

import bootlab as bl
from bootlab._compiled.garch_maxima import maximize
from bootlab._compiled.recursions import var_paths
from bootlab._compiled.regression import Regressions
from sections.timing import dearer, duration, faster, row, seconds


def measure() -> Iterator[str]:
    y = bl.designs.bjt("G2").simulate(502, rng=1)
    fit, theirs = bl.fit_var(y, 2), VAR(y).fit(2)

    def bands(model: Any, scheme: Any, horizon: int = 20, **options: Any) -> Any:
        return bl.bootstrap(model, scheme, rng=1, **options).irf(horizon).interval(0.90, method="hall")

    block: list[float] = []
    _, peer = seconds(
        lambda: block.extend(seconds(lambda: bands(fit, bl.MovingBlock(50)))),
        lambda: theirs.irf_errband_mc(orth=True, repl=999, steps=20),
        rounds=3,
    )
    yield faster("Moving block bands, against statsmodels", statistics.median(block), peer, 600)

    wild = ts.ResidualBootstrap(model=ts.VAR(order=2), innovation=ts.Wild(distribution="gaussian"))
    ours, peer = seconds(
        lambda: bands(fit, bl.Wild()), lambda: ts.bootstrap(y, method=wild, n_bootstraps=999, random_state=1)
    )
    yield faster("Wild bands, against tsbootstrap's resamples alone", ours, peer, 3)

    series = [bl.designs.ci().simulate(500, rng=seed) for seed in range(10)]
    fits = [bl.fit_garch(returns, mean="zero") for returns in series]
    (refits,) = seconds(
        lambda: [bl.bootstrap(garch, bl.LikelihoodBlock(10), rng=1) for garch in fits], rounds=5
    )
    yield row("A GARCH refit with errors", duration(refits / 9990))

    var = bl.fit_var(bl.designs.ls_bivariate().simulate(501, rng=1), 1)
    svar = bl.identify_garch(var)
    cholesky, conditional, full = seconds(
        lambda: bands(var, bl.Wild(), 10),
        lambda: bands(svar, bl.Wild(), 10, refit="conditional"),
        lambda: bands(svar, bl.Wild(), 10, refit="ml"),
        rounds=7,
    )
    yield dearer("Conditional refit, against Cholesky bands", conditional, cholesky, 10)
    yield dearer("Full ML refit, against Cholesky bands", full, cholesky, 100)

    noise = bl.Garch().simulate(500, rng=2)
    models = fit, bl.identify_long_run(fit), bl.identify_proxy(fit, fit.shocks[:, 0] + noise)
    for kind, make in (
        ("Block", partial(bands, scheme=bl.MovingBlock(20))),
        ("Recommended", partial(bl.bands, rng=1)),
    ):
        cholesky, long_run, proxy = seconds(*(partial(make, model) for model in models))
        yield dearer(f"{kind} bands for the long run, against Cholesky's", long_run, cholesky, 2)
        yield dearer(f"{kind} bands for an instrument, against Cholesky's", proxy, cholesky, 2)

    rng = np.random.Generator(np.random.SFC64(1))
    errors = rng.standard_normal((111, 500, 2))
    regressions = Regressions.of_paths(var_paths(fit.coefs, errors), 2, np.ones((500, 1)))
    scaled = fits[0].standardized.returns[None]
    whole, wild_whole, recursion, products, normals, evaluations = seconds(
        lambda: bands(fit, bl.MovingBlock(50)),
        lambda: bands(fit, bl.Wild()),
        lambda: [var_paths(fit.coefs, errors) for _ in range(9)],
        lambda: [regressions.solve() for _ in range(9)],
        lambda: rng.standard_normal((999, 500)),
        lambda: maximize(scaled, scaled, np.tile(fits[0].standardized.theta, (999, 1)), False),
    )
    for work, time, floor in (
        ("block bands: recursion and least squares alone", whole, recursion + products),
        ("wild bands: those, and NumPy's normal draws", wild_whole, recursion + products + normals),
        ("a GARCH refit: one likelihood with derivatives", refits / 9990, evaluations / 999),
    ):
        yield row(f"Floor of {work}", f"{duration(floor)}; the whole takes {time / floor:.1f} times that")
