"""Computing the course's pictures ahead of its readers: for `bootlab prepare`, and on an idle server."""

import multiprocessing
import os
import re
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import bootlab_widgets
from bootlab_widgets.course import FRONT_PAGE, WITH_LABS
from bootlab_widgets.hosting import lessons
from bootlab_widgets.live.children import live_as_worker

NOT_KEPT = "a result could not be kept: the disk is full, or bootlab's code changed meanwhile"
IDLE_AFTER_SECONDS = 20


class Wanted(NamedTuple):
    """A picture to prepare."""

    lab: str
    settings: dict[str, Any]


def course_pictures() -> list[Wanted]:
    """The labs' openings and the tours' steps, in teaching order; then presets, and the lessons' links."""
    # Imported here, since the server imports this module and never loads the core.
    from bootlab_widgets.shell import links
    from bootlab_widgets.teaching.lessons import tour

    text = "".join((lessons.FOLDER / name).read_text("utf-8") for name in lessons.names())
    first: list[Wanted] = []
    later: list[Wanted] = []
    for page in WITH_LABS:
        lab, steps = getattr(bootlab_widgets, page.lab), [] if page is FRONT_PAGE else tour(page.name).steps
        staged = [{**step.settings, **change} for step in steps for change in ({}, step.change)]
        queries = re.findall(rf"\({re.escape(page.notebook)}(\?[^)]*)\)", text)
        linked = [links.decode(lab._declared(), query)[0] for query in queries]
        first += [Wanted(page.lab, settings) for settings in ({}, *staged)]
        later += [Wanted(page.lab, dict(settings)) for settings in (*lab._presets.values(), *linked)]
    pictures = first + later
    return [picture for i, picture in enumerate(pictures) if picture not in pictures[:i]]


def prepare(picture: Wanted, before_each_step: Callable[[], None] = lambda: None) -> str:
    """Compute whatever the store lacks of a picture. Returns "", or why it still lacks some."""
    lab = getattr(bootlab_widgets, picture.lab)(**picture.settings)
    try:
        lab._runner.finish(before_each_step)
        if lab.error:
            return f"{picture.lab} failed at {picture.settings}: {lab.error}"
        return "" if lab._runner.run.stream.is_stored else NOT_KEPT
    finally:
        lab.close()


class Idleness:
    """When the server last heard from a page, in memory that its preparer can read too."""

    def __init__(self) -> None:
        self._last_heard = multiprocessing.RawValue("d", time.time())

    def interrupt(self) -> None:
        self._last_heard.value = time.time()

    def wait(self) -> None:
        while (left := self._last_heard.value + IDLE_AFTER_SECONDS - time.time()) > 0:
            time.sleep(left)


def start_in_background(idleness: Idleness) -> None:
    """Fill the store whenever the server is idle. The process ends with the server, or when it is done."""
    if os.environ.get("BOOTLAB_STORE") != "off" and os.environ.get("BOOTLAB_PREPARE") != "0":
        spawning = multiprocessing.get_context("spawn")
        spawning.Process(target=_prepare_when, args=[idleness], daemon=True).start()


def _prepare_when(idleness: Idleness) -> None:
    """The lowest priority alone would not do: two cores may share a cache, or be halves of one."""
    live_as_worker("bootlab-prepare")
    idleness.wait()
    from bootlab_widgets.live.sharing import SharedStream

    os.environ["BOOTLAB_CORES"], SharedStream.claims_turns = "1", False
    for picture in course_pictures():
        idleness.wait()
        if prepare(picture, idleness.wait) == NOT_KEPT:
            return  # the rest would be in vain too
