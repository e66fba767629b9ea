"""Finding a lesson's tour and exercises, which lie in its folder under labs/."""

from importlib import import_module
from typing import Any

from bootlab_widgets.course import LESSONS
from bootlab_widgets.teaching.step import Tour

NOTEBOOKS = {lesson.name: lesson.notebook for lesson in LESSONS}


def exercises(name: str) -> list[Any]:
    return import_module(f"bootlab_widgets.labs.{name}.exercises").EXERCISES


def tour(name: str) -> Tour:
    written, notebooks = import_module(f"bootlab_widgets.labs.{name}.tour"), [*NOTEBOOKS.values(), ""]
    following = notebooks[notebooks.index(NOTEBOOKS[name]) + 1]
    return Tour(written.STEPS, written.ENDING, NOTEBOOKS[name], following)
