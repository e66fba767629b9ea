"""Controls and remarks that several labs share."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any

import ipywidgets as widgets
import numpy as np

import bootlab as bl
from bootlab._base import Array
from bootlab.plots.chart import KNOB_HEIGHT, horizon_chart
from bootlab.studies.tally import Coverage
from bootlab_widgets.charts import Axis, Chart
from bootlab_widgets.frame import Share
from bootlab_widgets.lab import Lab
from bootlab_widgets.settings import Slider, Switch
from bootlab_widgets.spare_cores import on_spare_cores
from bootlab_widgets.theme import GREY, NOMINAL, TRUTH, Style
from bootlab_widgets.toolbar import button

NINETIES = [hundredths / 100 for hundredths in range(90, 100)]
PERSISTENCES = (0.0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.88, *NINETIES, 0.995)
ALPHAS = (0.0, 0.02, 0.05, 0.08, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.45, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99)
LENGTHS = (1, 2, 3, 5, 7, 10, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 250)
SIZES = (20, 30, 50, 80, 100, 120, 150, 200, 240, 300, 400, 500, 750, 1000, 1500, 2000, 3000, 4000, 5000)
LEVELS = np.array([0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.93, 0.95, 0.97, 0.99])
LENGTH_AXIS = Axis("block length ℓ", 0.85, 300, log=True, whole=True)
VARIANCE_AXIS = Axis("T × Var(σ̂²)", log=True, include=[1.5, 10])
_published = cache(bl.studies.published)


class SchemesLab(Lab):
    """A lab that computes only its chosen `schemes`. Its legend offers more, each a click away."""

    schemes: Any

    def _offered(self) -> dict[str, Style]:
        raise NotImplementedError

    def _toggled(self, label: str) -> None:
        clicked = {name for name, style in self._offered().items() if style.label == label}
        if clicked and label not in self.hide and (chosen := clicked ^ set(self.schemes)):
            self.schemes = list(chosen)
        else:
            super()._toggled(label)


def persistence_slider(default: float, *, folded: bool = False) -> Slider:
    return Slider(default, "Persistence α + β", PERSISTENCES, folded=folded)


def alpha_slider(default: float, *, folded: bool = True) -> Slider:
    return Slider(default, "Reaction to a shock α", ALPHAS, folded=folded)


def length_slider(default: int, *, folded: bool = False) -> Slider:
    return Slider(default, "Block length ℓ", LENGTHS, folded=folded)


def size_slider(default: int, low: int = 100, high: int = 5000, *, folded: bool = False) -> Slider:
    return Slider(default, "Sample size T", [n for n in SIZES if low <= n <= high], "{:,}", folded=folded)


def draw_buttons(draw_more: Callable[[int], object], clear: Callable[[], object]) -> widgets.Widget:
    buttons = [button(f"+{count}", f"Draw {count} more", partial(draw_more, count)) for count in (1, 50, 500)]
    buttons.append(button("Clear", "Start again from one resample", clear))
    row = widgets.HBox(buttons).add_class("bl-row")
    return widgets.VBox([widgets.Label("Draw resamples"), row])


def unit_shocks_switch(*, folded: bool = False) -> Switch:
    return Switch(False, "Unit shocks, not one s.d.", folded=folded)


def normalization(unit_shocks: bool) -> str:
    return "A" if unit_shocks else "B"


def capped_garch(persistence: float, alpha: float, **options: Any) -> bl.Garch:
    alpha = min(alpha, persistence)
    return bl.Garch(alpha, round(persistence - alpha, 10), **options)


def garch_code(garch: bl.Garch) -> str:
    innovations = "" if garch.innovations == bl.Normal() else f", innovations=bl.{garch.innovations!r}"
    return f"bl.Garch(alpha={garch.alpha}, beta={garch.beta}{innovations})"


def garch_notes(
    garch: bl.Garch,
    alpha: float,
    so: str = "a variance estimate has infinite variance, and no scheme has a guarantee",
) -> list[str]:
    capped = alpha > garch.alpha > 0
    notes = [f"α cannot exceed the persistence, so it is {garch.alpha:g} here."] if capped else []
    if bl.theory.fourth_moment_margin(garch) <= 0:
        notes.append(
            f"With α = {garch.alpha:g} and β = {garch.beta:g} the shocks have no fourth moment. "
            f"That is outside the theory: {so}."
        )
    return notes


def calm_warning(garch: bl.Garch) -> str:
    """Opens a sentence when the persistence on show is not what decides the picture."""
    return "α is 0, so nothing clusters, whatever the persistence. " if garch.beta and not garch.alpha else ""


def volatility_of(shocks: Array, seed: int) -> Any:
    """The same seed without clustering gives the innovations, and so the volatility that scaled them."""
    return shocks / bl.Garch().simulate(len(shocks), rng=seed)


def share_of(record: Coverage, at: Any = ()) -> Share:
    """One entry of a study's coverage, with its error."""
    return Share(record.coverage[at].item(), record.std_error[at].item())


