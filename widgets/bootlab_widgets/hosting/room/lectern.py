"""The routes under /teach. They answer only to a browser that has opened the lecturer's link."""

import io
import json
import secrets
from typing import Any

import segno
from jupyter_server.auth.identity import User
from tornado import web
from tornado.websocket import WebSocketHandler

from bootlab_widgets.hosting.room.lecture import Lecture
from bootlab_widgets.spreadsheets import csv_text


def routes(base_url: str, lecture: Lecture) -> list[Any]:
    handlers = {"": _Entrance, "/socket": _Screen, r"/code\.svg": _QrCode, r"/tallies\.csv": _Tallies}
    return [(f"{base_url}teach{path}", handler, {"lecture": lecture}) for path, handler in handlers.items()]


class _Lectern(web.RequestHandler):
    def initialize(self, lecture: Lecture) -> None:
        self.lecture, self.cookie = lecture, f"bootlab-lecturer-{lecture.code}"

    def prepare(self) -> None:
        key = self.get_argument("key", None) or self.get_cookie(self.cookie) or ""
        if not secrets.compare_digest(key.encode(), self.lecture.key.encode()):
            self.set_status(403)
            raise web.Finish("This is for the lecturer. Open the lecturer's link that bootlab teach printed.")
        self.set_header("Cache-Control", "no-store")


class _Entrance(_Lectern):
    def get(self) -> None:
        """The secrets go into cookies, so that neither stays in the address bar on the projector."""
        base, identity = self.settings["base_url"], self.settings["identity_provider"]
        options = {"httponly": True, "samesite": "Lax"} | ({"secure": True} if identity.secure_cookie else {})
        self.set_cookie(self.cookie, self.lecture.key, path=f"{base}teach", **options)  # type: ignore[arg-type]
        self.base_url = base  # as a handler of Jupyter's has, for its login cookie
        identity.set_login_cookie(self, User("lecturer"))
        self.redirect(base)


class _Screen(_Lectern, WebSocketHandler):
    def check_origin(self, origin: str) -> bool:
        return origin == self.settings.get("allow_origin") or super().check_origin(origin)

    def open(self, *_: str, **__: str) -> None:
        self.lecture.screens.add(self)
        self.lecture.tell_screens()

    def on_message(self, message: str | bytes) -> None:
        self.lecture.steer(json.loads(message))

    def on_close(self) -> None:
        self.lecture.screens.discard(self)


class _QrCode(_Lectern):
    def get(self) -> None:
        image = io.BytesIO()
        segno.make_qr(self.lecture.link).save(image, kind="svg", light="white", omitsize=True)
        self.set_header("Content-Type", "image/svg+xml")
        self.finish(image.getvalue())


class _Tallies(_Lectern):
    def get(self) -> None:
        self.set_header("Content-Type", "text/csv; charset=utf-8")
        self.set_header("Content-Disposition", 'attachment; filename="tallies.csv"')
        self.finish(csv_text(self.lecture.room.tallies()).encode(errors="replace"))
