"""What the room is being asked, and what it has answered. It is anonymous, and lives in memory alone."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

Answer: TypeAlias = list[int]  # for each part of a question, the place of the option that was picked
SHOWN_TO_PHONES = ("key", "kind", "title", "text", "question", "parts", "options", "start")
TALLY_COLUMNS = ["lesson", "step", "question", "round", "part", "answer", "count", "right"]


class Refused(Exception):
    """An answer that does not count. Its text is for the student."""


@dataclass
class Question:
    """`asked` is as static/room.js describes it. Its kind is "choice", "slider", "draw" or "watch".

    A round maps phones to their answers. In a draw, the order of the phones gives each its sample.
    `right` has the places of each part's right options, once they are known. `draws` has whether each
    interval covered, for every setting that was shown.
    """

    asked: Mapping[str, Any]
    rounds: list[dict[str, Answer]] = field(default_factory=lambda: [{}])
    revealed: bool = False
    outcome: str = ""
    right: list[list[int]] = field(default_factory=list)
    samples: list[Mapping[str, Any]] = field(default_factory=list)
    draws: dict[str, list[bool]] = field(default_factory=dict)

    def deal(self, samples: list[Mapping[str, Any]], setting: str) -> None:
        self.samples = samples
        if samples:
            self.draws[setting] = [sample["covered"] for sample in samples]

    def ask_again(self) -> None:
        if self.rounds[-1]:
            self.rounds.append({})

    def accepts(self, answer: Any) -> bool:
        options = range(len(self.asked["options"]))
        is_whole = isinstance(answer, list) and len(answer) == len(self.asked["parts"])
        return (
            is_whole
            and self.asked["kind"] != "watch"
            and all(type(i) is int and i in options for i in answer)
        )

    def tallies(self) -> Iterator[list[Any]]:
        """Rows of a round's number, a part, an answer, its count, and whether it is right."""
        for setting, covered in self.draws.items():
            yield [1, setting, "covered", covered.count(True), ""]
            yield [1, setting, "missed", covered.count(False), ""]
        for number, answers in enumerate(self.rounds, start=1):
            for place, part in enumerate(self.asked["parts"] if answers else ()):
                counts = Counter(answer[place] for answer in answers.values())
                for i, option in enumerate(self.asked["options"]):
                    if counts[i] or self.asked["kind"] == "choice":
                        is_right = ("yes" if i in self.right[place] else "no") if self.right else ""
                        yield [number, part, option, counts[i], is_right]


class Room:
    def __init__(self) -> None:
        self.questions: dict[str, Question] = {}
        self.current: Question | None = None

    def show(
        self,
        asked: Mapping[str, Any] | None,
        revealed: bool = False,
        outcome: str = "",
        right: list[list[int]] | None = None,
    ) -> None:
        """Follow the lecturer. Taking a result back opens a new round."""
        if asked is None:
            self.current = None
            return
        self.current = question = self.questions.setdefault(asked["key"], Question(asked))
        if question.revealed and not revealed:
            question.ask_again()
        question.revealed, question.outcome, question.right = revealed, outcome, right or question.right
        if not revealed:  # the tallies name the parts as the phones had them
            question.asked = asked

    def answer(self, phone: str, key: Any, round_number: Any, answer: Any) -> None:
        question = self.current
        if question is None or (key, round_number) != (question.asked["key"], len(question.rounds)):
            raise Refused("The lecturer has moved on, so that answer did not count.")
        if question.revealed:
            raise Refused("The result is out, so that answer did not count.")
        if not question.accepts(answer):
            raise Refused("That is not one of the possible answers.")
        question.rounds[-1][phone] = answer

    def for_phone(self, phone: str) -> dict[str, Any]:
        """The question and this phone's own part in it, and nothing of the others'."""
        if (question := self.current) is None:
            return {"kind": "watch"}
        answers, view = question.rounds[-1], {name: question.asked.get(name) for name in SHOWN_TO_PHONES}
        view |= {"round": len(question.rounds), "revealed": question.revealed, "yours": answers.get(phone)}
        if question.asked["kind"] == "draw" and phone in answers:
            seat = list(answers).index(phone)
            view["sample"] = question.samples[seat] if seat < len(question.samples) else None
        return view | {"outcome": question.outcome if question.revealed else ""}

    def for_lecturer(self) -> dict[str, Any]:
        """Until the reveal, only how many have answered."""
        if (question := self.current) is None:
            return {}
        view = {
            "key": question.asked["key"],
            "round": len(question.rounds),
            "answered": len(question.rounds[-1]),
        }
        rounds = [sorted(answers.values()) for answers in question.rounds if answers]
        return view | {"rounds": rounds} if question.revealed else view

    def settled(self) -> list[str]:
        """The keys of the questions whose result the room has seen."""
        return [key for key, question in self.questions.items() if question.revealed]

    def tallies(self) -> Iterator[list[Any]]:
        yield TALLY_COLUMNS
        for question in self.questions.values():
            if any(question.rounds):
                about = [question.asked[name] for name in ("lesson", "title", "question")]
                yield from ([*about, *row] for row in question.tallies())
