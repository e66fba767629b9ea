"""Every cell runs, every exercise can be done, and the links and the glossary hold together."""

import re
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from matplotlib.figure import Figure

import bootlab as bl
import bootlab_widgets
import worked_answers
from bootlab_widgets import course
from bootlab_widgets.hosting.lessons import FOLDER
from bootlab_widgets.teaching import answer_box, check, lessons, reference, show_reference
from bootlab_widgets.teaching.exercise import Exercise
from bootlab_widgets.teaching.glossary import GLOSSARY
from harness import LESSONS, WITH_LABS

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")
EXERCISES = [f"{lesson} {number}" for lesson in lessons.NOTEBOOKS for number in (1, 2, 3)]
NAMES = {notebook: name for name, notebook in lessons.NOTEBOOKS.items()}


def cells(name, kind):
    return [cell for cell in nbformat.read(FOLDER / name, 4).cells if cell.cell_type == kind]


def prose(name):
    return "\n".join(cell.source for cell in cells(name, "markdown"))


def lab_of(name):
    return getattr(bootlab_widgets, re.search(r"import (\w+)", cells(name, "code")[0].source)[1])


def run(code, namespace):
    """As a notebook does: the value of the last line, if it has one."""
    *body, last = code.splitlines()
    exec("\n".join(body), namespace)
    return eval(last, namespace)


@pytest.mark.parametrize("name", LESSONS)
@pytest.mark.slow
def test_the_notebook_runs_its_code_plots_and_its_starters_await_an_answer(name):
    namespace, plotted = {}, []
    for cell in cells(name, "code"):
        assert not cell.outputs
        value = run(cell.source, namespace)
        if "show-code" in cell.metadata.get("tags", []):
            figure = value if isinstance(value, Figure) else plt.gcf()
            plotted.append(any(axes.has_data() for axes in figure.axes))
            plt.close("all")
        if "answer = ..." in cell.source:
            assert repr(value).startswith("✗ There is no answer yet.")
    assert plotted == [True] or name not in WITH_LABS


@pytest.mark.parametrize("name", EXERCISES)
@pytest.mark.slow
def test_an_exercise_accepts_its_solution_and_names_each_mistake(name):
    lesson, number = name.split()
    exercise = lessons.exercises(lesson)[int(number) - 1]
    code = [cell.source for cell in cells(lessons.NOTEBOOKS[lesson], "code")]
    assert f'answer_box("{name}")' in code and any(f'check("{name}", answer)' in each for each in code)
    answer = worked_answers.ANSWERS[name]()
    assert check(name, answer) and check(name, f"{answer:.3g}")
    assert not check(name, answer + 2.1 * exercise.within) and not check(name, answer - 2.1 * exercise.within)
    for expression, why in exercise.mistakes.items():
        assert repr(check(name, eval(expression, dict(exercise.names)))) == f"✗ {why}"


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        ("0,335", "✓"),
        (" 33.5 % ", "✓"),
        (np.array([0.335]), "✓"),
        (33.5, "looks like a percentage"),
        ("−0.335", "the sign is not"),
        ("1/3", "✓"),
        ("2nd", "2 is too large"),
        ("1/0", "is not a number"),
        (0.2, "too small"),
        ("1,000", "1000 is too large"),
        ("__import__('os')", "is not a number"),
        ([1, 2], "this holds 2"),
        (print, "should be a number"),
        ("nan", "finite"),
    ],
)
def test_the_check_says_what_is_wrong(answer, said):
    assert said in repr(check("basics 3", answer))


@pytest.mark.parametrize(
    ("right", "typed"),
    [
        (2.236, "2,236"),
        (2236, "2,236"),
        (-0.125, "-0,125"),
        (-0.125, "−0,125"),
        (0.125, "12,500%"),
        (1234.5, "1,234.5"),
        (1234.5, "1.234,5"),
        (1234.5, "1 234,5"),
        (1234567, "1,234,567"),
    ],
)
def test_a_comma_is_read_both_ways(monkeypatch, right, typed):
    monkeypatch.setattr(lessons, "exercises", lambda _: [Exercise(f"answer = {right}", 0.001, "", "")])
    assert check("basics 1", typed)


def test_a_wrong_answer_is_judged_in_each_reading_that_it_has():
    assert "−125" not in repr(check("basics 3", "-0,125")).replace("-", "−")
    assert "2500 is too large; read with a decimal comma, 2.5 is too large" in repr(
        check("basics 3", "2,500")
    )


def test_the_notebooks_are_those_of_the_one_list():
    assert sorted(page.notebook for page in course.PAGES) == LESSONS
    for page in course.PAGES:
        assert nbformat.read(FOLDER / page.notebook, 4).metadata.bootlab.page == page.name
        assert not page.lab or lab_of(page.notebook).__name__ == page.lab
    table = re.findall(r"^\| \[(.*?)\]\((.*?)\) \|", prose(course.FRONT_PAGE.notebook), re.MULTILINE)
    assert table == [
        (lesson.title, lesson.notebook) for lesson in sorted(course.LESSONS, key=lambda each: each.path)
    ]


def test_an_answer_box_has_the_same_check():
    row, said, _ = answer_box("basics 1").children
    row.children[0].value = "1.3"
    assert "The shock enters squared." in said.value
    with pytest.raises(bl.InputError, match="name a lesson and a number"):
        check("basics 4", 1)


@pytest.mark.parametrize("name", LESSONS)
def test_links_lead_to_lessons_steps_and_valid_settings(name):
    links = re.findall(r"\]\(([^)?]+)(\?[^)]*)?\)", prose(name))
    assert {target for target, _ in links} <= set(LESSONS)
    for target, query in links:
        if query.startswith("?step="):
            assert int(query.removeprefix("?step=")) <= len(lessons.tour(NAMES[target]).steps)
        elif query:
            assert not lab_of(target).from_link(query)._alert.value


def test_each_term_appears_in_the_lesson_that_is_said_to_introduce_it():
    texts = {}
    for lesson, notebook in lessons.NOTEBOOKS.items():
        tour, settings = lessons.tour(lesson), lab_of(notebook)._declared().values()
        menus = [f"{getattr(each, 'label', '')} {getattr(each, 'options', '')}" for each in settings]
        texts[lesson] = " ".join([prose(notebook), tour.ending, *map(repr, tour.steps), *menus])
    assert [t.name for t in GLOSSARY if not re.search(rf"(?<!\w)({t.pattern})(?!\w)", texts[t.lesson])] == []


def test_the_words_that_a_newcomer_lacks_are_in_the_glossary():
    words = (
        "VAR, GARCH, Impulse response, on impact, Cholesky, cumulant, periodogram, ARCH-LM, largest root, "
    )
    words += "G0, G5, A-model, B-model"
    for word in words.split(", "):
        assert any(re.fullmatch(term.pattern, word) for term in GLOSSARY), word


def test_every_source_that_a_lesson_or_the_methods_cite_is_in_the_bibliography():
    texts = [prose(name) for name in LESSONS] + [repr(lessons.tour(name)) for name in lessons.NOTEBOOKS]
    texts.append((Path(__file__).parents[2] / "docs" / "methods.md").read_text())
    cited = {found for text in texts for found in re.findall(r"([A-Z]\w+) \(?((?:19|20)\d\d)\)", text)}
    page = show_reference().value
    assert len(cited) > 8 and all(who in page for who in reference.BIBLIOGRAPHY)
    assert [each for each in cited if "{} ({})".format(*each) not in page] == []
