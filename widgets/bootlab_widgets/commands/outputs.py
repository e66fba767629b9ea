"""The files that commands write: checked before the work, written before anything is printed, and whole."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import bootlab as bl
from bootlab_widgets.picture.files import figure_file, table_csv


def check(outputs: Sequence[Path | None], inputs: Sequence[Any] = ()) -> None:
    """Before any long computation, make sure that its results can be written and will destroy no input."""
    taken = [Path(path).resolve() for path in inputs if path]
    for path in filter(None, outputs):
        if path.is_dir() or not path.parent.is_dir():
            raise bl.InputError(f"cannot write {path}; name a file in a folder that exists")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise bl.InputError(f"cannot write {path}, for want of permission; name a file somewhere else")
        if path.resolve() in taken:
            raise bl.InputError(f"{path} would be overwritten; give the output another name")
        taken.append(path.resolve())


def write(tables: Mapping[Path | None, Any], figures: Mapping[Path, Any] | None = None) -> list[str]:
    """Write what has a path, and return the lines that say so."""
    contents = {path: table_csv(table).encode() for path, table in tables.items() if path}
    contents |= {
        path: figure_file(figure, path.suffix.lower()[1:]) for path, figure in (figures or {}).items()
    }
    for path, content in contents.items():
        try:
            _replace(path, content)
        except OSError as error:
            raise OSError(f"cannot write {path}: {error.strerror or error}; it is unchanged") from None
    return [f"Wrote {path}" for path in contents]


def _replace(path: Path, content: bytes) -> None:
    """Through a second file, so that a full disk or Ctrl-C leaves the old one or the new one, never half."""
    target = path.resolve()
    if path.exists() and not (path.is_file() and os.access(target.parent, os.W_OK)):
        path.write_bytes(content)  # a pipe or a device cannot be replaced
        return
    draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.part")
    try:
        draft.write_bytes(content)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
