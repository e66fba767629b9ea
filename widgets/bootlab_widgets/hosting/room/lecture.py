"""One lecture: its room, its two secrets, and who is waiting for news of it."""

import json
import secrets
from contextlib import suppress
from typing import Any

from tornado.ioloop import IOLoop
from tornado.locks import Condition
from tornado.websocket import WebSocketClosedError, WebSocketHandler

from bootlab_widgets.hosting.room.limits import Door
from bootlab_widgets.hosting.room.state import Room

CODE_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that is easily misread from the back of a room
NEWS_SECONDS = 0.2


class Lecture:
    """The `code` is in the room's link, and the `key` in the lecturer's."""

    def __init__(self) -> None:
        self.room, self.door = Room(), Door()
        self.code = "".join(secrets.choice(CODE_LETTERS) for _ in range(5))
        self.key, self.link = secrets.token_urlsafe(16), ""
        self.screens: set[WebSocketHandler] = set()
        self.version, self.changed = 0, Condition()
        self._has_news = False

    def steer(self, message: dict[str, Any]) -> None:
        question = self.room.current
        if message["action"] == "show":
            self.room.show(message["question"], message["revealed"], message["outcome"], message["right"])
        elif message["action"] == "again" and question and not question.revealed:
            question.ask_again()
        elif message["action"] == "samples" and question and question.asked["key"] == message["key"]:
            question.deal(message["samples"], message["setting"])
        self.version += 1
        self.changed.notify_all()
        self.tell_screens()

    def tell_screens_soon(self) -> None:
        """A rush of answers makes a few messages, so that it does not slow the lecturer's page."""
        if not self._has_news:
            self._has_news = True
            IOLoop.current().call_later(NEWS_SECONDS, self.tell_screens)

    def tell_screens(self) -> None:
        self._has_news = False
        about = {"phones": self.door.count(), "link": self.link, "settled": self.room.settled()}
        news = json.dumps(self.room.for_lecturer() | about)
        for screen in self.screens:
            with suppress(WebSocketClosedError):
                screen.write_message(news)
