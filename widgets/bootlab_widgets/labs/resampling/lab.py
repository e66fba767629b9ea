"""The lab's settings, and what touching its picture does."""

from collections.abc import Mapping
from typing import ClassVar

import ipywidgets as widgets
import numpy as np

from bootlab_widgets.labs.common import controls
from bootlab_widgets.labs.common.design import uses_length
from bootlab_widgets.labs.common.methods import scheme_options
from bootlab_widgets.labs.resampling import experiment, picture
from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.picture.frame import Frame
from bootlab_widgets.shell.lab import Lab
from bootlab_widgets.shell.settings import Counter, Menu, seed_counter

MAX_DRAWS = 3000
SERIES_PANEL, RESAMPLE_PANEL = 0, 2


class ResamplingLab(Lab):
    """A series, one resample, the autocorrelations of the squares, and a histogram of resampled variances."""

    _recipe = Recipe(experiment.Settings, experiment.experiment, picture.picture)

    scheme = Menu("moving_block", "Scheme", scheme_options("series"))
    persistence = controls.persistence_slider(0.9)
    block_length = controls.length_slider(30)
    draws = Counter(60, 1, MAX_DRAWS)
    picked = Counter(0, 0, MAX_DRAWS)  # the resample on show; 0 is the latest
    sample_size = controls.size_slider(400, high=1000, folded=True)
    alpha = controls.alpha_slider(0.15)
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
        return {"draws": controls.draw_buttons(self._draw_more, lambda: self.update(draws=1, picked=0))}

    def _draw_more(self, count: int) -> None:
        self._carrying = count == 1 and self.draws < MAX_DRAWS
        self.update(draws=min(self.draws + count, MAX_DRAWS), picked=0)

    def _touched(self, action: str, x: float, y: float) -> None:
        errors = self._current_frame().result.errors
        self.picked = int(np.abs(errors - x).argmin()) + 1

    def _show(self, frame: Frame, ended: bool) -> None:
        super()._show(frame, ended)
        resample, carrying, self._carrying = frame.result.latest, self._carrying, False
        if carrying and resample.blocks is not None:
            self._picture.carry(
                frame.charts[SERIES_PANEL], frame.charts[RESAMPLE_PANEL], resample.blocks.tolist()
            )
