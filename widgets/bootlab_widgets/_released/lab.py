"""A lab whose subclass writes the methods `_frames` and `_code`."""

import textwrap
from collections.abc import Callable, Iterator
from typing import Any

from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.picture.frame import Frame
from bootlab_widgets.shell import lab


class Lab(lab.Lab):
    _frames: Callable[[], Iterator[Callable[[], Frame]]]
    _code: Callable[[], str]
    _recipe = Recipe(dict, experiment=lambda lab: lab._frames(), picture=lambda draw: draw())

    def code(self) -> str:
        return f"import bootlab as bl\n\n{textwrap.dedent(self._code()).strip()}\n"

    def _frozen(self, values: Any) -> Any:
        return self

    def _compute(self, *, at_once: bool = False, replay: bool = False) -> None:
        # Its frames read the live settings, so none can be kept or computed ahead.
        self._runner.shelf.runs.clear()
        self._runner.go_to({}, at_once=at_once, replay=replay)
