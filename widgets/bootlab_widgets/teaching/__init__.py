"""Tours, exercises and the glossary."""

from bootlab_widgets.teaching.exercise import answer_box, check
from bootlab_widgets.teaching.reference import show_reference
from bootlab_widgets.teaching.step import Guess, Step

__all__ = ["Guess", "Step", "answer_box", "check", "show_reference"]
