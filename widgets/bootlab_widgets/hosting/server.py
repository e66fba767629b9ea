"""Voila, cut down to the lessons alone, with a cap on visitors and no kernel left behind."""

import asyncio
import logging
import os
import socket
import threading
import webbrowser
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

from jupyter_server.services.contents.filemanager import FileContentsManager
from jupyter_server.services.kernels.websocket import KernelWebsocketHandler
from nbformat.v4 import new_markdown_cell
from tornado import ioloop, web
from tornado.httpserver import HTTPServer
from traitlets.config import Config
from voila.app import Voila
from voila.tornado.handler import TornadoVoilaHandler

from bootlab_widgets.hosting import ahead, kernels, lessons, reports, seats
from bootlab_widgets.hosting.address import PublicUrl, exposure, is_loopback, local_origin, room_origins
from bootlab_widgets.hosting.room import lectern, phones
from bootlab_widgets.hosting.room.advice import about_the_room
from bootlab_widgets.hosting.room.lecture import Lecture
from bootlab_widgets.hosting.room.limits import MOST_PHONES
from bootlab_widgets.hosting.voila_parts import mend_voila

LARGEST_REQUEST = 2**16  # bytes; uploads travel over the websocket
# Libraries' log lines that say nothing, or that repeat one of ours.
NOISE = (
    "websocket_ping",  # Tornado mistakes Jupyter's ping settings for its own
    "events for closed stream",  # ZeroMQ, when a tab closes
    "exception=WebSocketClosedError",  # Tornado, when a tab closes while a picture is on its way
    "Kernel does not exist",  # a page learns that its lab was closed
    "Kernel died while waiting",
)


class Channels(KernelWebsocketHandler):
    """Voila's own hangs the server when it sends an array over Jupyter's older websocket protocol."""

    write_error = web.RequestHandler.write_error  # Jupyter's error page needs files that Voila lacks

    def on_message(self, message: str | bytes) -> None:
        self.settings["idleness"].interrupt()
        super().on_message(message)


class FrontDoor(web.RequestHandler):
    def get(self) -> None:
        query = f"?{self.request.query}" if self.request.query else ""
        self.redirect(f"{self.settings['base_url']}voila/render/{lessons.FRONT_PAGE}{query}")


class Notebooks(FileContentsManager):
    """A lecturer's folder, with the course's own lesson in place of any that it lacks."""

    def get(self, path: str, *arguments: Any, **options: Any) -> Any:
        if path in lessons.names() and not self.file_exists(path):
            found = FileContentsManager(root_dir=str(lessons.FOLDER)).get(path, *arguments, **options)
        else:
            found = super().get(path, *arguments, **options)
        is_front_page = path == lessons.FRONT_PAGE and found["content"]
        if is_front_page and (added := lessons.added_notebooks(Path(self.root_dir))):
            links = " · ".join(f'<a href="{quote(name)}">{escape(Path(name).stem)}</a>' for name in added)
            found["content"].cells.insert(1, new_markdown_cell(f"<p>Also on this server: {links}</p>"))
        return found


class LessonHandler(TornadoVoilaHandler):
    @web.authenticated
    async def get(self, path: str) -> None:
        if path not in (*lessons.names(), *lessons.own_notebooks(Path(self.contents_manager.root_dir))):
            raise web.HTTPError(404)
        self.settings["idleness"].interrupt()
        self.xsrf_token  # noqa: B018  (sets the cookie that a closing tab needs to shut its kernel down)
        await super().get(path)


