"""The card beside a lab that shows a tour's step. Every piece of text is escaped here."""

import re
from collections.abc import Callable, Mapping
from html import escape
from operator import itemgetter
from string import Formatter
from typing import Any

import ipywidgets as widgets
import numpy as np

from bootlab_widgets.lifetime import close_tree
from bootlab_widgets.teaching.step import Guess, Step, Tour

GUESS_STEPS = 100


class _Live(Formatter):
    """Facts that a simulation has not reached yet are written as an ellipsis."""

    def get_value(self, key: Any, args: Any, kwargs: Any) -> Any:
        return kwargs.get(key)

    def format_field(self, value: Any, format_spec: str) -> str:
        if value is None:
            return "…"
        written = format(value, format_spec)
        return re.sub(r"^-", "−" if re.search("[1-9]", written) else "", written)


def filled(text: str, facts: Mapping[str, Any]) -> str:
    try:
        return _Live().vformat(text, (), facts)
    except (ValueError, TypeError, AttributeError):  # a lecturer's braces may be just braces
        return text


def paragraphs(text: str, kind: str = "") -> str:
    marked = re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", escape(text))
    return "".join(f'<p class="{kind}">{part}</p>' for part in marked.split("\n\n") if part)


def _button(command: str, label: str, kind: str = "", more: str = "") -> str:
    return f'<button data-action="tour" data-key="{command}" class="{kind}" {more}>{label}</button>'


class Card(widgets.VBox):
    """Its parts change one by one, so that live numbers never replace a button under the pointer."""

    def __init__(self) -> None:
        self.head, self.result, self.foot = widgets.HTML(), widgets.HTML(), widgets.HTML()
        self.slider = _guess_slider([("0", 0.0), ("1", 1.0)], 0.0)
        self._guessing = widgets.VBox([self.slider])
        super().__init__([self.head, self._guessing, self.result.add_class("bl-result"), self.foot])
        self.add_class("bl-tour")

    def offer(self, guess: Guess, slid: Callable[[Any], None]) -> None:
        """A new slider for each guess, since one on the page keeps the number of stops that it began with."""
        values = [*np.linspace(guess.low, guess.high, GUESS_STEPS + 1).tolist(), guess.start]
        stops = {guess.form.format(value).replace("-", "−"): value for value in values}
        old, self.slider = self.slider, _guess_slider(sorted(stops.items(), key=itemgetter(1)), guess.start)
        self.slider.observe(slid, "value")
        self._guessing.children = [self.slider]
        close_tree(old)

    def slide_to(self, value: float) -> None:
        self.slider.value = min((stop for _, stop in self.slider.options), key=lambda stop: abs(stop - value))

    def show_closed(self, left_at: int) -> None:
        label = f"▶ Back to step {left_at + 1} of the tour" if left_at else "▶ Take the guided tour"
        self._show(_button(f"go {left_at}", label, "bl-start"), "")

    def show_question(self, tour: Tour, number: int, seen: set[int]) -> None:
        step = tour.steps[number]
        body = paragraphs(step.text) + paragraphs(step.question, "bl-question")
        body += "".join(
            _button(f"answer {i}", escape(text), "bl-choice") for i, text in enumerate(step.choices)
        )
        forward = _button("next", "Just show me", "bl-quiet")
        if not step.asks:
            forward = _button("next", "Next ▶", "bl-forward")
        elif not step.choices:
            forward = _button("answer 0", "Lock in my guess" if step.guess else "Show", "bl-forward")
        slides = bool(step.guess and not step.guess.setting)
        self._show(_heading(tour, number, seen) + body, _foot(forward, can_go_back=number > 0), slides)

    def show_answer(self, tour: Tour, number: int, seen: set[int], chosen: str | None) -> None:
        step = tour.steps[number]
        others = [
            f"<li><b>{escape(text)}.</b> {escape(why)}</li>"
            for text, why in step.choices.items()
            if why and text not in (chosen, step.answer)
        ]
        more = f"<details><summary>Why other answers tempt</summary><ul>{''.join(others)}</ul></details>"
        head = _heading(tour, number, seen) + paragraphs(step.question, "bl-asked") + _verdict(step, chosen)
        self._show(head, (more if others else "") + _foot(_button("next", "Next ▶", "bl-forward")))

    def show_ending(self, tour: Tour, seen: set[int]) -> None:
        number, left = len(tour.steps), len(tour.steps) - len(seen)
        state = f"<p>You skipped {left} of the steps; their numbers above lead back.</p>" if left else ""
        mark = f'<span data-finished="{escape(tour.name)}"></span>' if tour.name and not left else ""
        body = _heading(tour, number, seen) + paragraphs(tour.ending) + state + mark
        if tour.name:
            onward = f', or go on to <a href="{tour.following}">the next lesson</a>' if tour.following else ""
            body += f"<p>Scroll down for the exercises{onward}.</p>"
        self._show(body, _foot(_button("leave", "Explore the whole lab ▶", "bl-forward")))

    def _show(self, head: str, foot: str, slides: bool = False) -> None:
        self.head.value, self.foot.value = head, foot
        self._guessing.layout.display = None if slides else "none"


def _guess_slider(stops: list[tuple[str, float]], value: float) -> widgets.SelectionSlider:
    # A FloatSlider would round each value of a drag anew and send it back, over the later ones.
    slider = widgets.SelectionSlider(options=stops, value=value, description="Your guess")
    return slider.add_class("bl-control")


def moved_html(sentence: str) -> str:
    """In place of an explanation whose numbers no longer match the picture."""
    return (
        paragraphs("You have moved the controls. The lab now says:", "bl-asked")
        + f"<p>{escape(sentence)}</p>"
    )


def _heading(tour: Tour, number: int, seen: set[int]) -> str:
    dots = []
    for i, step in enumerate(tour.steps):
        about = f'title="{escape(step.title)}" aria-current="{"step" if i == number else "false"}"'
        dots.append(_button(f"go {i}", str(i + 1), "bl-seen" if i in seen else "", about))
    title = tour.steps[number].title if number < len(tour.steps) else "What to take away"
    return (
        f'<nav aria-label="Steps" data-address="step={number + 1}">{"".join(dots)}'
        f"{_button('leave', 'Leave the tour', 'bl-quiet')}</nav><h3>{escape(title)}</h3>"
    )


def _foot(forward: str, can_go_back: bool = True) -> str:
    back = _button("back", "◀ Back", more="" if can_go_back else "disabled")
    return f"<footer>{back}{_button('again', 'Redo this step', 'bl-quiet bl-again')}{forward}</footer>"


def _verdict(step: Step, chosen: str | None) -> str:
    if not step.choices:
        return ""
    if chosen == step.answer:
        return paragraphs(f"✓ Right: **{step.answer}.**", "bl-right")
    wrong = paragraphs(f"✗ You said: {chosen}. {step.choices[chosen]}", "bl-wrong") if chosen else ""
    return wrong + paragraphs(f"The answer: **{step.answer}.**", "bl-answer")
