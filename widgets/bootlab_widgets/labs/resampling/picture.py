"""The series, one resample, the autocorrelations of the squares, and a histogram of variances."""

from dataclasses import replace

import numpy as np

import bootlab as bl
from bootlab._base import Array
from bootlab.plots.axis import Axis, round_step
from bootlab.plots.chart import Chart
from bootlab.plots.style import GREEN, GREY, ORANGE, PINK, TRUTH, Style
from bootlab.schemes.kinds import draws_innovations
from bootlab.schemes.registry import scheme_style
from bootlab_widgets.labs.common import remarks
from bootlab_widgets.labs.common.design import make_scheme, uses_length
from bootlab_widgets.labs.resampling.experiment import (
    Resample,
    Results,
    last_of,
    memory,
    squares_autocorrelation,
)
from bootlab_widgets.picture.frame import Frame

LAGS = 20
DATA = Style("the series", GREY, width=1.3)


def picture(results: Results, *, picked: int) -> Frame:
    """`picked` is the resample to show; 0 is the latest."""
    settings, garch, series, errors, _, resample = results
    style, n, draws = scheme_style(settings.scheme), settings.sample_size, settings.draws
    if 0 < picked < draws:
        resample = last_of(settings.resample(series, picked), settings)
    true_spread = np.sqrt(bl.theory.true_variance(garch, n) / n)
    facts = {
        "memory": memory(series),
        "kept": results.kept,
        "spread": errors.std(ddof=1) if draws > 1 else None,
        "iid_spread": np.sqrt(bl.theory.bootstrap_variances(series, [1])["pairwise"][0] / n),
        "true_spread": true_spread,
    }
    original, drawn = _series_charts(results, resample, style)
    autocorrelations = _memory_chart(garch, series, resample.values, style)
    charts = [original, autocorrelations, drawn, _histogram(errors, resample.number, true_spread, style)]
    truth = f"{true_spread:.2f}" if np.isfinite(true_spread) else "infinite"
    which = "on average in the resamples" if draws > 1 else "in this one resample"
    spread = "Draw more to see how the variance σ̂² varies."
    if draws > 1:
        spread = (
            f"Over {draws:,} {style.label} resamples the variance σ̂² has standard deviation "
            f"{facts['spread']:.2f}; over real samples, {truth}."
        )
    sentence = (
        f"{remarks.calm_warning(garch)}The squares' autocorrelation over lags 1 "
        f"to 5 is {facts['memory']:.2f} in the series, and {facts['kept']:.2f} {which}. {spread}"
    ).replace(" -", " −")
    return Frame(charts, sentence, _notes(results), shared_legend=True, facts=facts)


def _notes(results: Results) -> list[str]:
    settings, garch = results.settings, results.garch
    notes = (
        remarks.length_notes(settings.block_length, settings.sample_size)
        if uses_length(settings.scheme)
        else []
    )
    notes += remarks.garch_notes(garch, settings.alpha)
    if case := remarks.matching_case(garch):
        printed = remarks.published_row("bjt_table1", case=case) or {}
        notes.append(
            f"This is case {case} of Brüggemann, Jentsch and Trenkler: asymptotic T × Var(σ̂²) "
            f"{printed['v22']} published, {bl.theory.true_variance(garch):.2f} here. "
            "The bell is a normal curve with the exact variance at T."
        )
    return notes


def _series_charts(results: Results, resample: Resample, style: Style) -> tuple[Chart, Chart]:
    settings, series, blocks, n = results.settings, results.series, resample.blocks, len(results.series)
    time, axes = np.arange(1, n + 1), (Axis("date", 0, n, whole=True), Axis("value", group="series"))
    title = "The latest resample" if resample.number == settings.draws else f"Resample {resample.number:,}"
    original, drawn = Chart("The series", *axes, span=(2, 1)), Chart(title, *axes, span=(2, 1))
    if blocks is not None:
        noun = "block" if len(blocks) < n / 2 else "draw"
        for i, ((source, start, length), color) in enumerate(zip(blocks, (ORANGE, GREEN, PINK))):
            shade = Style(f"{noun} {i + 1}", color)
            original.stripes(source, source + length, shade, opacity=0.35)
            drawn.stripes(start, start + length, shade, opacity=0.35)
        if noun == "block":
            _, starts, lengths = blocks[4::2].T
            drawn.stripes(starts, starts + lengths, Style("", GREY), opacity=0.15, name="a further block")
    elif draws_innovations(make_scheme(settings.scheme, 1)):
        flipped = time[series * resample.values < 0]
        drawn.segments(flipped, 0, flipped, 0.07, Style("sign flipped", PINK, width=2), across="y")
    original.line(time, series, DATA)
    drawn.line(time, resample.values, Style("this resample", style.color, width=1.3))
    return original, drawn


def _memory_chart(garch: bl.Garch, series: Array, resample: Array, style: Style) -> Chart:
    lags = np.arange(1, LAGS + 1)
    chart = Chart("Autocorrelation of the squares", Axis("lag", 0, LAGS, whole=True), Axis("correlation"))
    chart.level(0)
    for values, look in ((series, DATA), (resample, style.named("this resample"))):
        chart.line(lags, squares_autocorrelation(values, LAGS), replace(look, dash="", width=2.5))
    if bl.theory.fourth_moment_margin(garch) > 0:
        chart.line(
            lags, bl.theory.squares_autocovariance(garch, lags) / bl.theory.pairwise_variance(garch), TRUTH
        )
    return chart


def _histogram(errors: Array, shown: int, true_spread: float, style: Style) -> Chart:
    plural = "s" if len(errors) > 1 else ""
    x, y = Axis("resample − series"), Axis("count", 0, whole=True, include=[4])
    chart = Chart(f"Variance of {len(errors):,} resample{plural}", x, y, clicks="pick", hint="click a bar")
    bell = 3.5 * true_spread if np.isfinite(true_spread) else 0.1
    reach = max(np.abs(errors).max(), bell)
    width = round_step(reach / 25)
    bins = int(reach / width) + 1
    chart.histogram(errors, width * (np.arange(-bins, bins + 2) - 0.5), style.named(""), density=False)
    if np.isfinite(true_spread):
        grid, normal = np.linspace(-bell, bell, 81), bl.theory.Edgeworth.of_cumulants(0, true_spread, 0, 0)
        chart.line(grid, normal.pdf(grid) * len(errors) * width, TRUTH)
    look = style.named("this resample")
    chart.dots(errors[shown - 1], 0.06, look, size=13, hollow=True, across="y", name=f"resample {shown:,}")
    return chart
