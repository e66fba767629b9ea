"""Reading a student's file of work, and judging its answers afresh. The file's own marks are ignored."""

import json
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import bootlab as bl
import bootlab_widgets
from bootlab_widgets.course import LESSONS
from bootlab_widgets.teaching import check, lessons
from bootlab_widgets.teaching.guide import Place
from bootlab_widgets.teaching.tasks import is_right

FORMAT, VERSION, MOST_BYTES = "bootlab work", 1, 2**20
_LESSONS = {lesson.name: lesson for lesson in LESSONS}


class Judged(NamedTuple):
    """`is_right` is None for an answer that cannot be checked, such as one to a lecturer's own tour."""

    given: str
    is_right: bool | None


class Answered(NamedTuple):
    lesson: str
    question: str
    first: Judged
    latest: Judged


def read_work(path: Path) -> Mapping[str, Any]:
    """Raises ValueError with the reason to skip the file."""
    try:
        if not path.is_file():
            raise ValueError("there is no such file")
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise ValueError(f"it cannot be read ({error.strerror})") from None
    if len(content) > MOST_BYTES:
        raise ValueError("it is over 1 MB, and no file of work is that large")
    try:
        work = json.loads(content)
    except (ValueError, RecursionError):
        raise ValueError("it is damaged, or is not a file of work") from None
    if not isinstance(work, dict) or work.get("format") != FORMAT:
        raise ValueError("it is not a file of work; students get theirs from “Your work” on a tour's card")
    if work.get("version") != VERSION:
        raise ValueError(f"its format is not {VERSION}, so it needs a later bootlab")
    try:
        list(_tries(work))
    except (AttributeError, KeyError, TypeError):
        raise ValueError("it is damaged: its answers are not in the shape that bootlab writes") from None
    return work


def judge(work: Mapping[str, Any]) -> Iterator[Answered]:
    for lesson, key, tries in _tries(work):
        if lesson is None:
            name, _, number = key.rpartition(" ")
            first, latest = (_judge_exercise(key, each["given"]) for each in tries)
            yield Answered(_title(name), f"Exercise {number}", first, latest)
        else:
            titles = [step.title for step in lessons.tour(lesson).steps] if lesson in _LESSONS else []
            place = titles.index(key) if key in titles else None
            first, latest = (
                _judge_step(lesson, place, json.dumps([each["given"], each.get("seed")])) for each in tries
            )
            yield Answered(
                _title(lesson), key if place is None else f"Step {place + 1}: {key}", first, latest
            )


def _title(lesson: str) -> str:
    return _LESSONS[lesson].title if lesson in _LESSONS else lesson


def _tries(work: Mapping[str, Any]) -> Iterator[tuple[str | None, str, list[Any]]]:
    """Each question's tour, or None for an exercise; its key; and the first and the latest try at it."""
    groups = [*((name, tour["answers"]) for name, tour in work["tours"].items()), (None, work["exercises"])]
    for lesson, answers in groups:
        for key, tries in answers.items():
            if tries:
                yield (
                    lesson,
                    key,
                    [{"given": each["given"], "seed": each.get("seed")} for each in (tries[0], tries[-1])],
                )


def _judge_exercise(name: str, given: Any) -> Judged:
    try:
        return Judged(str(given), bool(check(name, str(given))))
    except bl.InputError:
        return Judged(str(given), None)


@cache  # a class gives the same answers many times
def _judge_step(lesson: str, number: int | None, answer: str) -> Judged:
    given, seed = json.loads(answer)
    text = (
        ", ".join(f"{each:.3g}" if isinstance(each, float) else str(each) for each in given)
        if isinstance(given, list)
        else str(given)
    )
    if number is None:
        return Judged(text, None)
    step, lab = lessons.tour(lesson).steps[number], _lab(lesson)
    if step.task is None:
        return Judged(text, given == step.answer if text in step.choices else None)
    try:
        facts = lab._facts_at(
            Place(number, step.task.predicts, given), lab._opening["seed"] if seed is None else seed
        )
        return Judged(text, is_right(step.task, given, facts))
    except (ValueError, TypeError, KeyError, OverflowError):  # it is no answer that the card could have given
        return Judged(text, None)


@cache
def _lab(lesson: str) -> Any:
    return getattr(bootlab_widgets, _LESSONS[lesson].lab).with_tour()
