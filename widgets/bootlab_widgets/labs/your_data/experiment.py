"""Bands, checks and a coverage audit on the reader's own data."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import bootlab as bl
from bootlab_widgets.labs.common.design import Stream, capped_length
from bootlab_widgets.labs.your_data.analysis import PROJECTIONS, RECOMMENDED, Analysis, Checks

if TYPE_CHECKING:
    import pandas as pd

    from bootlab.identification.registry import Fit
    from bootlab.models.var import VarFit
    from bootlab.studies.audit.result import Audit

MAX_ROWS, FEWEST_FOR_A_GARCH = 20_000, 50


class Settings(NamedTuple):
    """`missing` are series that were asked for, and that the tables lack."""

    tables: Sequence["pd.DataFrame"]
    analysis: Analysis
    audit_trials: int = 0
    missing: tuple[str, ...] = ()


class Results(NamedTuple):
    """`analysis` is the one asked for, cut to what the fit allows. `whole` has the `data` at every date."""

    settings: Settings
    analysis: Analysis
    whole: "pd.DataFrame"
    data: "pd.DataFrame"
    fit: "Fit"
    shock: int
    bands: dict[str, bl.Interval]
    checks: Checks | None = None
    single_series: Mapping[str, bl.Interval] = {}
    audit: "Audit | None" = None


def experiment(settings: Settings, stream: Stream = bl.stream_study) -> Iterator[Results]:
    asked = settings.analysis
    data = asked.prepared(settings.tables)
    if len(data) > MAX_ROWS:
        raise bl.InputError(
            f"{len(data):,} rows are over this lab's limit of {MAX_ROWS:,}; "
            "set From and To, or use the command bootlab irf"
        )
    fit = asked.fit(data)
    rows = len(fit.var.residuals)
    length = capped_length(asked.length(fit), rows)
    usable = [name for name in asked.schemes if name in asked.usable_schemes(fit)]
    analysis = replace(asked, block_length=length, schemes=usable or [RECOMMENDED])
    if PROJECTIONS in usable:  # they are for unit shocks, and the bands beside them must be too
        analysis = replace(analysis, normalization="A")
    shock = fit.shock_names.index(asked.target) if asked.target in fit.shock_names else 0
    bands = {name: analysis.band(fit, name) for name in analysis.schemes}
    results = Results(settings, analysis, whole_period(settings, data), data, fit, shock, bands)
    yield results  # the bands first: the checks take as long again

    single_series = single_series_intervals(analysis, fit.var) if len(fit.names) == 1 else {}
    results = results._replace(checks=analysis.checks(data, fit), single_series=single_series)
    yield results

    if settings.audit_trials:
        schemes = analysis.audited(
            fit, [max(1, length // 3), length, max(length, min(2 * length, rows // 3))]
        )
        options = analysis.audit_options(schemes, shocks=shock, n_trials=settings.audit_trials)
        for audit in bl.stream_audit(fit, **options, stream=stream):
            if audit.tally.n_trials < settings.audit_trials:
                yield results._replace(audit=audit)
        calibrated = audit.calibrated(n_resamples=analysis.n_resamples, rng=analysis.seed)
        yield results._replace(audit=audit, bands=bands | {"calibrated": calibrated})


def whole_period(settings: Settings, data: "pd.DataFrame") -> "pd.DataFrame":
    """The prepared series at all dates, so that a period can be widened again."""
    preparing = settings.analysis.preparing
    if not (preparing["start"] or preparing["end"]):
        return data
    try:
        return Analysis({**preparing, "start": None, "end": None, "gaps": "bridge"}).prepared(settings.tables)
    except bl.InputError:  # such as the log of a negative value outside the period
        return data


def single_series_intervals(analysis: Analysis, ar: "VarFit") -> dict[str, bl.Interval]:
    """For the slopes of an autoregression, and for a GARCH of its residuals."""
    sampling: dict[str, Any] = {"n_resamples": analysis.n_resamples, "rng": analysis.seed}
    draws = {"slopes": bl.bootstrap(ar, bl.Wild(), std_errors="robust", **sampling).coefs}
    if len(ar.informative) >= FEWEST_FOR_A_GARCH:
        boot = bl.bootstrap(
            bl.fit_garch(ar.residuals[ar.informative], mean="zero"), bl.GarchResidual(), **sampling
        )
        draws |= {"garch": boot.params, "persistence": boot.persistence}
    return {name: each.interval(analysis.level, method="symmetric_t") for name, each in draws.items()}


def report(results: Results) -> None:
    for name, interval in {**results.bands, **results.single_series}.items():
        print(name, interval.to_frame().to_string(), sep="\n")
    if results.audit is not None:
        print(results.audit)
