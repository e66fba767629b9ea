"""The buttons under every lab, and the drawer that Share, Save and Code open."""

from base64 import b64encode
from collections.abc import Callable
from html import escape
from typing import TYPE_CHECKING, Any, Protocol

import ipywidgets as widgets

from bootlab_widgets import links
from bootlab_widgets.charts.files import figure_file

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TYPES = {
    "svg": "image/svg+xml",
    "png": "image/png",
    "pdf": "application/pdf",
    "csv": "text/csv",
    "py": "text/x-python",
    "txt": "text/plain",
}
# Browsers offer the clipboard only on secure pages, and a classroom server is often plain HTTP.
_COPY = (
    "const box=this.nextElementSibling;box.value=this.previousElementSibling.href;"
    "box.hidden=false;box.select();"
    "document.execCommand('copy');this.textContent='Copied'"
)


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
    def plot(self) -> "Figure": ...
    def files(self) -> dict[str, str]: ...


class Toolbar(widgets.VBox):
    """`attempt` runs an action and shows any refusal. `caveat` says what a link leaves out."""

    def __init__(
        self,
        lab: Shareable,
        *,
        new_sample: Callable[[], None],
        toggle_pin: Callable[[], None],
        reset: Callable[[], None],
        attempt: Callable[[Callable[[], object]], bool],
        caveat: Callable[[], str],
    ) -> None:
        self._lab, self._attempt, self._caveat = lab, attempt, caveat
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

    def show_progress(self, done: int, total: int, ended: bool) -> None:
        paused = self._lab.paused
        state = "paused" if paused else "running"
        if ended:
            state = "done"
        count = f"{done:,} of {total:,} samples, {state}. " if total else ""
        bar = f'<progress value="{done}" max="{total}"></progress>' if total else ""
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

    def _toggle_pause(self) -> None:
        self._lab.paused = not self._lab.paused

    def _toggle(self, content: Callable[[], str]) -> None:
        self._open = None if self._open == content else content
        self._attempt(lambda: setattr(self.drawer, "value", content() if self._open else ""))

    def _share(self) -> str:
        address, query = links.page_address(), self._lab.link()
        if address is None:
            call = f"{type(self._lab).__name__}.from_link({query!r})"
            return f"<p>Reopen these settings with:</p><pre>{escape(call)}</pre>"
        return (
            f'<p><a class="bl-share" target="_blank" href="{escape(address + query)}">This link</a> '
            f'<button onclick="{_COPY}">Copy</button><input hidden readonly aria-label="Share link"> '
            f"restores every setting and the seed. {escape(self._caveat())}</p>"
        )

    def _save(self) -> str:
        texts, figure = self._lab.files(), self._lab.plot()
        stem = next(iter(texts)).removesuffix(".svg")
        files = {f"{stem}.{kind}": figure_file(figure, kind) for kind in ("png", "pdf")}
        files |= {name: text.encode() for name, text in texts.items()}
        anchors = [
            f'<a download="{name}" '
            f'href="data:{_TYPES[name.rpartition(".")[2]]};base64,{b64encode(content).decode()}">{name}</a>'
            for name, content in files.items()
        ]
        return f"<p>Download: {' '.join(anchors)}</p>"

    def _code(self) -> str:
        return f"<pre>{escape(self._lab.code())}</pre>"
