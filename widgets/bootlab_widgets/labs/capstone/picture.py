"""The picture of "Your data", with a checklist of the analysis and its paragraph for a paper."""

from dataclasses import replace

import bootlab as bl
from bootlab.inference.bands import open_doubts
from bootlab_widgets.labs.capstone.experiment import Results
from bootlab_widgets.labs.your_data import picture as your_data
from bootlab_widgets.picture.frame import Frame

SIGNIFICANT = 0.05


def picture(results: Results) -> Frame:
    frame = your_data.picture(results)
    checklist = [["Stage", "Done?", "What to do"], *_stages(results)]
    return replace(frame, tables=[("Your checklist", checklist), *frame.tables])


def paragraph(results: Results) -> str:
    (band, *_) = results.bands.values()
    return band.describe(results.analysis.preparing["transforms"])


def _stages(results: Results) -> list[list[str]]:
    var, checks, audit = results.fit.var, results.checks, results.audit
    doubts = {type(doubt) for doubt in open_doubts(results.fit, results.analysis.unit_root)}
    test = checks.portmanteau if checks else None
    picks = (
        sorted(set(checks.criteria.idxmin().clip(lower=1))) if checks and checks.criteria is not None else []
    )
    between = (
        f"The criteria pick {' or '.join(map(str, picks))}." if picks else "The criteria are not in yet."
    )
    stages = [
        (
            "1. Transformation",
            bl.UnitRootWarning not in doubts,
            "Take log differences of series that grow, or allow for a unit root.",
        ),
        ("2. Lags", bool(picks) and picks[0] <= var.lags <= picks[-1], between),
        (
            "3. Tests",
            bool(test and test.p_value >= SIGNIFICANT),
            "Add lags until the portmanteau test no longer objects.",
        ),
        ("4. Warnings", not doubts, "Press the button beside each warning above the picture."),
        (
            "5. Band",
            "recommended" in results.bands,
            "Keep the recommended band, and put the series in a causal order that you can defend.",
        ),
        (
            "6. Audit",
            "calibrated" in results.bands and audit is not None,
            "Run the audit. If it is poor, use unit shocks or the calibrated band, and say so.",
        ),
    ]
    rows = [[name, "✓ yes" if is_done else "not yet", advice] for name, is_done, advice in stages]
    return [*rows, ["7. Paper", "", "Press Save for the figure, and for the paragraph in methods.txt."]]
