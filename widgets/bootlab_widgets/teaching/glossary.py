"""The one glossary, which `glossary.toml` holds. `glossary.js` explains its terms wherever they appear."""

import re
import tomllib
from pathlib import Path
from typing import NamedTuple


class Term(NamedTuple):
    name: str
    pattern: str
    meaning: str
    lesson: str


def _also_capitalised(pattern: str) -> str:
    """Any spelling may open a sentence. Ignoring case altogether would take "var" for "VAR"."""
    return re.sub(
        r"(^\(?|\||(?<= \)\?))([a-z])", lambda found: f"{found[1]}[{found[2]}{found[2].upper()}]", pattern
    )


GLOSSARY = [
    Term(name, _also_capitalised(pattern), meaning, lesson)
    for lesson, terms in tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8")).items()
    for name, (pattern, meaning) in terms.items()
]
