"""A lecture with three phones, on a lecturer's own folder of lessons."""

import csv
import io
import re
from contextlib import ExitStack

import nbformat
import numpy as np
import pytest
from playwright.sync_api import expect

import bootlab as bl
from bootlab_widgets.cli import main
from bootlab_widgets.hosting import lessons
from harness import FIRST_FIGURE, PHONE, PROJECTOR, click, fetch, handle, teaching, visiting, wait_until
from legibility import assert_accessible
from pictures import panel

OWN = """
from bootlab_widgets import VarianceLab
from bootlab_widgets.teaching import Guess, Step
choices = {"=Yes": "", "<i>No</i>": "It is."}
guess = Guess("truth", "By block", low=1, high=21, start=3, form="{:.1f}")
VarianceLab.with_tour([
    Step("Mine", question="Is <b>this</b> text?", choices=choices, answer="=Yes", waits=False),
    Step("Guess", question="How high?", panels="By block", guess=guess, waits=False),
], sample_size=100)
"""
# The two ends of each of the room's intervals, by phone.
INTERVALS = """panel => [...panel.querySelectorAll('.curve')].slice(0, -1)
    .flatMap(curve => curve.__data__.values.filter(p => Number.isFinite(p.x)))
    .sort((a, b) => a.y - b.y || a.x - b.x).map(p => p.x)"""


