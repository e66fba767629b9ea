"""The name under which a study's result is stored: a digest of the study, its seed and the code."""

import hashlib
import os
import time
from collections.abc import Mapping
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from bootlab import _base

SOURCES = sorted(Path(_base.__file__).parent.rglob("*.py"))
LIBRARIES = ("numpy", "scipy", "numba", "arch")
# Another processor may round a fit's last digits in another way, and should find the same result.
MANTISSA_BITS = 32


class _Foreign(Exception):
    """A study holds something whose code is not the core's, so no digest of ours would notice its edits."""


def _code_digest() -> str:
    texts = [version(name).encode() for name in LIBRARIES] + [source.read_bytes() for source in SOURCES]
    return hashlib.sha256(b"\0".join(texts)).hexdigest()


_CODE = _code_digest()


def fingerprint(study: object, n_trials: int, seed: object) -> str | None:
    """None if the result must not be stored."""
    try:
        if not isinstance(seed, int) or _edited_since_import():
            return None
        return hashlib.sha256(repr([_CODE, _plain(study), n_trials, seed]).encode()).hexdigest()[:40]
    except (_Foreign, OSError):
        return None


def _edited_since_import() -> bool:
    """Then nobody can tell which code is running. A file dated in the future only had a wrong clock."""
    now = time.time()
    return any(_base.IMPORTED_AT < os.path.getmtime(source) <= now for source in SOURCES)


def _plain(thing: Any) -> Any:
    """Lists and numbers that say all there is to say of a thing. Its pickle would vary with its history."""
    kind = type(thing)
    if thing is None or kind in (bool, int, float, str, range, slice) or isinstance(thing, np.generic):
        return thing
    if kind.__module__.startswith("pandas") and hasattr(thing, "tolist"):  # the dates of a fit
        return [str(label) for label in thing]
    if isinstance(thing, np.ndarray) and thing.dtype.kind in "biuf":
        mantissas, exponents = np.frexp(thing.astype(float))
        rounded = np.ldexp(np.round(mantissas * 2**MANTISSA_BITS), exponents)
        return [thing.shape, hashlib.sha256(rounded.tobytes()).hexdigest()]
    if isinstance(thing, Mapping):
        return [[_plain(name), _plain(value)] for name, value in thing.items()]
    if isinstance(thing, list | tuple):
        return [_plain(each) for each in thing]
    if not kind.__module__.startswith("bootlab."):
        raise _Foreign
    derived = [name for name in vars(thing) if isinstance(getattr(kind, name, None), cached_property)]
    parts = {name: value for name, value in sorted(vars(thing).items()) if name not in derived}
    return [kind.__module__, kind.__qualname__, _plain(parts)]
