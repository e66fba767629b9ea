"""Kernels and workers that are children of one of our processes."""

from contextlib import suppress
from pathlib import Path

from bootlab.studies.executors import end_with_parent


def live_as_child(name: str) -> None:
    """Take a name in process lists, and end when the parent does, however that ends."""
    with suppress(OSError):
        Path("/proc/self/comm").write_text(name, encoding="ascii")
    end_with_parent()
