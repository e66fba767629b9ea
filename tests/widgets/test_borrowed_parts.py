"""The private parts of other libraries that the widgets lean on. If one fails, that library has changed.

Each stands in one file, and its library has a ceiling in pyproject.toml. test_private_parts has the core's.
"""

import ast
import inspect
import re
import sys
import tomllib
from importlib import import_module
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "widgets" / "bootlab_widgets"
SOURCES = [path for path in (ROOT / "widgets").rglob("*") if path.suffix in (".py", ".js")]
EXTENSIONS = Path(sys.prefix, "share", "jupyter", "labextensions")
# The part, the file that uses it, its library, and the module or the browser's extension that must have it.
PARTS = [
    ("__data__", "static/bqplot.js", "bqplot", "bqplot/"),
    ("plotarea_events", "static/bqplot.js", "bqplot", "bqplot/"),
    ("relayoutImpl", "static/bqplot.js", "bqplot", "bqplot/"),
    ("_deserialize_state", "static/courier.js", "ipywidgets", "@jupyter-widgets/"),
    ("state_change", "static/courier.js", "ipywidgets", "@jupyter-widgets/"),
    ("widget_manager", "static/page.js", "anywidget", "anywidget/"),
    ("_view_count", "lifetime.py", "ipywidgets", "ipywidgets.widgets.widget"),
    ("send_state", "picture/courier.py", "ipywidgets", "ipywidgets.widgets.widget"),
    ("_create_environment", "hosting/voila_parts.py", "nbconvert", "nbconvert.exporters.templateexporter"),
    ("VoilaExporter", "hosting/voila_parts.py", "voila", "voila.notebook_renderer"),
    ("VoilaExecutor", "hosting/voila_parts.py", "voila", "voila.notebook_renderer"),
    ("NotebookRenderer", "hosting/voila_parts.py", "voila", "voila.handler"),
    ("generate_content_generator", "hosting/voila_parts.py", "voila", "voila.handler"),
    ("get_generator", "hosting/voila_parts.py", "voila", "voila.tornado.handler"),
    ("init_handlers", "hosting/server.py", "voila", "voila.app"),
    ("init_settings", "hosting/server.py", "voila", "voila.app"),
    ("_async_pre_start_kernel", "hosting/forked_kernels.py", "jupyter_client", "jupyter_client.manager"),
]
# These have an underscore, but their libraries document them.
PUBLIC = {"_exit", "_replace", "_asdict", "_fields", "_ipython_display_", "_repr_mimebundle_", "_repr_html_"}


def text_of(owner):
    if not owner.endswith("/"):
        return inspect.getsource(import_module(owner))
    return "".join(path.read_text("utf-8") for path in (EXTENSIONS / owner).rglob("*.js"))


@pytest.mark.parametrize(("part", "file", "library", "owner"), PARTS, ids=[row[0] for row in PARTS])
def test_the_part_exists_is_used_in_one_file_and_its_library_is_bounded(part, file, library, owner):
    assert part in text_of(owner)
    assert [path for path in SOURCES if re.search(rf"\b{part}\b", path.read_text("utf-8"))] == [
        PACKAGE / file
    ]
    needs = map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
    assert "<" in {limit.operator for need in needs if need.name == library for limit in need.specifier}


def test_no_private_attribute_of_another_library_goes_unlisted():
    nodes = [
        node for path in SOURCES if path.suffix == ".py" for node in ast.walk(ast.parse(path.read_bytes()))
    ]
    ours = {
        node.name for node in nodes if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef)
    }
    stored = [node for node in nodes if isinstance(getattr(node, "ctx", None), ast.Store)]
    ours |= {getattr(node, "attr", None) or getattr(node, "id", None) for node in stored}
    read = {node.attr for node in nodes if isinstance(node, ast.Attribute) and re.match("_[a-z]", node.attr)}
    assert read - ours - PUBLIC - {row[0] for row in PARTS} == set()
