"""Every cell and solution runs, and the numbers in the prose are true."""

import re
from functools import cache

import nbformat
import numpy as np
import pytest

import bootlab as bl
import bootlab_widgets
from bootlab_widgets.hosting.lessons import FOLDER
from harness import LESSONS
from oracles import within_monte_carlo_error

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")
WITH_LABS = [name for name in LESSONS if name != "lecturers.ipynb"]
NUMBER = r"-?\d+\.?\d*"


def cells(name, kind):
    return [cell for cell in nbformat.read(FOLDER / name, 4).cells if cell.cell_type == kind]


def prose(name):
    return "\n".join(cell.source for cell in cells(name, "markdown"))


@pytest.mark.parametrize("name", WITH_LABS)
def test_the_notebook_and_its_solutions_run(name, capsys):
    namespace = {}
    for cell in cells(name, "code"):
        assert not cell.outputs
        exec(cell.source, namespace)
    solutions = re.findall(r"<details>.*?```python\n(.*?)```\s*```text\n(.*?)```", prose(name), re.DOTALL)
    assert len(solutions) == 3
    for code, shown in solutions:
        capsys.readouterr()
        exec(code, {"bl": bl, "np": np})
        printed = capsys.readouterr().out
        assert re.sub(NUMBER, "", printed).split() == re.sub(NUMBER, "", shown).split()
        for ours, theirs in zip(re.findall(NUMBER, printed), re.findall(NUMBER, shown)):
            # Another processor may round the last digit the other way.
            assert abs(float(ours) - float(theirs)) <= 1.001 * 10.0 ** -len(theirs.partition(".")[2])


@pytest.mark.parametrize("name", LESSONS)
def test_links_lead_to_lessons_and_valid_settings(name):
    links = re.findall(r"\]\(([^)?]+)(\?[^)]*)?\)", prose(name))
    assert {target for target, _ in links} | {name} == set(LESSONS)
    for target, query in links:
        if query:
            lab = getattr(bootlab_widgets, re.search(r"import (\w+)", cells(target, "code")[0].source)[1])
            assert not lab.from_link(query)._alert.value


@pytest.mark.parametrize("name", WITH_LABS)
def test_named_presets_exist(name):
    lab = getattr(bootlab_widgets, re.search(r"import (\w+)", cells(name, "code")[0].source)[1])
    for preset in re.findall(r"Jump to \*\*(.*?)\*\*", prose(name)):
        assert any(label.startswith(preset) for label in lab._presets)


G1, G2, theory = bl.Garch(0.05, 0.94), bl.Garch(0.05, 0.90), bl.theory


@pytest.mark.parametrize(
    ("name", "phrase", "values"),
    [
        ("index", "rises from 8.4 to 96", lambda: [theory.true_variance(G2), theory.true_variance(G1)]),
        (
            "1_resampling",
            "standard deviation 0.20",
            lambda: [(theory.true_variance(bl.Garch(0.15, 0.75), 400) / 400) ** 0.5],
        ),
        ("3_variance", "asymptotic variance is 8.43", lambda: [theory.true_variance(G2)]),
        ("3_variance", "are 2.16 and 6.32", lambda: [theory.pairwise_variance(G2), theory.wild_variance(G2)]),
        ("3_variance", "climbs to 96", lambda: [theory.true_variance(G1)]),
        (
            "3_variance",
            "says 6 where the truth is 2",
            lambda: [theory.wild_variance(bl.Garch()), theory.true_variance(bl.Garch())],
        ),
        ("7_spectrum", "true covariance is 1.8", lambda: [bl.designs.jk().long_run_variance()[0, 1]]),
        (
            "8_your_data",
            "root here is 0.90",
            lambda: [bl.fit_var(bl.load_data("us_quarterly"), 4).largest_root],
        ),
    ],
)
def test_exact_claims(name, phrase, values):
    assert phrase in prose(f"{name}.ipynb")
    for claimed, value in zip(re.findall(NUMBER, phrase), values(), strict=True):
        assert claimed == f"{value:.{len(claimed.partition('.')[2])}f}"


N = 300


@cache
def variance_t(method):
    return bl.studies.t_coverage(
        bl.run_study(bl.studies.VarianceStudy(G2, 500, 25), 2000, rng=9), 0.9, method=method
    )[0], 2000


@cache
def slope(name, errors):
    method = bl.Method(bl.named_schemes()[name].make(1), std_errors=errors)
    study = bl.CoverageStudy(
        bl.VarProcess([0.0], volatility=bl.Garch(0.9, 0)),
        120,
        {0: method},
        bl.Target("coefs", method="symmetric_t"),
    )
    return bl.run_study(study, N, rng=9)[0].coverage.item(), N


def impact(case, scheme):
    study = bl.CoverageStudy(
        bl.designs.bjt(case), 500, {0: scheme}, bl.Target(horizon=0, method="hall"), n_resamples=99
    )
    return bl.run_study(study, N, rng=9)[0].coverage[0, 1, 1], N


def identified(model):
    target, methods = (
        bl.Target(horizon=0, options={"normalization": model}),
        {0: bl.Method(bl.Wild(), match="rule")},
    )
    study = bl.CoverageStudy(
        bl.designs.ls_bivariate(), 500, methods, target, n_resamples=59, identification="garch", order=(1, 0)
    )
    return bl.run_study(study, 100, rng=9)[0].coverage[0, 0, 0], 100


@pytest.mark.parametrize(
    ("name", "phrase", "measure"),
    [
        ("index", "normal interval covers about 75%", lambda: variance_t("normal")),
        ("2_ar_slope", "iid bootstrap's cover about 60%", lambda: slope("iid", "classical")),
        ("2_ar_slope", "wild bootstrap's about 89%", lambda: slope("wild", "robust")),
        ("2_ar_slope", "recovers to about 86%", lambda: slope("iid", "robust")),
        ("4_impulse_responses", "impact response about 60%", lambda: impact("G2", bl.Pairwise())),
        ("4_impulse_responses", "now covers about 99%", lambda: impact("G0", bl.Wild())),
        ("4_impulse_responses", "only about 46%", lambda: impact("G1", bl.MovingBlock(50))),
        ("5_edgeworth", "normal interval covers about 75%", lambda: variance_t("normal")),
        ("5_edgeworth", "bootstrap-t about 80%", lambda: variance_t("bootstrap")),
        ("6_identification", "about 68% in the B-model", lambda: identified("B")),
        ("6_identification", "about 97% in the A-model", lambda: identified("A")),
    ],
)
def test_simulated_claims(name, phrase, measure):
    assert phrase in prose(f"{name}.ipynb")
    share, n = measure()
    assert within_monte_carlo_error(share, int(re.search(r"(\d+)%", phrase)[1]) / 100, n)


def test_the_spectrum_lessons_medians():
    assert "AR bootstrap says about 2.3 and the hybrid about 1.8" in prose("7_spectrum.ipynb")
    study = bl.studies.LongRunStudy(
        bl.designs.jk(), 400, {2.3: bl.Sieve(1), 1.8: bl.Hybrid(1, 0.15)}, n_resamples=150
    )
    tally = bl.run_study(study, 100, rng=9)
    for claimed in study.schemes:
        values = tally[claimed][:, 0, 1]
        assert abs(np.median(values) - claimed) < 3.5 * 1.2533 * values.std() / 10
