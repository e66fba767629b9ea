"""The kernel's part in a tour: it stages the step that the card asks for, and reports the evidence."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from bootlab.plots.chart import Chart
from bootlab.plots.style import GREEN, Style
from bootlab_widgets.picture.frame import Frame
from bootlab_widgets.teaching.card import Card, filled, written
from bootlab_widgets.teaching.step import Step, Tour
from bootlab_widgets.teaching.tasks import Build, Facts, Goal, Guess, Task

DRAW, MOST_PHONES = "draw", 1000
# An explanation holds whatever these settings are.
NO_PART_OF_THE_STORY = ("seed", "hide", "show", "picked")


class Place(NamedTuple):
    """`number` is a step, one past the last for the ending, or None outside the tour.

    `value` is where the student has put the control of the step's task. While the room draws samples,
    the number is `DRAW`, and the value counts the phones.
    """

    number: Any
    revealed: bool = False
    value: Any = None


class Guide:
    """`staged` is to be set to the lab's settings whenever they have been made those of the `place`."""

    def __init__(self, tour: Tour, number: int | None, settings: Mapping[str, Any]) -> None:
        self.tour, self.card, self.place = tour, Card(tour, number, settings), Place(number)
        self.staged: Mapping[str, Any] = {}

    def go(self, place: Place) -> None:
        if place.number == DRAW and self.tour.drawing:
            self.place = Place(DRAW, value=min(int(place.value or 0), MOST_PHONES))
        elif place.number is None or place.number in range(len(self.tour.steps) + 1):
            self.place = place

    @property
    def step(self) -> Step | None:
        """The step whose picture is on show. The ending keeps the last one's."""
        number = self.place.number
        if number == DRAW and self.tour.drawing:
            return self.tour.drawing(self.place.value)
        return None if number is None else self.tour.steps[min(number, len(self.tour.steps) - 1)]

    @property
    def revealed(self) -> bool:
        return self.place.revealed or self.place.number == len(self.tour.steps)

    @property
    def shows_evidence(self) -> bool:
        """Whether this is the moment to watch the picture: after a reveal, or at a step that asks nothing."""
        if self.step is None or self.place.number == len(self.tour.steps):
            return False
        return self.step.waits and (self.revealed or not self.step.asks)

    def wanted_settings(self) -> dict[str, Any]:
        if (step := self.step) is None:
            return {}
        has_own = step.task and step.task.setting and self.place.value is not None
        own = {step.task.setting: self.place.value} if step.task and has_own else {}
        change = step.change if self.revealed else {}
        # A goal's change is only one of the settings that reach it, so the student's own stays.
        return {**step.settings, **own, **change, **(own if isinstance(step.task, Goal) else {})}

    def focused(self, frame: Frame, settings: Mapping[str, Any]) -> Frame:
        """What the step shows of a frame. The lab's own words would give the answer away, so they go."""
        if (step := self.step) is None:
            return frame
        own = self._drawn(step, frame, settings)
        wanted = self._panels(step)
        chosen = panels_named([*own.charts, *frame.charts], wanted)
        charts = [self._for_the_step(chart, step, settings) for chart in chosen or frame.charts]
        shown = replace(
            frame,
            charts=charts,
            facts={**frame.facts, **own.facts},
            notes=own.notes if self.revealed else (),
            tables=[table for table in own.tables if table[0].startswith(tuple(wanted))],
            cautions=own.cautions,
            total=frame.total if step.waits and (self.shows_evidence or isinstance(step.task, Goal)) else 0,
        )
        return _in_two_columns(shown) if chosen else shown

    def report(self, shown: Frame, ended: bool, settings: Mapping[str, Any]) -> dict[str, Any]:
        """What the card needs to know of the picture on show. Its `state` is one of these:

        "moved" : the controls are not the step's, so the lab's own sentence stands in for the explanation
        "waiting" : the evidence is not all in
        "unusual" : it is in, but with this seed it does not bear the step's claim out
        "ready" : it is in
        """
        report = {"number": self.place.number, "revealed": self.place.revealed, "seed": settings["seed"]}
        if (step := self.step) is None:
            return report
        if self.place.number == DRAW:
            setting = ", ".join(f"{name} {settings[name]}" for name in (*step.controls, "seed"))
            drawn = {"samples": shown.facts["samples"], "sentence": shown.facts["room_sentence"]}
            return report | drawn | {"setting": setting}
        report |= _where(step.task, shown.charts)
        if self._has_moved(settings):
            return report | {"state": "moved", "sentence": self.sentence(shown)}
        if step.task and step.task.setting:
            report["value"] = settings[step.task.setting]
        if step.waits and not ended:
            return report | {"state": "waiting"}
        report |= _readings(step.task, shown.facts) | self._fault(step, shown)
        if not self.revealed:
            return report | {"state": "ready"}
        is_borne_out = step.claim is None or step.claim(SimpleNamespace(**shown.facts))
        return report | {
            "state": "ready" if is_borne_out else "unusual",
            "explanation": filled(step.explanation, {**settings, **shown.facts}),
            "accepted": _accepted(step.task, shown.facts),
        }

    def sentence(self, shown: Frame) -> str:
        """The lab's own, unless it would speak of charts that the step does not show."""
        return "" if self.step and self.step.draw else shown.sentence

    def _fault(self, step: Step, shown: Frame) -> dict[str, str]:
        """A name that the lab lacks. Which it has depends on the settings, so `Tour.check` cannot tell."""
        opening = "This step has a slip: the lab has no"
        titles = [*(chart.title for chart in shown.charts), *(title for title, _ in shown.tables)]
        for wanted in self._panels(step):
            if not any(_unnumbered(title).startswith(_unnumbered(wanted)) for title in titles):
                return {"fault": f"{opening} panel whose title starts with “{wanted}”."}
        if self.revealed and step.task and step.task.fact not in shown.facts:
            return {"fault": f"{opening} fact “{step.task.fact}”. Its facts are {', '.join(shown.facts)}."}
        return {}

    def _panels(self, step: Step) -> Sequence[str]:
        return (step.then if self.revealed else ()) or step.panels

    def _has_moved(self, settings: Mapping[str, Any]) -> bool:
        """Until the reveal, the control of a task is there to be moved."""
        task = self.step.task if self.step else None
        free = (*NO_PART_OF_THE_STORY, task.setting if task and not self.revealed else "")
        return any(value != settings[name] for name, value in self.staged.items() if name not in free)

    def _drawn(self, step: Step, frame: Frame, settings: Mapping[str, Any]) -> Frame:
        try:
            return step.draw(frame) if step.draw else Frame([], "")
        except (LookupError, AttributeError, ValueError):
            if not self._has_moved(settings):
                raise
            return Frame([], "")  # the student has left the results that this drawing is made from

    def _for_the_step(self, chart: Chart, step: Step, settings: Mapping[str, Any]) -> Chart:
        """Without the marks that it hides, the handles of other settings, or a word of the answer."""
        others = set(settings) - set(step.controls)
        hidden = {*self.wanted_settings().get("hide", ()), *(() if self.revealed else step.withheld)}
        marks = [m for m in chart.marks if m.drags not in others and not hidden & {m.style.label, m.name}]
        lost_handle = any(mark.drags in others for mark in chart.marks)
        message = "" if step.asks and not self.revealed else chart.message
        chart = replace(chart, marks=marks, hint="" if lost_handle else chart.hint, message=message)
        task = step.task
        if task is None or not chart.title.startswith(task.panel):
            return chart
        if isinstance(task, Guess) and not task.setting:
            return replace(chart, y=replace(chart.y, include=[task.low, task.high]))
        if isinstance(task, Goal) and task.panel:
            chart.area([0, 1], task.low, task.high, Style("target", GREEN), across="x", guide=True)
        return chart


