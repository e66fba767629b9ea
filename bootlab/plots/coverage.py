"""The picture of an audit: how often each scheme's bands cover, horizon by horizon."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from bootlab._base import Array
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart, horizon_chart
from bootlab.plots.scheme_styles import style_of
from bootlab.plots.style import NOMINAL, RECOMMENDED_BAND, Style, nth_style


class CoverageCurve(NamedTuple):
    style: Style
    horizons: Array
    coverage: Array
    std_error: Array | None = None


def coverage_chart(title: str, level: float, curves: Sequence[CoverageCurve]) -> Chart:
    """The curves against the level that they aim at. One with standard errors is shaded by them."""
    horizon = int(max(curve.horizons.max() for curve in curves))
    chart = horizon_chart(title, horizon, Axis("coverage", high=1, percent=True, group="coverage"))
    chart.level(level, NOMINAL)
    for style, horizons, coverage, std_error in curves:
        if std_error is None:
            chart.line(horizons, coverage, style)
        else:
            chart.estimate(horizons, coverage, std_error, style)
        if len(horizons) == 1:
            chart.dots(horizons, coverage, style)
    return chart


def curve_styles(labels: Sequence[str], usual: Mapping[str, Style]) -> list[Style]:
    """Each label's `usual` look, if it has one. Moving blocks differ in thickness."""
    known = {**usual, RECOMMENDED_BAND.label: RECOMMENDED_BAND}
    blocks = [label for label in labels if label.startswith("moving block ")]
    for i, label in enumerate(blocks):
        known[label] = replace(style_of("moving_block", label), width=min(1.2 * (i + 1), 5))
    return [known.get(label, nth_style(label, i)) for i, label in enumerate(labels)]
