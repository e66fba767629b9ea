"""The files that a user has given a lab, and the tables that they read as."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import bootlab as bl
from bootlab.data.joining import named_apart, own_frequencies
from bootlab.files.formats import kind_of, unpacked
from bootlab.files.grid import Report
from bootlab.files.reader import read_rows
from bootlab_widgets.labs.your_data import upload_box

FEWEST_VALUES = 10


class Loaded(list[Any]):
    """Tables that are written, in a lab's script, as the code that loads them."""

    def __init__(self, tables: Sequence[Any], code: str, *, built_in: bool = False) -> None:
        super().__init__(tables)
        self.code, self.built_in = code, built_in

    def __repr__(self) -> str:
        return self.code


@dataclass(frozen=True)
class Reading:
    """How to read files. Each of `parts` is one file's own option, written as file/option/value."""

    options: Mapping[str, Any]
    parts: Sequence[str] = ()

    def of(self, name: str) -> dict[str, Any]:
        own = (part[len(name) + 1 :].partition("/") for part in self.parts if part.startswith(f"{name}/"))
        return {**self.options, **{key: value for key, _, value in own if key in ("sheet", "frequency")}}


@dataclass(frozen=True)
class File:
    content: bytes
    options: Mapping[str, Any]
    table: Any
    size: int


@dataclass(frozen=True)
class Uploads:
    """Files that could be read, by name, in the order of their arrival."""

    files: Mapping[str, File] = field(default_factory=dict)

    def reading(self, contents: Mapping[str, bytes], how: Reading) -> "Uploads":
        """These files in place of the present ones. One that is unchanged is not read again."""
        if len(contents) > upload_box.MAX_FILES:
            raise bl.InputError(f"at most {upload_box.MAX_FILES} files can be joined; remove one first")
        files = {}
        for name, content in contents.items():
            known, options = self.files.get(name), how.of(name)
            same = known is not None and (known.content, known.options) == (content, options)
            files[name] = known if known and same else _read(name, content, options)
        if sum(file.size for file in files.values()) > upload_box.MAX_BYTES:
            raise bl.InputError(
                f"together the files are over {upload_box.MAX_BYTES >> 20} MB; remove one first"
            )
        return Uploads(files)

    @property
    def contents(self) -> dict[str, bytes]:
        return {name: file.content for name, file in self.files.items()}

    @cached_property
    def tables(self) -> Loaded:
        calls = []
        for name, file in self.files.items():
            options = (f", {option}={value!r}" for option, value in file.options.items() if value is not None)
            calls.append(f"bl.read_table({name!r}{''.join(options)})")
        return Loaded(named_apart([file.table for file in self.files.values()]), f"[{', '.join(calls)}]")

    @cached_property
    def series(self) -> dict[str, list[str]]:
        """Each file's series, under the names that they have when the files are joined."""
        return {name: list(table) for name, table in zip(self.files, self.tables)}

    @cached_property
    def mixed_frequencies(self) -> bool:
        return len({kind for table in self.tables for kind in own_frequencies(table).values()}) > 1


def _read(name: str, content: bytes, options: Mapping[str, Any]) -> File:
    try:
        size = len(unpacked(content, options.get("sheet"), Report(), upload_box.MAX_BYTES)[0])
        table = bl.read_table(content, **options)
        if table.notna().sum().max() < FEWEST_VALUES:
            raise bl.InputError(f"no series has even {FEWEST_VALUES} values; upload a longer one")
    except bl.InputError as error:
        raise bl.InputError(f"in {name!r}, {error}") from None
    return File(content, options, table, size)


def sheets_of(content: bytes) -> dict[str, list[str]]:
    """The sheets to choose from in a file that was refused, since another may hold the table."""
    report = Report()
    with suppress(bl.InputError):
        inner, _ = unpacked(content, None, report, upload_box.MAX_BYTES)
        if kind_of(inner) == "workbook":
            read_rows(content, report)
    return report.choices
