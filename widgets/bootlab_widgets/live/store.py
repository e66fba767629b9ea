"""The store of results on disk. Any of its files may be missing, damaged or unwritable at any moment.

A result has two files. While it grows, whoever computes adds records to NAME.part. When it is finished,
NAME.done takes that file's place. A record is a line with a checksum, so a damaged one is simply skipped.
"""

import base64
import os
import pickle
import sys
import time
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from platformdirs import user_cache_path

import bootlab as bl

FORMAT = "results-1"
# An administrator fills this one, beside the installed code. Everybody reads it.
SHARED = Path(sys.prefix, "share", "bootlab", FORMAT)
MOST_BYTES = 500 * 2**20
# A file counts as at least this large, which bounds their number too.
LEAST_BYTES, BYTES_BETWEEN_PRUNINGS = 2**17, 2**24
RECENT_SECONDS = 600
_INSTALLER = os.stat(bl.__file__).st_uid
_CAUTIOUS = sum(getattr(os, flag, 0) for flag in ("O_NOFOLLOW", "O_NONBLOCK", "O_BINARY"))


def own_folder() -> Path | None:
    """Where this user's results go, unless BOOTLAB_STORE is "off"."""
    chosen = os.environ.get("BOOTLAB_STORE") or user_cache_path("bootlab", appauthor=False)
    return None if chosen == "off" else Path(chosen).expanduser() / FORMAT


def make_ready(folder: Path) -> None:
    """Raises OSError unless it is a folder in which no other user can write."""
    folder.mkdir(0o755 if folder == SHARED else 0o700, parents=True, exist_ok=True)
    _require_trusted(folder.stat())


class Entry:
    """The files of one result."""

    def __init__(self, folder: Path, name: str) -> None:
        self._name, self._part, self._done = name, folder / f"{name}.part", folder / f"{name}.done"
        self._read_to = 0

    def finished(self) -> Any:
        """The finished result's record, or None."""
        for path in (SHARED / self._done.name, self._done):
            with suppress(OSError):
                with _opened(path, os.O_RDONLY) as file:
                    record = self._decoded(file.read())
                if record is None:
                    path.unlink()
                    continue
                with suppress(OSError):
                    os.utime(path)  # so that it is pruned last
                return record
        return None

    def new_records(self) -> list[Any]:
        """Those that were added since the last call. A line without its end is still being written."""
        try:
            with _opened(self._part, os.O_RDONLY) as file:
                if os.fstat(file.fileno()).st_size < self._read_to:  # it was pruned, and begun again
                    self._read_to = 0
                file.seek(self._read_to)
                lines, ending, _ = file.read().rpartition(b"\n")
        except OSError:
            return []
        self._read_to += len(lines) + len(ending)
        return list(filter(None, map(self._decoded, lines.split())))

    @contextmanager
    def turn(self) -> Iterator[bool]:
        """Whether it is our turn to compute. The system ends the turn of a process that dies."""
        with ExitStack() as stack:
            try:
                make_ready(self._part.parent)
                stack.enter_context(_locked(stack.enter_context(_opened(self._part, os.O_RDWR | os.O_CREAT))))
                ours = True
            except BlockingIOError:
                ours = False
            except OSError:  # without a store, or without locks, it is always our turn
                ours = True
            yield ours

    def add(self, record: Any) -> None:
        with suppress(OSError):
            start, end = self._write(self._part, record)
            if start == self._read_to:  # nobody wrote in between, so there is no need to read it back
                self._read_to = end

    def finish(self, record: Any) -> bool:
        """Whether the result is now in the store."""
        draft = self._part.with_suffix(f".{os.getpid()}.part")
        try:
            self._write(draft, record)
            draft.replace(self._done)
            return True
        except OSError:
            return False
        finally:
            for path in (draft, self._part):
                with suppress(OSError):
                    path.unlink()

    def _write(self, path: Path, record: Any) -> tuple[int, int]:
        """Returns where in the file the record starts and ends."""
        text = base64.b64encode(pickle.dumps(record, protocol=5))
        checksum = self._checksum(text)
        make_ready(path.parent)
        with _opened(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND) as file:
            start = os.fstat(file.fileno()).st_size
            # The first line break closes whatever a killed writer left unfinished.
            end = start + file.write(b"\n%08x%s\n" % (checksum, text))
        # A checksum is as good as a die, so all writers together prune at that rate without keeping count.
        if checksum % BYTES_BETWEEN_PRUNINGS < len(text) + (0 if start else LEAST_BYTES):
            prune(path.parent)
        return start, end

    def _checksum(self, text: bytes) -> int:
        return zlib.crc32(text, zlib.crc32(self._name.encode()))  # so that it fits under no other name

    def _decoded(self, line: bytes) -> Any:
        line = line.strip()
        if line[:8] != b"%08x" % self._checksum(line[8:]):
            return None
        return pickle.loads(base64.b64decode(line[8:]))


def prune(folder: Path) -> None:
    """Keep what fits: files in use, then finished results, then abandoned ones, each the latest first."""
    found = []
    for path in (*folder.glob("*.part"), *folder.glob("*.done")):
        with suppress(OSError):
            status = path.stat()
            abandoned = path.suffix == ".part" and time.time() - status.st_mtime > RECENT_SECONDS
            found.append((abandoned, -status.st_mtime, max(status.st_size, LEAST_BYTES), path))
    total = 0
    for *_, size, path in sorted(found):
        if (total := total + size) > MOST_BYTES:
            with suppress(OSError):
                path.unlink()


@contextmanager
def _opened(path: Path, flags: int) -> Iterator[BinaryIO]:
    descriptor = os.open(path, flags | _CAUTIOUS, 0o644)
    try:
        _require_trusted(os.fstat(descriptor))
        with open(descriptor, "rb" if flags == os.O_RDONLY else "wb", closefd=False) as file:
            yield file  # type: ignore[misc]
    finally:
        os.close(descriptor)


def _require_trusted(status: os.stat_result) -> None:
    """Loading a pickle can run code, so only we may have written it, or whoever installed the code.

    On Windows, a user's cache folder is closed to the others as a whole.
    """
    if sys.platform != "win32" and (
        status.st_uid not in (os.geteuid(), _INSTALLER) or status.st_mode & 0o022
    ):
        raise PermissionError("other users own it or can write to it")


@contextmanager
def _locked(file: BinaryIO) -> Iterator[None]:
    """Raises BlockingIOError if another process has the lock."""
    if sys.platform == "win32":
        import msvcrt

        file.seek(2**31 - 2)  # Windows bars others from a locked byte, so take one that is never written
        try:
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        except PermissionError:
            raise BlockingIOError from None
        try:
            yield
        finally:
            msvcrt.locking(file.fileno(), msvcrt.LK_UNLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        try:
            yield
        finally:
            fcntl.flock(file, fcntl.LOCK_UN)  # closing would not do, if a worker was forked meanwhile
