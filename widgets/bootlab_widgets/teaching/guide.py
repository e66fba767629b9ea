"""Walking a lab through a tour: which step it is at, what was predicted, and what the picture shows."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from bootlab.plots.chart import Chart, Mark
from bootlab.plots.style import DASHED, WINE, Style
from bootlab_widgets.picture.frame import Frame
from bootlab_widgets.teaching.card import Card, filled, moved_html, paragraphs
from bootlab_widgets.teaching.step import Guess, Step, Tour

GUESS = Style("your guess", WINE, DASHED)

Stage = Callable[[Mapping[str, Any] | None, Sequence[str] | None, bool], None]


class Guide:
    """`number` is the current step, one past the last for the ending, or None outside the tour."""

    def __init__(self, tour: Tour, number: int | None) -> None:
        self.tour, self.number, self.card = tour, number, Card()
        self.revealed, self.seen = number == len(tour.steps), set[int]()
        self.chosen: str | None = None
        self.guessed: float | None = None
        self._left_at = 0
        self._handles: list[Mark] = []

    def attach(
        self, settings: Callable[[], dict[str, Any]], stage: Stage, redraw: Callable[[], None]
    ) -> None:
        """Take over a lab. `stage` gives it settings and controls, and says whether to pin its picture."""
        self._settings, self._stage_lab, self._redraw = settings, stage, redraw
        self._staged: dict[str, Any] | None = self._story()
        self.show()

    @property
    def step(self) -> Step | None:
        """The step whose picture is on show. The ending keeps the last one's."""
        return None if self.number is None else self.tour.steps[min(self.number, len(self.tour.steps) - 1)]

    @property
    def shows_evidence(self) -> bool:
        """Whether this is the moment to watch the picture: after a reveal, or at a step that asks nothing."""
        if self.step is None or self.number == len(self.tour.steps):
            return False
        return self.revealed or not self.step.asks

    def obey(self, command: str) -> None:
        """Act on a button of the card, or on a key."""
        verb, _, argument = command.partition(" ")
        at, step, last = self.number or 0, self.step, len(self.tour.steps)
        asking = step is not None and step.asks and not self.revealed
        actions: dict[str, Callable[[], None]] = {
            "go": lambda: self.go(min(int(argument), last)),
            "again": lambda: self.go(at),
            "leave": lambda: self.go(None),
            "back": lambda: self.go(at if self.revealed and at < last else max(at - 1, 0)),
            "next": lambda: self.reveal() if asking else self.go(at + 1 if at < last else None),
            "answer": lambda: self.reveal(int(argument)) if asking else None,
        }
        # A page's buttons send no other commands, but a stale or foreign one must not derail the tour.
        well_formed = verb in actions and argument.isdecimal() == (verb in ("go", "answer"))
        if well_formed and (step is not None or verb == "go"):
            actions[verb]()

    def go(self, number: int | None) -> None:
        if self.step is not None and not self.step.asks and self.number is not None:
            self.seen.add(min(self.number, len(self.tour.steps) - 1))
        self._left_at = (self.number or 0) % len(self.tour.steps)
        self.number, self.chosen, self.guessed = number, None, None
        self.revealed = number == len(self.tour.steps)
        self.show()
        self._stage(pin=False)

    def reveal(self, choice: int | None = None) -> None:
        """Commit a prediction, or none, and make the step's change."""
        step = self.step
        if step is None or self.number is None or (choice or 0) >= max(len(step.choices), 1):
            return
        if choice is not None and step.choices:
            self.chosen = list(step.choices)[choice]
        elif choice is not None and step.guess:
            self.guessed = (
                self._settings()[step.guess.setting] if step.guess.setting else self.card.slider.value
            )
        comparable = step.compare and not self._has_moved()
        self.revealed = True
        self.seen.add(self.number)
        self.show()
        self._stage(pin=comparable)

    def drag(self, value: float) -> None:
        if not self.revealed:
            self.card.slide_to(value)

    def wanted_settings(self) -> dict[str, Any] | None:
        if (step := self.step) is None:
            return None
        own = (
            {step.guess.setting: self.guessed}
            if step.guess and step.guess.setting and self.guessed is not None
            else {}
        )
        return {**step.settings, **own, **step.change} if self.revealed else dict(step.settings)

    def show(self) -> None:
        """Bring the card up to date, but for its live numbers."""
        self.card.result.value = ""
        if self.step is None or self.number is None:
            self.card.show_closed(self._left_at)
        elif self.number == len(self.tour.steps):
            self.card.show_ending(self.tour, self.seen)
        elif self.revealed:
            self.card.show_answer(self.tour, self.number, self.seen, self.chosen)
        else:
            self._offer_guess(self.step.guess)
            self.card.show_question(self.tour, self.number, self.seen)

    def read(self, frame: Frame) -> None:
        """Put a new frame's numbers into the explanation."""
        step = self.step
        if step is None or not self.revealed or self.number == len(self.tour.steps):
            return
        if self._has_moved():
            self.card.result.value = moved_html(frame.sentence)
        else:
            self.card.result.value = self._judged(step.guess, frame) + paragraphs(
                filled(step.explanation, frame.facts)
            )

    def focused(self, frame: Frame) -> Frame:
        """The frame with only the step's panels, and the student's guess on one of them."""
        if (step := self.step) is None:
            return frame
        wanted = (step.then if self.revealed else ()) or step.panels
        chosen = panels_named(frame.charts, wanted)
        charts = [
            self._with_guess(self._uncluttered(chart, step), step.guess) for chart in chosen or frame.charts
        ]
        if not chosen:
            return replace(frame, charts=charts)
        wide = [chart.span[0] > chart.span[1] for chart in charts]
        alone = wide.count(False) == 1
        charts = [
            replace(chart, span=(2 if is_wide or alone else 1, 1)) for chart, is_wide in zip(charts, wide)
        ]
        return replace(frame, charts=charts, columns=2, row_heights=(), methods=(), shared_legend=True)

    def _stage(self, pin: bool) -> None:
        self._staged = None  # the lab may draw before this returns
        self._stage_lab(self.wanted_settings(), None if self.step is None else self.step.controls, pin)
        self._staged = self._story()

    def _story(self) -> dict[str, Any]:
        """The settings that an explanation depends on. It must hold for any seed."""
        return {
            name: value
            for name, value in self._settings().items()
            if name not in ("seed", "hide", "show", "picked")
        }

    def _has_moved(self) -> bool:
        return self._staged is not None and self._story() != self._staged

    def _offer_guess(self, guess: Guess | None) -> None:
        if guess and not guess.setting:
            self.card.offer(guess, lambda _: self._redraw())

    def _uncluttered(self, chart: Chart, step: Step) -> Chart:
        """Without the lines that the step hides, the handles of other settings, or a word of the answer."""
        others = set(self._settings()) - set(step.controls)
        hidden = (self.wanted_settings() or {}).get("hide", ())
        marks = [mark for mark in chart.marks if mark.drags not in others and mark.style.label not in hidden]
        lost_handle = any(mark.drags in others for mark in chart.marks)
        message = "" if step.asks and not self.revealed else chart.message
        return replace(chart, marks=marks, hint="" if lost_handle else chart.hint, message=message)

    def _with_guess(self, chart: Chart, guess: Guess | None) -> Chart:
        if guess is None or not chart.title.startswith(guess.panel):
            return chart
        if guess.setting:
            return self._with_own_handles(chart, guess.setting)
        chart = replace(chart, marks=list(chart.marks), y=replace(chart.y, include=[guess.low, guess.high]))
        value = self.guessed if self.revealed else self.card.slider.value
        if value is not None:
            drags, x = "" if self.revealed else "guess", 0.5 if guess.at is None else guess.at
            chart.level(value, GUESS, drags=drags)
            chart.dots(
                x, value, GUESS, size=18, hollow=True, drags=drags, across="x" if guess.at is None else ""
            )
            chart.hint = "" if self.revealed else "drag the ring"
        return chart

    def _with_own_handles(self, chart: Chart, setting: str) -> Chart:
        """Remember where the student has a setting's handles, and mark those places after the reveal."""
        handles = [mark for mark in chart.marks if (mark.drags, mark.kind) == (setting, "line")]
        if handles and not self.revealed:
            self._handles = handles
        elif handles and self.guessed is not None:
            own = [replace(mark, style=GUESS, name=GUESS.label, drags="") for mark in self._handles]
            return replace(chart, marks=[*chart.marks, *own])
        return chart

    def _judged(self, guess: Guess | None, frame: Frame) -> str:
        if guess is None or self.guessed is None:
            return ""
        said, truth = guess.form.format(self.guessed).replace("-", "−"), frame.facts.get(guess.fact)
        # A verdict waits until the simulation's own error is too small to overturn it at once.
        if truth is None or (getattr(truth, "error", 0) > guess.within / 2 and frame.done < frame.total):
            return paragraphs(f"You guessed {said}. Simulating…", "bl-answer")
        if abs(self.guessed - truth) <= guess.within:
            return paragraphs(f"✓ You guessed **{said}**, which is close.", "bl-right")
        way, why = ("high", guess.too_high) if self.guessed > truth else ("low", guess.too_low)
        return paragraphs(f"✗ You guessed {said}, which is too {way}. {why}", "bl-wrong")


def panels_named(charts: Sequence[Chart], titles: Sequence[str]) -> list[Chart]:
    """For each title the panel that has it, or else the first whose title starts so."""
    found = []
    for title in titles:
        fitting = sorted(
            (chart for chart in charts if chart.title.startswith(title)), key=lambda c: c.title != title
        )
        found += fitting[:1]
    return found