def panels_named(charts: Sequence[Chart], titles: Sequence[str]) -> list[Chart]:
    """For each title the panel that has it, or else the first whose title starts so."""
    found = []
    for title in titles:
        fitting = sorted(
            (chart for chart in charts if chart.title.startswith(title)), key=lambda c: c.title != title
        )
        found += fitting[:1]
    return found


def _unnumbered(title: str) -> str:
    return re.sub(r"^\d\.( |$)", "", title)


def _in_two_columns(frame: Frame) -> Frame:
    """A wide panel, or the only narrow one, takes both. A number before a title would now be out of place."""
    wide = [chart.span[0] > chart.span[1] for chart in frame.charts]
    alone = wide.count(False) == 1
    charts = [
        replace(chart, title=_unnumbered(chart.title), span=(2 if is_wide or alone else 1, 1))
        for chart, is_wide in zip(frame.charts, wide)
    ]
    return replace(frame, charts=charts, columns=2, row_heights=(), methods=(), shared_legend=True)


def _where(task: Task | None, charts: Sequence[Chart]) -> dict[str, int | None]:
    """The places in the picture of the panels on which the card draws the student's work."""

    def place_of(title: str) -> int | None:
        title = _unnumbered(title)
        return next((i for i, chart in enumerate(charts) if chart.title.startswith(title)), None)

    return {name: place_of(getattr(task, name)) for name in ("panel", "source") if hasattr(task, name)}


def _readings(task: Task | None, facts: Facts) -> dict[str, Any]:
    """What the student goes by while they try things."""
    if isinstance(task, Goal) and np.isfinite(reading := facts.get(task.fact, np.nan)):
        return {"reading": [written(reading, task.form), task.as_shown(float(reading))]}
    if isinstance(task, Build):
        return {"pieces": np.round(facts[task.fact], 3).tolist(), "scores": task.scores(facts)}
    return {}


def _accepted(task: Task | None, facts: Facts) -> list[tuple[float, float]] | None:
    """None where there is no truth to compare with, or one that JSON cannot hold."""
    if task is None or facts.get(task.fact) is None:
        return None
    ranges = task.accepted(facts)
    return ranges if np.isfinite(ranges).all() else None
