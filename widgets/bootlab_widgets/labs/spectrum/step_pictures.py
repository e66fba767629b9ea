"""The pictures that are drawn for single steps of the tour."""

import numpy as np

import bootlab as bl
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.spectra import FREQUENCY
from bootlab.plots.style import BLUE, ORANGE, Style
from bootlab_widgets.picture.frame import Frame

DATES, APART = 80, 8
SKETCHED = (0, np.pi / 4, np.pi / 2, np.pi)
SLOPES = {Style("zigzag", ORANGE): -0.6, Style("slow", BLUE): 0.6}


def two_kinds_of_swing(frame: Frame) -> Frame:
    rows = Axis(
        "", -0.6 * APART, 1.6 * APART, labels={APART * i: style.label for i, style in enumerate(SLOPES)}
    )
    series = Chart("Two series with the same variance", Axis("date", 0, DATES, whole=True), rows, span=(2, 1))
    spectra = Chart("Their spectra", FREQUENCY, Axis("variance", 0, 1.1), span=(2, 1))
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


def error_of_the_hybrid(frame: Frame) -> Frame:
    return Frame([], "", facts={"error": abs(frame.facts["hybrid"] / frame.facts["truth"] - 1)})
