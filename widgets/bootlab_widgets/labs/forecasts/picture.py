"""The whole series with today on it, the fan from today, and each rule's record by the weather."""

from dataclasses import replace
from typing import Any

import numpy as np

import bootlab as bl
from bootlab._base import Array
from bootlab.plots.axis import Axis
from bootlab.plots.chart import KNOB_HEIGHT, Chart
from bootlab.plots.fans import OBSERVED
from bootlab.plots.series import time_axis
from bootlab.plots.style import BLUE, DASH_DOT, DASHED, GREY, INK, NOMINAL, PURPLE, VERMILION, Style
from bootlab_widgets.labs.common import remarks
from bootlab_widgets.labs.common.design import capped_garch
from bootlab_widgets.labs.forecasts.experiment import HORIZON, N_TRIALS, RULES, WINDOW, Results
from bootlab_widgets.picture.frame import Frame, Share

AUTUMN_OF_2008, CALM_OF_2017 = 44, 94  # as values of `today`
STYLES = {
    "past": Style("past quantiles", VERMILION, DASHED),
    "normal": Style("normal GARCH", PURPLE, DASH_DOT),
    "bootstrap": Style("bootstrap", BLUE),
}
DAYS = {"calm": "calm", "always": "any", "storm": "stormy"}
DAYS_BEFORE, FEWEST_TO_SORT = 40, 10


def picture(results: Results, *, bad_days: bool) -> Frame:
    settings, seen = results.settings, results.outlook
    facts: dict[str, Any] = {
        "width": seen.fan.width[0],
        "past_width": seen.past[1] - seen.past[0],
        "loss": seen.loss.estimate[0],
        "loss_low": seen.loss.lower[0],
        "loss_high": seen.loss.upper[0],
    }
    coverage = _record_chart(results, "covered", "Coverage of 90% intervals", 0.9, facts)
    exceeded = _record_chart(results, "exceeded", "Days beyond the 1% loss", 0.01, facts)
    charts = [
        _series_chart(results, bad_days and settings.real_data),
        _fan_chart(results),
        coverage,
        exceeded,
    ]

    notes = [
        f"Each forecast uses the last {WINDOW} days. "
        "Calm and stormy days are the fifths with the lowest and the highest volatility."
    ]
    if settings.real_data:
        notes.append(
            "Every day is judged by a forecast from the days before it alone, "
            "with the GARCH refitted once a year. "
            "The margins take the days as independent. Source: Yahoo Finance, through arch."
        )
    else:
        garch = capped_garch(settings.persistence, settings.alpha)
        notes += filter(None, [remarks.calm_warning(garch)])
    done, total = (0, 0) if settings.real_data else (results.n_judged, N_TRIALS)
    return Frame(
        charts,
        _in_words(results, facts),
        notes,
        done,
        total,
        shared_legend=True,
        row_heights=(0.8, 1.2),
        facts=facts,
    )


def note(warning: bl.BootlabWarning, results: Results) -> str:
    return ""  # a window's fit is often on a boundary, which does its forecasts no harm


def places(results: Results) -> tuple[Array, Axis]:
    x, axis = time_axis(len(results.returns), results.dates)
    return x, axis if results.dates is not None else replace(axis, title="day")


def _series_chart(results: Results, marked: bool) -> Chart:
    (x, axis), today, real = places(results), results.outlook.today, results.settings.real_data
    reach = 1.1 * np.abs(results.returns).max()
    title = "The S&P 500's daily returns, in percent" if real else "A simulated series of daily returns"
    y = Axis("return", -reach, 1.3 * reach)
    if marked:  # the room below is for the dots, and ticks there would pass them off as returns
        y = replace(y, low=-2.3 * reach, labels={-10: "−10", 0: "0", 10: "10"})
    chart = Chart(title, axis, y, span=(3, 1), hint="drag today")
    chart.stripes(x[today + 1 - WINDOW], x[today], Style(f"the last {WINDOW} days", GREY), opacity=0.14)
    chart.line(x, results.returns, Style("", INK, width=0.8, opacity=0.8), name="return")
    for row, rule in enumerate(RULES if marked else ()):
        days = x[WINDOW:][results.record[f"{rule} exceeded"].to_numpy()]
        name = f"{STYLES[rule].label}: a day beyond its 1% loss"
        chart.dots(days, 0.21 - 0.08 * row, STYLES[rule], size=6, across="y", name=name)
    if marked:
        chart.text(x[0], 0.32, Style("days that lost more than the value at risk", INK), across="y", side=1)
    chart.handle(x[today], "today", "Drag to move today")
    chart.text(x[today], KNOB_HEIGHT, Style("today", GREY), across="y", side=-1, drags="today")
    return chart


