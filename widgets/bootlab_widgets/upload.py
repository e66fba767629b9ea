"""Upload and paste, sent to the kernel in pieces.

`ipywidgets.FileUpload` sends a file as one message, and one over the websocket's limit kills the
page. Here the browser checks the size first, then passes pieces through a hidden text widget.
"""

import json
from base64 import b64decode
from collections.abc import Callable
from html import escape
from pathlib import Path

import ipywidgets as widgets

import bootlab as bl

MAX_BYTES, MAX_FILES = 20 * 2**20, 6
PASTED = "pasted.txt"
_SEND = (Path(__file__).parent / "scripts" / "upload.js").read_text(encoding="utf-8")


def _handler(files: str) -> str:
    return escape(f"({_SEND})(this, {files}, {MAX_BYTES})")


class Upload(widgets.VBox):
    """Calls `received` with the files by name. `attempt` runs an action and shows any refusal."""

    def __init__(
        self, received: Callable[[dict[str, bytes]], None], attempt: Callable[[Callable[[], object]], bool]
    ) -> None:
        self._received, self._files = received, dict[str, bytearray]()
        self._pipe = widgets.Text().add_class("bl-pipe")
        self._pipe.observe(lambda change: change.new and attempt(lambda: self._take(change.new)), "value")
        pasted = f"[new File([this.previousElementSibling.value], '{PASTED}')]"
        form = widgets.HTML(
            f'<input type="file" multiple aria-label="Upload files" onchange="{_handler("[...this.files]")}">'
            '<details><summary>Or paste a table</summary><textarea aria-label="Pasted table" '
            'wrap="off"></textarea>'
            f'<button onclick="{_handler(pasted)}">Read the text</button></details>'
        )
        super().__init__([form, self._pipe])
        self.add_class("bl-upload")

    def _take(self, message: str) -> None:
        self._pipe.value = ""  # the browser waits for this before it sends more
        piece = json.loads(message)
        files = {} if piece.get("first") else self._files
        self._files = {}
        if "name" in piece:
            files.setdefault(str(piece["name"])[-200:], bytearray()).extend(b64decode(piece["data"]))
        size = max(int(piece.get("size", 0)), sum(map(len, files.values())))
        if size > MAX_BYTES:
            raise bl.InputError(
                f"the upload is {size / 2**20:.1f} MB, over the limit of {MAX_BYTES >> 20} MB, "
                "so the data are unchanged; keep fewer rows or columns, or use the command bootlab irf"
            )
        if len(files) > MAX_FILES:
            raise bl.InputError(
                f"at most {MAX_FILES} files can be joined, so the data are unchanged; choose fewer"
            )
        if piece.get("last"):
            self._received({name: bytes(content) for name, content in files.items()})
        else:
            self._files = files
