"""`bootlab mark`"""

import argparse
import sys
from collections import Counter, defaultdict
from collections.abc import Sequence

import pandas as pd
from tqdm import tqdm

import bootlab as bl
from bootlab.plots.labels import shorten
from bootlab_widgets.commands import common, outputs
from bootlab_widgets.commands.marking import Answered, Judged, judge, read_work
from bootlab_widgets.commands.terminal import printable

COLUMNS = ["file", "name", "lesson", "question", "first answer", "first", "latest answer", "latest"]
MARKS = {True: "right", False: "wrong", None: "not checked"}
MOST_MISTAKES = 10
CAVEAT = (
    "These marks are for practice. Anyone can edit or copy a file, so it proves nothing about who answered."
)


def run(args: argparse.Namespace) -> None:
    paths = [
        found for path in args.files for found in (sorted(path.rglob("*.json")) if path.is_dir() else [path])
    ]
    paths = list({path.resolve(): path for path in paths}.values())
    outputs.check([args.csv], paths)
    rows, answers, totals, skipped = [], [], [], []
    for path in tqdm(paths, "Marking", unit=" files", delay=2, leave=False):
        try:
            work = read_work(path)
        except ValueError as reason:
            skipped.append(f"Skipped {_text(path)}: {reason}.\n")
            continue
        judged, who = list(judge(work)), [_text(path), _text(work.get("name", ""))]
        rows += [
            [*who, _text(each.lesson), _text(each.question), *_cells(each.first), *_cells(each.latest)]
            for each in judged
        ]
        answers += judged
        right = sum(each.first.is_right is True for each in judged)
        totals.append(f"{' '.join(filter(None, who))}: {right} of {len(judged)} right at the first try")
    sys.stderr.writelines(skipped)
    if not totals:
        raise bl.InputError(
            "no file could be marked; name the files that students downloaded, or their folder"
        )
    written = outputs.write({args.csv: pd.DataFrame(rows, columns=COLUMNS)})
    common.say(*totals, "", *_commonest_mistakes(answers), "", CAVEAT, *written)


def _text(value: object) -> str:
    return printable(str(value)[:300]).replace("\n", " ")


def _cells(judged: Judged) -> list[str]:
    return [_text(judged.given), MARKS[judged.is_right]]


def _commonest_mistakes(answers: Sequence[Answered]) -> list[str]:
    asked, wrong = Counter[str](), defaultdict[str, Counter[str]](Counter)
    for each in answers:
        question = f"{each.lesson}, {each.question}"
        asked[question] += each.first.is_right is not None
        if each.first.is_right is False:
            wrong[question][shorten(_text(each.first.given), 60)] += 1
    lines = ["The commonest mistakes, at the first try:" if wrong else "Nobody made a mistake."]
    for question in sorted(wrong, key=lambda question: -wrong[question].total())[:MOST_MISTAKES]:
        ((given, count),) = wrong[question].most_common(1)
        favourite = f"; {count} answered “{given}”" if count > 1 or wrong[question].total() == 1 else ""
        lines.append(f"  {question}: {wrong[question].total()} of {asked[question]} wrong{favourite}")
    return lines
