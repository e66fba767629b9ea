"""One sample's spectrum with its fits, and each scheme's estimates over many samples."""

from dataclasses import replace

import numpy as np

from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.spectra import FREQUENCY
from bootlab.plots.style import DASHED, GREY, TRUTH, Style
from bootlab.schemes.registry import scheme_style
from bootlab_widgets.labs.common import remarks
from bootlab_widgets.labs.spectrum.experiment import N_TRIALS, Results, Settings, Spectra
from bootlab_widgets.picture.frame import Frame

ENTRIES = {"11": "Spectrum of series 1", "22": "Spectrum of series 2", "12": "Cospectrum of the two series"}
SHORT = {"sieve": "AR", "hybrid": "hybrid", "moving_block": "block"}
STYLES = {name: scheme_style(name) for name in SHORT} | {"sieve": scheme_style("sieve").named("fitted AR")}


def picture(results: Results, *, entry: str) -> Frame:
    settings, truth, tally = results.settings, results.truth, results.tally
    axis, charts = Axis.of_names("", list(SHORT.values())), [_spectrum_chart(results.spectra, entry)]
    panels = (
        ("Covariance of the two means", (0, 1)),
        ("Variance of the first mean", (0, 0)),
        ("Variance of its mean square", (2, 2)),
    )
    for title, (i, j) in panels:
        chart = Chart(title, axis, Axis("T × estimate", include=[0]))
        for x, name in enumerate(SHORT):
            chart.box(x, tally[name][:, i, j], STYLES[name])
        if i < 2:
            chart.level(truth[i, j], replace(TRUTH, width=2))
        else:
            simulated = tally["mean"][:, 2].var(ddof=1) if tally.n_trials >= 20 else np.nan
            chart.level(simulated, Style("truth, simulated", GREY, DASHED))
        charts.append(chart)
    facts = {name: np.median(tally[name][:, 0, 1]) for name in SHORT} | {"truth": truth[0, 1]}
    facts |= {f"{name}_square": np.median(tally[name][:, 2, 2]) for name in SHORT}
    # Two standard errors of a median, for the scheme that varies most.
    facts["margin"] = 2.5 * max(tally[name][:, 0, 1].std() for name in SHORT) / np.sqrt(tally.n_trials)
    sentence = (
        f"For these two series, T × the covariance of their sample means tends to {truth[0, 1]:.2f}. "
        f"In the median sample (±{facts['margin']:.2f}) the AR({settings.lags}) bootstrap says "
        f"{facts['sieve']:.2f}, the hybrid {facts['hybrid']:.2f} and blocks {facts['moving_block']:.2f}."
    )
    return Frame(
        charts, sentence, _notes(settings), tally.n_trials, N_TRIALS, shared_legend=True, facts=facts
    )


def _spectrum_chart(spectra: Spectra, entry: str) -> Chart:
    x, band, at = spectra.frequencies, spectra.band, (slice(None), int(entry[0]) - 1, int(entry[1]) - 1)
    title = f"{ENTRIES[entry]}, with fits to one sample"
    chart = Chart(title, FREQUENCY, Axis("spectral density", include=[0]), span=(3, 1))
    chart.area(x, band.lower[at], band.upper[at], STYLES["hybrid"], opacity=0.16, name="hybrid, 90% band")
    chart.line(x, spectra.truth[at].real, TRUTH)
    chart.line(x, spectra.sieve[at].real, STYLES["sieve"])
    chart.line(x, spectra.hybrid[at].real, STYLES["hybrid"])
    return chart


def _notes(settings: Settings) -> list[str]:
    notes = remarks.length_notes(settings.block_length, settings.sample_size)
    if settings.garch:
        notes += filter(None, [remarks.calm_warning(settings.volatility)])
        notes += remarks.garch_notes(settings.volatility, settings.alpha)
        notes.append(
            "GARCH leaves the spectrum and the mean alone, but not the squares: "
            "the hybrid and AR schemes draw iid innovations."
        )
    if (settings.lags, settings.sample_size) in ((1, 50), (1, 400)) and not settings.garch:
        notes.append(
            "Jentsch and Kreiss draw these box plots without printing numbers, "
            "so the truth is the only figure to compare."
        )
    return notes
