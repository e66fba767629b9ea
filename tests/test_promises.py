"""What worked with a release keeps working. `surface.py` says how a release is recorded.

Stored formats have tests of their own: links in test_labs.py, progress files in test_studies.py, pickles in
test_pickles.py and finished tours in test_course.py.
"""

import json
import re
from pathlib import Path

import pytest

import bootlab_widgets
import surface
from bootlab.schemes import registry
from bootlab_widgets.hosting import lessons
from bootlab_widgets.teaching import Guess, Step

ROOT = Path(__file__).parents[1]
RELEASES = {
    commit: json.loads((ROOT / "tests" / "fixtures" / f"release_{commit}.json").read_text("utf-8"))
    for commit in ("6bfc22e", "ff4b37a")
}
TODAY = surface.programs(ROOT)


@pytest.fixture(params=RELEASES)
def release(request):
    return RELEASES[request.param]


def breaks(old, new):
    """The ways in which a call that suited the old parameters would fail, or mean something else."""
    positional = [each for each in old if " POSITIONAL" in each]
    found = (
        []
        if [each.split()[0] for each in new[: len(positional)]] == [each.split()[0] for each in positional]
        else ["order"]
    )
    for each in old:
        name, kind, *default = each.split(" ", 2)
        now = next((other.split(" ", 2) for other in new if other.split()[0] == name), None)
        if now is None or now[1] not in (kind, "POSITIONAL_OR_KEYWORD") or (default and now[2:] != default):
            found.append(each)
    known = {each.split()[0] for each in old}
    return found + [
        each for each in new if len(each.split()) == 2 and "VAR_" not in each and each.split()[0] not in known
    ]


def test_the_check_notices_each_kind_of_break():
    def signature(text):
        return surface.parameters(eval(f"lambda {text}: None"))

    old = signature("a, b=1, *, c=2")
    assert breaks(old, signature("a, b=1, d=0, *, c=2, e=3")) == []
    for changed in ("a, *, b=1, c=2", "a, b=2, *, c=2", "a, b=1", "a, b=1, *, c=2, e", "a, d=0, b=1, *, c=2"):
        assert breaks(old, signature(changed))


def test_released_names_and_arguments_remain(release):
    today = surface.names()
    assert set(release["names"]) - set(today) == set()
    found = {name: breaks(old, today[name]) for name, old in release["names"].items() if old}
    assert {name: broken for name, broken in found.items() if broken} == {}


def test_released_flags_remain(release):
    today = surface.flags()
    for flag, old in release["flags"].items():
        assert today[flag]["nargs"] == old["nargs"], flag
        assert today[flag]["choices"] is None or set(old["choices"]) <= set(today[flag]["choices"]), flag


def test_released_settings_take_their_released_values(release):
    today = surface.choices()
    for name, values in release["choices"].items():
        assert set(values) <= set(today[name]), name


@pytest.mark.parametrize("link", sorted({link for each in RELEASES.values() for link in each["links"]}))
def test_released_links_open(link):
    name, _, query = link.partition("?")
    assert name in lessons.names()
    if query:
        lab = next(re.finditer(r"from bootlab_widgets import (\w+)", "\n".join(TODAY[name])))[1]
        assert not getattr(bootlab_widgets, lab).from_link(query)._alert.value


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")
def test_released_examples_and_notebooks_run(release, tmp_path, monkeypatch, quarterly):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(registry, "_REGISTRY", dict(registry._REGISTRY))
    quarterly.to_csv("macro.csv")
    assert set(lessons.names()) >= {name for name in release["programs"] if name.endswith(".ipynb")}
    for name, pieces in release["programs"].items():
        if pieces != TODAY.get(name):  # what is still in the manual or a lesson is run by their tests
            namespace = {"__name__": __name__}
            for code in pieces:
                exec(compile(code, name, "exec"), namespace)


@pytest.mark.slow
@pytest.mark.parametrize("name", RELEASES["ff4b37a"]["tours"])
def test_released_tours_find_their_settings_panels_legends_and_facts(name):
    tour = RELEASES["ff4b37a"]["tours"][name]
    steps = [Step(**step | {"guess": step["guess"] and Guess(**step["guess"])}) for step in tour["steps"]]
    lab = getattr(bootlab_widgets, name).with_tour(steps)
    for number in range(len(steps)):
        for revealed in (False, True):
            lab._follow_card({"number": number, "revealed": revealed})
            assert lab.error is None and lab._guide.card.report["state"] in ("waiting", "ready")
    today = surface.walked(lab, steps)
    for old, new in zip(tour["offers"], today, strict=True):
        # A tour finds a panel by the start of its title, so a title may grow at its end.
        assert not [offer for offer in old if not any(each.startswith(offer) for each in new)]
