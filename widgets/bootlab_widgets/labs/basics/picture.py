"""One picture for each of the three ideas."""

from dataclasses import replace

import numpy as np

from bootlab._base import Array
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.series import volatility_chart
from bootlab.plots.style import BLUE, ESTIMATE, GREEN, GREY, INK, ORANGE, TRUTH, VERMILION, Style
from bootlab_widgets.labs.basics.experiment import (
    N_SAMPLES,
    ROWS,
    SLOPE,
    Bootstrapped,
    Results,
    Settings,
    Shock,
    Storms,
)
from bootlab_widgets.labs.common import remarks
from bootlab_widgets.labs.common.charts import stack_intervals
from bootlab_widgets.labs.common.design import volatility_of
from bootlab_widgets.picture.frame import Frame, Share

LINE_OF_TEXT = 0.14  # on the responses' axis, at a phone's size

BIG, AFTER = 3, 30
SLOPES = Axis("slope", -0.05, 0.85)
RESAMPLE = Style("resample", BLUE, width=1.4)
FEWEST_FOR_AN_INTERVAL = 19


def picture(results: Results) -> Frame:
    if isinstance(results, Storms):
        return _storms(results)
    return _shock(results) if isinstance(results, Shock) else _interval(results)


def _storms(results: Storms) -> Frame:
    settings, garch, shocks = results
    series = volatility_chart(
        "The shocks, date by date", shocks, volatility_of(shocks, settings.seed), Style("shock", INK)
    )
    series.y, series.span = Axis("shock", include=[-5, 5]), (2, 1)

    # A shock of this size raises the next variance by α (size² − 1), and the excess then fades.
    later = np.arange(1, AFTER + 1)
    variance = 1 + garch.alpha * (BIG**2 - 1) * garch.persistence ** (later - 1.0)
    fading = Chart(
        f"After one shock of size {BIG}",
        Axis("periods later", 0, AFTER + 1, whole=True),
        Axis("variance", 0, include=[5]),
    )
    fading.bars(later - 0.4, later + 0.4, variance, Style("expected variance", ORANGE), opacity=0.8)
    fading.level(1, Style("usual variance", INK, width=1.5))
    fading.span = (2, 1)

    big = np.abs(shocks[:-1]) >= np.quantile(np.abs(shocks), 0.9)
    following = shocks[1:][big]
    facts = {
        "after_big": np.abs(following).mean() / np.abs(shocks).mean(),
        "same_sign": Share((following * shocks[:-1][big] > 0).mean(), 0.5 / np.sqrt(big.sum())),
        "persistence": garch.persistence,
        "half_life": np.log(0.5) / np.log(garch.persistence) if garch.alpha else 0.0,
    }
    sentence = (
        f"A shock of size {BIG} raises the next variance from 1 to {variance[0]:.1f}. "
        f"With persistence α + β = {garch.persistence:g}, half of that rise is gone after "
        f"{np.ceil(facts['half_life']):.0f} more period{'s' if facts['half_life'] > 1 else ''}."
        if garch.alpha
        else "With α = 0 a shock does not move the variance, so there are no storms, whatever β is."
    )
    return Frame([series, fading], sentence, beta_notes(settings), columns=2, shared_legend=True, facts=facts)


def beta_notes(settings: Settings) -> list[str]:
    beta = settings.garch.beta
    return [f"α + β must stay below 1, so β is {beta:g} here."] if beta < settings.beta else []


def _interval(steps: Bootstrapped) -> Frame:
    estimate, slopes, tail, tally = steps.fit.coefs.item(), steps.slopes, steps.settings.tail, steps.tally
    charts = [
        _path(f"1. The sample: slope {estimate:.2f}", steps.fit.data[:, 0], Style("sample", GREY, width=1.4)),
        _stems("2. Its residuals", steps.fit.residuals[:, 0], Style("sample", GREY, width=1.4)),
        _stems("3. Residuals drawn at random", steps.drawn, RESAMPLE),
        _path(f"4. The rebuilt series: slope {slopes[-1]:.2f}", steps.rebuilt, RESAMPLE),
    ]
    ordered, cut = np.sort(slopes), int((len(slopes) + 1) * tail + 1e-9)
    low, high = ordered[max(cut - 1, 0)], ordered[-max(cut, 1)]
    facts = {
        "estimate": estimate,
        "latest": slopes[-1],
        "centre": slopes.mean(),
        "spread": slopes.std(),
        "tail": tail,
        "low": low,
        "high": high,
        "coverage": remarks.share_of(tally["iid"]),
    }
    sentence = f"The sample's slope is {estimate:.2f}, and the latest resample's is {slopes[-1]:.2f}. "
    if len(slopes) < FEWEST_FOR_AN_INTERVAL:
        sentence += "Draw more resamples to get an interval."
    else:
        sentence += (
            f"Cutting {tail:.1%} from each tail "
            f"of {len(slopes):,} slopes leaves the {1 - 2 * tail:.0%} interval {low:.2f} to {high:.2f}. "
            f"Such intervals cover the true slope in {facts['coverage']} of samples."
        )
    charts += [
        _histogram(slopes, estimate, low, high, tail),
        _stack(tally["iid", "bounds"][:, :, 0, 0, 0]),
    ]
    return Frame(charts, sentence, [], tally.n_trials, N_SAMPLES, shared_legend=True, facts=facts)


