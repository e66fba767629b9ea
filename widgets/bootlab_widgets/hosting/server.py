"""Voila, cut down to the lessons alone, with a cap on visitors and no kernel left behind."""

import asyncio
import ipaddress
import logging
import os
import socket
import threading
import webbrowser
from datetime import UTC, datetime
from types import SimpleNamespace
from typing import Any, ClassVar
from urllib.parse import urlencode

from jinja2 import MemcachedBytecodeCache
from jupyter_client.kernelspec import KernelSpecManager
from tornado import ioloop, netutil, web
from tornado.httpserver import HTTPServer
from traitlets.config import Config
from voila import notebook_renderer
from voila.app import Voila
from voila.exporter import VoilaExporter
from voila.tornado.handler import TornadoVoilaHandler

from bootlab_widgets.hosting import forked_kernels, lessons

ABANDONED_SECONDS = 120
ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"
)
FULL_PAGE = """<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="refresh" content="20"><link rel="icon" href="data:,"><title>bootlab is full</title>
<body style="font: 18px/1.5 system-ui, sans-serif; max-width: 34em; margin: 15vh auto; padding: 0 1em">
<h1>Every seat is taken just now</h1>
<p>Sorry: this server is running as many labs as it can. A seat comes free whenever someone closes a tab,
so please close any bootlab tabs that you do not need. This page tries again every 20 seconds.</p>"""


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


class ThisPython(KernelSpecManager):
    """Kernels run on the interpreter that has bootlab, whatever other kernels the user has installed."""

    def _kernel_dirs_default(self) -> list[str]:
        return []


class CachingExporter(VoilaExporter):
    """Voila compiles its templates anew for every visitor, which stalls all the others."""

    cache: ClassVar[dict[str, bytes]] = {}

    def _create_environment(self) -> Any:
        environment = super()._create_environment()
        store: Any = SimpleNamespace(get=self.cache.get, set=self.cache.__setitem__)
        environment.bytecode_cache = MemcachedBytecodeCache(store)
        return environment


class FrontDoor(web.RequestHandler):
    def get(self) -> None:
        self.redirect(
            f"/voila/render/{lessons.FRONT_PAGE}" + f"?{self.request.query}" * bool(self.request.query)
        )


class LessonHandler(TornadoVoilaHandler):
    @web.authenticated
    async def get(self, path: str) -> None:
        server: Server = self.settings["bootlab"]
        if path not in lessons.names():
            raise web.HTTPError(404)
        if len(self.kernel_manager.list_kernel_ids()) + len(server.arriving) >= server.max_kernels:
            self.set_status(503)
            self.set_header("Retry-After", "20")
            await self.finish(FULL_PAGE)
            return
        self.xsrf_token  # noqa: B018  (sets the cookie that a closing tab needs to shut its kernel down)
        # A seat is held from here until the kernel exists, or a rush would pass the cap together.
        server.arriving.add(self)
        try:
            async for html in self.get_generator(path=path):
                server.arriving.discard(self)
                self.write(html)
                self.flush()
        finally:
            server.arriving.discard(self)


class Server(Voila):
    max_kernels, idle_seconds = 30, 1800.0
    arriving: set[LessonHandler]

    def init_settings(self) -> dict[str, Any]:
        # On loopback, refusing other Host headers stops a web page from reaching the server by DNS rebinding.
        remote = not is_loopback(self.ip)
        return super().init_settings() | {
            "bootlab": self,
            "allow_remote_access": remote,
            "mathjax_url": None,
            "mathjax_config": None,
        }

    def init_handlers(self) -> list[Any]:
        handlers = []
        for route, handler, *options in super().init_handlers():
            if handler is TornadoVoilaHandler:
                handlers.append((route, LessonHandler, *options))
            elif route != "/" and not any(part in route for part in ("/files/", "/tree", "/contents")):
                handlers.append((route, handler, *options))
        return [("/", FrontDoor), *handlers]

    def listen(self) -> None:
        server = HTTPServer(self.app)
        server.add_sockets(self.sockets)
        self.ioloop = ioloop.IOLoop.current()
        ioloop.PeriodicCallback(self._free_kernels, 1000 * min(5, self.idle_seconds)).start()
        self.ioloop.add_callback(self.on_ready)
        try:
            self.ioloop.start()
        except KeyboardInterrupt:
            pass
        finally:
            self.stop()

    async def _free_kernels(self) -> None:
        """A closing tab shuts its own kernel down. This catches idle tabs, and those that vanished."""
        manager = self.kernel_manager
        for model in manager.list_kernels():
            quiet = (datetime.now(UTC) - datetime.fromisoformat(model["last_activity"])).total_seconds()
            limit = self.idle_seconds if model["connections"] else ABANDONED_SECONDS
            if quiet > limit and model["id"] in manager:
                await manager.shutdown_kernel(model["id"], now=True)


