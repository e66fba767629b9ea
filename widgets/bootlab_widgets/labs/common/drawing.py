"""Everyone draws a sample: one interval for each phone in the room, stacked on the lecturer's screen."""

from base64 import b64encode
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

import bootlab as bl
from bootlab._base import Array
from bootlab.errors import collecting
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.style import VERMILION
from bootlab_widgets.labs.common.charts import stack_intervals
from bootlab_widgets.picture.frame import Frame
from bootlab_widgets.teaching.card import written
from bootlab_widgets.teaching.step import Step

N_RESAMPLES, SEEDS_APART, MOST_POINTS = 199, 1000, 240


class Drawn(NamedTuple):
    series: Array
    interval: bl.Interval
    truth: float


@dataclass(frozen=True)
class Drawing:
    """Called with a number of phones, it gives the step that shows their intervals.

    `sample` makes one phone's, from the experiment's settings and a seed. Phone k has the seed
    1,000 × the lab's + k, so it keeps its luck while a slider moves. `x` is the axis of what is estimated.
    `notes` says where the settings could not be taken as they stand.
    """

    sample: Callable[[Any, int], Drawn]
    x: Axis
    text: str
    settings: Mapping[str, Any]
    controls: Sequence[str]
    notes: Callable[[Any], Sequence[str]] = lambda _: ()

    def __call__(self, n_phones: int) -> Step:
        return Step(
            "Everyone draws a sample",
            self.text,
            settings=self.settings,
            panels=["The room"],
            controls=self.controls,
            draw=lambda frame: self._picture(frame.result.settings, n_phones),
            waits=False,
        )

    def _picture(self, settings: Any, n_phones: int) -> Frame:
        seeds = [SEEDS_APART * settings.seed + phone for phone in range(1, n_phones + 1)]
        found = [_for_a_phone(self.sample, settings, seed) for seed in seeds]
        lower, upper = np.reshape([each[:2] for each in found], (-1, 2)).T
        truth = _for_a_phone(self.sample, settings, 0)[2]
        chart = Chart("The room's 90% intervals", self.x, Axis("phone", 0, max(n_phones, 10) + 1, whole=True))
        stack_intervals(chart, lower, upper, truth, VERMILION, width=np.clip(150 / max(n_phones, 1), 2, 8))
        samples = [self._message(seed, *each) for seed, each in zip(seeds, found)]
        misses = sum(not sample["covered"] for sample in samples)
        count = (
            [f"Intervals that miss: {misses} of {n_phones}, or {misses / n_phones:.0%}."] if n_phones else []
        )
        sentence = " ".join([*count, *self.notes(settings)])
        return Frame([chart], sentence, facts={"samples": samples, "room_sentence": sentence})

    def _message(self, seed: int, lower: float, upper: float, truth: float, series: str) -> dict[str, Any]:
        """What static/phone/sample.js shows."""
        low, high, true = (written(value, "{:.2f}") for value in (lower, upper, truth))
        places = np.nan_to_num(self.x.position([lower, upper, truth])).clip(0, 1).round(3).tolist()
        return dict(zip(("lower", "upper", "truth"), places)) | {
            "words": f"It runs from {low} to {high}, and the true {self.x.title} is {true}.",
            "covered": lower <= truth <= upper,
            "series": series,
            "seed": seed,
        }


@lru_cache(4096)  # the picture is drawn anew for each phone that joins
def _for_a_phone(
    sample: Callable[[Any, int], Drawn], settings: Any, seed: int
) -> tuple[float, float, float, str]:
    with collecting():  # a stormy sample's warnings are not for a phone
        series, interval, truth = sample(settings, seed)
    every = -(-len(series) // MOST_POINTS)
    heights = 128 + 127 * series.ravel()[::every] / np.abs(series).max()
    return interval.lower.item(), interval.upper.item(), truth, b64encode(heights.astype(np.uint8)).decode()
