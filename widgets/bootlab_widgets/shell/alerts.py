"""The messages above a lab's picture."""

from collections.abc import Callable, Sequence
from functools import cache
from html import escape

import ipywidgets as widgets

import bootlab as bl
from bootlab_widgets.log import cause_of, log_trouble
from bootlab_widgets.picture.frame import as_sentence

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


def explained(error: Exception) -> str:
    """An error in the reader's words. One that is not their input's fault also goes to the server's log."""
    if isinstance(error, bl.InputError):
        return as_sentence(str(error))
    _log_once(f"a lab could not compute its picture ({cause_of(error)})")
    return f"bootlab could not compute this ({cause_of(error)}). Try another setting, or Reset."
