"""One sample with both bands, their coverage by horizon, and the price in width."""

from dataclasses import replace
from typing import Any

import numpy as np

import bootlab as bl
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart, horizon_chart
from bootlab.plots.style import DOTTED, INK, NOMINAL, PROJECTION, RECOMMENDED_BAND, TRUTH, Style
from bootlab_widgets.labs.common import remarks
from bootlab_widgets.labs.common.charts import response_chart
from bootlab_widgets.labs.common.design import capped_garch
from bootlab_widgets.labs.projections.experiment import DELAY, HORIZON, N_TRIALS, Results
from bootlab_widgets.picture.frame import Frame

HORIZONS, ALONE = np.arange(HORIZON + 1), (slice(None), 0, 0)
STYLES = {"var": RECOMMENDED_BAND.named("VAR"), "projection": PROJECTION}


def picture(results: Results) -> Frame:
    settings, tally = results.settings, results.tally
    series = Chart("One sample", Axis("date", 0, settings.sample_size, whole=True), Axis("y"))
    series.line(np.arange(1, settings.sample_size + 1), results.sample, Style("", INK, width=1.2), name="y")
    coverage = horizon_chart("Coverage of 90% bands", HORIZON, Axis("coverage", 0, 1.02, percent=True))
    coverage.level(0.9, NOMINAL.named(""), name="nominal")
    width = horizon_chart("Average width of the bands", HORIZON, Axis("width", 0))

    facts: dict[str, Any] = {}
    for name, style in STYLES.items():
        facts[f"{name}_width"] = results.bands[name].width[2 * DELAY, 0, 0]
        if tally is None:
            width.line(HORIZONS, results.bands[name].width[ALONE] * np.nan, style)
            continue
        coverage.estimate(HORIZONS, tally[name].coverage[ALONE], tally[name].std_error[ALONE], style)
        width.line(HORIZONS, tally[name].width[ALONE], style)
        facts[f"{name}_at_the_echo"] = remarks.share_of(tally[name], (DELAY, 0, 0))
        facts[f"{name}_late"] = remarks.share_of(tally[name], (HORIZON, 0, 0))
    if tally is not None:
        facts["price"] = tally["projection"].width[DELAY, 0, 0] / tally["var"].width[DELAY, 0, 0]

    garch = capped_garch(settings.persistence, settings.alpha)
    notes = [
        *filter(None, [remarks.calm_warning(garch)]),
        *remarks.garch_notes(garch, settings.alpha, "neither band has a guarantee"),
    ]
    notes.append("Dotted lines are the estimates. The VAR has one series and one lag.")
    done = 0 if tally is None else tally.n_trials
    charts = [_bands_chart(results), coverage, series, width]
    return Frame(charts, _in_words(facts), notes, done, N_TRIALS, 2, shared_legend=True, facts=facts)


def note(warning: bl.BootlabWarning, results: Results) -> str:
    return ""  # a root near one is what the picture is about


def _bands_chart(results: Results) -> Chart:
    chart = response_chart("90% bands on one sample", HORIZON, Axis("response"))
    for name, band in reversed(results.bands.items()):  # the VAR's is the narrower, and goes on top
        chart.band(HORIZONS, band.lower[ALONE], band.upper[ALONE], STYLES[name], fill=True)
        dotted = replace(STYLES[name], dash=DOTTED, width=2)
        chart.line(HORIZONS, band.estimate[ALONE], dotted, name=f"{dotted.label}, estimate")
    chart.line(HORIZONS, results.truth, TRUTH)
    return chart


def _in_words(facts: dict[str, Any]) -> str:
    if "price" not in facts:
        return (
            f"At horizon {2 * DELAY}, this sample's band is {facts['var_width']:.2g} wide by the VAR, "
            f"and {facts['projection_width']:.2g} by local projections."
        )
    return (
        f"At horizon {DELAY} the VAR's band covers {facts['var_at_the_echo']}, and the projections' "
        f"{facts['projection_at_the_echo']} at {facts['price']:.1f} times the width. "
        f"At horizon {HORIZON} they cover {facts['var_late']:.0%} and {facts['projection_late']:.0%}."
    )