def bind(host: str, port: int | None) -> list[socket.socket]:
    """The named port, or the first free one from 8866."""
    failure: Exception | None = None
    for candidate in range(8866, 8886) if port is None else [port]:
        try:
            return netutil.bind_sockets(candidate, host)
        except (OSError, OverflowError) as error:
            failure = error
    raise OSError(
        f"cannot listen on {host}, port {port or 8866} ({failure}); choose another --port or --host"
    )


def exposure(host: str, token: str | None, max_kernels: int, idle_minutes: float) -> str:
    who = "who has the token in the link" if token else "(there is no token; add --token to require one)"
    return (
        f"Listening on {host}. Anyone who can reach this machine {who} can open the labs and "
        "upload data to a "
        "kernel of their own, using this machine's processor and up to about 300 MB each. They cannot "
        "run code or read "
        f"files. Traffic is plain HTTP. At most {max_kernels} labs run at once, and one idle for "
        f"{idle_minutes:g} minutes is closed."
    )


def serve(
    sockets: list[socket.socket],
    host: str,
    *,
    token: str | None,
    max_kernels: int,
    idle_minutes: float,
    open_browser: bool,
) -> None:
    os.environ.update(ONE_THREAD, PYDEVD_DISABLE_FILE_VALIDATION="1")
    os.environ["JUPYTER_WIDGETS_ECHO"] = "0"  # echoes are for kernels with several pages
    os.environ.pop("QUERY_STRING", None)
    asyncio.set_event_loop(asyncio.new_event_loop())
    notebook_renderer.VoilaExporter = CachingExporter
    config = Config()
    config.VoilaConfiguration.update(
        template="bootlab",
        allow_template_override="NO",
        kernel_spec_manager_class=ThisPython,
        extension_allowlist=lessons.EXTENSIONS,
    )
    config.VoilaExecutor.startup_timeout = 180
    if os.name == "posix":
        config.KernelManager.transport = "ipc"  # kernels then open no ports of their own
    if forked_kernels.AVAILABLE:
        forked_kernels.start_template()
        config.MultiKernelManager.kernel_manager_class = f"{forked_kernels.__name__}.ForkingKernelManager"
    server = Server(
        config=config, root_dir=str(lessons.FOLDER), ip=host, token=token, log_level=logging.ERROR
    )
    server.initialize([])
    logging.getLogger("tornado.access").setLevel(logging.CRITICAL)  # its lines would hold the token
    # Tornado mistakes Jupyter's ping settings for its own, and complains of them at every connection.
    logging.getLogger("tornado.general").addFilter(lambda record: "websocket_ping" not in record.getMessage())
    server.sockets, server.arriving = sockets, set()
    server.max_kernels, server.idle_seconds = max_kernels, 60 * idle_minutes
    name = socket.gethostname() if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    url = f"http://{name}:{sockets[0].getsockname()[1]}/" + f"?{urlencode({'token': token})}" * bool(token)

    def on_ready() -> None:
        if not is_loopback(host) or token:
            print(exposure(host, token, max_kernels, idle_minutes))
        print(f"bootlab is running at {url} (Ctrl-C stops it)", flush=True)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()

    server.on_ready = on_ready
    server.start()
