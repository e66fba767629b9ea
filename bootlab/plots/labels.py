"""Words on figures and in tables: long names made short, and what a response is a response to."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from bootlab._checks import listed

# For each unit of a shock's size: a few words for a title, and a phrase for a caption.
_UNITS = {
    "s.d.": ("{} s.d.", "a shock of {} standard deviation{}"),
    "own series": ("size {}", "a shock that moves its own series by {} on impact"),
    "own equation": ("size {}", "a shock of size {} in its own structural equation"),
    "residual": ("residual {}", "a change of {} in one residual"),
}


class Scale(NamedTuple):
    """How large the shocks behind some responses are, and whose responses are summed over the horizons."""

    unit: str
    size: float = 1.0
    cumulated: tuple[str, ...] = ()

    @property
    def brief(self) -> str:
        return _UNITS[self.unit][0].format(self._size)

    @property
    def _size(self) -> str:
        return f"{self.size:g}".replace("-", "−")

    def in_words(self, responses: Iterable[str]) -> str:
        shock = _UNITS[self.unit][1].format(self._size, "" if abs(self.size) == 1 else "s")
        names = short_names(responses)
        summed = [short for name, short in names.items() if name in self.cumulated]
        if len(summed) == len(names):
            return f"cumulative responses to {shock}"
        return f"responses to {shock}, " + (
            f"cumulative for {listed(summed)}" if summed else "not cumulative"
        )


def shorten(name: str, most: int = 30) -> str:
    return name if len(name) <= most else name[: most - 1] + "…"


def short_names(names: Iterable[str], most: int = 30) -> dict[str, str]:
    """Each name, shortened so that no two are alike. Long ones that start alike lose what they share."""
    names = list(dict.fromkeys(names))
    short = {name: shorten(name, most) for name in names}
    for start in {name[: most // 2] for name in names if len(name) > most}:
        if len(alike := [name for name in names if name.startswith(start)]) > 1:
            short |= zip(alike, _differences(alike, most))
    counts = Counter(short.values())
    return {
        name: text if counts[text] == 1 else f"{shorten(text, most - 5)} ({number})"
        for number, (name, text) in enumerate(short.items(), start=1)
    }


def _differences(names: list[str], most: int) -> list[str]:
    """What is left of each name without the phrases, or else the words, that all share at either end."""
    words = [re.findall(r"[^,;:|]+|[,;:|]", name) for name in names]
    if not _n_shared(words):
        words = [re.findall(r"[^\W_]+|[\W_]+", name) for name in names]
    head = _n_shared(words)
    tail = _n_shared([each[head:][::-1] for each in words])
    rests = ["".join(each[head : len(each) - tail]).strip(" ,;:_-") for each in words]
    if not head:  # they differ within their first word
        rests = [rest[max(_n_shared(names) - 3, 0) :] for rest in rests]
    kept = short_names(rests, most - 1)
    return [f"…{kept[rest]}" if rest else shorten(name, most) for name, rest in zip(names, rests)]


def _n_shared(sequences: Sequence[Sequence[str]]) -> int:
    """How many items all have in common at their start."""
    differing = (i for i, items in enumerate(zip(*sequences)) if len(set(items)) > 1)
    return next(differing, min(map(len, sequences)))
