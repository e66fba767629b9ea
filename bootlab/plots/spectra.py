"""The picture of a spectral density matrix."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from bootlab._base import Array
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.labels import short_names
from bootlab.plots.style import BLUE, Style

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FRACTIONS = {0: "0", 0.25: "π/4", 0.5: "π/2", 0.75: "3π/4", 1: "π"}
FREQUENCY = Axis("frequency", 0, np.pi, labels={share * np.pi: text for share, text in _FRACTIONS.items()})


def spectrum_figure(
    names: Sequence[str], frequencies: Array, cospectrum: Array, coherence: Array
) -> "Figure":
    from bootlab.plots.figure import draw

    names, charts = list(short_names(names, 18).values()), []
    for i, j in np.ndindex(len(names), len(names)):
        if i == j:
            chart = Chart(names[i], FREQUENCY, Axis("spectrum", 0))
        else:
            y = Axis("cospectrum", include=[0]) if i < j else Axis("squared coherence", 0, 1.02)
            chart = Chart(f"{names[i]} and {names[j]}", FREQUENCY, y)
        chart.line(frequencies, (cospectrum if i <= j else coherence)[:, i, j], Style("", BLUE, width=2))
        charts.append(chart)
    return draw(charts, len(names))
