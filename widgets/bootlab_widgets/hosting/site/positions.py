"""Which of a lab's pictures a site holds: its controls get fewer stops, and each combination is recorded."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from bootlab_widgets.shell.lab import Lab
from bootlab_widgets.shell.settings import Counter, Setting, Slider
from bootlab_widgets.teaching.guide import Place
from bootlab_widgets.teaching.step import Step

# The stops of a slider, before those that the steps use are added: in full, and with --quick.
STOPS, STOPS_WITHOUT_SIMULATION, STOPS_BESIDE_OTHERS = (8, 2), (41, 5), (5, 2)
MOST_CONTROLS = 3


class Position(NamedTuple):
    """`moves` are where the controls are. If they are as the step puts them, it `is_staged`."""

    place: Place
    moves: dict[str, Any]
    is_staged: bool


@dataclass(frozen=True)
class Stage:
    """A step of a tour, or with no `number` a lab that has none. `opening` are the lab's own settings."""

    number: int | None
    step: Step
    opening: Mapping[str, Any]
    controls: Mapping[str, Sequence[Any]]

    def settings(self, revealed: bool) -> dict[str, Any]:
        return {**self.opening, **self.step.settings, **(self.step.change if revealed else {})}

    def positions(self) -> Iterator[Position]:
        own = self.step.task.setting if self.step.task else ""
        for revealed, values in product(
            (False, True) if self.step.asks else (False,), product(*self.controls.values())
        ):
            moves, staged = dict(zip(self.controls, values)), self.settings(revealed)
            # After the reveal, the control of a task is wherever the student has locked it in.
            place = Place(self.number, revealed, moves.get(own) if revealed else None)
            yield Position(place, moves, all(staged[name] == value for name, value in moves.items()))


def stages(lab: Lab, quick: bool) -> tuple[dict[str, Setting], list[Stage]]:
    """The lab's settings with fewer stops, and what to record with them."""
    if lab._guide:
        steps, opening = dict[int | None, Step](enumerate(lab._guide.tour.steps)), lab._opening
    else:
        in_view = [
            name for name, setting in lab._settings.items() if setting.is_dragged and not setting.folded
        ]
        steps, opening = (
            {None: Step("", controls=[name for name in in_view if name not in lab._hidden()])},
            lab.settings,
        )
    settings = {
        name: _coarse(setting, opening[name], list(steps.values()), quick)
        for name, setting in lab._settings.items()
    }

    def controls(step: Step) -> dict[str, list[Any]]:
        first = sorted(step.controls, key=lambda name: not (step.task and name == step.task.setting))
        listed = [
            name for name in first if settings[name].stops() and not isinstance(settings[name], Counter)
        ]
        return {
            name: [value for _, value in settings[name].stops()]
            for name in settings
            if name in listed[:MOST_CONTROLS]
        }

    return settings, [Stage(number, step, opening, controls(step)) for number, step in steps.items()]


def _coarse(setting: Setting, opening: Any, steps: Sequence[Step], quick: bool) -> Setting:
    """One grid serves the whole tour, since a slider keeps the number of stops that it began with."""
    offering = [step for step in steps if setting.name in step.controls]
    if not (offering and isinstance(setting, Slider) and setting.is_dragged):
        return setting
    counts = STOPS if any(step.waits for step in offering) else STOPS_WITHOUT_SIMULATION
    if any(len(step.controls) > 1 for step in offering):
        counts = STOPS_BESIDE_OTHERS
    used = [
        values[str(setting.name)]
        for step in steps
        for values in (step.settings, step.change)
        if setting.name in values
    ]
    spread = np.linspace(0, len(setting.grid) - 1, counts[quick]).round().astype(int)
    coarse = copy(setting)
    coarse.grid = sorted({setting.default_value, opening, *used, *(setting.grid[i] for i in spread)})
    return coarse
