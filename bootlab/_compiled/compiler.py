"""numba's settings, and a cache of compiled code that also works in a read-only installation.

This is the only file that touches numba. Of its undocumented parts it uses `config`, `forceinline`, a
dispatcher's `stats.cache_path`, and the names of the cache's files.
"""

import inspect
import os
import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

import numba


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function on first use, or load what this user or an administrator compiled before.

    Sums may be reordered so that they vectorise. NaN and infinity keep their meaning.
    A kernel is built into those that call it, since a call can cost more than the short loop inside.
    """
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return function
    fastmath = {"reassoc", "contract"}
    compile_it = partial(
        numba.njit, function, nogil=True, error_model="numpy", fastmath=fastmath, forceinline=True
    )
    compiled = _cached(compile_it) or _cached_in_scratch(compile_it)
    if compiled is None:
        return compile_it()
    with suppress(OSError):
        _copy_installed_cache(function, Path(compiled.stats.cache_path))
    return compiled


def _cached(compile_it: Callable[..., Any]) -> Any:
    try:
        return compile_it(cache=True)
    except RuntimeError:  # numba can write neither beside the source nor in the home folder
        return None


def _cached_in_scratch(compile_it: Callable[..., Any]) -> Any:
    config: Any = numba.config
    usual = config.CACHE_DIR
    try:
        config.CACHE_DIR = _scratch().name
        return _cached(compile_it)
    except OSError:
        return None
    finally:
        config.CACHE_DIR = usual


@cache
def _scratch() -> tempfile.TemporaryDirectory[str]:
    # Private to this process: a cache holds code, so one in a shared folder could not be trusted.
    return tempfile.TemporaryDirectory(prefix="bootlab-")


def _copy_installed_cache(function: Callable[..., Any], folder: Path) -> None:
    """numba ignores a cache that it cannot write to, so copy that one to the folder that it chose."""
    source = Path(inspect.getfile(function))
    installed = source.with_name("__pycache__")
    if os.access(installed, os.W_OK):
        return
    # Sorted, the code (.nbc) arrives before the index (.nbi) that names it.
    for file in sorted(installed.glob(f"{source.stem}.{function.__name__}-*.nb[ci]"), key=lambda f: f.suffix):
        copy = folder / file.name
        if not copy.exists() or copy.stat().st_mtime < file.stat().st_mtime:
            unfinished = copy.with_name(f"{copy.name}.{os.getpid()}")
            shutil.copyfile(file, unfinished)
            unfinished.replace(copy)
