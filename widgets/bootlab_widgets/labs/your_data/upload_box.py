"""Upload and paste, sent to the kernel in pieces.

`ipywidgets.FileUpload` sends a file as one message, and one over the websocket's limit kills the
page. Here static/upload.js announces the files first, then passes pieces through a hidden text widget.
"""

import json
from base64 import b64decode
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

import bootlab as bl

MAX_BYTES, MAX_FILES = 20 * 2**20, 6
PASTED = "pasted.txt"


class Upload(widgets.VBox):
    """Calls `received` with the files by name. `attempt` runs an action and shows any refusal."""

    def __init__(
        self, received: Callable[[dict[str, bytes]], None], attempt: Callable[[Callable[[], object]], bool]
    ) -> None:
        self._received, self._attempt = received, attempt
        self._files: dict[str, bytearray] | None = None  # None unless an upload is under way
        self._announced: int | None = None
        self._pipe = widgets.Text().add_class("bl-pipe")
        self._pipe.observe(self._heard, "value")
        form = widgets.HTML(
            '<input type="file" multiple aria-label="Upload files">'
            '<details><summary>Or paste a table</summary><textarea aria-label="Pasted table" wrap="off">'
            f'</textarea><button data-name="{PASTED}">Read the text</button></details>'
        )
        super().__init__([form, self._pipe])
        self.add_class("bl-upload")

    def _heard(self, change: Any) -> None:
        if change.new.startswith("{"):
            taken = self._attempt(lambda: self._take(json.loads(change.new)))
            self._pipe.value = "" if taken else "refused"  # the browser waits for this answer

    def _take(self, piece: dict[str, Any]) -> None:
        if piece.get("first"):
            self._files, self._announced = {}, piece.get("size")
        files, self._files = self._files, None  # a refusal ends the whole upload
        if files is None:
            return
        if "name" in piece:
            files.setdefault(str(piece["name"])[-200:], bytearray()).extend(b64decode(piece["data"]))
        received = sum(map(len, files.values()))
        _check_limits(max(piece.get("count", 0), len(files)), max(self._announced or 0, received))
        if not piece.get("last"):
            self._files = files
        elif self._announced not in (None, received):
            raise bl.InputError(
                "part of the upload was lost on the way, so the data are unchanged; try again"
            )
        else:
            self._received({name: bytes(content) for name, content in files.items()})


def _check_limits(count: int, size: int) -> None:
    if size > MAX_BYTES:
        raise bl.InputError(
            f"the upload is {size / 2**20:.1f} MB, over the limit of {MAX_BYTES >> 20} MB, "
            "so the data are unchanged; keep fewer rows or columns, or use the command bootlab irf"
        )
    if count > MAX_FILES:
        raise bl.InputError(
            f"at most {MAX_FILES} files can be joined, so the data are unchanged; choose fewer"
        )
