"""The identification lab's pictures of a rotation: the cloud, the shocks and the likelihood."""

from dataclasses import replace

import numpy as np

from bootlab._base import Array
from bootlab.identification.garch import GarchSvar
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.series import volatility_chart
from bootlab.plots.style import DASHED, ESTIMATE, GREEN, GREY, INK, PURPLE, SKY, TRUTH, VERMILION, Style

SHOCKS = (Style("shock 1", VERMILION), Style("shock 2", SKY), Style("shock 3", GREEN))
CHOLESKY = Style("Cholesky", PURPLE, DASHED, 2)
FITTED = Style("±2 fitted s.d.", GREY)
AXIS_ACTIONS = ("first axis", "second axis")
STORMIER = 1.5  # a day is coloured if one shock's volatility is this many times the other's
FEWEST_FOR_AN_OVAL = 10
CLOUD_ASPECT = 1.5  # about that of its panel, so that right angles look right


def cloud_chart(svar: GarchSvar, degrees: float) -> Chart:
    """Whitened residuals, coloured by the shock that was far stormier that day, under the learner's axes."""
    across, up = np.linalg.solve(svar.var.impact, svar.var.residuals.T)[:2]
    reach = max(np.abs(across).max() / CLOUD_ASPECT, np.abs(up).max())
    x = Axis("Cholesky shock 1", include=[-CLOUD_ASPECT * reach, CLOUD_ASPECT * reach])
    chart = Chart(
        "Whitened residuals, your axes",
        x,
        Axis("Cholesky shock 2", include=[-reach, reach]),
        hint="drag an axis",
    )
    stormy = svar.volatility[:, :2].argmax(axis=1)
    calm = np.ptp(np.log(svar.volatility[:, :2]), axis=1) < np.log(STORMIER)
    chart.dots(across[calm], up[calm], Style("other days", GREY, opacity=0.25), size=4)
    for i, style in enumerate(SHOCKS[:2]):
        days, angle = ~calm & (stormy == i), np.radians(degrees + 90 * i)
        name = f"{style.label} stormy"
        chart.dots(across[days], up[days], Style("", style.color, opacity=0.55), size=6, name=name)
        if days.sum() >= FEWEST_FOR_AN_OVAL:
            oval_x, oval_y = _oval(across[days], up[days])
            chart.line(oval_x, oval_y, Style("", style.color, width=1.2), name=f"{name}, 2 s.d.", guide=True)
        x_end, y_end = reach * np.cos(angle), reach * np.sin(angle)
        held = {"name": f"{style.label}: drag to turn", "guide": True, "drags": AXIS_ACTIONS[i]}
        chart.line([-9 * x_end, 9 * x_end], [-9 * y_end, 9 * y_end], style, **held)
        out = (1.15, 0.85)[i]
        chart.dots(out * x_end, out * y_end, style, size=15, hollow=True, **held)
    return chart


def _oval(across: Array, up: Array) -> Array:
    """The ellipse at two standard deviations of these points, which shows the way that they lean."""
    points, turn = np.array([across, up]), np.linspace(0, 2 * np.pi, 41)
    return 2 * np.linalg.cholesky(points @ points.T / len(up)) @ [np.cos(turn), np.sin(turn)]


def shock_chart(turned: GarchSvar, i: int) -> Chart:
    title = f"Shock {i + 1} at your angle" if i < 2 else f"Shock {i + 1}"
    chart = volatility_chart(title, turned.shocks[:, i], turned.volatility[:, i], SHOCKS[i], FITTED)
    chart.y = Axis("size", group="shocks")
    return chart


def likelihood_chart(
    profile: tuple[Array, Array], best: float, truth: float | None, degrees: float, loss: float
) -> Chart:
    # A flat likelihood must look flat, so the axis always reaches well down.
    x, y = Axis("degrees from Cholesky", -48, 48, whole=True), Axis("log-likelihood", include=[-10, 1])
    chart = Chart("Likelihood over the angle", x, y)
    chart.marker(0, CHOLESKY)
    chart.marker(best, ESTIMATE)
    if truth is not None:
        chart.marker(truth, replace(TRUTH, width=1.5))
    chart.line(profile[0], profile[1], Style("", GREY, width=3), name="profile log-likelihood")
    chart.dots(degrees, -loss, Style("your angle", INK), size=13, drags="angle")
    return chart
