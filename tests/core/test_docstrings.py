"""The examples in the core's docstrings run, and every public function has a docstring."""

import doctest
import inspect
import sys

import pytest

import bootlab as bl

MODULES = {module for name, module in list(sys.modules.items()) if name.partition(".")[0] == "bootlab"}
FOUND = [test for module in MODULES for test in doctest.DocTestFinder().find(module) if test.examples]
EXAMPLES = {test.name: test for test in FOUND}
MAIN = (
    "textbook fit_var fit_garch bootstrap bands delta_method resample identify_garch run_study audit interval"
)


@pytest.mark.parametrize("name", sorted(EXAMPLES))
def test_the_example_prints_what_it_shows(name):
    report = []
    assert not doctest.DocTestRunner().run(EXAMPLES[name], out=report.append).failed, "".join(report)


def test_the_main_functions_have_examples():
    assert set(MAIN.split()) <= {name.rpartition(".")[2] for name in EXAMPLES}


def test_every_public_function_and_method_has_a_docstring():
    public = [
        getattr(module, name) for module in (bl, bl.theory, bl.designs, bl.studies) for name in module.__all__
    ]
    for kind in filter(inspect.isclass, list(public)):
        public += [method for name, method in inspect.getmembers(kind, inspect.isfunction) if name[0] != "_"]
    assert [thing for thing in public if callable(thing) and not inspect.getdoc(thing)] == []
