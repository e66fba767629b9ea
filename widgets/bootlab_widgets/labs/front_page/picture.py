"""The series, and three panels: variance, coverage and bands."""

from dataclasses import replace

import numpy as np

import bootlab as bl
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.series import volatility_chart
from bootlab.plots.style import DOTTED, EDGEWORTH, ESTIMATE, GREY, INK, NORMAL, TRUTH, Style
from bootlab.schemes.registry import scheme_style
from bootlab.studies.tally import Tally
from bootlab_widgets.labs.common import remarks
from bootlab_widgets.labs.common.charts import (
    LENGTH_AXIS,
    LEVELS,
    VARIANCE_AXIS,
    length_handle,
    nominal_chart,
    response_chart,
)
from bootlab_widgets.labs.common.design import capped_length, volatility_of
from bootlab_widgets.labs.front_page.experiment import HORIZON, N_TRIALS, Responses, Results
from bootlab_widgets.picture.frame import Frame, percent, rounded

SHARED_ERROR = "In panel 2, both intervals take their standard error from the blocks, so both move with ℓ."


def picture(results: Results) -> Frame:
    variance, reading = _variance_chart(results)
    coverage, covers = _coverage_chart(results.tally)
    return Frame(
        [_series_chart(results), variance, coverage, _bands_chart(results.responses)],
        f"{remarks.calm_warning(results.garch)}{covers}",
        [reading, SHARED_ERROR, *_notes(results)],
        results.tally.n_trials,
        N_TRIALS,
        shared_legend=True,
        row_heights=(0.42, 1.1),
    )


def _notes(results: Results) -> list[str]:
    settings, garch = results.settings, results.garch
    notes = remarks.length_notes(settings.block_length, settings.sample_size)
    if settings.real_data:
        notes.append(
            "Panel 3 is a VAR(4) of US growth, inflation and the T-bill rate, by quarter, "
            "1959-2009 (FRED, through statsmodels). "
            "Real data have no known truth, and of the sliders only the block length moves it."
        )
    notes += remarks.length_notes(settings.block_length, results.responses.rows)
    notes += remarks.garch_notes(garch, settings.alpha)
    if case := remarks.matching_case(garch):
        printed = remarks.published_row("bjt_table1", case=case) or {}
        notes.append(
            f"This is case {case} of Brüggemann, Jentsch and Trenkler. Their asymptotic T × Var(σ̂²) is "
            f"{printed['v22']}; ours is {bl.theory.true_variance(garch):.3f}."
        )
    return notes


def _series_chart(results: Results) -> Chart:
    volatility = volatility_of(results.shocks, results.settings.seed)
    title = "The shocks, date by date; the shading follows their volatility"
    chart = volatility_chart(title, results.shocks, volatility, Style("", INK))
    chart.x, chart.y, chart.span = replace(chart.x, title=""), Axis("shock"), (3, 1)
    return chart


def _variance_chart(results: Results) -> tuple[Chart, str]:
    garch, n, lengths, found = results.garch, len(results.shocks), results.lengths, results.variances
    length = capped_length(results.settings.block_length, n)
    chart = Chart("1. How sure is a variance?", LENGTH_AXIS, replace(VARIANCE_AXIS, title="uncertainty"))
    chart.folded = [scheme_style("wild").label]
    length_handle(chart, length)
    exact, here = bl.theory.true_variance(garch, n), found["moving_block"][lengths.index(length)]
    chart.level(bl.theory.true_variance(garch), Style("asymptotic", GREY, DOTTED, 3))
    chart.level(exact, TRUTH)
    chart.line(lengths, found["pairwise"], scheme_style("iid"))
    for name in ("wild", "moving_block"):
        chart.line(lengths, found[name], scheme_style(name))
    chart.dots(length, here, scheme_style("moving_block"), size=12)
    if not np.isfinite(exact):
        chart.message, chart.message_low = "No fourth moment: the true variance is infinite.", True
    truth = rounded(exact) if np.isfinite(exact) else "infinite"
    return chart, (
        f"In panel 1, the true uncertainty T × Var(σ̂²) is {truth}; "
        f"in this sample the iid bootstrap says {rounded(found['pairwise'][0])} and blocks "
        f"of {length} say {rounded(here)}."
    )


def _coverage_chart(tally: Tally) -> tuple[Chart, str]:
    chart, at_90 = nominal_chart("2. Do intervals for it cover?"), {}
    for method, style in (
        ("normal", NORMAL),
        ("bootstrap", scheme_style("moving_block")),
    ):
        chart.estimate(LEVELS, *bl.studies.t_coverage(tally, LEVELS, method=method), style)
        at_90[method] = percent(*bl.studies.t_coverage(tally, 0.9, method=method))
    if tally.n_trials >= 10:
        expansion = bl.theory.Edgeworth.of_sample(tally["t"])
        if expansion.breaks_down:
            chart.message = "The t-statistic is too far from normal for an Edgeworth prediction."
            chart.message_low = True
        else:
            chart.line(
                LEVELS,
                expansion.coverage(LEVELS),
                EDGEWORTH,
                name="Edgeworth prediction, from simulated cumulants",
            )
    return (
        chart,
        "An interval for the variance of these shocks should contain the truth in 90% of samples. "
        f"The usual “normal interval” contains it in {at_90['normal']}, "
        f"and one from a bootstrap in {at_90['bootstrap']}.",
    )


def _bands_chart(responses: Responses) -> Chart:
    horizons = np.arange(HORIZON + 1)
    if responses.truth is None:
        chart = response_chart("3. US interest rate, 90% bands", HORIZON, Axis("response to own shock"))
    else:
        chart = response_chart("3. Impulse response, 90% bands", HORIZON, Axis("y₂ to shock 2"))
    at, chart.folded = (slice(None), -1, -1), [scheme_style("wild").label]
    for name, band in responses.bands.items():
        chart.band(horizons, band.lower[at], band.upper[at], scheme_style(name), fill=name == "moving_block")
    chart.line(horizons, band.estimate[at], ESTIMATE)
    if responses.truth is not None:
        chart.line(horizons, responses.truth[at], TRUTH)
    return chart
