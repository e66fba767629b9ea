"""Finding a lesson's tour and exercises, which lie in its folder under labs/."""

from importlib import import_module
from typing import Any

from bootlab_widgets.course import LESSONS
from bootlab_widgets.teaching.step import Tour

NOTEBOOKS = {lesson.name: lesson.notebook for lesson in LESSONS}


def exercises(name: str) -> list[Any]:
    return import_module(f"bootlab_widgets.labs.{name}.exercises").EXERCISES


def tour(name: str) -> Tour:
    written = import_module(f"bootlab_widgets.labs.{name}.tour")
    later = LESSONS[list(NOTEBOOKS).index(name) + 1 :]
    on_the_path = [lesson for lesson in later if lesson.path == "main"]
    onward = list(dict.fromkeys([*on_the_path[:1], *later[:1]]))
    return Tour(written.STEPS, written.ENDING, name, NOTEBOOKS[name], onward)
