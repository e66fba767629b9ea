"""What does each scheme keep of a series, and what does it destroy?"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import ipywidgets as widgets
import numpy as np

import bootlab as bl
from bootlab._base import Array
from bootlab.plots.axis import round_step
from bootlab.schemes.kinds import Scheme, draws_dates, draws_innovations
from bootlab_widgets.charts import Axis, Chart
from bootlab_widgets.frame import Frame, Frames
from bootlab_widgets.lab import Lab
from bootlab_widgets.labs import common
from bootlab_widgets.named_methods import make_scheme, scheme_code, scheme_options, uses_length
from bootlab_widgets.settings import Counter, Menu, seed_counter
from bootlab_widgets.theme import GREEN, GREY, ORANGE, PINK, TRUTH, Style, scheme_style

MAX_DRAWS, LAGS, MOST_AVERAGED = 3000, 20, 30
DATA = Style("the series", GREY, width=1.3)
SERIES_PANEL, RESAMPLE_PANEL = 0, 2


@dataclass(frozen=True)
class _Resample:
    """One resample. A row of `blocks` is a first date in the series, a first date here, and a length."""

    number: int
    values: Array
    blocks: Array | None


class ResamplingLab(Lab):
    """A series, one resample, the autocorrelations of the squares, and a histogram of resampled variances."""

    scheme = Menu("moving_block", "Scheme", scheme_options("series"))
    persistence = common.persistence_slider(0.9)
    block_length = common.length_slider(30)
    draws = Counter(60, 1, MAX_DRAWS)
    picked = Counter(0, 0, MAX_DRAWS).only_redrawing()  # the resample on show; 0 is the latest
    sample_size = common.size_slider(400, high=1000, folded=True)
    alpha = common.alpha_slider(0.15)
    seed = seed_counter(2)

    _presets: ClassVar = {
        "Draw single dates (iid)": {"scheme": "iid"},
        "Flip the signs": {"scheme": "rademacher"},
        "Keep the clusters (blocks)": {"scheme": "moving_block"},
        "Case G2 of the paper": {"persistence": 0.95, "alpha": 0.05, "draws": 1000, "sample_size": 1000},
    }
    _carrying = False

    def _hidden(self) -> set[str]:
        return set() if uses_length(self.scheme) else {"block_length"}

    def _extra_controls(self) -> Mapping[str, widgets.Widget]:
        return {"draws": common.draw_buttons(self._draw_more, lambda: self.update(draws=1, picked=0))}

    def _draw_more(self, count: int) -> None:
        self._carrying = count == 1 and self.draws < MAX_DRAWS
        self.update(draws=min(self.draws + count, MAX_DRAWS), picked=0)

    def _touched(self, action: str, x: float, y: float) -> None:
        errors, _ = self._current_frame().result
        self.picked = int(np.abs(errors - x).argmin()) + 1

    def _show(self, frame: Frame, ended: bool) -> None:
        super()._show(frame, ended)
        (_, resample), carrying, self._carrying = frame.result, self._carrying, False
        if carrying and resample.blocks is not None:
            self._picture.carry(
                frame.charts[SERIES_PANEL], frame.charts[RESAMPLE_PANEL], resample.blocks.tolist()
            )

    def _frames(self) -> Frames:
        garch, n = common.capped_garch(self.persistence, self.alpha), self.sample_size
        length, notes = common.capped_length(self.block_length, n)
        notes = (notes if uses_length(self.scheme) else []) + common.garch_notes(garch, self.alpha)
        if case := common.matching_case(garch):
            printed = common.published_row("bjt_table1", case=case) or {}
            notes.append(
                f"This is case {case} of Brüggemann, Jentsch and Trenkler: asymptotic T × Var(σ̂²) "
                f"{printed['v22']} published, {bl.theory.true_variance(garch):.2f} here. "
                "The bell is a normal curve with the exact variance at T."
            )
        scheme, series = make_scheme(self.scheme, length), garch.simulate(n, rng=self.seed)
        series -= series.mean()
        resamples = bl.resample(series, scheme, n_resamples=self.draws, rng=self.seed)[:, :, 0]
        errors = (resamples**2).mean(axis=1) - (series**2).mean()
        facts = {
            "memory": _memory(series),
            # One resample's autocorrelation is mostly noise, so the sentence averages over several.
            "kept": np.mean([_memory(values) for values in resamples[-MOST_AVERAGED:]]),
            "spread": errors.std(ddof=1) if self.draws > 1 else None,
            "iid_spread": np.sqrt(bl.theory.bootstrap_variances(series, [1])["pairwise"][0] / n),
            "true_spread": np.sqrt(bl.theory.true_variance(garch, n) / n),
        }
        latest = _Resample(self.draws, resamples[-1].copy(), self._blocks(scheme, self.draws))

        def frame() -> Frame:
            if not 0 < self.picked < self.draws:
                return self._draw(garch, series, errors, latest, notes, facts)
            values = bl.resample(series, scheme, n_resamples=self.picked, rng=self.seed)[-1, :, 0].copy()
            picked = _Resample(self.picked, values, self._blocks(scheme, self.picked))
            return self._draw(garch, series, errors, picked, notes, facts)

        return iter([frame])

    def _blocks(self, scheme: Scheme, number: int) -> Array | None:
        if not draws_dates(scheme):
            return None
        # The same seed draws the same dates, so resampling the calendar shows where each value came from.
        calendar = np.arange(self.sample_size)
        dates = bl.resample(calendar, scheme, n_resamples=number, rng=self.seed)[-1, :, 0].astype(int)
        starts = np.flatnonzero(np.diff(dates, prepend=-2) != 1)
        return np.column_stack([dates[starts], starts, np.diff(starts, append=len(dates))])

    def _draw(
        self,
        garch: bl.Garch,
        series: Array,
        errors: Array,
        resample: _Resample,
        notes: list[str],
        facts: dict[str, Any],
    ) -> Frame:
        style, true_spread = scheme_style(self.scheme), facts["true_spread"]
        original, drawn = self._series_charts(series, resample, style)
        memory = _memory_chart(garch, series, resample.values, style)
        histogram = _histogram(errors, resample.number, true_spread, style)
        truth = f"{true_spread:.2f}" if np.isfinite(true_spread) else "infinite"
        which = "on average in the resamples" if self.draws > 1 else "in this one resample"
        spread = "Draw more to see how the variance σ̂² varies."
        if self.draws > 1:
            spread = (
                f"Over {self.draws:,} {style.label} resamples the variance σ̂² has standard deviation "
                f"{facts['spread']:.2f}; over real samples, {truth}."
            )
        sentence = (
            f"{common.calm_warning(garch)}The squares' autocorrelation over lags 1 "
            f"to 5 is {facts['memory']:.2f} in the series, and {facts['kept']:.2f} {which}. {spread}"
        ).replace(" -", " −")
        charts = [original, memory, drawn, histogram]
        return Frame(charts, sentence, notes, shared_legend=True, result=(errors, resample), facts=facts)

    def _series_charts(self, series: Array, resample: _Resample, style: Style) -> tuple[Chart, Chart]:
        n, blocks = len(series), resample.blocks
        time, axes = np.arange(1, n + 1), (Axis("date", 0, n, whole=True), Axis("value", group="series"))
        title = "The latest resample" if resample.number == self.draws else f"Resample {resample.number:,}"
        original, drawn = Chart("The series", *axes, span=(2, 1)), Chart(title, *axes, span=(2, 1))
        if blocks is not None:
            noun = "block" if len(blocks) < n / 2 else "draw"
            for i, ((source, start, length), color) in enumerate(zip(blocks, (ORANGE, GREEN, PINK))):
                shade = Style(f"{noun} {i + 1}", color)
                original.stripes(source, source + length, shade, opacity=0.35)
                drawn.stripes(start, start + length, shade, opacity=0.35)
            if noun == "block":
                _, starts, lengths = blocks[4::2].T
                drawn.stripes(starts, starts + lengths, Style("", GREY), opacity=0.15, name="a further block")
        elif draws_innovations(make_scheme(self.scheme, 1)):
            flipped = time[series * resample.values < 0]
            drawn.segments(flipped, 0, flipped, 0.07, Style("sign flipped", PINK, width=2), across="y")
        original.line(time, series, DATA)
        drawn.line(time, resample.values, Style("this resample", style.color, width=1.3))
        return original, drawn

    def _code(self) -> str:
        return f"""
            garch = {common.garch_code(common.capped_garch(self.persistence, self.alpha))}
            series = garch.simulate({self.sample_size}, rng={self.seed})
            scheme = {scheme_code(self.scheme, min(self.block_length, self.sample_size - 1))}
            resamples = bl.resample(series - series.mean(), scheme, n_resamples={self.draws}, rng={self.seed})
            print(bl.autocorrelation(resamples[-1] ** 2, 5).ravel())
            print((resamples**2).mean(axis=1).std())
            print("truth", (bl.theory.true_variance(garch, len(series)) / len(series)) ** 0.5)
        """


def _squares_autocorrelation(values: Array, lags: int) -> Array:
    return bl.autocorrelation(values**2, lags)[1:, 0, 0] if np.ptp(values**2) else np.zeros(lags)


def _memory(values: Array) -> float:
    return float(_squares_autocorrelation(values, 5).mean())


def _memory_chart(garch: bl.Garch, series: Array, resample: Array, style: Style) -> Chart:
    lags = np.arange(1, LAGS + 1)
    chart = Chart("Autocorrelation of the squares", Axis("lag", 0, LAGS, whole=True), Axis("correlation"))
    chart.level(0)
    for values, look in ((series, DATA), (resample, style.named("this resample"))):
        chart.line(lags, _squares_autocorrelation(values, LAGS), replace(look, dash="", width=2.5))
    if bl.theory.fourth_moment_margin(garch) > 0:
        chart.line(
            lags, bl.theory.squares_autocovariance(garch, lags) / bl.theory.pairwise_variance(garch), TRUTH
        )
    return chart


def _histogram(errors: Array, shown: int, true_spread: float, style: Style) -> Chart:
    plural = "s" if len(errors) > 1 else ""
    x, y = Axis("resample − series"), Axis("count", 0, whole=True, include=[4])
    chart = Chart(f"Variance of {len(errors):,} resample{plural}", x, y, clicks="pick", hint="click a bar")
    bell = 3.5 * true_spread if np.isfinite(true_spread) else 0.1
    reach = max(np.abs(errors).max(), bell)
    width = round_step(reach / 25)
    bins = int(reach / width) + 1
    chart.histogram(errors, width * (np.arange(-bins, bins + 2) - 0.5), style.named(""), density=False)
    if np.isfinite(true_spread):
        grid, normal = np.linspace(-bell, bell, 81), bl.theory.Edgeworth.of_cumulants(0, true_spread, 0, 0)
        chart.line(grid, normal.pdf(grid) * len(errors) * width, TRUTH)
    look = style.named("this resample")
    chart.dots(errors[shown - 1], 0.06, look, size=13, hollow=True, across="y", name=f"resample {shown:,}")
    return chart
