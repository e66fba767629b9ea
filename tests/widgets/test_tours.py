"""Every step's verdict rests on its evidence, no answer can be guessed, and a lecturer's own tour works."""

import os
import re

import numpy as np
import pytest

import bootlab as bl
import bootlab_widgets
from bootlab_widgets import VarianceLab, course
from bootlab_widgets.picture.frame import settled
from bootlab_widgets.teaching import Build, Goal, Guess, Sketch, Step, lessons
from bootlab_widgets.teaching.tasks import is_right

LABS = {lesson.name: lesson.lab for lesson in course.LESSONS}
STEPS = {name: lessons.tour(name).steps for name in LABS}
QUIZZES = [step for steps in STEPS.values() for step in steps if step.choices]
# A student sees each lab's own seed. BOOTLAB_SEEDS="3 4" tries those that New sample leads to.
SEEDS = [int(seed) for seed in os.environ.get("BOOTLAB_SEEDS", "").split()] or [None]


def stage(lab, number, revealed=False, **more):
    """Send what the card sends, and return the kernel's report."""
    lab._picture._receive({"action": "tour", "number": number, "revealed": revealed, **more})
    return lab._guide.card.report


def first_settled_report(lab):
    """The report of the very frame at which the card stops waiting."""
    while lab._guide.card.report["state"] == "waiting":
        assert "explanation" not in lab._guide.card.report
        lab.finish()
    return lab._guide.card.report


def assert_shown(lab, step, titles):
    assert lab.error is None
    assert 1 <= len(lab._picture.charts) == len(titles) <= 2, step.title  # more would not fit a phone


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("lesson", LABS)
@pytest.mark.slow
def test_each_claim_holds_on_the_frame_of_its_verdict(lesson, seed, monkeypatch, course_store):
    monkeypatch.setenv("BOOTLAB_STORE", course_store)
    lab, failed = getattr(bootlab_widgets, LABS[lesson]).with_tour(), []
    for number, step in enumerate(STEPS[lesson]):
        report, task = stage(lab, number, seed=seed), step.task
        assert_shown(lab, step, step.panels)
        assert "explanation" not in report and (task is None or report["panel"] is not None)
        if isinstance(task, Goal):
            first_settled_report(lab)
            failed += [(step.title, "reached at the start")] * is_right(task, None, lab._shown.facts)

        stage(lab, number, revealed=True)
        report, facts = first_settled_report(lab), lab._shown.facts
        assert_shown(lab, step, step.then or step.panels)
        assert "fault" not in report
        assert step.claim and not re.search(r"[{…]|nan|±\d\d", report["explanation"]), report
        failed += [(step.title, report["explanation"])] * (report["state"] != "ready")
        if isinstance(task, Goal):
            failed += [(step.title, "not reached", facts[task.fact])] * (not is_right(task, None, facts))
        elif isinstance(task, Build):
            scores = task.scores(facts)
            assert not is_right(task, list(range(len(scores))), facts)
            failed += [(step.title, scores)] * (not is_right(task, [np.argmax(scores)] * len(scores), facts))
        elif task:
            truth = np.ravel(facts[task.fact])
            can_be_drawn = is_right(task, truth.clip(task.low, task.high), facts)
            is_given_away = is_right(task, np.full(len(truth), task.start), facts)
            failed += [(step.title, truth)] * (is_given_away or not can_be_drawn)
    assert not failed


@pytest.mark.parametrize("lesson", LABS)
def test_a_tour_is_short_has_the_student_act_twice_and_brings_one_term_at_a_time(lesson):
    steps = STEPS[lesson]
    tasks = [step.task for step in steps if step.task]
    assert 4 <= len(steps) <= 7
    assert sum(isinstance(task, Build | Goal | Sketch) or bool(task.setting) for task in tasks) >= 2
    for step in steps:
        whys = [why for choice, why in step.choices.items() if choice != step.answer]
        for paragraph in "\n\n".join([step.text, step.explanation, *whys]).split("\n\n"):
            assert paragraph.count("**") <= 2 and paragraph.endswith(".")
            assert not re.search(r"\b(black|white)\b", paragraph)  # the dark scheme swaps them


