"""The front page: what does persistence do to variance, coverage and bands?"""

from dataclasses import replace
from functools import cache, partial
from typing import Any, ClassVar

import numpy as np

import bootlab as bl
from bootlab._base import Array
from bootlab.plots.series import volatility_chart
from bootlab.studies.tally import Tally
from bootlab_widgets.charts import Axis, Chart
from bootlab_widgets.frame import Frame, Frames, percent, rounded
from bootlab_widgets.lab import Lab
from bootlab_widgets.labs import common
from bootlab_widgets.named_methods import make_scheme
from bootlab_widgets.settings import Switch, seed_counter
from bootlab_widgets.theme import DOTTED, EDGEWORTH, ESTIMATE, GREY, INK, NORMAL, TRUTH, Style, scheme_style

N_TRIALS, HORIZON = 3000, 12


@cache
def _quarterly_fit() -> Any:
    return bl.fit_var(bl.load_data("us_quarterly"), lags=4)


class FrontPage(Lab):
    """Three sliders, a stormy series and three panels, on Brüggemann, Jentsch and Trenkler's design."""

    persistence = common.persistence_slider(0.95)
    block_length = common.length_slider(25)
    sample_size = common.size_slider(500)
    real_data = Switch(False, "Bands on real US data")
    alpha = common.alpha_slider(0.05)
    unit_shocks = common.unit_shocks_switch(folded=True)
    seed = seed_counter(2)

    _presets: ClassVar = {
        "No clustering (G0)": {"persistence": 0.0, "block_length": 50},
        "Moderate (G2)": {"persistence": 0.95, "block_length": 50},
        "Persistent (G1)": {"persistence": 0.99, "block_length": 50},
        "Persistent, long sample": {"persistence": 0.99, "block_length": 200, "sample_size": 5000},
    }

    def _frames(self) -> Frames:
        garch, n = common.capped_garch(self.persistence, self.alpha), self.sample_size
        length, notes = common.capped_length(self.block_length, n)
        shocks = garch.simulate(n, rng=self.seed)
        series = self._series_chart(shocks)
        variance, reading = self._variance_chart(garch, shocks, length)
        bands = self._bands_chart(garch, notes)
        notes += common.garch_notes(garch, self.alpha)
        if case := common.matching_case(garch):
            printed = common.published_row("bjt_table1", case=case) or {}
            notes.append(
                f"This is case {case} of Brüggemann, Jentsch and Trenkler. Their asymptotic T × Var(σ̂²) is "
                f"{printed['v22']}; ours is {bl.theory.true_variance(garch):.3f}."
            )

        def frame(tally: Tally) -> Frame:
            coverage, covers = self._coverage_chart(tally)
            charts = [series, variance, coverage, bands]
            sentence = f"{common.calm_warning(garch)}{reading} {covers}"
            return Frame(
                charts, sentence, notes, tally.n_trials, N_TRIALS, shared_legend=True, row_heights=(0.42, 1.1)
            )

        study = bl.studies.VarianceStudy(garch, n, length, n_resamples=199)
        size = common.first_chunk(11, 0.35 + n / 12_000 + n / length / 300)
        for tally in common.stream(study, N_TRIALS, rng=self.seed, chunk_size=size):
            yield partial(frame, tally)

    def _series_chart(self, shocks: Array) -> Chart:
        volatility = common.volatility_of(shocks, self.seed)
        title = "The shocks, date by date; the shading follows their volatility"
        chart = volatility_chart(title, shocks, volatility, Style("", INK))
        chart.x, chart.y, chart.span = replace(chart.x, title=""), Axis("shock"), (3, 1)
        return chart

    def _variance_chart(self, garch: bl.Garch, shocks: Array, length: int) -> tuple[Chart, str]:
        n = self.sample_size
        lengths = sorted({length, *(each for each in common.LENGTHS if each < n)})
        found = bl.theory.bootstrap_variances(shocks, lengths)
        chart = Chart("1. How sure is a variance σ̂²?", common.LENGTH_AXIS, common.VARIANCE_AXIS)
        chart.folded = [scheme_style("wild").label]
        common.length_handle(chart, length)
        exact, here = bl.theory.true_variance(garch, n), found["moving_block"][lengths.index(length)]
        chart.level(bl.theory.true_variance(garch), Style("asymptotic", GREY, DOTTED, 3))
        chart.level(exact, TRUTH)
        chart.line(lengths, found["pairwise"], scheme_style("iid"))
        for name in ("wild", "moving_block"):
            chart.line(lengths, found[name], scheme_style(name))
        chart.dots(length, here, scheme_style("moving_block"), size=12)
        if not np.isfinite(exact):
            chart.message, chart.message_low = "No fourth moment: the true variance is infinite.", True
        truth = rounded(exact) if np.isfinite(exact) else "infinite"
        return chart, (
            f"The true T × Var(σ̂²) is {truth}; "
            f"in this sample the iid bootstrap says {rounded(found['pairwise'][0])} and blocks "
            f"of {length} say {rounded(here)}."
        )

    def _coverage_chart(self, tally: Tally) -> tuple[Chart, str]:
        chart, at_90 = common.nominal_chart("2. Do intervals for it cover?"), {}
        for method, style in (
            ("normal", NORMAL),
            ("bootstrap", scheme_style("moving_block")),
        ):
            chart.estimate(common.LEVELS, *bl.studies.t_coverage(tally, common.LEVELS, method=method), style)
            at_90[method] = percent(*bl.studies.t_coverage(tally, 0.9, method=method))
        if tally.n_trials >= 10:
            expansion = bl.theory.Edgeworth.of_sample(tally["t"])
            if expansion.breaks_down:
                chart.message = "The t-statistic is too far from normal for an Edgeworth prediction."
                chart.message_low = True
            else:
                chart.line(
                    common.LEVELS,
                    expansion.coverage(common.LEVELS),
                    EDGEWORTH,
                    name="Edgeworth prediction, from simulated cumulants",
                )
        return (
            chart,
            f"A “90%” normal interval for the variance covers {at_90['normal']}, "
            f"the block bootstrap-t {at_90['bootstrap']}.",
        )

    def _bands_chart(self, garch: bl.Garch, notes: list[str]) -> Chart:
        process, horizons = bl.designs.bjt(garch), np.arange(HORIZON + 1)
        if self.real_data:
            fit, at = _quarterly_fit(), (slice(None), 2, 2)
            chart = common.response_chart(
                "3. US interest rate, 90% bands", HORIZON, Axis("response to own shock")
            )
            notes.append(
                "Panel 3 is a VAR(4) of US growth, inflation and the T-bill rate, by quarter, "
                "1959-2009 (FRED, through statsmodels). "
                "Real data have no known truth, and of the sliders only the block length moves it."
            )
        else:
            fit = bl.fit_var(process.simulate(self.sample_size + 2, rng=self.seed), lags=2)
            at = (slice(None), 1, 1)
            chart = common.response_chart("3. Impulse response, 90% bands", HORIZON, Axis("y₂ to shock 2"))
        scaling, chart.folded = common.normalization(self.unit_shocks), [scheme_style("wild").label]
        length, too_long = common.capped_length(self.block_length, len(fit.residuals))
        notes += too_long
        for name in ("moving_block", "wild", "iid"):
            boot = bl.bootstrap(fit, make_scheme(name, length), n_resamples=99, rng=self.seed)
            band = boot.irf(HORIZON, normalization=scaling).interval(0.90, method="hall")
            chart.band(
                horizons, band.lower[at], band.upper[at], scheme_style(name), fill=name == "moving_block"
            )
        chart.line(horizons, fit.irf(HORIZON, normalization=scaling)[at], ESTIMATE)
        if not self.real_data:
            chart.line(horizons, process.irf(HORIZON, normalization=scaling)[at], TRUTH)
        return chart

    def _code(self) -> str:
        n, seed = self.sample_size, self.seed
        length = min(self.block_length, n - 1)
        data = f"bl.designs.bjt(garch).simulate({n + 2}, rng={seed}), lags=2"
        rows = len(_quarterly_fit().residuals) if self.real_data else n
        data = 'bl.load_data("us_quarterly"), lags=4' if self.real_data else data
        return f"""
            garch = {common.garch_code(common.capped_garch(self.persistence, self.alpha))}
            print(bl.theory.true_variance(garch, {n}))
            print(bl.theory.bootstrap_variances(garch.simulate({n}, rng={seed}), [{length}]))

            tally = bl.run_study(bl.studies.VarianceStudy(garch, {n}, {length}), {N_TRIALS}, rng={seed})
            print(bl.studies.t_coverage(tally, 0.90, method="normal"), bl.studies.t_coverage(tally, 0.90))

            fit = bl.fit_var({data})
            scheme = bl.MovingBlock({min(self.block_length, rows - 1)})
            boot = bl.bootstrap(fit, scheme, n_resamples=99, rng={seed})
            draws = boot.irf({HORIZON}, normalization={common.normalization(self.unit_shocks)!r})
            print(draws.interval(0.90, method="hall"))
        """
