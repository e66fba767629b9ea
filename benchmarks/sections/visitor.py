"""A visitor who speaks the browser's protocol but paints nothing, as real browsers run on other machines."""

import asyncio
import base64
import json
import re
import struct
import time
import uuid
from typing import Any

from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import websocket_connect

from harness import Server

PATIENCE = 300
# What a server sets by itself when others can reach it. The benchmarks' servers listen on loopback.
AS_FOR_A_CLASS = {"BOOTLAB_CORES": "1", "BOOTLAB_CLASSROOM": "1"}


class NoLab(Exception):
    pass


class Visitor:
    async def arrive(self, server: Server, url: str) -> float:
        """The seconds until the page and all its widgets are here."""
        began = time.perf_counter()
        page = (await AsyncHTTPClient().fetch(url, request_timeout=PATIENCE)).body.decode()
        self.url, self.kernel = server.url, re.findall(r'"kernelId": "([^"]+)"', page)[0]
        self.inbox: asyncio.Queue[Any] = asyncio.Queue()
        channels = f"ws{self.url[4:]}api/kernels/{self.kernel}/channels?session_id={uuid.uuid4()}"
        self.socket = await websocket_connect(channels, on_message_callback=self.inbox.put_nowait)
        opening = {"comm_id": "control", "target_name": "jupyter.widget.control", "data": {}}
        self._send("comm_open", opening, version="1.0.0")
        self._send("comm_msg", {"comm_id": "control", "data": {"method": "request_states"}})
        while not (states := (await self._receive()).get("states")):
            pass
        self.states = {name: model["state"] for name, model in states.items()}
        self.shown = _settings(json.dumps(self.states))
        lab = self._find("_dom_classes", "bl-lab")
        if not (self.shown and lab in page):
            raise NoLab
        ready = {"method": "custom", "content": "ready"}
        courier = next(name for name, state in self.states.items() if "parcel" in state)
        self._send("comm_msg", {"comm_id": courier, "data": ready})
        self._update(lab, _view_count=1)
        return time.perf_counter() - began

    async def move_slider(self, by: int) -> float:
        """The seconds until the picture follows a move to so many stops from the opening one."""
        slider = next(
            name for name, state in self.states.items() if "SelectionSlider" in state["_model_name"]
        )
        began, before = time.perf_counter(), self.shown
        self._update(slider, index=self.states[slider]["index"] + by)
        while self.shown == before:
            self.shown = _settings(json.dumps(await self._receive())) or before
        return time.perf_counter() - began

    async def reveal(self, number: int) -> float:
        """The seconds until a tour's step has its finished result, and with that its explanation."""
        began = time.perf_counter()
        self._tell({"action": "tour", "number": number, "revealed": True})
        while '"explanation":' not in json.dumps(await self._receive()):
            pass
        return time.perf_counter() - began

    async def go_to(self, number: int) -> None:
        self._tell({"action": "tour", "number": number})
        self._tell({"action": "ping", "missed": False})
        while (await self._receive()).get("content") != {"action": "answer"}:
            pass

    async def upload(self, content: bytes, series: str) -> float:
        """The seconds until the sentence speaks of a series in this file."""
        began, data = time.perf_counter(), base64.b64encode(content).decode()
        piece = {"first": True, "name": "mine.csv", "data": data, "last": True}
        self._update(self._find("_dom_classes", "bl-pipe"), value=json.dumps(piece))
        while not re.search(f"bl-sentence[^<]*bands for {series}&", json.dumps(await self._receive())):
            pass
        return time.perf_counter() - began

    async def leave(self) -> None:
        self.socket.close()
        await AsyncHTTPClient().fetch(
            f"{self.url}voila/api/shutdown/{self.kernel}",
            method="POST",
            body="",
            headers={"Cookie": "_xsrf=a", "X-XSRFToken": "a"},
            request_timeout=PATIENCE,
        )

    def _find(self, field: str, wanted: str) -> str:
        return next(name for name, state in self.states.items() if wanted in state.get(field, ()))

    def _tell(self, message: dict[str, Any]) -> None:
        pointer = next(name for name, state in self.states.items() if "panels" in state)
        self._send("comm_msg", {"comm_id": pointer, "data": {"method": "custom", "content": message}})

    def _update(self, widget: str, **state: Any) -> None:
        data = {"method": "update", "state": state, "buffer_paths": []}
        self._send("comm_msg", {"comm_id": widget, "data": data})

    def _send(self, kind: str, content: Any, **metadata: Any) -> None:
        header = {
            "msg_id": uuid.uuid4().hex,
            "msg_type": kind,
            "session": "s",
            "username": "",
            "version": "5.3",
        }
        message = {"channel": "shell", "header": header, "parent_header": {}, "metadata": metadata}
        self.socket.write_message(json.dumps(message | {"content": content}))

    async def _receive(self) -> Any:
        message = await asyncio.wait_for(self.inbox.get(), PATIENCE)
        if isinstance(message, bytes):  # a count of parts, where each starts, the JSON, and then arrays
            _, start, end = struct.unpack_from("!3I", message)
            message = message[start:end].decode()
        return json.loads(message)["content"].get("data", {})


def _settings(state: str) -> list[str]:
    return re.findall(r'data-for=\\"([^"]*)"', state)
