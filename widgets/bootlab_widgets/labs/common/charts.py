"""Axes and marks that several labs draw."""

from dataclasses import replace

import numpy as np

from bootlab._base import Array
from bootlab.plots.axis import Axis
from bootlab.plots.chart import KNOB_HEIGHT, Chart, horizon_chart
from bootlab.plots.style import GREY, NOMINAL, TRUTH, Style

LEVELS = np.array([0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.93, 0.95, 0.97, 0.99])
LENGTH_AXIS = Axis("block length ℓ", 0.85, 300, log=True, whole=True)
VARIANCE_AXIS = Axis("T × Var(σ̂²)", log=True, include=[1.5, 10])


def stack_intervals(
    chart: Chart, lower: Array, upper: Array, truth: float, color: str, width: float = 2.5
) -> None:
    """A row for each sample's interval, with the misses picked out."""
    hits = (lower <= truth) & (truth <= upper)
    for covered, look in (
        (True, Style("covers", GREY, width=width, opacity=0.55)),
        (False, Style("misses", color, width=width + 0.5)),
    ):
        rows = np.flatnonzero(hits == covered)
        chart.segments(lower[rows], rows + 1, upper[rows], rows + 1, look)
    chart.marker(truth, replace(TRUTH, width=2))


def nominal_chart(title: str) -> Chart:
    actual = Axis("actual coverage", high=1, percent=True)
    chart = Chart(title, Axis("nominal level", 0.5, 1, percent=True), actual)
    chart.line([0.5, 1], [0.5, 1], NOMINAL.named(""), name="nominal")
    return chart


def response_chart(title: str, horizon: int, y: Axis) -> Chart:
    chart = horizon_chart(title, horizon, y)
    chart.level(0)
    return chart


def length_handle(chart: Chart, length: int) -> None:
    """The marker of the block length, which the reader can drag."""
    chart.handle(length, "block_length", "ℓ: drag to set the block length")
    label, side = Style(f"ℓ = {length}", GREY), 1 if length < 50 else -1
    chart.text(length, KNOB_HEIGHT, label, across="y", side=side, drags="block_length")
