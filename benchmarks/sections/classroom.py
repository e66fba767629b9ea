"""Thirty visitors at once on a loopback server, each moving a slider every two to four seconds.

They speak the browser's protocol but paint nothing: thirty real browsers would belong on other machines.
"""

import asyncio
import json
import os
import random
import re
import struct
import time
import uuid
from collections.abc import Iterator
from typing import Any

import numpy as np
import psutil
from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import websocket_connect

from harness import WITH_LABS, Server, serving, wait_until
from sections.timing import duration, row

VISITORS, MOVES = 30, 12


class Visitor:
    async def arrive(self, server: Server, lesson: str) -> float:
        began = time.perf_counter()
        page = await AsyncHTTPClient().fetch(server.lab(lesson), request_timeout=120)
        self.url, self.kernel = server.url, re.findall(r'"kernelId": "([^"]+)"', page.body.decode())[0]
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
        assert self.shown, "the page has no picture"
        self._send(
            "comm_msg",
            {
                "comm_id": self._find("_anywidget_id", "Courier"),
                "data": {"method": "custom", "content": "ready"},
            },
        )
        self._update(self._find("_dom_classes", "bl-lab"), _view_count=1)
        return time.perf_counter() - began

    async def move_sliders(self, rng: random.Random) -> list[float]:
        slider, times = self._find("_model_name", "SelectionSliderModel"), []
        for move in range(MOVES):
            await asyncio.sleep(rng.uniform(2, 4))
            began, before = time.perf_counter(), self.shown
            self._update(slider, index=self.states[slider]["index"] - (move + 1) % 2)
            while self.shown == before:
                self.shown = _settings(json.dumps(await self._receive())) or before
            times.append(time.perf_counter() - began)
        return times

    async def leave(self) -> None:
        headers = {"Cookie": "_xsrf=a", "X-XSRFToken": "a"}
        self.socket.close()
        await AsyncHTTPClient().fetch(
            f"{self.url}voila/api/shutdown/{self.kernel}",
            method="POST",
            body="",
            headers=headers,
            request_timeout=120,
        )

    def _find(self, field: str, wanted: str) -> str:
        return next(name for name, state in self.states.items() if wanted in state.get(field, ()))

    def _update(self, widget: str, **state: Any) -> None:
        self._send(
            "comm_msg", {"comm_id": widget, "data": {"method": "update", "state": state, "buffer_paths": []}}
        )

    def _send(self, kind: str, content: Any, **metadata: Any) -> None:
        header = {
            "msg_id": uuid.uuid4().hex,
            "msg_type": kind,
            "session": "s",
            "username": "",
            "version": "5.3",
        }
        self.socket.write_message(
            json.dumps(
                {
                    "channel": "shell",
                    "header": header,
                    "parent_header": {},
                    "metadata": metadata,
                    "content": content,
                }
            )
        )

    async def _receive(self) -> Any:
        message = await asyncio.wait_for(self.inbox.get(), 60)
        if isinstance(message, bytes):  # a count of parts, where each starts, the JSON, and then arrays
            _, start, end = struct.unpack_from("!3I", message)
            message = message[start:end]
        return json.loads(message)["content"].get("data", {})


def _settings(state: str) -> list[str]:
    return re.findall(r'data-for=\\"([^"]*)"', state)


async def _lecture(server: Server) -> list[str]:
    AsyncHTTPClient.configure(None, max_clients=VISITORS)
    visitors = [Visitor() for _ in range(VISITORS)]
    arrivals = (visitor.arrive(server, WITH_LABS[i % len(WITH_LABS)]) for i, visitor in enumerate(visitors))
    loads = await asyncio.gather(*arrivals)  # a failed page raises, and ends the benchmark
    redraws = np.ravel(
        await asyncio.gather(*(v.move_sliders(random.Random(i)) for i, v in enumerate(visitors)))
    )
    root = psutil.Process(server.process.pid)
    largest = max(kernel.memory_info().rss for kernel in server.kernels()) / 2**20
    each = sum(process.memory_full_info().pss for process in [root, *root.children(True)]) / 2**20 / VISITORS
    await asyncio.gather(*(visitor.leave() for visitor in visitors))
    median, tail = np.quantile(redraws, [0.5, 0.95])
    return [
        row(
            f"{VISITORS} pages requested at once",
            f"{len(loads)} served, the last after {duration(max(loads))}",
            "none fails",
            True,
        ),
        row(
            f"Redraw, {len(redraws)} moves",
            f"median {duration(median)}, 95th percentile {duration(tail)}",
            "300 ms",
            tail <= 0.3,
        ),
        row(
            "Memory a visitor",
            f"{largest:.0f} MB resident at most; {each:.0f} MB with shared pages counted once",
            "300 MB",
            largest <= 300,
        ),
    ]


def measure() -> Iterator[str]:
    with serving(env=os.environ | {"BOOTLAB_CORES": "1"}) as server:
        yield from asyncio.run(_lecture(server))
        wait_until(lambda: not server.kernels())
        yield row("Kernels left afterwards", str(len(server.kernels())), "0", True)
