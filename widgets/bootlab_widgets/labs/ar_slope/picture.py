"""A stack of intervals, their running coverage, and one sample's resamples."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from bootlab._base import Array
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.style import INK, NOMINAL, NORMAL, TRUTH, Style
from bootlab.schemes.registry import scheme_style
from bootlab_widgets.labs.ar_slope.experiment import (
    FIXED_MODELS,
    N_TRIALS,
    Results,
    Sample,
    Settings,
    one_sample,
)
from bootlab_widgets.labs.common import remarks
from bootlab_widgets.labs.common.charts import stack_intervals
from bootlab_widgets.labs.common.design import uses_length
from bootlab_widgets.picture.frame import Frame, percent

STACKED = 60
FIRST_COUNT = 10  # fewer samples show only noise


def picture(results: Results, *, picked: int) -> Frame:
    settings, tally, stacked = results.settings, results.tally, results.settings.stacked
    styles = {name: scheme_style(name) for name in settings.names} | {"normal": NORMAL}
    bounds = {name: tally[name, "bounds"][:, :, 0, 0, 0].T for name in styles}
    hits = {
        name: (low <= settings.slope) & (settings.slope <= high) for name, (low, _, high) in bounds.items()
    }
    sample = results.first if picked == 1 else one_sample(settings, results.study, picked)
    estimates, published = bounds["normal"][1], _published(settings)
    charts = [
        _series_chart(sample),
        _stack_chart(bounds[stacked], settings.slope, picked, styles[stacked]),
        _running_chart(hits, stacked, styles, published),
        _shapes_chart(settings, sample, estimates, styles),
    ]

    shares = {name: remarks.share_of(tally[name]) for name in styles}
    others = ", ".join(f"{styles[name].label} {shares[name]}" for name in styles if name != stacked)
    calm = "" if settings.model in FIXED_MODELS else remarks.calm_warning(settings.volatility)
    sentence = (
        f"{calm}With {settings.errors_of(stacked)} standard errors, "
        f"the {styles[stacked].label} bootstrap's “90%” interval covers the true slope "
        f"in {shares[stacked]} of samples. The others: {others}."
    )
    return Frame(
        charts,
        sentence,
        _notes(settings, {styles[name].label: value for name, value in published.items()}),
        tally.n_trials,
        N_TRIALS,
        shared_legend=True,
        methods=[styles[stacked], *offered(stacked).values()],
        facts=shares | {"true_spread": estimates.std(), "bootstrap_spread": sample.errors[stacked].std()},
    )


def offered(stacked: str) -> dict[str, Style]:
    return {name: scheme_style(name) for name in ("iid", "wild", "fixed_wild", "pairwise") if name != stacked}


def _notes(settings: Settings, published: Mapping[str, float]) -> list[str]:
    listed = ", ".join(f"{label} {percent(value)}" for label, value in published.items())
    notes = [f"Gonçalves and Kilian publish, for this design: {listed}."] if published else []
    if any(map(uses_length, settings.names)):
        notes += remarks.length_notes(settings.block_length, settings.sample_size)
    if settings.model not in FIXED_MODELS:
        so = "no scheme has a guarantee, but the paper tries them anyway"
        notes += remarks.garch_notes(settings.volatility, settings.alpha, so)
    return notes


def _published(settings: Settings) -> dict[str, float]:
    design: dict[str, Any] = {
        "volatility": settings.model.removesuffix("_t"),
        "n": settings.sample_size,
        "phi": settings.slope,
    }
    if settings.model not in FIXED_MODELS:
        design |= {
            "innovations": "t5" if settings.model == "garch_t" else "normal",
            "alpha": settings.volatility.alpha,
            "beta": settings.volatility.beta,
        }
    row = remarks.published_row("gk_coverage", **design) or {}
    columns = {name: "robust_normal" if name == "normal" else name for name in [*settings.names, "normal"]}
    return {
        name: float(row[column])
        for name, column in columns.items()
        if column in row and (settings.errors_of(name) == "classical") == (name == "iid")
    }


def _stack_chart(bounds: Array, slope: float, picked: int, style: Style) -> Chart:
    x, y = Axis("slope"), Axis("sample", 0, STACKED + 1, whole=True)
    chart = Chart(f"90% intervals, {style.label}", x, y, span=(1, 2), clicks="pick")
    chart.hint, chart.pinnable = "click an interval", False
    lower, _, upper = bounds[:, :STACKED]
    chart.level(picked, Style("", INK, width=9, opacity=0.13))
    stack_intervals(chart, lower, upper, slope, style.color)
    if picked <= len(lower):
        chart.dots(bounds[1, picked - 1], picked, Style("", INK), name="estimate from the sample shown")
    return chart


def _running_chart(
    hits: dict[str, Array], stacked: str, styles: dict[str, Style], published: dict[str, float]
) -> Chart:
    x = Axis("samples", FIRST_COUNT, 1.25 * N_TRIALS, log=True, whole=True)
    y = Axis("share that cover", high=1.01, percent=True, include=[0.7])
    chart = Chart("Coverage so far", x, y, span=(1, 2))
    chart.level(0.9, NOMINAL)
    done = len(hits["normal"])
    n_points = 60 if done >= FIRST_COUNT else 0
    counts = np.unique(np.geomspace(FIRST_COUNT, done, n_points).round().astype(int))
    for name, style in styles.items():
        share = hits[name].cumsum()[counts - 1] / counts
        if name == stacked:
            chart.estimate(counts, share, np.sqrt(share * (1 - share) / counts), style)
        else:
            chart.line(counts, share, style)
    for name, value in published.items():
        label = f"{styles[name].label}, published"
        chart.dots(N_TRIALS, value, styles[name].named("published"), size=11, hollow=True, name=label)
    return chart


def _shapes_chart(settings: Settings, sample: Sample, estimates: Array, styles: dict[str, Style]) -> Chart:
    chart = Chart("Its resamples, and the truth", Axis("√T × error in the slope"), Axis("density", 0))
    root = np.sqrt(settings.sample_size)
    for name, errors in sample.errors.items():
        chart.density(root * errors, styles[name])
    if len(estimates) >= FIRST_COUNT:
        chart.density(root * (estimates - settings.slope), TRUTH, fill=True)
    return chart


def _series_chart(sample: Sample) -> Chart:
    dates = np.arange(len(sample.series))
    chart = Chart(f"Sample {sample.number}", Axis("date", 0, dates[-1], whole=True), Axis("value"))
    chart.line(dates, sample.series, Style("", INK, width=1.2, opacity=0.75), name=chart.title)
    return chart
