"""The pictures that are drawn for single steps of the tour."""

from dataclasses import replace

import numpy as np

import bootlab as bl
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.spectra import FREQUENCY
from bootlab.plots.style import BLUE, ORANGE, Style
from bootlab_widgets.picture.frame import Frame

DATES, APART = 80, 8
SKETCHED = (0, np.pi / 4, np.pi / 2, np.pi)
PLACES = {np.pi * i / 40: f"{i / 40:g}π" for i in range(41)} | {
    0.0: "0",
    np.pi / 4: "π/4",
    np.pi / 2: "π/2",
    np.pi: "π",
}
SLOPES = {Style("zigzag", ORANGE): -0.6, Style("slow", BLUE): 0.6}


def two_kinds_of_swing(frame: Frame) -> Frame:
    rows = Axis(
        "", -0.6 * APART, 1.6 * APART, labels={APART * i: style.label for i, style in enumerate(SLOPES)}
    )
    series = Chart("Two series with the same variance", Axis("date", 0, DATES, whole=True), rows, span=(2, 1))
    spectra = Chart(
        "Their spectra", replace(FREQUENCY, readings=PLACES), Axis("variance", 0, 1.1), span=(2, 1)
    )
    frequencies = np.linspace(0, np.pi, 41)
    for i, (style, slope) in enumerate(SLOPES.items()):
        process = bl.VarProcess([slope])
        values = process.simulate(DATES, rng=frame.result.settings.seed)[:, 0]
        series.line(
            np.arange(1, DATES + 1),
            APART * i + values,
            Style("", style.color, width=1.5),
            name=f"{style.label} series",
        )
        spectrum = process.spectrum(frequencies)[:, 0, 0].real
        spectra.line(frequencies, spectrum, style)
    return Frame([series, spectra], "", facts={"slow_spectrum": np.interp(SKETCHED, frequencies, spectrum)})


def without_blocks(frame: Frame) -> Frame:
    boxes = frame.charts[1]
    boxes = replace(
        boxes,
        x=Axis.of_names("", ["AR", "hybrid"]),
        y=replace(boxes.y, title="2π × height at 0"),
        span=(2, 1),
    )
    return Frame([boxes], "", facts={"error": abs(frame.facts["hybrid"] / frame.facts["truth"] - 1)})


def without_the_ar(frame: Frame) -> Frame:
    boxes = frame.charts[3]
    x = replace(boxes.x, low=0.5, labels={1: "hybrid", 2: "blocks"})
    return Frame([replace(boxes, x=x, y=replace(boxes.y, title="uncertainty"))], "")
