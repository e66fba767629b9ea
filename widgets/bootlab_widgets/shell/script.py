"""What Code shows: the source of the experiment that ran, made to stand alone."""

import ast
import dataclasses
import inspect
import re
from collections.abc import Callable, Iterator
from functools import cache
from importlib import import_module
from typing import Any

_OURS = "bootlab_widgets."
_ENDING = """settings = {settings}
for results in experiment(settings):
    pass  # the lab draws each of these, and the last is the finished one
report(results)
"""


def script(experiment: Callable[..., Any], settings: Any, heading: str) -> str:
    """Running it leaves the `results`, and prints their `report`. Users' text is only in string literals."""
    ending = _ENDING.format(settings=_written(settings, ""))
    return f"# {heading}\n{_source(experiment.__module__)}\n\n\n{ending}"


@cache
def _source(module: str) -> str:
    """A module's definitions, with those that it takes from the labs' other modules."""
    needed = dict.fromkeys(_needed(module, _names_in(module), set()))
    imports = [text for text in needed if text.startswith(("import ", "from "))]
    own = [text for _, text, _ in _statements(module) if text in needed and text not in imports]
    borrowed = [text for text in needed if text not in (*imports, *own)]
    # Functions are looked up when they are called, so the borrowed ones can follow the experiment.
    helpers = [text for text in borrowed if text.startswith("def ")]
    ordered = [*(text for text in borrowed if text not in helpers), *own, *helpers]
    spaced = "\n".join(f"\n\n{text}\n\n" if "\n" in text else text for text in ordered)
    return re.sub(r"\n{4,}", "\n\n\n", "\n".join([*_merged(imports), "", spaced])).rstrip()


def _merged(imports: list[str]) -> list[str]:
    """One line for all the names that are taken from one module."""
    names: dict[str, list[str]] = {}
    for text in sorted(imports):
        start, _, name = text.rpartition(" ")
        names.setdefault(start, []).append(name)
    return [f"{start} {', '.join(taken)}" for start, taken in names.items()]


def _needed(module: str, names: list[str], seen: set[tuple[str, str]]) -> Iterator[str]:
    """The text of each statement that these names need, before any that needs it."""
    for name in names:
        if (module, name) in seen:
            continue
        seen.add((module, name))
        for node, text, defined in _statements(module):
            if name not in defined:
                continue
            if isinstance(node, ast.ImportFrom) and str(node.module).startswith(_OURS):
                yield from _needed(str(node.module), [name], seen)
            elif isinstance(node, ast.ImportFrom):
                yield f"from {node.module} import {name}"
            else:
                used = [each.id for each in ast.walk(node) if isinstance(each, ast.Name)]
                yield from _needed(module, used, seen)
                yield text


def _names_in(module: str) -> list[str]:
    return [name for _, _, defined in _statements(module) for name in defined]


@cache
def _statements(module: str) -> list[tuple[ast.stmt, str, list[str]]]:
    """Each import and definition at a module's top level, with its text and the names that it binds."""
    source = inspect.getsource(import_module(module))
    lines, found, start = source.splitlines(), [], 0
    for node in ast.parse(source).body:
        text = "\n".join(lines[start : node.end_lineno]).strip()  # with the comments and decorators above it
        start = node.end_lineno or start
        if isinstance(node, ast.Import | ast.ImportFrom):
            bound = [alias.asname or alias.name for alias in node.names if alias.name != "TYPE_CHECKING"]
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            bound = [node.name]
        else:  # an assignment; the docstring and the imports for the type checker bind nothing, and so go
            targets = getattr(node, "targets", None) or [getattr(node, "target", ast.Pass())]
            bound = [each.id for each in ast.walk(targets[0]) if isinstance(each, ast.Name)]
        found.append((node, text, bound))
    return found


def _written(value: Any, indent: str) -> str:
    """A record with one field a line, less those that have their defaults."""
    if not (dataclasses.is_dataclass(value) or (isinstance(value, tuple) and type(value) is not tuple)):
        return repr(value)
    lines = [
        f"{indent}    {name}={_written(getattr(value, name), indent + '    ')},\n"
        for name, parameter in inspect.signature(type(value)).parameters.items()
        if getattr(value, name) != parameter.default
    ]
    return f"{type(value).__name__}(\n{''.join(lines)}{indent})"
