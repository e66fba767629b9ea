"""What a student does in a step, other than choose.

Every task is judged in one way: an answer comes to some `numbers`, and each must lie in its `accepted` range.
"""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, TypeAlias

import numpy as np

Facts: TypeAlias = Mapping[str, Any]
Ranges: TypeAlias = list[tuple[float, float]]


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
    within: float | Sequence[float] = 0.08
    at: Any = None
    form: str = "{:.0%}"
    setting: str = ""
    too_low: str = ""
    too_high: str = ""

    predicts: ClassVar = True  # it is compared with the facts after the step's change

    def numbers(self, given: Any, facts: Facts) -> list[float]:
        return np.ravel(given).astype(float).tolist()

    def accepted(self, facts: Facts) -> Ranges:
        truth = np.ravel(facts[self.fact])
        return list(zip((truth - self.within).tolist(), (truth + self.within).tolist()))


@dataclass(frozen=True)
class Sketch(Guess):
    """A curve that the student draws before the lab does: a `Guess` at each of the places `at`.

    Its `fact` holds the true curve's height at those places, and `within` may have a value for each.
    """


@dataclass(frozen=True, kw_only=True)
class _Search:
    """A task in which the student tries things until a reading lies between `low` and `high`."""

    fact: str
    label: str
    low: float
    high: float
    panel: str = ""
    form: str = "{:.2f}"
    too_low: str = ""
    too_high: str = ""

    predicts: ClassVar = False

    def accepted(self, facts: Facts) -> Ranges:
        return [(self.low, self.high)]

    def as_shown(self, reading: float) -> float:
        """A reading that looks like an end of the range counts as that end."""
        ends = {self.form.format(end): end for end in (self.low, self.high)}
        return ends.get(self.form.format(reading), reading)


@dataclass(frozen=True, kw_only=True)
class Goal(_Search):
    """The student moves the control of a `setting` until a `fact` lies between `low` and `high`.

    The card shows that fact under its `label`, in its `form`. The range is shaded on the `panel`, if one is
    named. The step's `change` holds a setting that reaches the goal.
    """

    setting: str

    def numbers(self, given: Any, facts: Facts) -> list[float]:
        return [self.as_shown(float(facts[self.fact]))]


@dataclass(frozen=True, kw_only=True)
class Build(_Search):
    """The student builds a resample from pieces of a series, until its mean lies between `low` and `high`.

    The `fact` is a (pieces, dates) array. The panel `source` draws the pieces end to end from date 1, and
    the resample appears on `panel`. A piece is called a `noun`. With `power` 2, the mean is of the squares.
    """

    source: str
    noun: str
    power: int = 1

    setting: ClassVar = ""

    def scores(self, facts: Facts) -> list[float]:
        return (np.asarray(facts[self.fact]) ** self.power).mean(axis=1).tolist()

    def numbers(self, given: Sequence[int], facts: Facts) -> list[float]:
        scores = dict(enumerate(self.scores(facts)))
        mean = sum(scores[piece] for piece in given) / len(scores)
        return [round(mean, 2)] if len(given) == len(scores) else []  # as the card shows it


Task: TypeAlias = Guess | Goal | Build


def is_right(task: Task, given: Any, facts: Facts) -> bool:
    numbers, accepted = task.numbers(given, facts), task.accepted(facts)
    inside = [low <= number <= high for number, (low, high) in zip(numbers, accepted)]
    return len(numbers) == len(accepted) and all(inside)
