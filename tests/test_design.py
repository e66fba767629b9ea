"""The architecture's promises: one-way imports, a deliberate API, an open set of schemes, true docs."""

import ast
import inspect
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

import bootlab as bl
import bootlab_widgets
from bootlab.schemes import registry
from bootlab_widgets import teaching
from oracles import within_monte_carlo_error

ROOT = Path(__file__).parents[1]
LAYERS = [
    "charts",
    "data",
    "processes",
    "models",
    "theory",
    "schemes",
    "identification",
    "inference",
    "studies",
]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_core_imports_no_widget_or_plotting_library():
    code = "import sys, bootlab; bootlab.fit_var(bootlab.load_data('us_quarterly')); print(*sys.modules)"
    loaded = {
        name.partition(".")[0]
        for name in subprocess.check_output([sys.executable, "-c", code], text=True).split()
    }
    assert not loaded & {
        "bootlab_widgets",
        "ipywidgets",
        "traitlets",
        "IPython",
        "bqplot",
        "anywidget",
        "voila",
        "matplotlib",
        "arch",
    }


def test_imports_point_one_way():
    for path in (ROOT / "bootlab").glob("*/**/*.py"):
        layer = path.relative_to(ROOT / "bootlab").parts[0]
        for node in ast.walk(ast.parse(path.read_text())):
            modules = (
                [node.module]
                if isinstance(node, ast.ImportFrom)
                else [a.name for a in node.names]
                if isinstance(node, ast.Import)
                else []
            )
            for package, inner, *_ in (f"{module}.".split(".") for module in modules):
                assert package not in ("bootlab_widgets", "ipywidgets", "bqplot"), path
                assert package != "bootlab" or inner not in LAYERS[LAYERS.index(layer) + 1 :], path


def test_the_api_reference_lists_every_export():
    reference = (ROOT / "docs" / "api.md").read_text()
    for module in (bl, bl.theory, bl.designs, bl.studies, bootlab_widgets, teaching):
        assert [name for name in module.__all__ if not re.search(rf"[`.]{name}\b", reference)] == []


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
    assert len(inspect.getsource(DisjointBlock).splitlines()) + 1 < 20
    bl.register_scheme("disjoint", "disjoint block", DisjointBlock)

    assert np.all(bl.bootstrap(fit, DisjointBlock(10), rng=1).irf(4).interval().width[1:] > 0)
    study = bl.CoverageStudy(
        bl.VarProcess([0.3]), 400, {"new": DisjointBlock(5)}, bl.Target("coefs"), n_resamples=99
    )
    assert within_monte_carlo_error(bl.run_study(study, 200, rng=1)["new"].coverage, 0.9, 200)
    assert "disjoint block resample" in bootlab_widgets.ResamplingLab(scheme="disjoint").sentence
    assert "disjoint block bootstrap" in bootlab_widgets.ArSlopeLab(stacked="disjoint").sentence
