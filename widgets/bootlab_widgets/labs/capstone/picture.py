"""The picture of "Your data", with a checklist of the analysis."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bootlab.inference.bands import open_doubts
from bootlab.plots.labels import short_names
from bootlab_widgets.labs.capstone.experiment import Results
from bootlab_widgets.labs.your_data import picture as your_data
from bootlab_widgets.picture.frame import Caution, Frame

SIGNIFICANT, STEADY_GROWTH, ENOUGH_RESAMPLES = 0.05, 0.8, 999
UNITS = {"level": "level", "log": "log (0.01 is 1%)", "diff": "change", "logdiff": "growth (0.01 is 1%)"}


class Stage(NamedTuple):
    name: str
    is_done: bool
    advice: str


def picture(results: Results) -> Frame:
    frame, stages = your_data.picture(results), _stages(results)
    following = next(stage for stage in stages if not stage.is_done)

    def sign(stage: Stage) -> str:
        return "✓" if stage.is_done else "→" if stage is following else "☐"

    checklist = [
        f"{sign(stage)} {number}. {stage.name}. {stage.advice}"
        for number, stage in enumerate(stages, start=1)
    ]
    sentence = f"Next on the checklist below: {following.name.lower()}. {following.advice}"
    cautions = [_with_differences(each, results) for each in frame.cautions]
    return replace(
        frame, sentence=sentence, notes=[*checklist, frame.sentence, *frame.notes], cautions=cautions
    )


def for_a_paper(frame: Frame) -> Frame:
    """The responses alone, with their units, under a caption in place of the checklist's advice."""
    fit, analysis = frame.result.fit, frame.result.analysis
    units = [UNITS[analysis.preparing["transforms"][name]] for name in fit.names]
    summed = "Cumulative responses" if analysis.cumulative else "Responses"
    (band, *_) = frame.result.bands.values()
    shock = f"the {fit.shock_names[frame.result.shock]} shock ({band.scale.brief})"
    caption = f"{summed} to {shock}, with {analysis.level:.0%} bands."
    charts = [
        replace(chart, title=name, y=replace(chart.y, title=unit))
        for chart, name, unit in zip(frame.charts, short_names(fit.names).values(), units)
    ]
    return replace(frame, charts=charts, sentence=caption, columns=min(len(charts), 3))


def _growing(results: Results) -> list[str]:
    """The series that are still in levels, are positive, and whose logarithm follows a straight line."""

    def grows(name: str) -> bool:
        values, how = results.data[name].to_numpy(), results.analysis.preparing["transforms"][name]
        if how not in ("level", "log") or (how == "level" and values.min() <= 0):
            return False
        logs = values if how == "log" else np.log(values)
        return np.corrcoef(np.arange(len(logs)), logs)[0, 1] > STEADY_GROWTH

    return list(filter(grows, results.fit.names))


def _with_differences(caution: Caution, results: Results) -> Caution:
    """The cure that the tour taught comes first."""
    growing, names = _growing(results), list(results.fit.names)
    if not (growing and any("unit_root" in cure for cure in caution.cures.values())):
        return caution
    hows = [
        "logdiff" if name in growing else results.analysis.preparing["transforms"][name] for name in names
    ]
    cure = {"series": names, "transforms": hows, "transform": "each"}
    return caution._replace(cures={"Take log differences": cure, **caution.cures})


def paragraph(results: Results) -> str:
    (band, *_) = results.bands.values()
    return band.describe(results.analysis.preparing["transforms"])


def _stages(results: Results) -> list[Stage]:
    var, checks = results.fit.var, results.checks
    doubts = open_doubts(results.fit, results.analysis.unit_root)
    test, criteria = (checks.portmanteau, checks.criteria) if checks else (None, None)
    picks = {} if criteria is None else criteria.idxmin().to_dict()
    listed = ", ".join(f"{name.upper()} picks {lags}" for name, lags in picks.items())
    is_enough = bool(test and test.p_value >= SIGNIFICANT)
    return [
        Stage(
            "Transformation",
            results.analysis.unit_root or not _growing(results),
            "Take log differences of series that grow, and leave rates as they are. "
            "To keep a growing series in levels, allow for a unit root instead.",
        ),
        Stage(
            "Lags",
            bool(picks) and var.lags >= picks["bic"],
            f"Use at least one, and at least as many as BIC picks{f': {listed}' if picks else ''}.",
        ),
        Stage("Tests", is_enough, "Add lags until the portmanteau test no longer objects."),
        Stage(
            "Warnings",
            not doubts,
            "Press the button beside each warning. Not every crisis sets one off, "
            "so also try dummies, under More settings, for any that you know of.",
        ),
        Stage(
            "Band",
            "recommended" in results.bands and results.analysis.n_resamples >= ENOUGH_RESAMPLES,
            "Keep the recommended band, in an order of the series that you can defend. "
            f"Under More settings, raise the resamples to {ENOUGH_RESAMPLES}, "
            "so that the seed hardly matters.",
        ),
        Stage(
            "Audit",
            "calibrated" in results.bands,
            "Run the coverage audit, which takes minutes. “Observed volatility” has the old storms, "
            "and “GARCH run anew” has new ones. If it is poor, use unit shocks or the calibrated band.",
        ),
        Stage(
            "Paper",
            False,
            "Read the audit's verdict below. Report the calibrated band only if it says so, "
            "and switch the other off in the legend. "
            "Then press Save for the figure, and for that band's paragraph in methods.txt.",
        ),
    ]
