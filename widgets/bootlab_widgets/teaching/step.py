"""A step of a tour: a few lines of data that set a lab up, ask what will happen, and then show it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import bootlab as bl


@dataclass(frozen=True)
class Guess:
    """A prediction that is a number, which the student drags on a panel.

    Parameters
    ----------
    fact : which of the lab's `facts` it is compared with
    panel : the start of a panel's title; the guess is a level on its vertical axis
    low, high, start : its range, and where it lies at first
    within : how near counts as right
    at : where along the horizontal axis its knob sits; by default in the middle
    form : how it is written
    setting : in place of a level, the student moves this slider of the lab's
    too_low, too_high : why such a guess tempts
    """

    fact: str
    panel: str = ""
    _: KW_ONLY
    low: float = 0.0
    high: float = 1.0
    start: float = 0.9
    within: float = 0.08
    at: float | None = None
    form: str = "{:.0%}"
    setting: str = ""
    too_low: str = ""
    too_high: str = ""


@dataclass(frozen=True)
class Step:
    """Text may have **bold** words. `explanation` may name the lab's `facts` in braces, which stay live.

    Parameters
    ----------
    title, text : what the student reads first
    settings : the lab's settings at the start; all others but the seed are at their defaults
    panels : the starts of the titles of the panels to show; by default all
    controls : the settings whose controls are in view; the others move under "More settings"
    question, choices, answer : `choices` maps each answer to why it tempts, and `answer` is the right one
    guess : a `Guess`, in place of choices
    change, then : the settings that change and the panels that show once the prediction is committed
    compare : keep the earlier picture faintly behind the new one
    claim : a function of the facts that is true if the answer is right; the tests run it
    """

    title: str
    text: str = ""
    _: KW_ONLY
    settings: Mapping[str, Any] = field(default_factory=dict)
    panels: Sequence[str] = ()
    controls: Sequence[str] = ()
    question: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    answer: str = ""
    guess: Guess | None = None
    change: Mapping[str, Any] = field(default_factory=dict)
    then: Sequence[str] = ()
    compare: bool = False
    explanation: str = ""
    claim: Callable[[Any], object] | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.choices, Mapping):
            object.__setattr__(self, "choices", dict.fromkeys(self.choices, ""))
        for name in ("panels", "controls", "then"):
            if isinstance(getattr(self, name), str):
                object.__setattr__(self, name, [getattr(self, name)])
        if self.choices and self.answer not in self.choices:
            raise bl.InputError(f"in the step {self.title!r}, set answer to one of {list(self.choices)}")
        if self.choices and self.guess:
            raise bl.InputError(f"the step {self.title!r} has both choices and a guess; keep one")

    @property
    def asks(self) -> bool:
        """Whether it has a before and an after."""
        return bool(self.question or self.change or self.explanation)


@dataclass(frozen=True)
class Tour:
    """`ending` is shown after the last step. A lesson's tour names its notebook and the one that follows."""

    steps: Sequence[Step]
    ending: str = ""
    name: str = ""
    following: str = ""

    def check(self, settings: Mapping[str, Any]) -> None:
        """Refuse a faulty step now, and not when a class reaches it."""
        if not self.steps or not all(isinstance(step, Step) for step in self.steps):
            raise bl.InputError("a tour is a list of one or more Steps")
        for step in self.steps:
            guessed = [step.guess.setting] if step.guess and step.guess.setting else []
            if unknown := {*step.settings, *step.change, *step.controls, *guessed} - set(settings):
                raise bl.InputError(
                    f"the step {step.title!r} names {min(unknown)!r}; "
                    f"the lab's settings are {', '.join(settings)}"
                )
            for name, value in (*step.settings.items(), *step.change.items()):
                settings[name].validate(None, value)
