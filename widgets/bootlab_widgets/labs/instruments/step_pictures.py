"""The pictures that are drawn for single steps of the tour."""

from dataclasses import replace

import numpy as np

from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.style import GREY, INK, PURPLE, TRUTH, Style
from bootlab.schemes.registry import scheme_style
from bootlab_widgets.labs.common.step_charts import PROMISE, coverages
from bootlab_widgets.labs.instruments.experiment import SETS
from bootlab_widgets.labs.instruments.picture import SETS_STYLE
from bootlab_widgets.picture.frame import Frame

SKETCHED = (0, 1, 2, 4)


def coverage_of_signs(frame: Frame) -> Frame:
    tally = frame.result.tally
    facts = (
        {}
        if tally is None
        else {"sketched": tally["rademacher", "percentile"].coverage[list(SKETCHED), 1, 0]}
    )
    coverage = frame.charts[-1]  # the scheme's own dots are too faint to be the answer
    marks = [
        replace(mark, style=replace(mark.style, dash="", width=4))
        if mark.kind == "line" and not mark.across
        else replace(mark, style=PROMISE)
        if mark.across
        else mark
        for mark in coverage.marks
    ]
    return Frame([replace(coverage, marks=marks)], "", facts=facts)


def first_stage(frame: Frame) -> Frame:
    instrument, residuals = frame.result.pairs[:, 1], frame.result.svar.var.residuals[:, 0]
    chart = Chart(
        "How y₁'s residual moves with the instrument", Axis("instrument", -5, 5), Axis("residual", -5, 5)
    )
    chart.dots(instrument, residuals, Style("", GREY, opacity=0.6), size=6, name="a date")
    ends = np.array([-5, 5])
    chart.line(ends, ends * (instrument @ residuals) / (instrument @ instrument), Style("fitted line", INK))
    return Frame([chart], "")


def band_and_set(frame: Frame) -> Frame:
    """The axis leaves room beyond the band's ends, so that only a set without ends reaches its edges."""
    bands, at = frame.result.bands, (0, 1, 0)
    low, high, found = bands["moving_block"].lower[at], bands["moving_block"].upper[at], bands[SETS]
    x = Axis("response of y₂ on impact", low - (high - low), high + (high - low))
    chart = Chart("Two 90% answers", x, Axis.of_names("", ["set", "band"]))
    chart.segments(low, 1, high, 1, Style("band from blocks", scheme_style("moving_block").color, width=12))
    pieces = [(found.lower[at], found.upper[at])]
    if found.gap is not None and np.isfinite(found.gap[0][at]):
        pieces = [(-np.inf, found.gap[0][at]), (found.gap[1][at], np.inf)]
    lefts, rights = np.clip(pieces, x.low, x.high).T
    chart.segments(lefts, 0, rights, 0, Style("Anderson-Rubin set", PURPLE, width=12))
    for edge, words in ((0.07, "← no end"), (0.93, "no end →")) if np.isinf(found.width[at]) else ():
        chart.text(edge, 0.15, Style(words, INK), across="x")
    chart.marker(frame.result.truth[0], TRUTH)
    return Frame([chart], "", facts={"set_width": found.width[at]})


def coverage_of_sets(frame: Frame) -> Frame:
    styles = {"moving_block": scheme_style("moving_block"), SETS: SETS_STYLE}
    shares = {style: frame.facts.get(name, np.nan) for name, style in styles.items()}
    return Frame([coverages("Coverage on impact", shares)], "")