@pytest.fixture(scope="module")
def lecture(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lessons")
    own = nbformat.read(lessons.FOLDER / "3_variance.ipynb", 4)
    own.cells = [nbformat.v4.new_markdown_cell("# My lesson"), nbformat.v4.new_code_cell(OWN)]
    for name in ("my lesson.ipynb", "7_spectrum.ipynb", ".hidden.ipynb"):
        nbformat.write(own, folder / name)
    (folder / "secret.txt").write_text("secret")
    with teaching(str(folder), "--token", "abc") as server:
        yield server


@pytest.fixture(scope="module")
def room(browser, lecture):
    with ExitStack() as stack:
        screen = stack.enter_context(visiting(browser, lecture.lectern, PROJECTOR))
        expect(screen.get_by_role("dialog")).to_contain_text(lecture.room.removeprefix("http://"))
        wait_until(lambda: screen.get_by_role("dialog").get_by_role("img").evaluate("e => e.naturalWidth"))
        assert "key" not in screen.url and "token" not in screen.url
        yield (
            screen,
            [stack.enter_context(visiting(browser, lecture.room, PHONE, "#result p")) for _ in range(3)],
        )


def open_lesson(screen, lecture, name):
    screen.goto(lecture.lesson(name))
    screen.locator(FIRST_FIGURE).first.wait_for(state="attached")


def counts(screen):
    return [int(text) for text in screen.locator(".bl-bar").all_inner_texts()]


def saved_tallies(screen, step):
    with screen.expect_download() as saving:
        screen.get_by_role("link", name="Save the tallies").click()
    rows = csv.DictReader(io.StringIO(saving.value.path().read_text("utf-8")))
    return [row for row in rows if row["step"] == step]


def test_the_room_votes_changes_its_mind_votes_again_and_guesses(lecture, room):
    screen, phones = room
    open_lesson(screen, lecture, "my lesson.ipynb")
    for phone, choice in zip([*phones, phones[0]], (0, 1, 1, 1)):
        expect(phone.locator(".bl-question")).to_have_text("Is <b>this</b> text?")
        phone.locator(".bl-choice").nth(choice).click()
        expect(phone.locator(".bl-choice").nth(choice)).to_have_attribute("aria-pressed", "true")
    expect(screen.locator(".bl-room")).to_have_text("3 of 3 have answered. Ask again")
    assert_accessible(phones[0])
    screen.keyboard.press("PageDown")
    wait_until(lambda: counts(screen) == [0, 3])
    expect(phones[0].get_by_role("status")).to_contain_text("You answered: <i>No</i>The answer: =Yes.")
    expect(phones[0].get_by_role("button")).to_have_count(0)

    phones[2].context.set_offline(True)
    click(screen, "Ask again")
    expect(phones[0].get_by_role("heading")).to_have_text("Mine: round 2")
    phones[2].context.set_offline(False)
    for phone in phones[::2]:
        phone.locator(".bl-choice").first.click()
    phones[2].reload()
    expect(phones[2].locator(".bl-choice").first).to_have_attribute("aria-pressed", "true")
    expect(screen.locator(".bl-room")).to_contain_text("Round 2: 2 of 3 have answered.")
    click(screen, "Just show me")
    wait_until(lambda: counts(screen) == [0, 2, 3, 0])
    assert_accessible(screen)

    screen.keyboard.press("PageDown")
    for phone, key in zip(phones, ("Home", "End", "ArrowRight")):
        phone.get_by_label("Your guess").press(key)
        click(phone, "Send my answer")
    expect(screen.locator(".bl-room")).to_contain_text("3 of 3")
    assert screen.locator(".bl-vote").count() == 0
    screen.keyboard.press("PageDown")
    expect(screen.locator(".bl-vote")).to_have_count(3)
    expect(screen.locator(".bl-room")).to_contain_text("The middle guess of the room: 3.2.")

    screen.get_by_role("button", name="Step 1").click()
    wait_until(lambda: counts(screen) == [0, 2, 3, 0])

    rows = saved_tallies(screen, "Mine") + saved_tallies(screen, "Guess")
    assert [(row["round"], row["answer"], row["count"]) for row in rows[:4:2]] == [
        ("1", "'=Yes", "0"),
        ("2", "'=Yes", "2"),
    ]
    assert [row["answer"] for row in rows[4:]] == ["1.0", "3.2", "21.0"]
    assert [row["right"] for row in rows] == ["yes", "no", "yes", "no", "no", "no", "no"]


def test_a_setting_has_its_right_bar_and_a_sketch_its_named_parts(lecture, room):
    screen, (first, second, _) = room

    def answer(lesson, label, keys):
        open_lesson(screen, lecture, lesson)
        for phone, key in zip((first, second), keys):
            phone.get_by_label(label).first.press(key)
            click(phone, "Send my answer")
        expect(screen.locator(".bl-room")).to_contain_text("2 of 3")
        screen.keyboard.press("PageDown")
        screen.locator(".bl-explanation").wait_for()
        return saved_tallies(screen, screen.locator(".bl-card h2").inner_text())

    answer("0_basics.ipynb?step=5", "Cut from each tail", ("Home", "End"))
    expect(screen.locator(".bl-bars b")).to_have_text("✓ 5.0%")
    rows = answer("3_variance.ipynb?step=4", "block length 1", ("Home", "End"))
    assert len({row["part"] for row in rows}) == 4
    expect(screen.locator(".bl-room")).to_contain_text("The middle guess of the room: 5.0, 6.0")


def by_the_public_api(lesson, seed, storm):
    sampling = {"n_resamples": 199, "rng": seed}
    if lesson == "3_variance.ipynb":
        fit = bl.fit_var(bl.Garch(0.05 * storm, 0.945 * storm).simulate(500, rng=seed), lags=0, trend="n")
        return bl.bootstrap(fit, bl.MovingBlock(10), **sampling).sigma.interval(0.9, method="percentile")
    if lesson == "0_basics.ipynb":
        fit = bl.fit_var(bl.VarProcess([0.4], volatility=bl.Garch(0.9 * storm, 0)).simulate(151, rng=seed))
        return bl.bootstrap(fit, bl.IID(), **sampling).coefs.interval(0.9, method="percentile")
    fit = bl.fit_var(
        bl.VarProcess([0], volatility=bl.Garch(0.9 * storm, 0.095 * storm)).simulate(121, rng=seed)
    )
    return bl.bootstrap(fit, bl.IID(), std_errors="classical", **sampling).coefs.interval(
        0.9, method="symmetric_t"
    )


@pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")
@pytest.mark.parametrize(
    ("lesson", "slider", "truth"),
    [
        ("0_basics.ipynb", "alpha", 0.4),
        ("2_ar_slope.ipynb", "persistence", 0),
        ("3_variance.ipynb", "persistence", 1),
    ],
)
def test_everyone_draws_the_interval_that_the_public_api_gives(lecture, room, lesson, slider, truth):
    screen, phones = room
    open_lesson(screen, lecture, lesson)
    click(screen, "Everyone draws a sample")
    for phone in phones:
        click(phone, "Draw my sample")
        phone.locator("svg").first.wait_for()
    for storm in (False, True):
        if storm:
            handle(screen, slider).press("End")
        intervals = [by_the_public_api(lesson, seed, storm) for seed in (1001, 1002, 1003)]
        ends = np.ravel([[each.lower.item(), each.upper.item()] for each in intervals])
        wait_until(lambda ends=ends: panel(screen, "The room").evaluate(INTERVALS) == pytest.approx(ends))
        for phone, each in zip(phones, intervals):
            verdict = "covers" if each.contains(truth).item() else "misses"
            said = f"{verdict} the truth.It runs from {each.lower.item():z.2f} to".replace("-", "−")
            expect(phone.get_by_role("status")).to_contain_text(said)
    assert_accessible(phones[0], ["dark" if truth else "light"])
    if lesson == "0_basics.ipynb":
        handle(screen, "beta").press("End")
        expect(screen.locator(".bl-room")).to_contain_text("so β is 0.09 here")
        screen.reload()
        expect(screen.locator(".bl-room")).to_contain_text("3 of 3 have drawn a sample", timeout=60_000)
        expect(screen.get_by_role("button", name="Back to the tour")).to_be_visible()


def test_a_phone_gets_a_light_page_and_no_more(lecture, room):
    phone, question = room[1][0], f"{lecture.room}/question"
    phone.reload()
    phone.locator("#result p, button").first.wait_for()
    assert (
        5000
        < phone.evaluate("performance.getEntries().reduce((sum, e) => sum + (e.transferSize ?? 0), 0)")
        < 100_000
    )
    for route in ("teach", "teach?key=abc", "teach/tallies.csv", "teach/socket", "teach/code.svg"):
        assert fetch(lecture.url + route, token="abc")[0] == 403
    assert "bl-lab" not in phone.request.get(lecture.lesson("0_basics.ipynb")).text()
    assert (fetch(f"{lecture.url}join/wrong")[0], fetch(question)[0]) == (404, 403)
    assert [phone.request.post(question, data=body).status for body in ("x" * 2000, "{", "[1]")] == [
        413,
        400,
        400,
    ]
    greedy = {"Cookie": "bootlab-phone=" + "g" * 16}
    wait_until(
        lambda: (
            fetch(question, **greedy)[0] == 429 or any(fetch(question, **greedy)[0] == 429 for _ in range(50))
        )
    )
    assert phone.request.get(question).ok

    phone.goto(f"{lecture.url}join")
    assert_accessible(phone)
    phone.get_by_role("textbox").fill(f" {lecture.room[-5:].upper()}")
    click(phone, "Join")
    phone.wait_for_url(lecture.room)


def test_a_lecturers_folder_serves_its_notebooks_and_nothing_else(lecture, tmp_path, capsys):
    assert "My lesson" in fetch(lecture.lesson("7_spectrum.ipynb"), token="abc")[1]
    assert 'href="my%20lesson.ipynb"' in fetch(lecture.lesson("index.ipynb"), token="abc")[1]
    for route in ("render/.hidden.ipynb", "render/secret.txt", "files/secret.txt", "render/..%2Fx.ipynb"):
        assert fetch(f"{lecture.url}voila/{route}", token="abc")[0] == 404
    assert re.search("my%20lesson.ipynb.*keep devices apart", lecture.log.read_text(), re.DOTALL)
    assert (
        main(["--lessons", str(tmp_path)]) == 1 and "not a folder with notebooks" in capsys.readouterr().err
    )