class Server(Voila):
    idle_seconds = 1800.0
    public: PublicUrl | None = None
    lecture: Lecture | None = None
    embedders: Sequence[str] = ()

    def load_config_file(self, *_: Any, **__: Any) -> None:
        """Read none. A voila.json in the working folder could otherwise take the token away."""

    def init_settings(self) -> dict[str, Any]:
        settings = super().init_settings() | {"mathjax_url": None, "mathjax_config": None}
        settings["headers"] = {
            "Content-Security-Policy": " ".join(["frame-ancestors 'self'", *self.embedders])
        }
        settings["idleness"] = ahead.Idleness()
        settings["contents_manager"] = Notebooks(parent=self, root_dir=self.root_dir)
        self.identity_provider.allow_password_change = False  # or the login page offers a form for it
        # On loopback, refusing other Host headers stops a web page from reaching the server by DNS rebinding.
        settings["allow_remote_access"] = not is_loopback(self.ip)
        if self.public:
            settings |= {
                "local_hostnames": ["localhost", self.public.host],
                "allow_origin": self.public.origin,
            }
        return settings

    def init_handlers(self) -> list[Any]:
        handlers: list[Any] = [(f"{self.base_url}?", FrontDoor), reports.route(self.base_url)]
        if self.lecture:
            handlers += phones.routes(self.base_url, self.lecture) + lectern.routes(
                self.base_url, self.lecture
            )
        for route, handler, *options in super().init_handlers():
            # Voila leaves the base off its login routes.
            inner = route.removeprefix(self.base_url).lstrip("/")
            if not inner or inner.startswith(("voila/files/", "voila/tree", "voila/api/contents")):
                continue
            if handler is TornadoVoilaHandler:
                handler = LessonHandler
            elif inner.endswith("/channels"):
                handler = Channels
            handlers.append((self.base_url + inner, handler, *options))
        return handlers

    def listen(self) -> None:
        server = HTTPServer(self.app, max_body_size=LARGEST_REQUEST)
        server.add_sockets(self.sockets)
        self.ioloop = ioloop.IOLoop.current()
        seats.keep_freeing(self.kernel_manager, self.idle_seconds)
        self.ioloop.add_callback(self.on_ready)
        try:
            self.ioloop.start()
        except KeyboardInterrupt:
            pass
        finally:
            self.stop()


def _config(max_kernels: int, public: PublicUrl | None) -> Config:
    config = Config()
    config.VoilaConfiguration.update(lessons.VOILA_SETTINGS, multi_kernel_manager_class=seats.SeatedKernels)
    config.SeatedKernels.seats = max_kernels
    if public:
        config.Voila.base_url = public.path
        config.IdentityProvider.secure_cookie = public.origin.startswith("https:")
    kernels.configure(config)
    return config


def _is_news(record: logging.LogRecord) -> bool:
    return not any(noise in record.getMessage() for noise in NOISE)


def serve(
    sockets: list[socket.socket],
    host: str,
    *,
    token: str | None,
    max_kernels: int,
    idle_minutes: float,
    public: PublicUrl | None,
    open_browser: bool,
    folder: Path | None = None,
    teaching: bool = False,
    embedders: Sequence[str] = (),
) -> None:
    # Windows' default loop cannot watch sockets as ZeroMQ needs, and Voila changes that policy too late.
    asyncio.set_event_loop(asyncio.SelectorEventLoop())
    mend_voila()
    if (room := seats.make_room(max_kernels, MOST_PHONES if teaching else 0)) < max_kernels:
        print(f"The limit on open files leaves room for only {room} labs; raise it with ulimit -n.")
        max_kernels = room
    config = _config(max_kernels, public)
    server = Server.instance(
        config=config, root_dir=str(folder or lessons.FOLDER), ip=host, token=token, log_level=logging.ERROR
    )
    server.initialize([])
    logging.getLogger("tornado.access").setLevel(logging.CRITICAL)  # its lines would hold the token
    for log in (*map(logging.getLogger, ("tornado.general", "asyncio")), server.log):
        log.addFilter(_is_news)
    server.sockets, server.idle_seconds, server.public = sockets, 60 * idle_minutes, public
    server.embedders = embedders
    port = sockets[0].getsockname()[1]
    local = local_origin("localhost" if teaching and host in ("0.0.0.0", "::") else host, port)
    base = (public.origin if public else local) + server.base_url
    query = f"?{urlencode({'token': token})}" if token else ""
    url, lines = base + query, []
    if not is_loopback(host) or token or public:
        lines.append(exposure(host, token, max_kernels, idle_minutes, public))
    if public:
        lines.append(f"The proxy must pass requests, with their paths unchanged, to {local}{server.base_url}")
    for name in lessons.added_notebooks(folder) if folder else ():
        lines.append(f"Your notebook {name!r} is at {base}voila/render/{quote(name)}")
    lines.append(f"bootlab is running at {url} (Ctrl-C stops it)")
    if teaching:
        server.lecture = lecture = Lecture()
        origins = [public.origin] if public else room_origins(host, port)
        links = [f"{origin}{server.base_url}join/{lecture.code}" for origin in origins]
        url, lecture.link = f"{base}teach?key={lecture.key}", links[0]
        os.environ["BOOTLAB_ROOM"] = f"{server.base_url}teach"
        lines.append(about_the_room(links, url))

    def on_ready() -> None:
        print(*lines, sep="\n", flush=True)
        ahead.start_in_background(server.app.settings["idleness"])
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()

    server.on_ready = on_ready
    server.start()