def _fan_chart(results: Results) -> Chart:
    (today, fan, past, _), returns = results.outlook, results.returns
    # One scale for every day, or a calm fan would be stretched to look like a stormy one.
    reach = 1.1 * np.abs(returns[WINDOW - DAYS_BEFORE :]).max()
    axes = Axis("days from today", -DAYS_BEFORE, HORIZON + 1, whole=True), Axis("return", -reach, reach)
    chart, ahead = Chart("The fan from today", *axes), np.arange(1, HORIZON + 1)
    chart.area(ahead, fan.inner[0].lower, fan.inner[0].upper, STYLES["bootstrap"], name="bootstrap, 50%")
    chart.band(ahead, fan.lower, fan.upper, STYLES["bootstrap"], fill=True)
    chart.band(ahead, past[0], past[1], STYLES["past"])
    chart.line(
        np.arange(-DAYS_BEFORE, 1),
        returns[today - DAYS_BEFORE : today + 1],
        OBSERVED.named(""),
        name="return",
    )
    chart.dots(ahead, returns[today + 1 :][:HORIZON], Style("what happened", INK), size=5)
    return chart


def _record_chart(results: Results, what: str, title: str, promised: float, facts: dict[str, Any]) -> Chart:
    """Each rule on calm days, on all, and on stormy ones. Those shares are added to the `facts`."""
    y = (
        Axis("coverage", 0.7, 1, percent=True)
        if what == "covered"
        else Axis("share of days", 0, percent=True, include=[0.055 if results.settings.real_data else 0.04])
    )
    chart = Chart(title, Axis.of_names("the day's weather", list(DAYS.values())), y)
    chart.level(promised, NOMINAL.named(""), name="promised")
    for shift, (rule, style) in zip((-0.07, 0, 0.07), STYLES.items()):
        x, (shares, errors) = np.arange(3) + shift, np.full((2, 3), np.nan)
        if results.n_judged >= FEWEST_TO_SORT:
            found = bl.studies.by_weather(results.record["volatility"], results.record[f"{rule} {what}"])
            shares, errors = np.transpose([getattr(found, day) for day in DAYS])
            facts |= {f"{rule}_{what}_{day}": Share(*getattr(found, day)) for day in DAYS}
        chart.line(x, shares, style)
        margin = f"{style.label}, ±2 standard errors"
        thin = replace(style, dash="", width=1.5)
        chart.segments(
            x, np.maximum(shares - 2 * errors, 0), x, shares + 2 * errors, thin, name=margin, guide=True
        )
        chart.dots(x, shares, style)
    return chart


def _in_words(results: Results, facts: dict[str, Any]) -> str:
    today, fan, _, _ = results.outlook
    when = (
        "Tomorrow's"
        if results.dates is None
        else f"Seen from {results.dates[today]:%Y-%m-%d}, the next day's"
    )
    words = (
        f"{when} return has a 90% chance to be {fan.lower[0]:.1f} to {fan.upper[0]:.1f}. Its 1% loss is "
        f"{facts['loss']:.1f}, with a 90% interval of {facts['loss_low']:.1f} to {facts['loss_high']:.1f}."
    ).replace(" -", " −")
    if "past_covered_storm" not in facts:
        return words
    return (
        f"{words} On stormy days the bootstrap covers {facts['bootstrap_covered_storm']:.0%}, "
        f"and past quantiles {facts['past_covered_storm']:.0%}."
    )
