"""The pages of the course, in order. They stand in course.csv, which the page template reads too."""

import csv
from pathlib import Path
from typing import NamedTuple


class Page(NamedTuple):
    """A page with a `lab` has a folder of its `name` under labs/. A lesson's `path` is main or optional."""

    name: str
    lab: str
    notebook: str
    title: str
    path: str


_ROWS = Path(__file__).with_suffix(".csv").read_text("utf-8").splitlines()
PAGES = [Page(**row) for row in csv.DictReader(_ROWS)]
FRONT_PAGE, *LESSONS = WITH_LABS = [page for page in PAGES if page.lab]
