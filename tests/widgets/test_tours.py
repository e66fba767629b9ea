"""Every tour is walked on five seeds, and a lecturer's own tour works."""

import re
from types import SimpleNamespace

import pytest

import bootlab as bl
import bootlab_widgets
from bootlab_widgets import VarianceLab, course
from bootlab_widgets.teaching import Guess, Step, lessons
from bootlab_widgets.teaching.guide import panels_named

LABS = {lesson.name: lesson.lab for lesson in course.LESSONS}
# The samples after which a claim is judged. Claims leave room for the noise of so few.
SAMPLES = {
    "basics": 100,
    "ar_slope": 100,
    "variance": 40,
    "impulse_responses": 80,
    "edgeworth": 1200,
    "identification": 24,
    "instruments": 60,
    "spectrum": 40,
    "projections": 70,
    "forecasts": 100,
    "your_data": 10,
}


def sharpen(lab, samples):
    run = lab._runner.run
    while not run.ended and (frame := run.draw(lab._runner.view)).done < min(samples, frame.total):
        for _ in range(1 + (samples - frame.done) // 40 * (samples < 200)):
            run.step()
    lab._runner._publish()


def card_text(lab):
    card = lab._guide.card
    return re.sub("<.*?>", " ", card.head.value + card.result.value + card.foot.value)


@pytest.mark.parametrize("lesson", lessons.NOTEBOOKS)
@pytest.mark.slow
def test_each_steps_claim_holds_on_five_seeds(lesson):
    lab, failed = getattr(bootlab_widgets, LABS[lesson]).with_tour(), []
    guide = lab._guide
    assert 4 <= len(guide.tour.steps) <= 7
    for seed in range(1, 6):
        lab.seed = seed
        for number, step in enumerate(guide.tour.steps):
            guide.go(number)
            assert len(panels_named(lab._frame.charts, step.panels)) == len(step.panels), step.title
            guide.obey("next")
            if "{" in step.explanation:
                needs_few = step.settings.get("statistic") == "qmle"
                sharpen(lab, 150 if needs_few else SAMPLES.get(lesson, 0))
            assert (lab.error, lab.seed) == (None, seed)
            assert len(panels_named(lab._frame.charts, step.then)) == len(step.then), step.title
            assert not re.search(r"[{…]|nan|moved the controls", card_text(lab)), card_text(lab)
            assert all(why for choice, why in step.choices.items() if choice != step.answer)
            if not step.claim(SimpleNamespace(**lab.facts)):
                failed.append((step.title, seed, lab.facts))
    assert not failed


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


def test_a_lecturers_own_tour_is_stepped_through_answered_and_left():
    lab = VarianceLab.with_tour(OWN, ending="The end.", sample_size=200)
    guide = lab._guide
    assert [chart.title for chart in lab._picture.charts] == ["By persistence"]
    assert "&lt;b&gt;look" in guide.card.head.value

    guide.obey("next")
    lab._take_touch("guess", 0, 20.2)
    assert (lab.persistence, lab.sample_size, card_text(lab).count("To ")) == (0.9, 200, 0)
    guide.obey("answer 0")
    truth = bl.theory.true_variance(bl.Garch(0.05, 0.94), 200)
    assert f"You guessed 20, which is too low. Storms last.  To {truth:.0f}." in card_text(lab)
    assert [mark.y[0] for mark in lab._picture.charts[0].marks if mark.style.label == "your guess"] == [
        20,
        20,
    ]
    lab.persistence = 0.5
    assert "You have moved the controls" in card_text(lab) and "To " not in card_text(lab)
    guide.obey("back")
    assert (lab.persistence, guide.revealed) == (0.9, False)
    guide.obey("leave")
    assert 'data-key="go 1"' in guide.card.head.value and "Back to step 2" in card_text(lab)
    guide.obey("go 1")

    for command in ("next", "next", "answer 1"):
        guide.obey(command)
    assert "You said: No. It seems enough." in card_text(lab)
    guide.obey("next")
    assert "The end." in card_text(lab) and "skipped" not in card_text(lab)
    guide.obey("next")
    assert (len(lab._picture.charts), lab.settings) == (4, VarianceLab(sample_size=200).settings)


@pytest.mark.parametrize(
    "command", ["go -99", "go -1", "go", "go x", "answer -1", "answer 99", "fly", "next 2", ""]
)
def test_a_command_that_no_button_sends_leaves_the_tour_where_it_is(command):
    lab = VarianceLab.with_tour(OWN)
    lab._guide.obey("go 2")
    lab._picture._receive({"action": "tour", "key": command})
    assert (lab._guide.number, lab._guide.revealed, lab._alert.value) == (2, False, "")
    lab._reset()
    assert (lab._guide.number, lab.error) == (2, None)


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
    assert (lab._guide.number, lab._alert.value) == (step, "")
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