def _over_time(title: str) -> Chart:
    return Chart(title, Axis("date", 0, ROWS, whole=True), Axis("value", -4, 4))


def _path(title: str, values: Array, style: Style) -> Chart:
    chart = _over_time(title)
    chart.line(np.arange(len(values)), values, style)
    return chart


def _stems(title: str, values: Array, style: Style) -> Chart:
    chart, dates = _over_time(title), np.arange(1, len(values) + 1)
    chart.segments(dates, 0, dates, values, style)
    return chart


def _histogram(slopes: Array, estimate: float, low: float, high: float, tail: float) -> Chart:
    title = f"5. Slopes of {len(slopes):,} resample{'s' if len(slopes) > 1 else ''}"
    chart = Chart(title, SLOPES, Axis("count", 0, whole=True, include=[4]))
    edges = np.linspace(SLOPES.low, SLOPES.high, 61)
    chart.histogram(slopes, edges, RESAMPLE, density=False)
    if len(slopes) >= FEWEST_FOR_AN_INTERVAL:
        if tail:
            chart.stripes([SLOPES.low, high], [low, SLOPES.high], Style("cut off", VERMILION), opacity=0.16)
        for end in (low, high):
            chart.handle(end, "tail", "Drag to cut the tails")
        chart.hint = "drag a ring to cut"
    chart.marker(estimate, ESTIMATE)
    chart.marker(SLOPE, replace(TRUTH, width=1.5))
    return chart


def _stack(bounds: Array) -> Chart:
    chart = Chart(
        f"6. Intervals from {N_SAMPLES} samples", SLOPES, Axis("sample", 0, N_SAMPLES + 1, whole=True)
    )
    stack_intervals(chart, bounds[:, 0], bounds[:, 2], SLOPE, VERMILION)
    return chart


def _write_values(chart: Chart, values: Array) -> None:
    """Above their bars. On a phone a value is wider than its bar, so it keeps clear of the one before."""
    before = np.inf
    for horizon, value in enumerate(values):
        height = max(value, 0) + 0.04
        if value and abs(height - before) < LINE_OF_TEXT:
            height = before + LINE_OF_TEXT
        chart.text(horizon, height, Style(f"{value:.2g}".replace("-", "−"), INK))
        before = height


def _shock(results: Shock) -> Frame:
    spillover, periods = results.settings.spillover, results.settings.periods
    responses, charts = results.responses, []
    horizons, y = np.arange(periods + 1), Axis("response", include=[0, 1.05], group="responses")
    rules = ("y₁ = 0.6 × last y₁ + shock", f"y₂ = {spillover:g} × last y₁ + 0.5 × last y₂".replace("-", "−"))
    for rule, values, color, name in zip(rules, responses[: periods + 1].T, (BLUE, GREEN), ("y₁", "y₂")):
        chart = Chart(rule, Axis("horizon: periods since the shock", -0.6, 12.6, whole=True), y)
        chart.level(0)
        chart.bars(horizons - 0.35, horizons + 0.35, values, Style(name, color), opacity=0.75)
        _write_values(chart, values[:4])
        charts.append(chart)
    sentence = "On impact the shock raises y₁ by 1, and y₂ has not moved yet."
    if periods:
        (first, second), now = responses[periods - 1], responses[periods, 1]
        sentence = (
            f"At horizon {periods}, "
            f"the response of y₂ is {spillover:g} × {first:.2g} + 0.5 × {second:.2g} = {now:.2g}. "
            "Each period's values come from the last period's alone."
        ).replace("-", "−")
    return Frame(charts, sentence, columns=2, shared_legend=True, facts={"second": responses[2, 1]})
