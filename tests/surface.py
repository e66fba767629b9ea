"""Everything that a program or a notebook can lean on, as plain data.

To record a release, unpack it and run, with its two packages first on PYTHONPATH:
python tests/surface.py FOLDER > tests/fixtures/release_COMMIT.json
"""

import argparse
import dataclasses
import inspect
import json
import re
import sys
import warnings
from pathlib import Path

import bootlab as bl
import bootlab_widgets
from bootlab_widgets import cli, teaching
from bootlab_widgets.teaching import lessons


def default(parameter):
    if parameter.default is parameter.empty:
        return ""
    return "function" if inspect.isfunction(parameter.default) else repr(parameter.default)


def parameters(function):
    """Each parameter as "name kind default", in order."""
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [f"{p.name} {p.kind.name} {default(p)}".strip() for p in found]


def members(name, thing):
    """A class or a result: its attributes without an underscore, and its own methods' parameters."""
    kind = thing if isinstance(thing, type) else type(thing)
    own = [base for base in kind.__mro__ if base.__module__.startswith("bootlab")]
    names = {member for base in own for member in vars(base)}
    names |= {field.name for field in dataclasses.fields(kind)} if dataclasses.is_dataclass(kind) else set()
    names |= set() if thing is kind else set(vars(thing))
    found = {}
    for member in sorted(member for member in names if not member.startswith("_")):
        value = getattr(kind, member, None)
        found[f"{name}.{member}"] = parameters(value) if inspect.isroutine(value) else None
    return found


def results():
    y = bl.designs.ls_bivariate().simulate(300, rng=1)
    fit, garch = bl.fit_var(y), bl.fit_garch(y[:, 1])
    svar, few = bl.identify_garch(fit), {"n_resamples": 19, "rng": 1}
    audit = bl.audit(fit, horizon=1, n_trials=2, **few)
    return {
        "fit_var()": fit,
        "fit_garch()": garch,
        "identify_garch()": svar,
        "identification": svar.identification,
        "bootstrap(var)": bl.bootstrap(fit, bl.IID(), **few),
        "bootstrap(svar)": bl.bootstrap(svar, bl.IID(), **few),
        "bootstrap(garch)": bl.bootstrap(garch, bl.Parametric(), **few),
        "draws": bl.bootstrap(fit, bl.IID(), **few).coefs,
        "delta_method()": bl.delta_method(fit),
        "delta_method().coefs": bl.delta_method(fit).coefs,
        "arch_test()": bl.arch_test(fit, 1, **few),
        "spectrum()": bl.spectrum(y),
        "yule_walker()": bl.yule_walker(y),
        "Hybrid.fit()": bl.Hybrid().fit(y),
        "audit()": audit,
        "tally": audit.tally,
        "coverage": audit.tally["iid"],
        "bands()": bl.bands(fit, horizon=1, **few),
        "identify_long_run()": bl.identify_long_run(fit, allow_near_unit_root=True),
        "identify_break()": bl.identify_break(fit, 150),
        "identify_proxy()": bl.identify_proxy(fit, fit.residuals[:, 0]),
        "check()": teaching.check("basics 1", 1),
    }


def names():
    found = {}
    for module in (bl, bl.theory, bl.designs, bl.studies, bootlab_widgets, teaching):
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__.rpartition('.')[2]}.{name}"
            found[path] = parameters(thing) if callable(thing) else None
            found |= members(path, thing) if isinstance(thing, type) else {}
    with warnings.catch_warnings(action="ignore"):
        for name, result in results().items():
            found |= members(name, result)
    return found


def flags(parser=None, command="bootlab"):
    found = {}
    for action in (parser or cli.make_parser())._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, inner in action.choices.items():
                found |= flags(inner, f"bootlab {name}")
        else:
            for flag in action.option_strings or [action.dest]:
                found[f"{command} {flag}"] = {"nargs": action.nargs, "choices": action.choices}
    return found


def choices():
    """The values that each lab's settings take, and the names that the commands take."""
    from bootlab.studies.papers import TABLES

    found = {
        f"schemes for {model}": list(bl.named_schemes(model)) for model in ("var", "svar", "garch", "series")
    }
    found["tables"] = list(TABLES)
    for name in bootlab_widgets.__all__:
        for key, setting in getattr(bootlab_widgets, name)._declared().items():
            values = setting.options() if hasattr(setting, "options") else getattr(setting, "grid", ())
            found[f"{name}.{key}"] = list(values)
    return found


def programs(root):
    """The Python of each page and notebook. A program is a list of pieces that share their names."""
    found = {}
    for page in [root / "README.md", *sorted(root.glob("docs/*.md"))]:
        found[page.name] = re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    for name, cells in notebooks(root).items():
        found[name] = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
        for i, code in enumerate(re.findall(r"```python\n(.*?)```", prose(cells), re.DOTALL)):
            found[f"{name}, solution {i + 1}"] = ["import bootlab as bl, numpy as np", code]
    return {name: pieces for name, pieces in found.items() if pieces}


def notebooks(root):
    return {
        path.name: json.loads(path.read_bytes())["cells"] for path in sorted(root.glob("notebooks/*.ipynb"))
    }


def prose(cells):
    return "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")


def links(root):
    every = (re.findall(r"\]\((\w+\.ipynb[^)]*)\)", prose(cells)) for cells in notebooks(root).values())
    return sorted({link for found in every for link in found})


def walked(lab, steps):
    """What a tour can lean on before and after each step's reveal: panels, legend entries and facts."""
    found = []
    for step in steps:
        for change in ({}, step.change):
            lab.update(**{**lab._opening, **step.settings, **change})
            for _ in range(12):  # by then every study of a lab has begun
                lab._runner.run.step()
            lab._runner._publish()
            charts = lab._frame.charts
            titles = [re.split(r"(?<=\w):| \d", chart.title)[0] for chart in charts]  # less any live number
            labels = {mark.style.label for chart in charts for mark in chart.marks}
            found.append(
                sorted({*titles, *labels.intersection(lab.hide), *(f"{{{name}}}" for name in lab.facts)})
            )
    return found


def tours():
    """The lessons' own tours stand for those that lecturers wrote. Their prose is left out."""
    found = {}
    for name, lesson in zip(bootlab_widgets.__all__[1:], lessons.NOTEBOOKS, strict=True):
        steps = lessons.tour(lesson).steps
        kept = ("title", "settings", "panels", "controls", "guess", "change", "then", "compare")
        written = [
            {field: dataclasses.asdict(step)[field] for field in kept} | {"question": "?"} for step in steps
        ]
        found[name] = {"steps": written, "offers": walked(getattr(bootlab_widgets, name).with_tour(), steps)}
    return found


if __name__ == "__main__":
    release = Path(sys.argv[1])
    parts = {"names": names(), "flags": flags(), "choices": choices(), "programs": programs(release)}
    parts["links"] = dict.fromkeys(links(release))
    parts["tours"] = tours()
    entries = {
        part: ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in found.items())
        for part, found in parts.items()
    }
    print("{" + ",\n".join(f'"{part}": {{\n{lines}\n}}' for part, lines in entries.items()) + "}")
