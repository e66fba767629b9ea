"""What does each scheme keep of a series, and what does it destroy?"""

from collections.abc import Mapping
from dataclasses import replace
from typing import ClassVar

import ipywidgets as widgets
import numpy as np

import bootlab as bl
from bootlab_widgets.charts import Axis, Chart
from bootlab_widgets.charts.model import Array
from bootlab_widgets.frame import Frame, Frames
from bootlab_widgets.lab import Lab
from bootlab_widgets.labs import common
from bootlab_widgets.settings import Counter, Menu, seed_counter
from bootlab_widgets.theme import GREEN, GREY, ORANGE, PINK, TRUTH, Style, scheme_style
from bootlab_widgets.toolbar import button

MAX_DRAWS, LAGS = 3000, 20
DATA = Style("the series", GREY, width=1.3)


class ResamplingLab(Lab):
    """A series, one resample, the autocorrelations of the squares, and a histogram of resampled variances."""

    scheme = Menu("moving_block", "Scheme", common.scheme_options("series"))
    persistence = common.persistence_slider(0.9)
    block_length = common.length_slider(30)
    draws = Counter(60, 1, MAX_DRAWS)
    sample_size = common.size_slider(400, high=1000, folded=True)
    alpha = common.alpha_slider(0.15)
    seed = seed_counter(2)

    _presets: ClassVar = {
        "Shuffle the dates (iid)": {"scheme": "iid"},
        "Flip the signs (Rademacher)": {"scheme": "rademacher"},
        "Keep the clusters (blocks)": {"scheme": "moving_block"},
        "Case G2 of the paper": {"persistence": 0.95, "alpha": 0.05, "draws": 1000, "sample_size": 1000},
    }

    def _hidden(self) -> set[str]:
        return set() if common.uses_length(self.scheme) else {"block_length"}

    def _extra_controls(self) -> Mapping[str, widgets.Widget]:
        def add(count: int) -> widgets.Button:
            return button(
                f"+{count}",
                f"Draw {count} more",
                lambda: setattr(self, "draws", min(self.draws + count, MAX_DRAWS)),
            )

        clear = button("Clear", "Start again from one resample", lambda: setattr(self, "draws", 1))
        row = widgets.HBox([add(1), add(50), add(500), clear]).add_class("bl-row")
        return {"draws": widgets.VBox([widgets.Label("Draw resamples"), row])}

    def _frames(self) -> Frames:
        garch, n = common.capped_garch(self.persistence, self.alpha), self.sample_size
        length, notes = common.capped_length(self.block_length, n)
        notes = (notes if common.uses_length(self.scheme) else []) + common.garch_notes(garch, self.alpha)
        scheme, style = common.make_scheme(self.scheme, length), scheme_style(self.scheme)
        series = garch.simulate(n, rng=self.seed)
        series -= series.mean()
        resamples = bl.resample(series, scheme, n_resamples=self.draws, rng=self.seed)[:, :, 0]
        charts = self._series_charts(series, resamples[-1], scheme, style)

        lags, dependence = np.arange(1, LAGS + 1), []
        memory = Chart("Autocorrelation of the squares", Axis("lag", 0, LAGS), Axis("correlation", -0.2, 0.4))
        memory.level(0)
        for values, look in (
            (series, replace(DATA, width=2.5)),
            (resamples[-1], style.named("this resample")),
        ):
            found = bl.autocorrelation(values**2, LAGS)[1:, 0, 0] if np.ptp(values**2) else np.zeros(LAGS)
            memory.line(lags, found, replace(look, dash=""))
            dependence.append(f"{found[:5].mean():.2f}".replace("-", "−"))
        exact = bl.theory.true_variance(garch, n)
        if np.isfinite(exact):
            memory.line(
                lags,
                bl.theory.squares_autocovariance(garch, lags) / bl.theory.pairwise_variance(garch),
                TRUTH,
            )

        errors = (resamples**2).mean(axis=1) - (series**2).mean()
        histogram = Chart(
            f"Variance of {self.draws:,} resample{'s' * (self.draws > 1)}",
            Axis("σ̂*² − σ̂²", -0.8, 0.8),
            Axis("count", 0, max(4, round(0.25 * self.draws))),
        )
        histogram.histogram(errors, style.named(""), bins=41, density=False)
        histogram.dots(errors[-1], 0, Style("", style.color), size=13)
        spread = (
            f"their variances have standard deviation {errors.std(ddof=1):.2f}"
            if self.draws > 1
            else "add more to see a spread"
        )
        if np.isfinite(exact):
            x = np.linspace(-0.8, 0.8, 121)
            normal = bl.theory.Edgeworth.of_cumulants(0, np.sqrt(exact / n), 0, 0)
            histogram.line(x, normal.pdf(x) * self.draws * 1.6 / 41, TRUTH)
        truth = f"{np.sqrt(exact / n):.2f}" if np.isfinite(exact) else "infinite"
        if case := common.matching_case(garch):
            printed = common.published_row("bjt_table1", case=case) or {}
            notes.append(
                f"This is case {case} of Brüggemann, Jentsch and Trenkler: asymptotic variance "
                f"{printed['v22']} "
                f"published, {bl.theory.true_variance(garch):.2f} here. The bell is a normal curve with "
                "the exact variance at T."
            )
        sentence = (
            f"Over lags 1 to 5 the squares have autocorrelation {dependence[0]} in the series and "
            f"{dependence[1]} in this "
            f"{style.label} resample. Of {self.draws:,} drawn, {spread}; the truth is {truth}."
        )
        yield lambda: Frame([charts[0], memory, charts[1], histogram], sentence, notes, shared_legend=True)

    def _series_charts(self, series: Array, resample: Array, scheme: object, style: Style) -> list[Chart]:
        n = len(series)
        time, axes = np.arange(n) + 0.5, (Axis("date", 0, n), Axis("value", -6, 6))
        original, drawn = (
            Chart("The series", *axes, span=(2, 1)),
            Chart("The latest resample", *axes, span=(2, 1)),
        )
        if hasattr(scheme, "dates"):
            # The same seed draws the same dates, so resampling the calendar shows where each value came from.
            dates = bl.resample(np.arange(n), scheme, n_resamples=self.draws, rng=self.seed)[-1, :, 0]
            edges = np.r_[0, np.flatnonzero(np.diff(dates) != 1) + 1, n]
            lefts, rights = edges[:-1], edges[1:]
            for i, color in enumerate((ORANGE, GREEN, PINK)[: len(lefts)]):
                source, shade = (
                    dates[lefts[i]],
                    Style(f"block {i + 1}" if len(lefts) < n / 2 else f"draw {i + 1}", color),
                )
                original.columns([source], [source + rights[i] - lefts[i]], 6, shade, opacity=0.35)
                drawn.columns(lefts[i : i + 1], rights[i : i + 1], 6, shade, opacity=0.35)
            if len(lefts) < n / 2:
                drawn.columns(lefts[4::2], rights[4::2], 6, Style("", GREY), opacity=0.15)
        elif hasattr(scheme, "innovations"):
            flipped = np.flatnonzero(series * resample < 0)
            drawn.segments(time[flipped], -6, time[flipped], -5, Style("sign flipped", PINK, width=2))
        original.line(time, series, DATA)
        drawn.line(time, resample, Style("this resample", style.color, width=1.3))
        return [original, drawn]

    def _code(self) -> str:
        return f"""
            garch = {common.garch_code(common.capped_garch(self.persistence, self.alpha))}
            series = garch.simulate({self.sample_size}, rng={self.seed})
            scheme = {common.scheme_code(self.scheme, min(self.block_length, self.sample_size - 1))}
            resamples = bl.resample(series - series.mean(), scheme, n_resamples={self.draws}, rng={self.seed})
            print(bl.autocorrelation(resamples[-1] ** 2, 5).ravel())
            print((resamples**2).mean(axis=1).std())
            print("truth", (bl.theory.true_variance(garch, len(series)) / len(series)) ** 0.5)
        """
