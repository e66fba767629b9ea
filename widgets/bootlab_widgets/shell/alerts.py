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
        before, self._shown = self._shown, list(cautions)
        # New rows would make the picture below jump at each step of a slider, so only new buttons get them.
        if [list(each.cures) for each in before] != [list(each.cures) for each in cautions]:
            old = self._rows
            self.children = self._rows = [self._row(place) for place in range(len(cautions))]
            for row in old:
                close_tree(row)
        for row, caution in zip(self._rows, cautions):
            words = f"<b>Do not trust these bands yet.</b> {escape(caution.text)}"
            row.children[0].value = f'<p role="alert">{words}</p>'

    def _row(self, place: int) -> widgets.Widget:
        def cure(label: str) -> None:
            self._apply(self._shown[place].cures[label])

        buttons = [button(label, "", partial(cure, label)) for label in self._shown[place].cures]
        return widgets.HBox([widgets.HTML(), *buttons]).add_class("bl-caution")


def explained(error: Exception) -> str:
    """An error in the reader's words. One that is not their input's fault also goes to the server's log."""
    if isinstance(error, bl.InputError):
        return as_sentence(str(error))
    _log_once(f"a lab could not compute its picture ({cause_of(error)})")
    return f"bootlab could not compute this ({cause_of(error)}). Try another setting, or Reset."
