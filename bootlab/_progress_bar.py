"""The progress bar of a long call. It appears only for a person who is waiting for that very call."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from bootlab.errors import is_collecting

PATIENCE_SECONDS = 2.0


@contextmanager
def progress_bar(total: int, unit: str) -> Iterator[Callable[[int], object]]:
    """Yields a function to call with the number done. Setting TQDM_DISABLE=1 turns the bars off."""
    # Warnings are collected within a study's trial and within a lab, which both show their own progress.
    if is_collecting() or not _is_watched():
        yield lambda done: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit=f" {unit}", delay=PATIENCE_SECONDS, mininterval=0.25, leave=False) as bar:
        yield lambda done: bar.update(done - bar.n)


def _is_watched() -> bool:
    """Whether errors go to a terminal or a notebook, and not to a log."""
    stream = sys.stderr
    return stream is not None and (stream.isatty() or type(stream).__module__.startswith("ipykernel"))
