"""Letting go of widgets, which ipywidgets would otherwise keep for good."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, ClassVar

from ipywidgets import VBox, Widget


def open_parts(thing: object, seen: set[Widget]) -> Iterator[Widget]:
    """A widget's children, layout, marks and any `spare_parts`, each before whatever refers to it."""
    if isinstance(thing, Mapping):
        yield from open_parts(list(thing.values()), seen)
    elif isinstance(thing, list | tuple):
        for each in thing:
            yield from open_parts(each, seen)
    elif isinstance(thing, Widget) and thing.comm is not None and thing not in seen:
        seen.add(thing)
        yield from open_parts([getattr(thing, name, None) for name in (*thing.keys, "spare_parts")], seen)
        yield thing


def close_tree(widget: Widget) -> list[Widget]:
    parts = list(open_parts(widget, set()))
    for part in reversed(parts):
        Widget.close(part)
    return parts


class Fleeting(VBox):
    """A box that rests once its cell has been run again, and wakes if a program still has a use for it.

    A resting box has closed all its widgets, so it is freed like any other object.
    """

    _unseen: ClassVar[set["Fleeting"]] = set()
    _resting: Sequence[Widget] = ()

    def __init__(self, children: Sequence[Widget] = ()) -> None:
        super().__init__(children, _view_count=0)
        self._is_new = True
        self.observe(self._count_views, "_view_count")

    @property
    def model_id(self) -> str:
        self._wake()  # something is about to show it
        return super().model_id

    def close(self) -> None:
        self._unseen.discard(self)
        self._resting = ()
        close_tree(self)

    @property
    def _is_seen(self) -> bool:
        return bool(self._view_count)

    def _seen_changed(self) -> None:
        """Called when a page starts or stops showing it."""

    def _count_views(self, _: Any) -> None:
        (self._unseen.discard if self._is_seen else self._unseen.add)(self)
        if self._is_seen and self._is_new:
            # Not as soon as their views go, for a notebook that is closed and opened again shows them again.
            self._is_new = False
            while self._unseen:
                self._unseen.pop()._rest()
        self._seen_changed()

    def _rest(self) -> None:
        self._resting = close_tree(self)

    def _wake(self) -> None:
        parts, self._resting = self._resting, ()
        for part in parts:
            for disabled in ("_repr_mimebundle_", "_ipython_display_"):  # `close` sets these to None
                vars(part).pop(disabled, None)
            part.open()
