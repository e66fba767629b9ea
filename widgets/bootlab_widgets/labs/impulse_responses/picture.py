"""One sample's bands for each response, and the coverage of the chosen response's."""

from dataclasses import replace

import numpy as np

from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart, horizon_chart
from bootlab.plots.style import ESTIMATE, GREY, NOMINAL, TRUTH, Style
from bootlab_widgets.labs.common import remarks
from bootlab_widgets.labs.common.charts import response_chart
from bootlab_widgets.labs.common.methods import method_style
from bootlab_widgets.labs.impulse_responses.experiment import HORIZON, N_TRIALS, Results
from bootlab_widgets.picture.frame import Frame, Share, percent

HORIZONS = np.arange(HORIZON + 1)
ELEMENTS = {"11": "y₁ to shock 1", "12": "y₁ to shock 2", "21": "y₂ to shock 1", "22": "y₂ to shock 2"}
OFFERED = ("iid", "wild", "fixed_wild", "pairwise", "moving_block", "delta", "recommended")


def picture(results: Results, *, element: str) -> Frame:
    settings, tally, at = results.settings, results.tally, _at(element)
    # On impact, some responses are fixed by construction.
    first = int(element == "12" or (settings.unit_shocks and element != "21"))
    notes = remarks.length_notes(settings.block_length, settings.sample_size)
    notes += remarks.garch_notes(results.garch, settings.alpha) + _published(results, element)
    if first:
        why = "Shock 2 cannot move y₁" if element == "12" else "A unit shock moves its own series by one"
        notes.insert(0, f"{why} on impact: that response is fixed by construction and has no coverage.")
    facts = {}
    if tally is not None:
        for name in settings.schemes:
            facts[name] = remarks.share_of(tally[name], (first, *at[1:]))
            facts[f"{name}_late"] = remarks.share_of(tally[name], (HORIZON, *at[1:]))
    grid = [_bands_chart(results, each) for each in ELEMENTS]
    return Frame(
        [*grid[:2], _coverage_chart(results, element, first), *grid[2:]],
        remarks.calm_warning(results.garch) + _in_words(results, element, first, facts),
        notes,
        done=0 if tally is None else tally.n_trials,
        total=N_TRIALS,
        columns=4,
        shared_legend=True,
        methods=list(offered().values()),
        facts=facts,
    )


def offered() -> dict[str, Style]:
    return {name: method_style(name) for name in OFFERED}


def _bands_chart(results: Results, element: str) -> Chart:
    chart, at = response_chart(ELEMENTS[element], HORIZON, Axis("response", group="grid")), _at(element)
    for name, band in results.bands.items():
        chart.band(HORIZONS, band.lower[at], band.upper[at], method_style(name), fill=name == "moving_block")
    chart.line(HORIZONS, results.estimate[at], ESTIMATE)
    chart.line(HORIZONS, results.truth[at], TRUTH)
    return chart


def _coverage_chart(results: Results, element: str, first: int) -> Chart:
    limits, tally = results.limits, results.tally
    at, y = _at(element), Axis("coverage", high=1.01, percent=True)
    chart = horizon_chart(f"Coverage of 90% bands: {ELEMENTS[element]}", HORIZON, y)
    chart.span = (2, 2)
    if limits:
        chart.line(np.nan, np.nan, Style("in the limit", GREY, width=7, opacity=0.35))
    for name, limit in limits.items():
        pale = replace(method_style(name), label="in the limit", dash="", width=7, opacity=0.25)
        chart.line(HORIZONS, limit[at], pale, name=f"{method_style(name).label}, limit")
    chart.level(0.9, NOMINAL.named(""), name="nominal")
    noise = 2 * np.sqrt(0.09 / tally.n_trials) if tally is not None else np.nan
    chart.area(HORIZONS, 0.9 - noise, 0.9 + noise, Style("noise floor", GREY), opacity=0.16, guide=True)
    if tally is None:
        return chart
    for place, name in enumerate(results.settings.schemes, start=1):
        coverage, margin = tally[name].coverage[at], 2 * tally[name].std_error[at][first]
        chart.line(HORIZONS, coverage, method_style(name))
        x, thin = first + 0.06 * place, replace(method_style(name), dash="", width=1.5)
        label = f"{thin.label}, ±2 standard errors"
        chart.segments(x, coverage[first] - margin, x, coverage[first] + margin, thin, name=label, guide=True)
    return chart


def _in_words(results: Results, element: str, first: int, shares: dict[str, Share]) -> str:
    at, limits, schemes = _at(element), results.limits, results.settings.schemes
    when = "One period after impact" if first else "On impact"
    if not shares:
        each = ", ".join(
            f"{method_style(name).label} {percent(limit[at][first])}" for name, limit in limits.items()
        )
        return f"{when}, “90%” bands would in the limit cover: {each}." if limits else "Simulating…"
    each = ", ".join(f"{method_style(name).label} {percent(shares[name])}" for name in schemes)
    late = ", ".join(percent(shares[f"{name}_late"]) for name in schemes)
    margin = max(200 * shares[name].error for name in schemes)
    return (
        f"{when}, “90%” bands for {ELEMENTS[element]} cover (±{margin:.0f} points): {each}. "
        f"At horizon {HORIZON}: {late}."
    )


def _published(results: Results, chosen: str) -> list[str]:
    case, element = remarks.matching_case(results.garch), "21" if chosen == "21" else "11"
    names = [name for name in ("wild", "pairwise") if name in results.limits]
    if not case or not names or results.settings.unit_shocks:
        return []
    printed = remarks.published_row("bjt_table2", case=case) or {}
    pairs = (
        f"{name} {printed[f'cover{element}_{name}']} (ours {results.limits[name][_at(element)][0]:.3f})"
        for name in names
    )
    return [
        f"Case {case} of Brüggemann, Jentsch and Trenkler. "
        f"Their limits of coverage on impact for {ELEMENTS[element]}: {', '.join(pairs)}."
    ]


def _at(element: str) -> tuple[slice, int, int]:
    return slice(None), int(element[0]) - 1, int(element[1]) - 1
