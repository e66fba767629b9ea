"""A lab without its widgets: two plain functions."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import bootlab as bl
from bootlab_widgets.live.sharing import SharedStream
from bootlab_widgets.picture.frame import Frame, as_sentence


def as_note(warning: bl.BootlabWarning, results: Any) -> str:
    return as_sentence(warning.cause or str(warning))  # a cure in Python is of no use on a page


@dataclass(frozen=True)
class Recipe:
    """How a lab gets from its settings to a frame.

    Attributes
    ----------
    settings : the record of settings that the experiment takes
    experiment : yields its results so far, in steps of some tens of milliseconds. They must depend on the
        settings alone. A parameter named `stream` gets a `bl.stream_study` that uses the store.
    picture : makes a frame of results. Its keyword-only parameters name the settings that only change
        how results are drawn, and so do not restart the experiment.
    note : the words for a warning that either function gave, or "" if the picture tells it better
    is_private : whether some settings hold a reader's own data, of which nothing may be stored
    """

    settings: type
    experiment: Callable[..., Iterator[Any]]
    picture: Callable[..., Frame]
    note: Callable[[bl.BootlabWarning, Any], str] = as_note
    is_private: Callable[[Any], bool] = lambda settings: False

    @cached_property
    def viewing(self) -> list[str]:
        parameters = inspect.signature(self.picture).parameters.values()
        return [each.name for each in parameters if each.kind is each.KEYWORD_ONLY]

    def results(self, settings: Any, stream: SharedStream) -> Iterator[Any]:
        stream.private = self.is_private(settings)
        if "stream" in inspect.signature(self.experiment).parameters:
            return self.experiment(settings, stream=stream)
        return self.experiment(settings)
