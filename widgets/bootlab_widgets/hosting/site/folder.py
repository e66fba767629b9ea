"""The folder of a site. Its record says which files are ours to replace, and which pages are finished."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from pathlib import Path

import bootlab as bl

RECORD, FORMAT = ".bootlab-site.json", 1


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


class Folder:
    """`files` has, for each file that we wrote, the digests that it may have. `parts` has their recipes."""

    def __init__(self, path: Path) -> None:
        self.path, self.files, self.parts = path, dict[str, list[str]](), dict[str, dict]()
        if path.exists() and not path.is_dir():
            raise bl.InputError(f"{path} is a file; name a folder for the site")
        if (path / RECORD).exists():
            try:
                record = json.loads((path / RECORD).read_bytes())
                self.files, self.parts = dict(record["files"]), dict(record["parts"])
                if record["format"] != FORMAT:
                    raise ValueError
            except (ValueError, KeyError, TypeError):
                raise bl.InputError(
                    f"{path / RECORD} is damaged or from a later bootlab; export to a new folder"
                ) from None

    def is_finished(self, part: str, recipe: str) -> bool:
        done = self.parts.get(part, {})
        return done.get("recipe") == recipe and all(
            (self.path / name).is_file() and self._is_ours(name) for name in done["files"]
        )

    def check(self, names: Iterable[str]) -> None:
        if foreign := [name for name in names if not self._is_ours(name)]:
            raise bl.InputError(
                f"{self.path / foreign[0]} is not as bootlab wrote it, and is left alone; "
                f"move it{f' and {len(foreign) - 1} more' if foreign[1:] else ''} away, "
                "or export to another folder"
            )

    def write(self, part: str, recipe: str, contents: Mapping[str, bytes]) -> None:
        """The record goes first, so that an export that is stopped halfway still knows its own files."""
        self.check(contents)
        outdated = [name for name in self.parts.pop(part, {}).get("files", ()) if name not in contents]
        for name, content in contents.items():
            self.files[name] = [*self.files.get(name, []), digest(content)]
        self._save()
        for name, content in contents.items():
            self._replace(name, content)
            self.files[name] = [digest(content)]
        for name in filter(self._is_ours, outdated):
            (self.path / name).unlink(missing_ok=True)
        self.parts[part] = {"recipe": recipe, "files": list(contents)}
        self._save()

    def _is_ours(self, name: str) -> bool:
        """A name that is still free counts as ours. A link might lead anywhere, and does not."""
        path = self.path / name
        if path.is_symlink() or not path.resolve().is_relative_to(self.path.resolve()):
            return False
        return not path.exists() or (
            path.is_file() and digest(path.read_bytes()) in [*self.files.get(name, ()), digest(b"")]
        )

    def _save(self) -> None:
        self._replace(
            RECORD, json.dumps({"format": FORMAT, "files": self.files, "parts": self.parts}).encode()
        )

    def _replace(self, name: str, content: bytes) -> None:
        draft = self.path / f"{RECORD}.part"
        (self.path / name).parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(self.path / name)
