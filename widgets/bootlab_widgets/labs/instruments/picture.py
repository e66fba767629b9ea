"""What resampling does to the products, the bands, a weakening instrument, and coverage."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

import bootlab as bl
from bootlab._base import Array
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart, horizon_chart
from bootlab.plots.style import ESTIMATE, INK, NOMINAL, PURPLE, TRUTH, Style
from bootlab.schemes.registry import scheme_style
from bootlab_widgets.labs.common import remarks
from bootlab_widgets.labs.common.charts import response_chart
from bootlab_widgets.labs.common.design import capped_garch
from bootlab_widgets.labs.instruments.experiment import (
    HORIZON,
    N_PATHS,
    N_TRIALS,
    SETS,
    STRENGTHS,
    Results,
    kind_of,
)
from bootlab_widgets.picture.frame import Frame

HORIZONS = np.arange(HORIZON + 1)
SETS_STYLE = Style("Anderson-Rubin", PURPLE, "9 5")
OFFERED = ("rademacher", "iid", "moving_block", SETS)
# Room for the sets, which would otherwise stretch the axis without limit.
IMPACT_AXIS = Axis("response of y₂", -3, 4)


def picture(results: Results) -> Frame:
    settings, tally, sweep, first_stage = (
        results.settings,
        results.tally,
        results.sweep,
        results.svar.first_stage,
    )
    facts = {
        "f": first_stage.f,
        "strength": "strong" if first_stage.identified else "weak",
        "set_at_weakest": sweep.sets[0].width[0, 1, 0],
        "band_at_weakest": sweep.bands[0].width[0, 1, 0],
    }
    facts |= {f"{name}_spread": float(sums[:, -1].std()) for name, sums in results.sums.items()}
    if blocks := results.bands.get("moving_block"):
        facts |= {"band_low": blocks.lower[0, 1, 0], "band_high": blocks.upper[0, 1, 0]}
    sentence = f"This sample's first-stage F is {facts['f']:.1f}, so its instrument is {facts['strength']}."

    coverage = horizon_chart("Coverage of 90% bands", HORIZON, Axis("coverage", 0, 1.02, percent=True))
    coverage.level(0.9, NOMINAL.named(""), name="nominal")
    if tally is not None:
        for name in settings.schemes:
            record = tally[name, kind_of(name)]
            coverage.estimate(HORIZONS, record.coverage[:, 1, 0], record.std_error[:, 1, 0], _style(name))
            facts[name] = remarks.share_of(record, (0, 1, 0))
        shares = ", ".join(f"{_style(name).label} {facts[name]}" for name in settings.schemes)
        sentence += f" On impact, “90%” bands for y₂ cover: {shares}."
    charts = [
        _products_chart(results.pairs, results.sums),
        _bands_chart(results.bands, results.truth),
        _strength_chart(*sweep, results.truth[0], settings.strength),
        coverage,
    ]

    garch = capped_garch(settings.persistence, settings.alpha)
    notes = remarks.length_notes(settings.block_length, settings.sample_size)
    notes += [*filter(None, [remarks.calm_warning(garch)]), *remarks.garch_notes(garch, settings.alpha)]
    done, methods = 0 if tally is None else tally.n_trials, list(offered().values())
    return Frame(charts, sentence, notes, done, N_TRIALS, 2, shared_legend=True, methods=methods, facts=facts)


def note(warning: bl.BootlabWarning, results: Results) -> str:
    return ""  # the picture is about these very warnings


def offered() -> dict[str, Style]:
    return {name: _style(name) for name in OFFERED}


def _style(name: str) -> Style:
    return SETS_STYLE if name == SETS else scheme_style(name)


def _products_chart(pairs: Array, sums: Mapping[str, Array]) -> Chart:
    """The estimate rests on the sum of the products."""
    n = len(pairs)
    dates = np.unique(np.linspace(0, n - 1, 80).astype(int))
    chart = Chart(
        f"Products u·z, summed: {N_PATHS} resamples", Axis("date", 0, n, whole=True), Axis("sum of u₂·z")
    )
    for name, paths in reversed(list(sums.items())):
        # Signs put every resample on one path, so that path is drawn wide enough to show.
        width, opacity = (8, 0.8) if name == "rademacher" else (1, 0.6)
        look = replace(_style(name), dash="", width=width, opacity=opacity)
        gaps = np.full((N_PATHS, 1), np.nan)
        chart.line(
            np.tile([*dates + 1, np.nan], N_PATHS),
            np.hstack([paths[:, dates], gaps]).ravel(),
            look,
            name=_style(name).label,
        )
    chart.line(dates + 1, pairs.prod(axis=1).cumsum()[dates], Style("the sample", INK, width=1.6))
    return chart


def _bands_chart(bands: dict[str, bl.Interval], truth: Array) -> Chart:
    chart = response_chart("90% bands on one sample", HORIZON, Axis("response of y₂"))
    at = (slice(None), 1, 0)
    for name, band in reversed(bands.items()):  # the narrowest tends to come first, and must lie on top
        if band.gap is None:
            chart.band(HORIZONS, band.lower[at], band.upper[at], _style(name), fill=name != SETS)
        else:
            chart.unbounded(
                HORIZONS, band.gap[0][at], band.gap[1][at], np.isinf(band.upper[at]), _style(name)
            )
    chart.line(HORIZONS, band.estimate[at], ESTIMATE)
    chart.line(HORIZONS, truth, TRUTH)
    return chart


def _strength_chart(
    bands: list[bl.Interval], sets: list[bl.Interval], truth: float, strength: float
) -> Chart:
    chart = Chart(
        "On impact, as the instrument weakens", Axis("strength", 0.016, 1.25, log=True), IMPACT_AXIS
    )
    at, low, high = (0, 1, 0), IMPACT_AXIS.low, IMPACT_AXIS.high
    for x, band, found in zip(STRENGTHS, bands, sets):
        pieces = [(found.lower[at], found.upper[at])]
        if found.gap is not None and np.isfinite(found.gap[0][at]):
            pieces = [(-np.inf, found.gap[0][at]), (found.gap[1][at], np.inf)]
        bottoms, tops = np.clip(pieces, low, high).T
        chart.segments(
            1.05 * x,
            bottoms,
            1.05 * x,
            tops,
            replace(SETS_STYLE, label="", dash="", width=5),
            name="Anderson-Rubin",
        )
        for edge in (0.05, 0.86) if np.isinf(found.width[at]) else ():
            chart.text(1.05 * x, edge, Style("∞", PURPLE), across="y", side=1)
        bottom, top = np.clip([band.lower[at], band.upper[at]], low, high)
        blocks = scheme_style("moving_block")
        chart.segments(x / 1.05, bottom, x / 1.05, top, replace(blocks, label="", width=5), name=blocks.label)
    chart.text(0.13, 2.7, Style("Anderson-Rubin", PURPLE), side=1)
    chart.text(0.13, -2.0, Style("moving block", blocks.color), side=1)
    chart.level(truth, replace(TRUTH, width=1.5))
    chart.handle(strength, "strength", "Drag to set the instrument's strength")
    return chart
