"""Exercises with a number for an answer, and the check that a code cell and an answer box share."""

import json
import re
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import numpy as np

import bootlab as bl
from bootlab.errors import collecting
from bootlab_widgets.lifetime import Fleeting
from bootlab_widgets.surroundings import live_output
from bootlab_widgets.teaching import lessons

_STYLE = "padding:.3em .7em;border-left:4px solid {};line-height:1.4;font-size:var(--jp-content-font-size1)"
_COLORS = (Path(__file__).parents[1] / "static" / "colors.css").read_text("utf-8")


@dataclass(frozen=True)
class Exercise:
    """`solution` is code that sets `answer`. Each key of `mistakes` is an expression in its names.

    An answer is right if it is `within` that much of the solution's, which leaves room for rounding and for
    reading it off a lab.
    """

    solution: str
    within: float
    hint: str
    moral: str
    mistakes: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def names(self) -> dict[str, Any]:
        """What the solution defines."""
        names: dict[str, Any] = {"bl": bl, "np": np}
        with collecting():
            exec(self.code, names)
        return names

    @property
    def code(self) -> str:
        return textwrap.dedent(self.solution).strip()

    def verdicts(self) -> list[tuple[float, "Verdict"]]:
        """The right answer and the foreseen mistakes, each with what is said of an answer near it."""
        right = float(self.names["answer"])
        mistakes = [
            (float(eval(expression, dict(self.names))), why) for expression, why in self.mistakes.items()
        ]
        mistakes.append((-right, "The size is right, but the sign is not."))
        return [
            (right, Verdict(True, f"Right: {right:.3g}. {self.moral}")),
            *((value, Verdict(False, why)) for value, why in mistakes),
        ]


@dataclass(frozen=True)
class Verdict:
    right: bool
    words: str

    def __bool__(self) -> bool:
        return self.right

    def __repr__(self) -> str:
        return f"{'✓' if self.right else '✗'} {self.words}"

    def _repr_html_(self) -> str:
        style = _STYLE.format("#009e73" if self.right else "#d55e00")
        return f'<p role="status" style="{style}">{escape(repr(self))}</p>'


def check(name: str, answer: Any) -> Verdict:
    """Whether the answer to an exercise, such as "variance 1", is right; and if not, what is wrong."""
    exercise = _named(name)
    if answer is ... or (isinstance(answer, str) and not answer.strip()):
        return Verdict(False, f"There is no answer yet. {exercise.hint}")
    if isinstance(numbers := _as_numbers(answer), str):
        return Verdict(False, numbers)
    right = float(exercise.names["answer"])

    def near(value: float) -> bool:
        return any(abs(number - value) <= exercise.within for number in numbers)

    for value, verdict in exercise.verdicts():
        if near(value):
            return verdict
    for number in numbers:
        if 0 < right <= 1 and abs(number / 100 - right) <= exercise.within:
            advice = f"Write it as a share, or add the sign: {number:g}%."
            return Verdict(False, f"That looks like a percentage. {advice}")
    misses = [f"{number:g} is too {'large' if number > right else 'small'}" for number in numbers]
    return Verdict(False, f"{'; read with a decimal comma, '.join(misses)}. {exercise.hint}")


class AnswerBox(Fleeting):
    name: str

    def as_html(self) -> str:
        """For the exported site, where static/site/page/exercises.js checks the answer."""
        exercise = _named(self.name)
        verdicts = [(value, repr(verdict)) for value, verdict in exercise.verdicts()]
        key = escape(json.dumps({"verdicts": verdicts, "within": exercise.within, "hint": exercise.hint}))
        return (
            f'<form class="bl-exercise" data-key="{key}">'
            '<label>Your answer <input placeholder="a number"></label>'
            f'<button>Check</button><p role="status"></p>{self.children[-1].value}</form>'
        )

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        return live_output(self.model_id) | {"text/plain": "Your answer: ________"}


def answer_box(name: str) -> widgets.Widget:
    """A box to type an exercise's answer into, with the same check, and the solution behind a click."""
    exercise, said = _named(name), widgets.HTML()
    box = widgets.Text(description="Your answer", placeholder="a number", continuous_update=False)
    box.style.description_width, box.layout.width = "initial", "17em"
    button = widgets.Button(description="Check", layout={"width": "6em"})

    def judge(_: Any) -> None:
        said.value = check(name, box.value)._repr_html_()

    box.observe(judge, "value")
    button.on_click(judge)
    working = f"<p>{escape(exercise.hint)} In code:</p><pre tabindex='0'>{escape(exercise.code)}</pre>"
    solution = widgets.HTML(
        f'<style>{_COLORS}</style><details data-exercise="{escape(name)}">'
        f"<summary>Solution</summary>{working}</details>"
    )
    row = widgets.HBox([box, button], layout={"flex_flow": "row wrap"})
    made = AnswerBox([row, said, solution])
    made.name = name
    return made.add_class("bl-exercise").add_class("mathjax_ignore")


def _named(name: str) -> Exercise:
    lesson, _, number = str(name).rpartition(" ")
    exercises = lessons.exercises(lesson) if lesson in lessons.NOTEBOOKS else []
    if not (number.isdecimal() and 1 <= int(number) <= len(exercises)):
        raise bl.InputError(
            f"there is no exercise {name!r}; name a lesson and a number, such as 'variance 1'"
        )
    return exercises[int(number) - 1]


def _as_numbers(answer: Any) -> list[float] | str:
    """The numbers that an answer may mean, or why it is none. Typed text is only ever parsed, never run."""
    if isinstance(answer, str):
        numbers = [number for text in _readings(answer) if (number := _parsed(text)) is not None]
        if not numbers:
            return f"{answer[:30]!r} is not a number. Type one, such as 0.25, 25% or 1/4."
    else:
        try:
            numbers = np.asarray(answer, dtype=float).ravel().tolist()
        except (TypeError, ValueError):
            return f"The answer should be a number, and this is a {type(answer).__name__}."
        if len(numbers) != 1:
            return (
                f"The answer should be one number, and this holds {len(numbers)}. Pick one, or sum them up."
            )
    return numbers if np.isfinite(numbers).all() else "The answer should be a finite number."


def _readings(typed: str) -> list[str]:
    """A comma may group thousands or be the decimal mark, and 2,236 can be either."""
    text = re.sub(r"\s", "", typed).replace("−", "-")
    grouped = re.sub(
        r"(?<![\d.,])[1-9]\d{0,2}(,\d{3})+(?![\d,])", lambda found: found[0].replace(",", ""), text
    )
    decimal = re.sub(r"\.(?=(\d{3}\.)*\d{3},)", "", text).replace(",", ".")
    return list(dict.fromkeys([grouped, decimal]))


def _parsed(text: str) -> float | None:
    top, _, bottom = re.sub(r"(?<=\d)(st|nd|rd|th)$|%$", "", text).partition("/")
    try:
        return float(top) / float(bottom or 1) / (100 if text.endswith("%") else 1)
    except (ValueError, ZeroDivisionError):
        return None
