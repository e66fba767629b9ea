"""The messages above a lab's picture."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from html import escape
from typing import Any

import ipywidgets as widgets

import bootlab as bl
from bootlab_widgets.lifetime import close_tree
from bootlab_widgets.log import cause_of, log_trouble
from bootlab_widgets.picture.frame import Caution, as_sentence
from bootlab_widgets.shell.toolbar import button

_log_once = cache(log_trouble)  # a failure is shown again at every redraw


class Alerts(widgets.HTML):
    """Notices last until a setting changes, and a failure until there is a picture again."""

    notices: Sequence[str] = ()
    failure = ""

    def notify(self, *notices: str) -> None:
        self.notices = notices
        self.fail(self.failure)

    def fail(self, failure: str) -> None:
        self.failure = failure
        messages = filter(None, [*self.notices, failure])
        self.value = "".join(f'<p class="bl-alert" role="alert">{escape(each)}</p>' for each in messages)

    def attempt(self, action: Callable[[], object]) -> bool:
        """Run a control's action, turning a refusal into a notice beside the unchanged picture."""
        try:
            action()
        except Exception as error:  # in a widget's handler it would otherwise vanish unseen
            self.notify(explained(error))
            return False
        return True


class Cautions(widgets.VBox):
    """A frame's cautions, each beside buttons that call `apply` with a cure."""

    def __init__(self, apply: Callable[[Mapping[str, Any]], object]) -> None:
        super().__init__()
        self._apply, self._shown = apply, list[Caution]()
        self._rows: list[widgets.Widget] = []
        self.add_class("bl-cautions")

    def show(self, cautions: Sequence[Caution]) -> None:
        if list(cautions) != self._shown:
            old, self._shown = self._rows, list(cautions)
            self.children = self._rows = [self._row(caution) for caution in cautions]
            for row in old:
                close_tree(row)

    def _row(self, caution: Caution) -> widgets.Widget:
        text = widgets.HTML(
            f'<p role="alert"><b>Do not trust these bands yet.</b> {escape(caution.text)}</p>'
        )
        cures = [button(label, "", partial(self._apply, cure)) for label, cure in caution.cures.items()]
        return widgets.HBox([text, *cures]).add_class("bl-caution")


def explained(error: Exception) -> str:
    """An error in the reader's words. One that is not their input's fault also goes to the server's log."""
    if isinstance(error, bl.InputError):
        return as_sentence(str(error))
    _log_once(f"a lab could not compute its picture ({cause_of(error)})")
    return f"bootlab could not compute this ({cause_of(error)}). Try another setting, or Reset."
