"""The pictures that are drawn for single steps of the tour."""

from dataclasses import replace

import numpy as np

from bootlab.plots.axis import Axis
from bootlab.plots.style import ESTIMATE
from bootlab_widgets.labs.common.charts import response_chart
from bootlab_widgets.labs.common.methods import method_style
from bootlab_widgets.labs.common.step_charts import coverages
from bootlab_widgets.picture.frame import Frame

SKETCHED = (0, 2, 4)
WORLDS = {"observed": "old storms", "anew": "new storms"}


def upper_edge(frame: Frame) -> Frame:
    results = frame.result
    upper = results.bands["recommended"].upper[:, results.shock, results.shock]
    return Frame([], "", facts={"upper_edge": upper[list(SKETCHED)]})


def audit_bars(frame: Frame) -> Frame:
    """The coverage of the bands on show, on average over horizons, in the audit's two worlds."""
    charts = []
    for world, words in WORLDS.items():
        shares = {
            method_style(name): frame.facts.get(f"{name}_{world}", np.nan)
            for name in frame.result.analysis.schemes
        }
        charts.append(coverages(f"Coverage with {words}", shares))
    return Frame(charts, "")


def growth_response(frame: Frame) -> Frame:
    results = frame.result
    estimate = results.bands["recommended"].estimate[:, results.fit.names.index("growth"), results.shock]
    chart = response_chart("Growth after a rate shock", len(estimate) - 1, Axis("percent a year", -2, 2))
    chart.line(np.arange(len(estimate)), estimate, replace(ESTIMATE, dash=""))
    return Frame([chart], "", facts={"growth_path": estimate[list(SKETCHED)]})
