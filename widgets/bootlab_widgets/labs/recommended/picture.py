"""One sample's band, and how its coverage climbs as the parts are switched on."""

from dataclasses import replace
from typing import Any

import numpy as np

import bootlab as bl
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart, horizon_chart
from bootlab.plots.style import (
    BLUE,
    DASH_DOT,
    DASHED,
    ESTIMATE,
    GREEN,
    NOMINAL,
    PURPLE,
    RECOMMENDED_BAND,
    TRUTH,
    Style,
)
from bootlab.schemes.registry import scheme_style
from bootlab_widgets.labs.common import remarks
from bootlab_widgets.labs.common.charts import response_chart
from bootlab_widgets.labs.common.design import capped_garch
from bootlab_widgets.labs.common.step_charts import coverages
from bootlab_widgets.labs.recommended.experiment import HORIZON, N_TRIALS, Results
from bootlab_widgets.picture.frame import Frame

HORIZONS, OWN = np.arange(HORIZON + 1), (slice(None), 0, 0)
STYLES = {
    "iid": scheme_style("iid"),
    "garch": Style("part 1: GARCH", GREEN, DASH_DOT),
    "freedom": Style("part 2: variance", PURPLE, DASHED),
    "slopes": Style("part 3: slopes", BLUE),
    "sizes": RECOMMENDED_BAND.named("part 4: recommended"),
}


def picture(results: Results) -> Frame:
    settings, tallies = results.settings, results.tallies
    by_horizon = horizon_chart("Coverage by horizon", HORIZON, Axis("coverage", 0, 1.02, percent=True))
    by_horizon.level(0.9, replace(NOMINAL, label="the promise of 90%", dash=DASHED))
    facts: dict[str, Any] = {}
    for stage in reversed(settings.stages):
        coverage = tallies[stage]["band"].coverage[OWN] if stage in tallies else np.full(HORIZON + 1, np.nan)
        by_horizon.line(
            HORIZONS, coverage, replace(STYLES[stage], width=4 if stage == settings.stage else 1.6)
        )
        if stage in tallies:
            facts[stage] = coverage.mean()
            facts[f"{stage}_impact"] = remarks.share_of(tallies[stage]["band"], (0, 0, 0))
            facts[f"{stage}_late"] = remarks.share_of(tallies[stage]["band"], (HORIZON, 0, 0))
    averages = {style: facts.get(stage, np.nan) for stage, style in STYLES.items()}
    climb = coverages("Average coverage, part by part", averages)
    by_horizon.span, climb.span = (1, 2), (1, 1)

    garch = capped_garch(settings.persistence, settings.alpha)
    notes = remarks.garch_notes(garch, settings.alpha, "no band has a guarantee")
    notes.append("Every stage is a percentile band, on the same samples. The last is what bl.bands makes.")
    done = sum(tally.n_trials for tally in tallies.values())
    return Frame(
        [_band_chart(results), by_horizon, climb],
        remarks.calm_warning(garch) + _in_words(results, facts),
        notes,
        done,
        N_TRIALS * len(settings.stages),
        columns=2,
        shared_legend=True,
        facts=facts,
    )


def note(warning: bl.BootlabWarning, results: Results) -> str:
    return ""  # the biases that a plain band warns of are what the picture is about


def _band_chart(results: Results) -> Chart:
    band, style = results.band, STYLES[results.settings.stage]
    chart = response_chart("One sample's 90% band", HORIZON, Axis("y₁ to its own shock"))
    chart.band(HORIZONS, band.lower[OWN], band.upper[OWN], style.named("this band"), fill=True)
    chart.line(HORIZONS, band.estimate[OWN], ESTIMATE)
    chart.line(HORIZONS, results.truth[OWN], TRUTH)
    return chart


def _in_words(results: Results, facts: dict[str, Any]) -> str:
    stage, band = results.settings.stage, results.band
    words = (
        f"On impact this sample's band runs from {band.lower[0, 0, 0]:.2f} to {band.upper[0, 0, 0]:.2f}, "
        f"and the truth is {results.truth[0, 0, 0]:.2f}."
    )
    if stage not in facts:
        return words
    on_impact, late = facts[f"{stage}_impact"], facts[f"{stage}_late"]
    return f"{words} Such bands cover {on_impact} on impact, and {late} at horizon {HORIZON}."
