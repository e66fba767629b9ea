"""Shocks identified by GARCH: the likelihood over their angle, bands, and how often those cover."""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

import bootlab as bl
from bootlab_widgets.labs.common.design import Stream, capped_garch, capped_length, make_scheme

if TYPE_CHECKING:
    from bootlab.identification.garch import GarchSvar
    from bootlab.studies.tally import Tally

N_TRIALS, N_RESAMPLES = 300, 99
ANGLES = np.linspace(-45, 45, 16)


class Settings(NamedTuple):
    strength: float
    case: str
    scheme: str
    refit: str
    normalization: str
    sample_size: int
    block_length: int
    spillover: float
    slope: float
    seed: int


class Refits(NamedTuple):
    switched: int
    unconverged: int
    failed: int


class Results(NamedTuple):
    """Real data have no true `process`, and so no `tally`.

    `losses` are the log-likelihood, less its peak, at `ANGLES` from Cholesky's shocks.
    """

    settings: Settings
    process: bl.VarProcess | None
    svar: "GarchSvar"
    losses: np.ndarray
    band: bl.Interval
    refits: Refits
    tally: "Tally | None" = None


def experiment(settings: Settings, stream: Stream = bl.stream_study) -> Iterator[Results]:
    if settings.case == "real":
        process, svar, horizon = None, real_svar(), 24
    else:
        process, horizon = true_process(settings), 10
        sample = process.simulate(settings.sample_size + 1, rng=settings.seed)
        svar = bl.identify_garch(bl.fit_var(sample, lags=1), order=(1, 0))
    method = bootstrap_method(settings, process, len(svar.shocks))
    boot = method(svar, n_resamples=N_RESAMPLES, rng=settings.seed)
    band = boot.irf(horizon, normalization=settings.normalization).interval(0.90, method="percentile")
    losses = [turned(svar, angle).loglik - svar.loglik for angle in ANGLES[:-1]]
    losses.append(losses[0])  # a quarter turn only swaps the shocks
    refits = Refits(boot.n_switched, boot.n_unconverged, boot.n_failed)
    results = Results(settings, process, svar, np.array(losses), band, refits)
    yield results

    if process is not None:
        study = bl.CoverageStudy(
            process,
            settings.sample_size,
            {"boot": method},
            {model: bl.Target(horizon=0, options={"normalization": model}) for model in "BA"},
            n_resamples=N_RESAMPLES,
            identification="garch",
            order=(1, 0),
        )
        for tally in stream(study, N_TRIALS, rng=settings.seed):
            yield results._replace(tally=tally)


def true_process(settings: Settings) -> bl.VarProcess:
    """Lütkepohl and Schlaak's design, with its GARCH scaled and a spillover added."""
    volatility = [
        capped_garch(g.persistence, round(g.alpha * settings.strength, 10), innovations=g.innovations)
        for g in bl.designs.LS_CASES[settings.case]
    ]
    design = bl.designs.ls_bivariate(slope=settings.slope)
    impact = design.impact + np.array([[0, settings.spillover], [0, 0]])
    return bl.VarProcess(design.coefs, impact=impact, volatility=volatility)


@cache
def real_svar() -> "GarchSvar":
    return bl.identify_garch(bl.fit_var(bl.load_data("us_monthly"), lags=6))


def bootstrap_method(settings: Settings, process: bl.VarProcess | None, n: int) -> bl.Method:
    scheme = make_scheme(settings.scheme, capped_length(settings.block_length, n))
    presample = "random" if settings.scheme == "moving_block" else "observed"
    if process is None:
        refit = "conditional" if settings.refit == "true_garch" else settings.refit
        return bl.Method(scheme, presample=presample, refit=refit)
    true_garch = process.volatility if settings.refit == "true_garch" else None
    return bl.Method(scheme, presample=presample, refit=settings.refit, match="rule", true_garch=true_garch)


def turned(svar: "GarchSvar", degrees: float) -> "GarchSvar":
    """The model with its shocks at this angle from Cholesky's."""
    return svar.rotate(svar.angle_to(svar.var.impact) + np.radians(degrees))


def report(results: Results) -> None:
    print(results.svar, results.band, sep="\n")
    print("depth", -results.losses.min())
    if results.tally is not None:
        for model in "BA":
            print(f"{model}_model", *results.tally["boot", model].coverage.ravel())
