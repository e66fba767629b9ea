"""Tours, exercises and the glossary."""

from bootlab_widgets.teaching.exercise import answer_box, check
from bootlab_widgets.teaching.reference import show_reference
from bootlab_widgets.teaching.step import Step
from bootlab_widgets.teaching.tasks import Build, Goal, Guess, Sketch

__all__ = ["Build", "Goal", "Guess", "Sketch", "Step", "answer_box", "check", "show_reference"]
