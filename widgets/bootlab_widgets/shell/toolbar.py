"""The buttons under every lab, and the drawer that Share, Save and Code open."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from html import escape
from typing import Any, Protocol

import ipywidgets as widgets

from bootlab_widgets.picture.frame import Frame
from bootlab_widgets.shell import links
from bootlab_widgets.shell.saving import Downloads
from bootlab_widgets.surroundings import running_loop

_PREPARING = (
    '<p role="status" aria-busy="true"><progress aria-hidden="true"></progress>Preparing the files…</p>'
)
# Figures take seconds, in which the kernel must go on answering. matplotlib can draw one at a time.
_SAVER = ThreadPoolExecutor(1)


def button(label: str, tooltip: str, action: Callable[[], object]) -> widgets.Button:
    made = widgets.Button(description=label, tooltip=tooltip)
    made.on_click(lambda _: action())
    return made


class Shareable(Protocol):
    """What the toolbar reads of a lab."""

    seed: Any
    paused: Any

    def link(self) -> str: ...
    def code(self) -> str: ...


class Toolbar(widgets.VBox):
    """`attempt` runs an action and shows any refusal. `caveat` says what a link leaves out."""

    def __init__(
        self,
        lab: Shareable,
        *,
        new_sample: Callable[[], None],
        toggle_pin: Callable[[], None],
        reset: Callable[[], None],
        downloads: Callable[[], Downloads],
        attempt: Callable[[Callable[[], object]], bool],
        caveat: Callable[[], str],
    ) -> None:
        self._lab, self._attempt, self._caveat = lab, attempt, caveat
        self._downloads = downloads
        self._saving: asyncio.Future[str] | None = None
        self._open: Callable[[], str] | None = None
        self.status = widgets.HTML().add_class("bl-status")
        self.drawer = widgets.HTML().add_class("bl-drawer")
        self.pause = button("Pause", "Stop or continue the simulation", self._toggle_pause)
        self.pin = button("Pin", "Keep this result on screen to compare with the next", toggle_pin)
        buttons = [
            self.pause,
            button("New sample", "Draw with another seed", new_sample),
            self.pin,
            button("Reset", "Back to the opening settings", reset),
            button("Share", "A link to these settings", lambda: self._toggle(self._share)),
            button("Save", "Download the figure and its data", lambda: self._toggle(self._save)),
            button("Code", "The Python behind this picture", lambda: self._toggle(self._code)),
        ]
        super().__init__([widgets.HBox([*buttons, self.status]).add_class("bl-toolbar"), self.drawer])

    def show_progress(self, frame: Frame, ended: bool) -> None:
        done, total, paused = frame.done, frame.total, self._lab.paused
        state = "paused" if paused else "running"
        if ended:
            state = "done"
        count = (
            f"{done:,} of {total:,} samples, {'stopped' if ended and done < total else state}. "
            if total
            else ""
        )
        bar = f'<progress aria-label="Samples" value="{done}" max="{total}"></progress>' if total else ""
        self.status.value = f'<span data-state="{state}">{bar}{count}Seed&nbsp;{self._lab.seed}</span>'
        self.pause.description = "Resume" if paused else "Pause"
        self.pause.disabled = ended and not paused

    def refresh(self) -> None:
        """Keep an open link or code up to date. Files are made only on request."""
        if self._open and self._open != self._save:
            self.drawer.value = self._open()

    def shut(self, *, only_files: bool = False) -> None:
        if not only_files or self._open == self._save:
            self._open, self.drawer.value = None, ""
            if self._saving:
                self._saving.cancel()

    def _toggle_pause(self) -> None:
        self._lab.paused = not self._lab.paused

    def _toggle(self, content: Callable[[], str]) -> None:
        if content == self._save and self.drawer.value == _PREPARING:
            return  # an impatient second click must not throw the work away
        was_open = self._open == content
        self.shut()
        if not was_open and self._attempt(lambda: setattr(self.drawer, "value", content())):
            self._open = content

    def _share(self) -> str:
        address, query = links.page_address(), self._lab.link()
        if address is None:
            call = f"{type(self._lab).__name__}.from_link({query!r})"
            return f"<p>Reopen these settings with:</p><pre>{escape(call)}</pre>"
        embed = "" if address else '<button class="bl-embed">Embed…</button>'
        return (
            f'<p><a class="bl-share" target="_blank" href="{escape(address + query)}">This link</a> '
            '<button class="bl-copy">Copy</button><input hidden readonly aria-label="Share link"> '
            f"restores every setting and the seed. {escape(self._caveat())} {embed}</p>"
        )

    def _save(self) -> str:
        downloads = self._downloads()
        if (loop := running_loop()) is None:
            return downloads.html()
        self._saving = loop.run_in_executor(_SAVER, downloads.html)
        self._saving.add_done_callback(self._saved)
        return _PREPARING

    def _saved(self, files: asyncio.Future[str]) -> None:
        if not files.cancelled() and self._open == self._save:
            self.drawer.value = ""
            self._attempt(lambda: setattr(self.drawer, "value", files.result()))

    def _code(self) -> str:
        return f'<pre tabindex="0">{escape(self._lab.code())}</pre>'
