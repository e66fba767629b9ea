"""The routes under /join. A phone needs no kernel: it asks for the question, and waits for the next."""

import asyncio
import json
import re
import secrets
from datetime import timedelta
from functools import cache
from pathlib import Path
from typing import Any

from tornado import web

from bootlab_widgets.hosting.room.lecture import Lecture
from bootlab_widgets.hosting.room.limits import MOST_BYTES, POLL_SECONDS
from bootlab_widgets.hosting.room.state import Refused

STATIC = Path(__file__).parents[2] / "static"
FILES = ("phone/phone.js", "phone/sample.js", "phone/phone.css", "asking.js", "dom.js")
COOKIE = "bootlab-phone"
BREATH_SECONDS = 0.25  # between two replies to one poll, however fast the lecturer drags a slider
_POLICY = "default-src 'self'; img-src data:; frame-ancestors 'none'; base-uri 'none'"


def routes(base_url: str, lecture: Lecture) -> list[Any]:
    join, given = f"{base_url}join", {"lecture": lecture}
    return [
        (rf"{join}/({'|'.join(map(re.escape, FILES))})", _File),
        (rf"{join}/?", _Entrance),
        (rf"{join}/(\w+)/?", _Page, given),
        (rf"{join}/(\w+)/question", _Question, given),
    ]


@cache
def _content(name: str) -> str:
    return (STATIC / name).read_text("utf-8")


class _Plain(web.RequestHandler):
    def set_default_headers(self) -> None:
        self.set_header("Content-Security-Policy", _POLICY)
        self.set_header("Cache-Control", "no-store")

    def page(self, name: str) -> None:
        self.finish(_content(f"phone/{name}.html").replace("{join}", f"{self.settings['base_url']}join"))

    def refuse(self, status: int, reason: str) -> None:
        self.set_status(status)
        raise web.Finish({"refusal": reason})


class _File(_Plain):
    def get(self, name: str) -> None:
        self.set_header(
            "Content-Type", f"text/{'css' if name.endswith('css') else 'javascript'}; charset=utf-8"
        )
        self.finish(_content(name))


class _Entrance(_Plain):
    def get(self) -> None:
        if code := re.sub(r"[^a-z\d]", "", self.get_argument("code", "").lower())[:20]:
            self.redirect(f"{self.settings['base_url']}join/{code}")
        else:
            self.page("entrance")


class _InRoom(_Plain):
    def initialize(self, lecture: Lecture) -> None:
        self.lecture = lecture

    def prepare(self) -> None:
        """Every refusal is made here, before any work."""
        self.phone = self.get_cookie(COOKIE) or ""
        self.is_known = bool(re.fullmatch(r"[\w-]{16}", self.phone))
        self.has_code = secrets.compare_digest(self.path_args[0].lower().encode(), self.lecture.code.encode())
        if len(self.request.body) > MOST_BYTES:
            self.refuse(413, f"An answer may have {MOST_BYTES} bytes at most.")
        door = self.lecture.door
        if not (door.admits(self.phone) if self.is_known and self.has_code else door.newcomers.spend()):
            self.set_header("Retry-After", 2)
            self.refuse(429, "The room is too busy just now. Try again in a moment.")


class _Page(_InRoom):
    def get(self, code: str) -> None:
        if not self.has_code:
            self.set_status(404)
            self.page("entrance")
            return
        if not self.is_known:
            path = f"{self.settings['base_url']}join"
            self.set_cookie(
                COOKIE, secrets.token_urlsafe(12), path=path, expires_days=1, httponly=True, samesite="Lax"
            )
        self.page("phone")


class _Question(_InRoom):
    def check_xsrf_cookie(self) -> None:
        """Another site's request would come without the phone's cookie, which is SameSite."""

    def prepare(self) -> None:
        super().prepare()
        if not self.has_code:
            self.refuse(404, "This lecture is over. Scan the new code on the screen.")
        if not self.is_known:
            self.refuse(403, "This page needs a cookie to count you once. Allow cookies, and reload it.")

    async def get(self, code: str) -> None:
        """Answers at once if the phone is behind, and otherwise when the lecturer does something."""
        lecture = self.lecture
        if self.get_argument("after", "") == str(lecture.version):
            await lecture.changed.wait(timedelta(seconds=POLL_SECONDS))
            await asyncio.sleep(BREATH_SECONDS)
        lecture.tell_screens_soon()
        self._reply()

    def post(self, code: str) -> None:
        try:
            sent = json.loads(self.request.body)
            self.lecture.room.answer(self.phone, sent["key"], sent["round"], sent["answer"])
        except Refused as reason:
            self.refuse(409, str(reason))
        except (ValueError, KeyError, TypeError, RecursionError):
            self.refuse(400, "That is not an answer.")
        self.lecture.tell_screens_soon()
        self._reply()

    def _reply(self) -> None:
        self.finish(self.lecture.room.for_phone(self.phone) | {"version": self.lecture.version})
