"""Computing the course's pictures ahead of its readers: for `bootlab prepare`, and on an idle server."""

import multiprocessing
import os
import re
from typing import Any, NamedTuple

import bootlab_widgets
from bootlab_widgets.course import FRONT_PAGE, WITH_LABS
from bootlab_widgets.hosting import lessons
from bootlab_widgets.live.children import live_as_worker

NOT_KEPT = "a result could not be kept: the disk is full, or bootlab's code changed meanwhile"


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


def prepare(picture: Wanted, *, gently: bool = False) -> str:
    """Compute whatever the store lacks of a picture. Returns "", or why it still lacks some."""
    lab = getattr(bootlab_widgets, picture.lab)(**picture.settings)
    try:
        lab._runner.finish(gently=gently)
        if lab.error:
            return f"{picture.lab} failed at {picture.settings}: {lab.error}"
        return "" if lab._runner.run.stream.is_stored else NOT_KEPT
    finally:
        lab.close()


def start_in_background() -> None:
    """Fill the store with whatever time the machine has to spare. It ends with the server, or when done."""
    if os.environ.get("BOOTLAB_STORE") != "off" and os.environ.get("BOOTLAB_PREPARE") != "0":
        multiprocessing.get_context("spawn").Process(target=_prepare_gently, daemon=True).start()


def _prepare_gently() -> None:
    live_as_worker("bootlab-prepare")
    from bootlab_widgets.live.sharing import SharedStream

    os.environ["BOOTLAB_CORES"], SharedStream.claims_turns = "1", False
    for picture in course_pictures():
        if prepare(picture, gently=True) == NOT_KEPT:
            return  # the rest would be in vain too
