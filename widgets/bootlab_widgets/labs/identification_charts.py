"""The identification lab's pictures of a rotation: the cloud, the shocks and the likelihood."""

from dataclasses import replace
from typing import Any

import numpy as np

from bootlab_widgets.charts import Axis, Chart
from bootlab_widgets.theme import DASHED, ESTIMATE, GREEN, GREY, INK, PURPLE, SKY, TRUTH, VERMILION, Style

SHOCKS = (Style("shock 1", VERMILION), Style("shock 2", SKY), Style("shock 3", GREEN))
CHOLESKY = Style("Cholesky", PURPLE, DASHED, 2)


def cloud_chart(svar: Any, degrees: float) -> Chart:
    """Whitened residuals, coloured by the shock that was stormy that day, under the learner's axes."""
    chart = Chart("Whitened residuals, your axes", Axis("first Cholesky shock", -7, 7), Axis("second", -4, 4))
    across, up = np.linalg.solve(svar.var.impact, svar.var.residuals.T)[:2]
    stormy, calm = svar.volatility[:, :2].argmax(axis=1), svar.volatility[:, :2].max(axis=1) < 1.1
    chart.dots(across[calm], up[calm], Style("calm day", GREY, opacity=0.4), size=3.5)
    for i, style in enumerate(SHOCKS[:2]):
        days, angle = ~calm & (stormy == i), np.radians(degrees + 90 * i)
        chart.dots(across[days], up[days], Style("", style.color, opacity=0.8), size=4.5)
        x, y = 12 * np.cos(angle), 12 * np.sin(angle)
        chart.line([-x, x], [-y, y], style)
    return chart


def shock_chart(turned: Any, i: int) -> Chart:
    dates, spread = np.arange(len(turned.shocks)), 2 * turned.volatility[:, i]
    chart = Chart(
        f"Shock {i + 1}" + " at your angle" * (i < 2), Axis("date", 0, len(dates)), Axis("size", -6, 6)
    )
    chart.area(dates, -spread, spread, Style("±2 fitted s.d.", GREY), opacity=0.3)
    chart.line(dates, turned.shocks[:, i], replace(SHOCKS[i], label="", width=1), name=SHOCKS[i].label)
    return chart


def likelihood_chart(profile: Any, best: float, truth: float | None, degrees: float, loss: float) -> Chart:
    depth = 160 if truth is None else 40
    x, y = Axis("degrees from Cholesky", -45, 45), Axis("log-likelihood", -depth, depth / 10)
    chart = Chart("Likelihood over the angle", x, y)
    chart.marker(0, CHOLESKY)
    chart.marker(best, ESTIMATE)
    if truth is not None:
        chart.marker(truth, replace(TRUTH, width=1.5))
    chart.line(profile[0], profile[1], Style("", GREY, width=3), name="profile log-likelihood")
    chart.dots(degrees, max(-loss, -depth), Style("your angle", INK), size=13)
    return chart
