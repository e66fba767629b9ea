"""The picture of "Your data", with a checklist of the analysis."""

from dataclasses import replace
from typing import NamedTuple

import bootlab as bl
from bootlab.inference.bands import open_doubts
from bootlab_widgets.labs.capstone.experiment import Results
from bootlab_widgets.labs.your_data import picture as your_data
from bootlab_widgets.picture.frame import Caution, Frame

SIGNIFICANT = 0.05


class Stage(NamedTuple):
    name: str
    is_done: bool
    advice: str


def picture(results: Results) -> Frame:
    frame, stages = your_data.picture(results), _stages(results)
    checklist = [
        f"{'✓' if stage.is_done else '☐'} {number}. {stage.name}. {stage.advice}"
        for number, stage in enumerate(stages, start=1)
    ]
    following = next(stage for stage in stages if not stage.is_done)
    sentence = f"Next on the checklist below: {following.name.lower()}. {following.advice}"
    cautions = [_with_differences(each, results) for each in frame.cautions]
    return replace(
        frame, sentence=sentence, notes=[*checklist, frame.sentence, *frame.notes], cautions=cautions
    )


def _with_differences(caution: Caution, results: Results) -> Caution:
    """The cure that the tour taught comes first."""
    in_levels = set(results.analysis.preparing["transforms"].values()) <= {"level", "log"}
    if not (in_levels and any("unit_root" in cure for cure in caution.cures.values())):
        return caution
    is_positive = all(
        table[name].min() > 0
        for table in results.settings.tables
        for name in table
        if name in results.fit.names
    )
    label, how = ("Take log differences", "logdiff") if is_positive else ("Take differences", "diff")
    return caution._replace(cures={label: {"transform": how}, **caution.cures})


def paragraph(results: Results) -> str:
    (band, *_) = results.bands.values()
    return band.describe(results.analysis.preparing["transforms"])


def _stages(results: Results) -> list[Stage]:
    var, checks = results.fit.var, results.checks
    doubts = {type(doubt) for doubt in open_doubts(results.fit, results.analysis.unit_root)}
    test, criteria = (checks.portmanteau, checks.criteria) if checks else (None, None)
    picks = {} if criteria is None else criteria.idxmin().clip(lower=1).to_dict()
    listed = ", ".join(f"{name.upper()} picks {lags}" for name, lags in picks.items())
    is_enough = bool(test and test.p_value >= SIGNIFICANT)
    return [
        Stage(
            "Transformation",
            bl.UnitRootWarning not in doubts,
            "Take log differences of series that grow, or differences of rates that drift.",
        ),
        Stage(
            "Lags",
            bool(picks) and var.lags >= picks["bic"],
            f"Use at least as many as BIC picks{f': {listed}' if picks else ''}.",
        ),
        Stage("Tests", is_enough, "Add lags until the portmanteau test no longer objects."),
        Stage("Warnings", not doubts, "Press the button beside each warning."),
        Stage(
            "Band",
            "recommended" in results.bands and not doubts,
            "Keep the recommended band, and put the series in an order that you can defend.",
        ),
        Stage(
            "Audit",
            "calibrated" in results.bands,
            "Run the coverage audit. If it is poor, use unit shocks or the calibrated band.",
        ),
        Stage(
            "Paper",
            False,
            "Read the audit's verdict below, "
            "and press Save for the figure and for the paragraph in methods.txt.",
        ),
    ]
