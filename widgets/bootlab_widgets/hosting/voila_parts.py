"""Our changes to how Voila renders a page, for our own server and for Jupyter's alike.

Left alone, Voila drops a cell's output when the machine is busy, waits for ever for a kernel that failed to
start, and keeps the kernel of a visitor who gave up waiting.
"""

from collections.abc import AsyncIterator
from contextlib import aclosing
from types import SimpleNamespace
from typing import Any, ClassVar

import nbformat
import voila.handler
from jinja2 import MemcachedBytecodeCache
from tornado import web
from voila import notebook_renderer
from voila.execute import VoilaExecutor
from voila.exporter import VoilaExporter
from voila.notebook_renderer import NotebookRenderer
from voila.tornado.handler import TornadoVoilaHandler

from bootlab_widgets.hosting import lessons, notices, seats
from bootlab_widgets.log import cause_of, log_trouble

# For a kernel to start, and for a finished cell's output to arrive. A rush on a laptop can take a minute.
PATIENCE_SECONDS = 300


def mend_voila() -> None:
    """Voila has no options for these classes, so they take the place of its own."""
    notebook_renderer.VoilaExporter = _CachingExporter
    notebook_renderer.VoilaExecutor = _PatientExecutor
    voila.handler.NotebookRenderer = _WatchfulRenderer
    TornadoVoilaHandler.get_generator = _page_or_notice


class _CachingExporter(VoilaExporter):
    """Voila compiles its templates anew for every visitor, which stalls all the others."""

    cache: ClassVar[dict[str, bytes]] = {}

    def _create_environment(self) -> Any:
        environment = super()._create_environment()
        store: Any = SimpleNamespace(get=self.cache.get, set=self.cache.__setitem__)
        environment.bytecode_cache = MemcachedBytecodeCache(store)
        return environment


class _PatientExecutor(VoilaExecutor):
    """In a lesson, a cell that fails becomes a notice, and the text after it is still shown."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.startup_timeout = self.iopub_timeout = PATIENCE_SECONDS
        self.raise_on_iopub_timeout, self._failed = True, False

    async def execute_cell(self, cell: Any, *arguments: Any, **options: Any) -> Any:
        if self._failed:  # later cells would only fail for want of what this one defines
            return cell
        try:
            return await super().execute_cell(cell, *arguments, **options)
        except Exception as error:
            if self.nb.metadata.get("voila", {}).get("template") != lessons.VOILA_SETTINGS["template"]:
                raise  # somebody else's notebook, on a server that we share
            self._failed = True
            if seat := seats.seat_of(self.km):
                seat.report(f"the lab could not be built ({cause_of(error)})")
            return nbformat.v4.new_markdown_cell(notices.failed_lab(error))


class _WatchfulRenderer(NotebookRenderer):
    """A page always comes to an end, and its kernel goes if the page is of no use to anyone."""

    async def generate_content_generator(self, kernel_id: str, kernel: Any) -> AsyncIterator[Any]:
        request = self.request_handler
        pieces = super().generate_content_generator(kernel_id, kernel)
        if request is None:  # Voila is heating a kernel ahead of any visitor
            async for piece in pieces:
                yield piece
            return
        seat, has_left = seats.take(kernel, self.notebook_path), request.request.connection.stream.closed
        try:
            async with aclosing(pieces):
                async for piece in pieces:
                    if has_left():
                        break
                    yield piece
            seat.served = not has_left() and await kernel.is_alive()
        except Exception as error:
            seat.report(f"the page could not be built ({cause_of(error)})")
            # The page's start is out already, with a spinner and a box that hides what follows.
            yield (
                f"</main></div></div><style>#loading{{display:none!important}}</style>{notices.failed_lab(error)}",
                {},
            )
        if not seat.served:
            if client := getattr(getattr(self, "executor", None), "kc", None):
                client.stop_channels()
            await seats.free(request.kernel_manager, kernel_id)


async def _page_or_notice(request: Any, path: str | None = None) -> AsyncIterator[str]:
    try:
        async for html in voila.handler.VoilaHandler.get_generator(request, path):
            yield html
        return
    except web.HTTPError:
        raise
    except seats.NoSeat:
        page = notices.FULL_PAGE
    except Exception as error:
        log_trouble(f"on {path!r}, no kernel could be started ({cause_of(error)})")
        page = notices.failed_page(error)
    request.set_status(503)
    request.set_header("Retry-After", notices.RETRY_SECONDS)
    yield page
