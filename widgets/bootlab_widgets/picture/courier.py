"""Sending the changes of many widgets as one message.

A browser paints between messages, so a redraw sent mark by mark is painted twice or more, half done.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import traitlets
from ipywidgets import Widget

W = TypeVar("W", bound=Widget)


class Courier(Widget):
    """Inside `together`, the changes of the widgets that it `carries` leave in one parcel, in order.

    Until the browser's half says that it is ready, every widget sends its own.
    """

    parcel = traitlets.Any().tag(sync=True)

    def __init__(self) -> None:
        super().__init__()
        self._riders: list[Widget] = []
        self._changes: list[tuple[str, dict[str, Any]]] = []
        self._ready, self._depth, self._count = False, 0, 0
        self.on_msg(self._greeted)

    def carries(self, widget: W) -> W:
        send_alone = widget.send_state

        def send_state(key: Any = None) -> None:
            if not self._ready or key is None:  # None is the page's own request for the whole state
                send_alone(key)
            elif key:
                with self.together():
                    self._changes.append((widget.model_id, widget.get_state(key)))

        widget.send_state = send_state
        self._riders.append(widget)
        return widget

    @contextmanager
    def together(self) -> Iterator[None]:
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1
            if self._changes and not self._depth:
                self._count += 1  # two parcels in a row may hold the same
                self.parcel, self._changes = {"number": self._count, "changes": self._changes}, []

    def resend(self) -> None:
        """Send everything again, to a page that may have missed a parcel."""
        for widget in self._riders:
            widget.send_state()

    def _greeted(self, *_: Any) -> None:
        if self._ready:  # the page was reloaded
            self.resend()
        self._ready = True
