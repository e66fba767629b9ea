"""The kernel's end of a tour's card. static/card.js draws the card and holds the student's answers."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import asdict
from operator import itemgetter
from string import Formatter
from typing import Any

import ipywidgets as widgets
import numpy as np
import traitlets

from bootlab_widgets.teaching.step import Step, Tour
from bootlab_widgets.teaching.tasks import Guess, Task

GUESS_STEPS = 100


class Card(widgets.Box):
    """`tour` has the steps as data, and `report` what `Guide.report` makes of the picture on show."""

    tour: Any = traitlets.Dict().tag(sync=True)
    report: Any = traitlets.Dict().tag(sync=True)

    def __init__(self, tour: Tour, number: int | None, settings: Mapping[str, Any]) -> None:
        super().__init__(tour=tour_as_data(tour, settings) | {"opening": number})
        self.add_class("bl-tour")


def tour_as_data(tour: Tour, settings: Mapping[str, Any]) -> dict[str, Any]:
    """A student's answers are kept under the tour's `id` and each step's `key`. `settings` are the lab's."""
    titles = [step.title for step in tour.steps]
    keys = [title if titles.index(title) == i else f"{title} ({i + 1})" for i, title in enumerate(titles)]
    own = hashlib.sha256(repr([(step.title, step.question) for step in tour.steps]).encode()).hexdigest()
    return {
        "id": tour.name or f"own-{own[:12]}",
        "notebook": tour.notebook,
        "ending": tour.ending,
        "onward": [page._asdict() for page in tour.onward],
        "draw": tour.drawing and _step_as_data(tour.drawing(0), settings) | {"key": "draw"},
        "steps": [_step_as_data(step, settings) | {"key": key} for step, key in zip(tour.steps, keys)],
    }


def _step_as_data(step: Step, settings: Mapping[str, Any]) -> dict[str, Any]:
    words = {name: getattr(step, name) for name in ("title", "text", "question", "answer", "asks")}
    return words | {
        "choices": list(step.choices.items()),
        "task": step.task and _task_as_data(step.task, settings),
    }


def _task_as_data(task: Task, settings: Mapping[str, Any]) -> dict[str, Any]:
    data = asdict(task) | {"kind": type(task).__name__.lower()}
    if setting := settings.get(task.setting):
        data |= {"settingLabel": setting.label, "settingStops": setting.stops()}
    if isinstance(task, Guess):
        values = [*np.linspace(task.low, task.high, GUESS_STEPS + 1).tolist(), task.start]
        stops = {written(value, task.form): value for value in values}
        places = [None] if task.at is None else np.ravel(task.at).tolist()
        return data | {"stops": sorted(stops.items(), key=itemgetter(1)), "at": places}
    return data


def written(value: Any, form: str) -> str:
    """With a true minus sign, and none before a zero."""
    text = form.format(value)
    return re.sub(r"^-", "−" if re.search("[1-9]", text) else "", text)


class _Facts(Formatter):
    """A fact that the lab does not have is written as an ellipsis."""

    def get_value(self, key: Any, args: Any, kwargs: Any) -> Any:
        return kwargs.get(key)

    def format_field(self, value: Any, format_spec: str) -> str:
        return "…" if value is None else written(value, f"{{:{format_spec}}}")


def filled(text: str, facts: Mapping[str, Any]) -> str:
    try:
        return _Facts().vformat(text, (), facts)
    except (ValueError, TypeError, AttributeError):  # a lecturer's braces may be just braces
        return text
