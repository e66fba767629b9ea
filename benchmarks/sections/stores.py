"""A server's store for a benchmark: in use, as a reader's is, but with nothing in it to flatter the times."""

import os
import shutil
import tempfile

_FOLDER = tempfile.TemporaryDirectory()


def emptied(*, preparing: bool = False) -> dict[str, str]:
    """Empty the store, and return the variables that lead to it."""
    shutil.rmtree(_FOLDER.name, ignore_errors=True)
    return os.environ | {"BOOTLAB_STORE": _FOLDER.name, "BOOTLAB_PREPARE": str(int(preparing))}
