"""How a GARCH fit and a spectrum are pictured."""

from typing import TYPE_CHECKING

import numpy as np

from bootlab._base import Array
from bootlab.charts.axis import Axis
from bootlab.charts.chart import Chart
from bootlab.charts.style import BLUE, GREY, ORANGE, Style, shorten
from bootlab.models.spectra import Spectrum, autocovariances, to_correlations

if TYPE_CHECKING:
    from matplotlib.figure import Figure

STORM = Style("", ORANGE)
_FRACTIONS = {0: "0", 0.25: "π/4", 0.5: "π/2", 0.75: "3π/4", 1: "π"}
FREQUENCY = Axis("frequency", 0, np.pi, labels={share * np.pi: text for share, text in _FRACTIONS.items()})


def volatility_chart(
    title: str, series: Array, volatility: Array, style: Style, shade: Style = STORM, mean: float = 0
) -> Chart:
    """A series inside the band that its conditional standard deviation draws."""
    dates = np.arange(1, len(series) + 1)
    chart = Chart(title, Axis("date", 0, len(series), whole=True), Axis("value"))
    lower, upper = mean - 2 * volatility, mean + 2 * volatility
    chart.area(dates, lower, upper, shade, opacity=0.3, name="±2 conditional standard deviations")
    chart.line(dates, series, Style("", style.color, width=1), name=style.label)
    return chart


def garch_figure(name: str, returns: Array, mean: float, volatility: Array) -> "Figure":
    from bootlab.charts.figure import draw

    series = volatility_chart(
        f"{shorten(name)}, within ±2 standard deviations", returns, volatility, Style(name, BLUE), mean=mean
    )
    series.span = (2, 1)
    path = Chart("Conditional standard deviation", series.x, Axis("value", 0))
    path.line(np.arange(1, len(returns) + 1), volatility, Style("", BLUE, width=1.3))

    lags = min(30, len(returns) // 4)
    memory = Chart("Autocorrelation of the squares", Axis("lag", 0, lags, whole=True), Axis("correlation"))
    memory.level(0)
    errors = returns - mean
    for values, style in (
        (errors, Style("returns", GREY)),
        (errors / volatility, Style("standardised", BLUE)),
    ):
        correlations = to_correlations(autocovariances(values[:, None] ** 2, lags))
        memory.line(np.arange(1, lags + 1), correlations[1:, 0, 0], style)
    return draw([series, path, memory], 2)


def spectrum_figure(spectrum: Spectrum) -> "Figure":
    from bootlab.charts.figure import draw

    names, charts = [shorten(name, 18) for name in spectrum.names], []
    with np.errstate(invalid="ignore"):  # a periodogram is zero at frequency 0
        cospectrum, coherence = spectrum.cospectrum, spectrum.coherence
    for i, j in np.ndindex(len(names), len(names)):
        if i == j:
            chart = Chart(names[i], FREQUENCY, Axis("spectrum", 0))
        else:
            y = Axis("cospectrum", include=[0]) if i < j else Axis("squared coherence", 0, 1.02)
            chart = Chart(f"{names[i]} and {names[j]}", FREQUENCY, y)
        chart.line(
            spectrum.frequencies, (cospectrum if i <= j else coherence)[:, i, j], Style("", BLUE, width=2)
        )
        charts.append(chart)
    return draw(charts, len(names))