@pytest.mark.parametrize(
    "pick",
    [
        lambda choices: choices[0],
        lambda choices: choices[len(choices) // 2],
        lambda choices: choices[-1],
        lambda choices: max(choices, key=len),
        lambda choices: min(choices, key=len),
    ],
    ids=["first", "middle", "last", "longest", "shortest"],
)
def test_a_blind_rule_scores_near_chance(pick):
    chances = np.array([1 / len(step.choices) for step in QUIZZES])
    score = sum(pick(list(step.choices)) == step.answer for step in QUIZZES)
    print(score, "of", len(QUIZZES), "where chance gives", chances.sum())
    assert abs(score - chances.sum()) < np.sqrt((chances * (1 - chances)).sum())


def test_a_sentence_with_a_useless_margin_is_held_back():
    assert settled("F is 3.2. It covers 62% (±31).") == "F is 3.2. More samples are on their way."
    assert settled("F is 3.2. It covers 62% (±9).") == "F is 3.2. It covers 62% (±9)."


OWN = [
    Step("Look", "Just <b>look</b> at {this}.", panels="By persistence"),
    Step(
        "Guess",
        settings={"persistence": 0.9},
        panels=["By block length"],
        controls=["persistence"],
        question="Where will it go?",
        guess=Guess(
            "truth", "By block", low=1, high=101, start=5, within=10, form="{:.0f}", too_low="Storms last."
        ),
        change={"persistence": 0.99},
        explanation="To {truth:.0f}.",
    ),
    Step("Choose", question="More?", choices={"Yes": "", "No": "It seems enough."}, answer="Yes"),
]


def test_a_lecturers_own_tour_is_staged_reported_and_left():
    lab = VarianceLab.with_tour(OWN, ending="The end.", sample_size=200)
    assert [chart.title for chart in lab._picture.charts] == ["By persistence"]
    assert lab._guide.card.tour["steps"][1]["task"]["stops"][19] == ("20", 20)

    stage(lab, 1)
    assert (lab.persistence, lab.sample_size) == (0.9, 200)
    assert stage(lab, 1, revealed=True)["state"] == "waiting"
    report, truth = first_settled_report(lab), bl.theory.true_variance(bl.Garch(0.05, 0.94), 200)
    assert (report["explanation"], report["accepted"]) == (f"To {truth:.0f}.", [(truth - 10, truth + 10)])
    lab.persistence = 0.5
    assert lab._guide.card.report["state"] == "moved" and "explanation" not in lab._guide.card.report
    lab._reset()
    assert (lab.persistence, lab._guide.card.report["state"]) == (0.99, "ready")
    stage(lab, None)
    assert (len(lab._picture.charts), lab.settings) == (4, VarianceLab(sample_size=200).settings)


def test_evidence_against_a_claim_brings_no_verdict():
    step = Step(
        "A", question="?", explanation="It is small.", waits=False, claim=lambda facts: facts.truth < 3
    )
    assert stage(VarianceLab.with_tour([step]), 0, revealed=True)["state"] == "unusual"


def test_a_steps_own_picture_gives_way_when_the_student_leaves_its_results():
    lab = bootlab_widgets.BasicsLab.with_tour()
    stage(lab, 2)
    lab.part = "shock"
    assert (lab.error, lab._guide.card.report["state"], len(lab._picture.charts)) == (None, "moved", 2)


@pytest.mark.parametrize("number", [-1, 99, "x", 1.5])
def test_a_step_that_no_card_asks_for_leaves_the_tour_where_it_is(number):
    lab = VarianceLab.with_tour(OWN)
    stage(lab, 2)
    assert (stage(lab, number)["number"], lab.error) == (2, None)


def test_a_touch_without_numbers_or_on_a_panel_that_has_gone_changes_nothing():
    lab = VarianceLab.with_tour(OWN)
    before = lab.settings
    lab._picture._receive({"action": "touch", "what": "persistence", "x": None, "y": 1})
    lab._picture._receive({"action": "enlarge", "panel": 3})
    assert (lab.settings, lab._picture.grid.children[0].enlarged) == (before, False)


@pytest.mark.parametrize(
    ("query", "step"), [("", 0), ("token=a&step=3", 2), ("step=99", 0), ("v=1&persistence=0.99", None)]
)
def test_a_link_with_settings_opens_outside_the_tour(monkeypatch, query, step):
    monkeypatch.setenv("QUERY_STRING", query)
    lab = VarianceLab.with_tour()
    assert (lab._guide.place.number, lab._alert.value) == (step, "")
    assert (lab.persistence == 0.99) == (step is None)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: [Step("A", settings={"persistance": 0.9})], "names 'persistance'; the lab's settings are"),
        (lambda: [Step("A", change={"persistence": 7})], "a number from 0 to 0.995"),
        (lambda: [Step("A", choices=["Up", "Down"], answer="up")], "set answer to one of"),
        (lambda: [], "one or more Steps"),
    ],
)
def test_a_faulty_tour_is_refused_at_once(make, message):
    with pytest.raises(bl.InputError, match=message):
        VarianceLab.with_tour(make())


def test_the_card_names_a_panel_or_a_fact_that_the_lab_lacks():
    steps = [
        Step("Panel", panels=["Nonesuch"], waits=False),
        Step("Fact", question="?", task=Guess("truht", "By block"), waits=False),
    ]
    lab = bootlab_widgets.VarianceLab.with_tour(steps)
    assert "no panel whose title starts with “Nonesuch”" in stage(lab, 0)["fault"]
    assert re.search("no fact “truht”. Its facts are .*truth", stage(lab, 1, revealed=True)["fault"])


def test_a_reading_is_judged_as_it_is_shown():
    goal = Goal(setting="block_length", fact="covered", label="", low=0.82, high=1, form="{:.0%}")
    assert [is_right(goal, None, {"covered": share}) for share in (0.814, 0.816, 0.83)] == [False, True, True]
