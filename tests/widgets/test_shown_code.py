"""What Code shows is what ran: it stands alone, and gives the lab's numbers."""

import ast
import inspect
import pickle

import numpy as np
import pytest

import bootlab as bl
import bootlab_widgets
from bootlab_widgets.labs.your_data import lab as your_data

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")
TRIALS = 12
# Settings away from the defaults, which between them take each branch of each experiment.
CASES = [
    ("FrontPage", {"persistence": 0.9, "sample_size": 200, "unit_shocks": True}),
    ("FrontPage", {"real_data": True, "block_length": 250}),
    ("BasicsLab", {"alpha": 0.3}),
    ("BasicsLab", {"part": "interval", "draws": 50, "tail": 0.1}),
    ("BasicsLab", {"part": "shock", "spillover": -0.25}),
    ("ResamplingLab", {"scheme": "wild", "picked": 3}),
    ("ResamplingLab", {"block_length": 7, "draws": 5}),
    ("ArSlopeLab", {"model": "garch_t", "stacked": "moving_block", "picked": 2}),
    ("ArSlopeLab", {"model": "egarch", "std_errors": "robust"}),
    ("VarianceLab", {"persistence": 0.937, "multiplier": "mammen", "block_wild": True}),
    ("ImpulseResponseLab", {"schemes": ["delta", "recommended", "iid"], "interval": "normal"}),
    ("RecommendedLab", {"stage": "freedom", "lags": 2}),
    ("CapstoneLab", {"transform": "logdiff", "horizon": 2}),
    ("EdgeworthLab", {"statistic": "mean", "tail_weight": 3.0, "skewed": True}),
    ("EdgeworthLab", {"tail_weight": 1.0}),
    ("EdgeworthLab", {"statistic": "qmle", "sample_size": 200}),
    ("IdentificationLab", {"scheme": "moving_block", "refit": "true_garch", "sample_size": 200}),
    ("IdentificationLab", {"case": "real", "angle": -10}),
    ("InstrumentsLab", {"strength": 0.1, "schemes": ["iid", "anderson_rubin"]}),
    ("SpectrumLab", {"process": "var", "garch": True, "entry": "11"}),
    ("ProjectionsLab", {"root": 1.0, "unit_root": True, "sample_size": 100}),
    ("ForecastsLab", {"heavy_tails": True, "today": 3}),
    ("ForecastsLab", {"real_data": True}),
    ("YourDataLab", {"lags": 1, "horizon": 2, "start": "1970", "audited": True}),
    ("YourDataLab", {"source": "stocks_monthly", "criterion": "bic"}),
]


@pytest.fixture(autouse=True)
def few_trials(monkeypatch):
    """Both sides stop after the same few trials."""
    whole = bl.stream_study

    def short(study, n_trials, **options):
        return whole(study, min(n_trials, TRIALS), **options)

    monkeypatch.setattr(your_data, "AUDIT_TRIALS", 3)
    for name in bootlab_widgets.__all__:  # their defaults must be bound before the patch
        getattr(bootlab_widgets, name)
    monkeypatch.setattr(bl, "stream_study", short)


def points(frame):
    marks = [mark for chart in frame.charts for mark in chart.marks]
    return np.concatenate([side for mark in marks for side in mark.outline()])


def in_the_labs_records(results, lab):
    """The script defines its own classes, and the Basics picture asks which one it was given."""
    return getattr(inspect.getmodule(lab._recipe.experiment), type(results).__name__)(*results)


def test_every_lab_has_a_case():
    assert {name for name, _ in CASES} == set(bootlab_widgets.__all__)


@pytest.mark.parametrize(("name", "settings"), CASES)
def test_the_shown_code_is_the_experiment_and_gives_the_labs_numbers(name, settings, capsys):
    lab, namespace = getattr(bootlab_widgets, name)(seed=5, **settings).finish(), {"__name__": "script"}
    assert inspect.getsource(lab._recipe.experiment) in lab.code()
    exec(lab.code(), namespace)
    again = lab._recipe.picture(in_the_labs_records(namespace["results"], lab), **lab._runner.view)
    assert again.sentence == lab.sentence
    np.testing.assert_equal(dict(again.facts), lab.facts)
    np.testing.assert_array_equal(points(again), points(lab._frame))

    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    printed = {line[0]: line[1] for line in lines if len(line) > 1 and line[0] in lab.facts}
    prints_tables = name in ("FrontPage", "YourDataLab", "CapstoneLab") or settings.get("part") == "shock"
    if not prints_tables:
        assert printed and {fact: float(text) for fact, text in printed.items()} == pytest.approx(
            {fact: lab.facts[fact] for fact in printed}
        )


@pytest.mark.parametrize("name", bootlab_widgets.__all__)
def test_the_shown_code_needs_only_the_public_api_and_its_results_hold_no_widget(name):
    lab = getattr(bootlab_widgets, name)()
    nodes = list(ast.walk(ast.parse(lab.code())))
    assert [
        node.module for node in nodes if isinstance(node, ast.ImportFrom) and "bootlab" in node.module
    ] == []
    for node in nodes:
        if isinstance(node, ast.Attribute) and ast.unparse(node.value).partition(".")[0] == "bl":
            owner = eval(ast.unparse(node.value)) if "(" not in ast.unparse(node.value) else None
            assert not inspect.ismodule(owner) or node.attr in owner.__all__, ast.unparse(node)
    kept = pickle.loads(pickle.dumps(lab._frame.result))
    assert lab._recipe.picture(kept, **lab._runner.view).sentence == lab.sentence


def test_the_front_pages_code_prints_the_numbers_on_screen(capsys):
    lab, namespace = bootlab_widgets.FrontPage(persistence=0.9, sample_size=200).finish(), {}
    exec(lab.code(), namespace)
    printed = dict(
        line.split()[:2] for line in capsys.readouterr().out.splitlines()[:5] if len(line.split()) > 1
    )
    assert f"contains it in {float(printed['normal']):.0%}" in lab.sentence
    band = next(mark for mark in lab._frame.charts[3].marks if mark.kind == "area")
    np.testing.assert_allclose(
        band.upper, namespace["results"].responses.bands["moving_block"].upper[:, 1, 1]
    )
