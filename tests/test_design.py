"""The architecture's promises: one-way imports, a deliberate API, an open set of schemes, true docs."""

import ast
import graphlib
import inspect
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import bootlab as bl
import bootlab_widgets
from bootlab.schemes import registry
from bootlab_widgets import course, teaching
from bootlab_widgets.cli import main
from oracles import within_monte_carlo_error

ROOT = Path(__file__).parents[1]
PACKAGES = {"bootlab": ROOT / "bootlab", "bootlab_widgets": ROOT / "widgets" / "bootlab_widgets"}
# Each folder or loose module imports only from those before it.
CORE_LAYERS = (
    "textbook errors _base _checks _progress_bar _compiled data files plots processes models theory schemes "
    "identification inference studies _moved __init__"
)
WIDGET_LAYERS = (
    "course __init__ log spreadsheets surroundings versions lifetime picture live teaching shell labs "
    "_released hosting "
    "commands cli __main__"
)
LAYERS = [f"bootlab.{name}" for name in CORE_LAYERS.split()]
LAYERS += [f"bootlab_widgets.{name}" for name in WIDGET_LAYERS.split()]
WIDGET_LIBRARIES = {"ipywidgets", "traitlets", "IPython", "bqplot", "anywidget", "voila"}
MODULES = {
    ".".join([package, *path.relative_to(folder).with_suffix("").parts]): path
    for package, folder in PACKAGES.items()
    for path in folder.rglob("*.py")
}
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_core_imports_no_widget_or_plotting_library():
    code = "import sys, bootlab; bootlab.fit_var(bootlab.load_data('us_quarterly')); print(*sys.modules)"
    loaded = {
        name.partition(".")[0]
        for name in subprocess.check_output([sys.executable, "-c", code], text=True).split()
    }
    assert not loaded & {*WIDGET_LIBRARIES, "bootlab_widgets", "matplotlib", "arch"}


@cache
def imports_of(module):
    """Every module that it imports, in functions and for the type checker too. Ours are keys of MODULES."""

    def resolved(*names):
        return next(
            (each for name in names for each in (name, f"{name}.__init__") if each in MODULES), names[-1]
        )

    found = set()
    for node in ast.walk(ast.parse(MODULES[module].read_text("utf-8"))):
        if isinstance(node, ast.Import):
            found |= {resolved(alias.name) for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            found |= {resolved(f"{node.module}.{alias.name}", node.module) for alias in node.names}
    return found


def layer(module):
    return LAYERS.index(".".join(module.split(".")[:2]))


def reached_from(module):
    found, waiting = set(), [module]
    while waiting:
        fresh = imports_of(waiting.pop()) - found
        found |= fresh
        waiting += fresh & MODULES.keys()
    return found


def test_imports_point_one_way_and_form_no_circle():
    ours = {module: imports_of(module) & MODULES.keys() for module in MODULES}
    assert [
        (module, other) for module in ours for other in ours[module] if layer(other) > layer(module)
    ] == []
    graphlib.TopologicalSorter(ours).prepare()  # it raises, naming the circle


def test_each_folder_keeps_to_its_job():
    def users(wanted):
        return {LAYERS[layer(module)] for module in MODULES if any(map(wanted, imports_of(module)))}

    assert users(lambda name: name.startswith("bqplot")) == {"bootlab_widgets.picture"}
    readers = users(lambda name: name.startswith("bootlab.files"))
    assert {name for name in readers if name.startswith("bootlab.")} == {"bootlab.files", "bootlab.__init__"}
    assert imports_of("bootlab.textbook") & MODULES.keys() == set()


@pytest.mark.parametrize("lesson", [page.name for page in course.WITH_LABS])
@pytest.mark.parametrize("part", ["experiment", "picture"])
def test_an_experiment_and_a_picture_touch_no_widget(lesson, part):
    reached = reached_from(f"bootlab_widgets.labs.{lesson}.{part}")
    assert not {name.partition(".")[0] for name in reached} & WIDGET_LIBRARIES


def test_each_scheme_fits_on_a_screen():
    kinds = {type(entry.make(2)) for entry in bl.named_schemes().values()}
    lengths = {kind.__name__: len(inspect.getsource(kind).splitlines()) for kind in kinds}
    assert len(lengths) > 10 and {name: n for name, n in lengths.items() if n > 50} == {}


def test_the_api_reference_lists_every_export():
    reference = (ROOT / "docs" / "api.md").read_text()
    for module in (bl, bl.theory, bl.designs, bl.studies, bootlab_widgets, teaching):
        assert [name for name in module.__all__ if not re.search(rf"[`.]{name}\b", reference)] == []


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
@pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")
def test_the_manuals_examples_run_and_its_links_resolve(page, tmp_path, monkeypatch, quarterly):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(registry, "_REGISTRY", dict(registry._REGISTRY))
    quarterly.to_csv("macro.csv")
    namespace = {"__name__": __name__}
    for code in re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL):
        exec(code, namespace)
    for target in re.findall(r"\]\((?!#|http)([^)#]+)", page.read_text()):
        assert (page.parent / target).exists(), target


@dataclass(frozen=True)
class DisjointBlock:
    """Blocks that do not overlap."""

    length: int

    def innovations(self, residuals, n_resamples, rng):
        n, k = residuals.shape
        blocks = residuals[: n - n % self.length].reshape(-1, self.length, k)
        picks = rng.integers(len(blocks), size=(n_resamples, len(blocks) + 1))
        return (blocks - blocks.mean(axis=0))[picks].reshape(n_resamples, -1, k)[:, :n]


def test_a_new_scheme_works_in_a_bootstrap_a_study_and_a_lab(fit, monkeypatch):
    monkeypatch.setattr(registry, "_REGISTRY", dict(registry._REGISTRY))
    bl.register_scheme("disjoint", "disjoint block", DisjointBlock)

    assert np.all(bl.bootstrap(fit, DisjointBlock(10), rng=1).irf(4).interval().width[1:] > 0)
    study = bl.CoverageStudy(
        bl.VarProcess([0.3]), 400, {"new": DisjointBlock(5)}, bl.Target("coefs"), n_resamples=99
    )
    assert within_monte_carlo_error(bl.run_study(study, 200, rng=1)["new"].coverage, 0.9, 200)
    assert "disjoint block resample" in bootlab_widgets.ResamplingLab(scheme="disjoint").sentence
    assert "disjoint block bootstrap" in bootlab_widgets.ArSlopeLab(stacked="disjoint").sentence


@pytest.mark.slow
def test_the_tutorials_commands_print_what_it_shows(shared_data, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(shared_data / "downloads" / "fredmd_2022-09.csv", "fredmd.csv")
    tutorial, model = (ROOT / "docs" / "tutorial.md").read_text(), ""
    for commands, shown in re.findall(r"```sh\n(.*?)```\n\n```text\n(.*?)```", tutorial, re.DOTALL):
        for line in commands.splitlines():
            if line.startswith("MODEL="):
                model = line.removeprefix("MODEL=").strip('"').replace("$MODEL", model)
            else:
                assert main(line.replace("$MODEL", model).split()[1:]) == 0
        printed = "".join(capsys.readouterr())
        assert [line for line in shown.splitlines() if line not in printed] == []
    assert (tmp_path / "tutorial-final.png").exists()