def stack_intervals(chart: Chart, lower: Array, upper: Array, truth: float, color: str) -> None:
    """A row for each sample's interval, with the misses picked out."""
    hits = (lower <= truth) & (truth <= upper)
    for covered, look in (
        (True, Style("covers", GREY, opacity=0.55)),
        (False, Style("misses", color, width=3)),
    ):
        rows = np.flatnonzero(hits == covered)
        chart.segments(lower[rows], rows + 1, upper[rows], rows + 1, look)
    chart.marker(truth, replace(TRUTH, width=2))


def capped_length(length: int, n: int) -> tuple[int, list[str]]:
    """A block length that fits the sample, and a note if it is near the sample's own length."""
    if length <= n / 4:
        return length, []
    cut = f"A block must be shorter than the sample, so ℓ is {n - 1} here. " if length >= n else ""
    length = min(length, n - 1)
    return length, [
        f"{cut}With ℓ = {length} and T = {n} a resample has under four whole blocks, "
        "so resamples barely differ and the block bootstrap understates the uncertainty. "
        "The theory needs ℓ far below T."
    ]


def grown_length(length: int, n: int, other_n: int) -> int:
    """The block length at another sample size, growing as its cube root."""
    return min(max(1, round(length * (other_n / n) ** (1 / 3))), other_n - 1)


def matching_case(garch: bl.Garch) -> str | None:
    """The name of Brüggemann, Jentsch and Trenkler's case with these parameters, if any."""
    return next((name for name, case in bl.designs.BJT_CASES.items() if case == garch), None)


def published_row(table: str, **wanted: Any) -> dict[str, str] | None:
    def same(printed: str, value: Any) -> bool:
        return (
            printed == value if isinstance(value, str) or not printed else abs(float(printed) - value) < 1e-9
        )

    rows = _published(table)
    return next((row for row in rows if all(same(row[name], value) for name, value in wanted.items())), None)


def nominal_chart(title: str) -> Chart:
    actual = Axis("actual coverage", high=1, percent=True)
    chart = Chart(title, Axis("nominal level", 0.5, 1, percent=True), actual)
    chart.line([0.5, 1], [0.5, 1], NOMINAL.named(""), name="nominal")
    return chart


def response_chart(title: str, horizon: int, y: Axis) -> Chart:
    chart = horizon_chart(title, horizon, y)
    chart.level(0)
    return chart


def length_handle(chart: Chart, length: int) -> None:
    """The marker of the block length, which the reader can drag."""
    chart.handle(length, "block_length", "ℓ: drag to set the block length")
    label, side = Style(f"ℓ = {length}", GREY), 1 if length < 50 else -1
    chart.text(length, KNOB_HEIGHT, label, across="y", side=side, drags="block_length")


def stream(study: Any, n_trials: int, *, rng: int, chunk_size: int | None = None) -> Iterator[Any]:
    """A lab's Monte Carlo, on any cores that it may use."""
    return on_spare_cores(partial(bl.stream_study, study, n_trials, rng=rng, chunk_size=chunk_size))


def first_chunk(milliseconds: float, per_trial: float) -> int:
    """Trials in a chunk, from a rough cost: a fixed number, so that a drag always shows the same samples."""
    return max(1, int(milliseconds / per_trial))


def interleaved(streams: Mapping[Any, tuple[Iterator[Any], int]]) -> Iterator[dict[Any, Any]]:
    """Advance several studies in turn, yielding the latest tally of each that has begun.

    A stream comes with the number of turns that it takes in each round.
    """
    latest: dict[Any, Any] = {}
    running = dict(streams)
    while running:
        for name, (stream, turns) in list(running.items()):
            for _ in range(turns):
                if (tally := next(stream, None)) is None:
                    del running[name]
                    break
                latest[name] = tally
                yield dict(latest)
