"""The pictures that are drawn for single steps of the tour."""

import numpy as np

import bootlab as bl
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.style import GREY, Style
from bootlab_widgets.labs.recommended.picture import OWN, STYLES
from bootlab_widgets.picture.frame import Frame

SKETCHED = (0, 2, 4, 8)
DATES, APART = 400, 10


def three_series(frame: Frame) -> Frame:
    """Longer than the lab's samples, so that the eye can find the storms."""
    seed = frame.result.settings.seed
    residuals = bl.Garch(0.35, 0.6).simulate(DATES, rng=seed)
    fit = bl.fit_garch(residuals, mean="zero")
    garch = np.array([[fit.params[name] for name in ("omega", "alpha", "beta")]])
    pieces = fit.innovations[:, None], fit.volatility[:, None], garch
    rows = {
        STYLES["garch"].named("GARCH"): bl.GarchResidual().shocks(*pieces, 1, np.random.default_rng(seed)),
        STYLES["iid"]: bl.resample(residuals, bl.IID(), n_resamples=1, rng=seed),
        Style("sample", GREY): residuals,
    }
    y = Axis("", -0.6 * APART, 2.6 * APART, labels={APART * i: style.label for i, style in enumerate(rows)})
    chart = Chart("Residuals, and two resamples of them", Axis("date", 0, DATES, whole=True), y)
    for i, (style, values) in enumerate(rows.items()):
        look = Style("", style.color, width=1.1)
        chart.line(np.arange(1, DATES + 1), APART * i + values.ravel(), look, name=f"{style.label} series")
    return Frame([chart], "")


def sketched_coverage(frame: Frame) -> Frame:
    tally = frame.result.tallies.get(frame.result.settings.stage)
    return Frame(
        [], "", facts={} if tally is None else {"sketched": tally["band"].coverage[OWN][list(SKETCHED)]}
    )
