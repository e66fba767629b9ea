"""What if the bootstrap's model is wrong?"""

from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import numpy as np

import bootlab as bl
from bootlab._base import Array
from bootlab.plots.spectra import FREQUENCY
from bootlab.schemes.kinds import Scheme
from bootlab.studies.tally import Tally
from bootlab_widgets.charts import Axis, Chart
from bootlab_widgets.frame import Frame, Frames
from bootlab_widgets.lab import Lab
from bootlab_widgets.labs import common
from bootlab_widgets.settings import Menu, Slider, Switch
from bootlab_widgets.theme import DASHED, GREY, TRUTH, Style, scheme_style

N_TRIALS, N_RESAMPLES = 200, 100
PROCESSES = {"vma": "Moving average, order 1", "var": "Autoregression, order 1"}
ENTRIES = {"11": "Spectrum of series 1", "22": "Spectrum of series 2", "12": "Cospectrum of the two series"}
SHORT = {"sieve": "AR", "hybrid": "hybrid", "moving_block": "block"}
STYLES = {name: scheme_style(name) for name in SHORT} | {"sieve": scheme_style("sieve").named("fitted AR")}


class SpectrumLab(Lab):
    """Jentsch and Kreiss's hybrid bootstrap, beside the autoregressive and block bootstraps."""

    process = Menu("vma", "True process", PROCESSES)
    lags = Slider(1, "Order of the fitted AR", range(9))
    bandwidth = Slider(0.15, "Bandwidth h", (0.05, 0.07, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.7, 1.0))
    sample_size = common.size_slider(400, 50, 2000)
    garch = Switch(False, "GARCH innovations")
    block_length = common.length_slider(10, folded=True)
    entry = Menu("12", "Draw the", ENTRIES, folded=True)
    persistence = common.persistence_slider(0.95, folded=True)
    alpha = common.alpha_slider(0.1)

    _presets: ClassVar = {
        "Figures 1, 2: MA, n = 400": {"process": "vma"},
        "Figures 1, 2: MA, n = 50": {"sample_size": 50, "bandwidth": 0.3, "block_length": 5},
        "Figures 3, 4: AR, n = 400": {"process": "var"},
        "Figures 3, 4: AR, n = 50": {
            "process": "var",
            "sample_size": 50,
            "bandwidth": 0.3,
            "block_length": 5,
        },
        "No model at all (order 0)": {"lags": 0},
    }

    def _hidden(self) -> set[str]:
        return set() if self.garch else {"persistence", "alpha"}

    def _volatility(self) -> bl.Garch:
        return common.capped_garch(self.persistence, self.alpha) if self.garch else bl.Garch()

    def _frames(self) -> Frames:
        n, process = self.sample_size, bl.designs.jk(self.process, volatility=self._volatility())
        length, notes = common.capped_length(self.block_length, n)
        if self.garch:
            notes += filter(None, [common.calm_warning(self._volatility())])
            notes += common.garch_notes(self._volatility(), self.alpha)
            notes.append(
                "GARCH leaves the spectrum and the mean alone, but not the squares: "
                "the hybrid and AR schemes draw iid innovations."
            )
        if (self.lags, n) in ((1, 50), (1, 400)) and not self.garch:
            notes.append(
                "Jentsch and Kreiss draw these box plots without printing numbers, "
                "so the truth is the only figure to compare."
            )
        hybrid = bl.Hybrid(self.lags, self.bandwidth)
        schemes: dict[str, Scheme] = {
            "hybrid": hybrid,
            "sieve": bl.Sieve(self.lags),
            "moving_block": bl.MovingBlock(length),
        }
        spectrum = self._spectrum_chart(process, hybrid)
        study = bl.studies.LongRunStudy(process, n, schemes, n_resamples=N_RESAMPLES, squares=True)
        for tally in common.stream(
            study, N_TRIALS, rng=self.seed, chunk_size=common.first_chunk(25, 5 + n / 40)
        ):
            yield partial(self._draw, spectrum, process.long_run_variance(), tally, notes)

    def _spectrum_chart(self, process: Any, hybrid: bl.Hybrid) -> Chart:
        sample = process.simulate(self.sample_size, rng=self.seed)
        model = hybrid.fit(sample)
        draws = bl.bootstrap_statistic(
            sample, "cospectrum", hybrid, n_resamples=39, bandwidth=self.bandwidth, rng=self.seed
        )
        x, band = np.array(draws.axes["frequency"]), draws.interval(0.90, method="hall")
        at = (slice(None), int(self.entry[0]) - 1, int(self.entry[1]) - 1)
        chart = Chart(
            f"{ENTRIES[self.entry]}, with fits to one sample",
            FREQUENCY,
            Axis("spectral density", include=[0]),
            span=(3, 1),
        )
        chart.area(x, band.lower[at], band.upper[at], STYLES["hybrid"], opacity=0.16, name="hybrid, 90% band")
        chart.line(x, process.spectrum(x)[at].real, TRUTH)
        chart.line(x, model.sieve.spectrum[at].real, STYLES["sieve"])
        chart.line(x, model.spectrum[at].real, STYLES["hybrid"])
        return chart

    def _draw(self, spectrum: Chart, truth: Array, tally: Tally, notes: list[str]) -> Frame:
        axis, charts = Axis.of_names("", list(SHORT.values())), [spectrum]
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
            f"In the median sample (±{facts['margin']:.2f}) the AR({self.lags}) bootstrap says "
            f"{facts['sieve']:.2f}, the hybrid {facts['hybrid']:.2f} and blocks {facts['moving_block']:.2f}."
        )
        return Frame(charts, sentence, notes, tally.n_trials, N_TRIALS, shared_legend=True, facts=facts)

    def _code(self) -> str:
        return f"""
            process = bl.designs.jk({self.process!r}, volatility={common.garch_code(self._volatility())})
            y = process.simulate({self.sample_size}, rng={self.seed})
            print("truth", process.long_run_variance().ravel())

            h = {self.bandwidth}
            hybrid = bl.Hybrid(lags={self.lags}, bandwidth=h)
            block = bl.MovingBlock({min(self.block_length, self.sample_size - 1)})
            for scheme in (hybrid, bl.Sieve({self.lags}), block):
                means = bl.bootstrap_statistic(y, "mean", scheme, n_resamples=300, rng={self.seed})
                print(scheme, len(y) * means.std_error**2)
            draws = bl.bootstrap_statistic(y, "cospectrum", hybrid, bandwidth=h, rng={self.seed})
            print(draws.interval(0.90, method="hall"))
        """
