"""Which notebooks a site holds, and what their cells show."""

import ast
import contextlib
import io
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
from IPython.core.inputtransformer2 import TransformerManager

import bootlab as bl
from bootlab.errors import collecting
from bootlab_widgets import course
from bootlab_widgets.hosting import lessons
from bootlab_widgets.log import cause_of


class Prose(NamedTuple):
    markdown: str


class Code(NamedTuple):
    source: str


def chosen(names: Sequence[str], folder: Path | None) -> list[Path]:
    """The named lessons, or all. A lecturer's own notebooks come in place of the course's, or after them."""
    own = {}
    if folder:
        lessons.check_own(folder)
        own = {name: folder / name for name in lessons.own_notebooks(folder)}
    paths = {page.notebook: lessons.FOLDER / page.notebook for page in course.PAGES} | own
    aliases = {alias.lower(): name for name in paths for alias in (name, Path(name).stem)}
    aliases |= {alias.lower(): page.notebook for page in course.PAGES for alias in (page.name, page.title)}
    if unknown := [name for name in names if name.lower() not in aliases]:
        known = [
            *(page.name for page in course.PAGES),
            *(Path(name).stem for name in own if name not in lessons.names()),
        ]
        raise bl.InputError(
            f"there is no lesson {unknown[0]!r}; choose from {', '.join(known)}, "
            "or give your folder with --lessons"
        )
    # The lecturers' page gives the answers away, so it has to be asked for.
    wanted = (
        {"glossary.ipynb", *(aliases[name.lower()] for name in names)}
        if names
        else set(paths) - {"lecturers.ipynb"}
    )
    return [path for name, path in paths.items() if name in wanted]


def metadata(path: Path) -> Any:
    return _read(path).metadata


def parts(path: Path) -> Iterator[Any]:
    """What Voila would show, in order: `Prose`, `Code`, and the values that the other cells display."""
    shown: list[Any] = []
    names = {"__name__": "__main__", "display": lambda *values, **_: shown.extend(values)}
    for number, cell in enumerate(_read(path).cells, start=1):
        tags = cell.metadata.get("tags", [])
        if cell.cell_type == "markdown":
            yield Prose(cell.source)
        elif cell.cell_type == "code" and "show-code" in tags:
            yield Code(cell.source)
        elif cell.cell_type == "code" and "skip-execution" not in tags:
            try:
                with (
                    contextlib.chdir(path.parent),
                    contextlib.redirect_stdout(io.StringIO()) as printed,
                    collecting(),
                ):
                    shown.append(_run(cell.source, names))
            except Exception as error:
                raise bl.InputError(
                    f"cell {number} of {path.name} failed ({cause_of(error)}); mend it, "
                    "or tag it skip-execution"
                ) from None
            yield from [Code(printed.getvalue())] if printed.getvalue() else []
            yield from (value for value in shown if value is not None)
            shown.clear()


def _read(path: Path) -> Any:
    try:
        return nbformat.read(path, 4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise bl.InputError(f"{path} is not a notebook that can be read ({cause_of(error)})") from None


def _run(source: str, names: dict[str, Any]) -> Any:
    """As in a notebook, the value of the last line. Magics, such as %pip, are left out."""
    lines = TransformerManager().transform_cell(source).splitlines()
    tree = ast.parse("\n".join(line for line in lines if not line.startswith("get_ipython()")))
    last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, "cell", "exec"), names)
    return (
        eval(compile(ast.Expression(last.value), "cell", "eval"), names)
        if isinstance(last, ast.Expr)
        else None
    )
