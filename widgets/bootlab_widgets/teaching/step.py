"""A step of a tour: a few lines of data that set a lab up, ask what will happen, and then show it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import bootlab as bl
from bootlab_widgets.course import Page
from bootlab_widgets.picture.frame import Frame
from bootlab_widgets.teaching.tasks import Guess, Task


@dataclass(frozen=True)
class Step:
    """Text may have **bold** words. `explanation` may name the lab's `facts` and settings in braces.

    Parameters
    ----------
    title, text : what the student reads first
    settings : the lab's settings at the start; all others but the seed are at their defaults
    panels : the starts of the titles of the panels to show; by default all
    controls : the settings whose controls are in view; the others move under "More settings"
    question, choices, answer : `choices` maps each answer to why it tempts, and `answer` is the right one
    task : a `Guess`, `Sketch`, `Goal` or `Build`, in place of choices; `guess` is another name for it
    change, then : the settings that change and the panels that show once the prediction is committed
    withheld : the legend's entries that appear only then
    draw : makes a frame of the step's own from the lab's. Its charts, tables and facts join the lab's.
    waits : the verdict waits for the end of the simulation; switch it off if the step needs none
    compare : keep the earlier picture faintly behind the new one
    claim : a function of the facts that is true if they bear the answer out; if not, no verdict is given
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
    task: Task | None = None
    change: Mapping[str, Any] = field(default_factory=dict)
    then: Sequence[str] = ()
    withheld: Sequence[str] = ()
    draw: Callable[[Frame], Frame] | None = None
    waits: bool = True
    compare: bool = False
    explanation: str = ""
    claim: Callable[[Any], object] | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.choices, Mapping):
            object.__setattr__(self, "choices", dict.fromkeys(self.choices, ""))
        object.__setattr__(self, "task", self.task or self.guess)
        for name in ("panels", "controls", "then", "withheld"):
            if isinstance(getattr(self, name), str):
                object.__setattr__(self, name, [getattr(self, name)])
        if self.choices and self.answer not in self.choices:
            raise bl.InputError(f"in the step {self.title!r}, set answer to one of {list(self.choices)}")
        if self.choices and self.task:
            raise bl.InputError(f"the step {self.title!r} has both choices and a guess or task; keep one")

    @property
    def asks(self) -> bool:
        """Whether it has a before and an after."""
        return bool(self.question or self.change or self.explanation)


@dataclass(frozen=True)
class Tour:
    """`ending` is shown after the last step. A lesson's tour has its name, notebook and next lessons.

    `drawing` gives the step in which so many phones each draw a sample, if the lab has one.
    """

    steps: Sequence[Step]
    ending: str = ""
    name: str = ""
    notebook: str = ""
    onward: Sequence[Page] = ()
    drawing: Callable[[int], Step] | None = None

    def check(self, settings: Mapping[str, Any]) -> None:
        """Refuse a faulty step now, and not when a class reaches it."""
        if not self.steps or not all(isinstance(step, Step) for step in self.steps):
            raise bl.InputError("a tour is a list of one or more Steps")
        for step in self.steps:
            guessed = [step.task.setting] if step.task and step.task.setting else []
            if unknown := {*step.settings, *step.change, *step.controls, *guessed} - set(settings):
                raise bl.InputError(
                    f"the step {step.title!r} names {min(unknown)!r}; "
                    f"the lab's settings are {', '.join(settings)}"
                )
            for name, value in (*step.settings.items(), *step.change.items()):
                settings[name].validate(None, value)
