"""The shocks at the reader's angle, the likelihood, a band and its coverage."""

from functools import lru_cache
from typing import Any

import numpy as np

import bootlab as bl
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.style import ESTIMATE, GREY, INK, NOMINAL, TRUTH, Style
from bootlab.schemes.registry import scheme_style
from bootlab.studies.tally import Tally
from bootlab_widgets.labs.common import remarks
from bootlab_widgets.labs.common.charts import response_chart
from bootlab_widgets.labs.common.design import uses_length
from bootlab_widgets.labs.identification.experiment import (
    ANGLES,
    N_RESAMPLES,
    N_TRIALS,
    Results,
    Settings,
    turned,
)
from bootlab_widgets.labs.identification.rotation_charts import (
    CHOLESKY,
    cloud_chart,
    likelihood_chart,
    shock_chart,
)
from bootlab_widgets.live.recipe import as_note
from bootlab_widgets.picture.frame import Frame, Share, percent

_turned = lru_cache(4)(turned)  # each refits the GARCH models, and every redraw needs one


def picture(results: Results, *, angle: int) -> Frame:
    svar, process, tally = results.svar, results.process, results.tally
    cholesky_angle, at_angle = svar.angle_to(svar.var.impact), _turned(svar, angle)
    best, loss = _wrapped(-cholesky_angle), max(svar.loglik - at_angle.loglik, 0)
    true_angle = None if process is None else _wrapped(svar.angle_to(process.impact) - cholesky_angle)
    truth = "" if true_angle is None else f" (truth {round(true_angle)}°)"
    sentence = f"At {angle}° the log-likelihood is {loss:.1f} below its peak at {round(best)}°{truth}."
    if process is None:
        least = percent(np.diag(svar.impact_shares).min())
        reading = (
            "Each shock is named after the series it moves most, "
            f"and explains at least {least} of its surprise."
        )
        last, notes = shock_chart(at_angle, 2), list[str]()
    else:
        last, reading, notes = _coverage(results.settings, tally)
    likelihood = likelihood_chart((ANGLES, results.losses), best, true_angle, angle, loss)
    charts = [cloud_chart(svar, angle), shock_chart(at_angle, 0), _bands_chart(results)]
    charts += [likelihood, shock_chart(at_angle, 1), last]

    facts = {
        "best": best,
        "truth": true_angle,
        "depth": -results.losses.min(),
        "correlation": abs(np.corrcoef(at_angle.shocks.T)[0, 1]),
        "spillover": svar.impact[0, 1],
    }
    notes.append(f"In this sample: {svar.identification.verdict}")
    if tally is not None:
        passed = tally["identified"]
        facts["identified"] = Share(passed.mean(), max(passed.std(), 0.1) / np.sqrt(len(passed)))
        facts |= {f"{model}_model": remarks.share_of(tally["boot", model], (0, 0, 0)) for model in "BA"}
        notes.append(
            f"The test can err either way. Here it says “identified” in {facts['identified']} of samples."
        )
    return Frame(
        charts,
        f"{sentence.replace(' -', ' −')} {reading}",
        notes + _bootstrap_notes(results),
        done=0 if tally is None else tally.n_trials,
        total=0 if process is None else N_TRIALS,
        shared_legend=True,
        facts=facts,
    )


def note(warning: bl.BootlabWarning, results: Results) -> str:
    """The verdict on identification is always shown, and says what the fit's own warnings would."""
    return as_note(warning, results) if isinstance(warning, bl.ResampleWarning) else ""


def _wrapped(radians: float) -> float:
    """A quarter turn only swaps the shocks, so angles are shown from −45° to 45°."""
    return float((np.degrees(radians) + 45) % 90 - 45)


def _bootstrap_notes(results: Results) -> list[str]:
    settings, refits, notes = results.settings, results.refits, []
    if uses_length(settings.scheme):
        notes += remarks.length_notes(settings.block_length, len(results.svar.shocks))
    if results.process is None:
        notes.append(
            "A monthly VAR(6), 1957-2018 (FRED and Kenneth R. French, through arch). "
            "The slider turns the spread and inflation shocks. "
            "Real data have no known truth: there is no coverage, and no true GARCH to hold."
        )
    return [
        *notes,
        f"Of {N_RESAMPLES} refits, {refits.switched} had their columns switched, "
        f"{refits.unconverged} did not converge and {refits.failed} failed.",
    ]


def _bands_chart(results: Results) -> Chart:
    settings, process, band = results.settings, results.process, results.band
    horizon, at = len(band.estimate) - 1, (slice(None), 0, 1) if process else (slice(None), 2, 0)
    title = "y₁ to shock 2, 90% band" if process else "Rate to the spread shock, 90% band"
    chart, x = response_chart(title, horizon, Axis("response")), np.arange(horizon + 1)
    chart.band(x, band.lower[at], band.upper[at], scheme_style(settings.scheme), fill=True)
    chart.line(x, band.estimate[at], ESTIMATE)
    chart.line(x, results.svar.var.irf(horizon, normalization=settings.normalization)[at], CHOLESKY)
    if process:
        chart.line(x, process.irf(horizon, normalization=settings.normalization)[at], TRUTH)
    return chart


def _coverage(settings: Settings, tally: Tally | None) -> tuple[Chart, str, list[str]]:
    elements, style = ("11", "21", "12", "22"), scheme_style(settings.scheme)
    x_axis = Axis.of_names("entry of the impact matrix", ("b₁₁", "b₂₁", "b₁₂", "b₂₂"))
    chart = Chart("Coverage on impact", x_axis, Axis("covered", high=1.04, percent=True, include=[0.6]))
    chart.level(0.9, NOMINAL.named(""), name="nominal")
    readings, printed = [], []
    for shift, name, color in ((-0.17, "B", style.color), (0.17, "A", GREY)):
        x, rows = np.arange(4) + shift, [_published(settings, name, element) for element in elements]
        if all(rows):
            chart.dots(
                x, [float(row["coverage"]) for row in rows], Style("published", INK), size=14, hollow=True
            )
            printed.append(f"{name}-model {percent(float(rows[0]['coverage']))}")
        share = error = np.full(4, np.nan)
        if tally is not None:
            share, error = (
                values[0].T.ravel()
                for values in (tally["boot", name].coverage, tally["boot", name].std_error)
            )
            readings.append(f"{percent(share[0], error[0])} in the {name}-model")
        bars, label = Style(f"{name}-model", color, width=2), f"{name}-model, ±2 standard errors"
        chart.segments(x, share - 2 * error, x, share + 2 * error, bars, name=label, guide=True)
        chart.dots(x, share, bars, size=8, name=f"{name}-model coverage")
    reading = (
        f"The {style.label} bootstrap's “90%” interval for b₁₁ covers {' and '.join(readings)}."
        if readings
        else ""
    )
    return (
        chart,
        reading,
        [f"Lütkepohl and Schlaak publish these coverages for b₁₁: {', '.join(printed)}."] if printed else [],
    )


def _published(settings: Settings, normalization: str, element: str) -> Any:
    if (settings.case, settings.strength, settings.spillover, settings.slope) != ("benchmark", 1, 0, 0.9):
        return None
    length = settings.block_length if settings.scheme == "moving_block" else ""
    design = {
        "refit": settings.refit,
        "n": settings.sample_size,
        "scheme": settings.scheme,
        "block_length": length,
    }
    return remarks.published_row(
        "ls_coverage", target="impact", normalization=normalization, element=element, **design
    )
