"""The progress file of a reproduction: a header line, then one JSON line for each finished cell."""

import json
import os
from pathlib import Path
from typing import Any

from bootlab.errors import InputError

FORMAT = 1


class ProgressFile:
    """Lines are only ever appended, so an interruption can damage the last one at most."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.finished: dict[str, list[dict[str, Any]]] = {}
        if not path.exists() or not path.stat().st_size:
            self._append({"bootlab": "progress", "format": FORMAT})
        header, *cells = [_parse(line) for line in path.read_bytes().split(b"\n") if line] or [{}]
        if header.get("bootlab") != "progress":
            raise InputError(f"{path} is not a bootlab progress file; name another with --progress")
        if header.get("format") != FORMAT:
            raise InputError(
                f"{path} has format {header.get('format')}, and this bootlab reads {FORMAT}; upgrade bootlab"
            )
        self.finished = {cell["cell"]: cell["rows"] for cell in cells if "cell" in cell and "rows" in cell}

    def save(self, cell: str, rows: list[dict[str, Any]]) -> None:
        self._append({"cell": cell, "rows": rows})
        self.finished[cell] = rows

    def _append(self, record: dict[str, Any]) -> None:
        with self.path.open("a", encoding="utf-8") as file:
            # A line break first ends any line that an interruption cut short.
            file.write(("\n" if file.tell() else "") + json.dumps(record))
            file.flush()
            os.fsync(file.fileno())


def _parse(line: bytes) -> dict[str, Any]:
    try:
        record = json.loads(line)
    except ValueError:
        return {}
    return record if isinstance(record, dict) else {}
