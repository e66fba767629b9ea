"""The pictures that are drawn for single steps of the tour."""

from dataclasses import replace

import numpy as np

from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.style import BLUE, GREY, INK, VERMILION, Style
from bootlab_widgets.labs.capstone.picture import SIGNIFICANT, paragraph
from bootlab_widgets.labs.common.step_charts import compared
from bootlab_widgets.labs.your_data.panels import data_charts
from bootlab_widgets.picture.frame import Frame

SKETCHED = (1, 2, 4)


def the_series(frame: Frame) -> Frame:
    results = frame.result
    *charts, _ = data_charts(results.whole, results.data, results.fit, 0)
    charts = [replace(chart, span=(2, 1), brushes="", hint="") for chart in charts]
    return Frame(charts, "", facts={"root": results.fit.var.largest_root})


def lag_criterion(frame: Frame) -> Frame:
    checks, lags = frame.result.checks, frame.result.fit.var.lags
    chart = Chart(
        "BIC for each number of lags",
        Axis("lags", -0.3, 8.3, whole=True),
        Axis("distance from the best BIC", -0.1, 1.2),
    )
    if checks is None:
        return Frame([chart], "")
    excess = checks.criteria["bic"] - checks.criteria["bic"].min()
    chart.line(excess.index[:9], excess.iloc[:9], Style("", GREY), name="BIC")
    chart.dots(lags, excess.get(lags, np.nan), Style("your choice", BLUE), size=16, drags="lags")
    return Frame(
        [chart], "", facts={"excess": excess.get(lags, np.nan), "by_aic": checks.criteria["aic"].idxmin()}
    )


def tests(frame: Frame) -> Frame:
    results, checks = frame.result, frame.result.checks
    residuals = replace(
        data_charts(results.whole, results.data, results.fit, 1)[-1], span=(2, 1), brushes="", hint=""
    )
    facts = {"portmanteau": checks.portmanteau.p_value, "arch": checks.arch["prices"]} if checks else {}
    names = {"portmanteau": "portmanteau", "arch": "ARCH-LM"}
    values = {
        Style(
            f"{names[test]} {'objects' if p < SIGNIFICANT else 'passes'}",
            VERMILION if p < SIGNIFICANT else GREY,
        ): p
        for test, p in (facts or dict.fromkeys(names, np.nan)).items()
    }
    chart = compared("The tests' p-values", Axis("p-value", 0, 1.1), values, "{:.2f}")
    chart.level(SIGNIFICANT, Style("0.05: below this, a test objects", INK, width=1.2))
    return Frame([residuals, replace(chart, span=(2, 1))], "", facts=facts)


def band_in_percent(frame: Frame) -> Frame:
    band = frame.result.bands["recommended"] * 100
    horizons, at = np.arange(len(band.estimate)), (slice(None), 0, 1)
    x = Axis("horizon", 0, horizons[-1], whole=True)
    chart = Chart("Investment growth after a price shock", x, Axis("percent", -2.5, 2.5))
    chart.level(0)
    chart.band(horizons, band.lower[at], band.upper[at], Style("90% band", BLUE), fill=True)
    chart.line(horizons, band.estimate[at], Style("estimate", INK))
    facts = {"lower_edge": band.lower[at][list(SKETCHED)], "n_warnings": len(frame.cautions)}
    facts |= {"low": band.lower[at][1], "response": band.estimate[at][1], "high": band.upper[at][1]}
    # A warning's button would make the step's change before the prediction.
    return Frame([chart], "", cautions=[each._replace(cures={}) for each in frame.cautions], facts=facts)


def for_the_paper(frame: Frame) -> Frame:
    return replace(band_in_percent(frame), notes=paragraph(frame.result).split("\n\n")[:1])
