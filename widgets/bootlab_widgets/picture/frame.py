"""One picture of a lab, and the words under it. Every piece of text is escaped here."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any, NamedTuple

from bootlab.plots.chart import Chart
from bootlab.plots.style import Style

WIDEST_MARGIN = 15  # in points; a share with a wider one says nothing yet


class Caution(NamedTuple):
    """A reason to distrust the picture, and for each button's label the settings that cure it."""

    text: str
    cures: Mapping[str, Mapping[str, Any]]


@dataclass
class Frame:
    """Charts, the sentence that reads them, and how far the Monte Carlo has come.

    A result that is still to come is drawn as NaN, so that the legend is whole and the picture stays put.

    Attributes
    ----------
    row_heights : relative heights, where the rows are not alike
    methods : entries that head the shared legend, even if they are not drawn just now
    facts : the numbers behind the picture, by name, for a tour to quote and to check
    result : the results that it shows; the runner fills this in
    """

    charts: Sequence[Chart]
    sentence: str
    notes: Sequence[str] = ()
    done: int = 0
    total: int = 0
    columns: int = 3
    shared_legend: bool = False
    tables: Sequence[tuple[str, Sequence[Sequence[str]]]] = ()
    row_heights: Sequence[float] = ()
    methods: Sequence[Style] = ()
    result: Any = None
    facts: Mapping[str, Any] = field(default_factory=dict)
    cautions: Sequence[Caution] = ()


def as_sentence(message: str) -> str:
    """A message of the core, capitalised unless it opens with a name such as n_resamples."""
    if "_" not in message.partition(" ")[0]:
        message = message[:1].upper() + message[1:]
    return message.rstrip(".") + "."


def percent(share: Any, std_error: Any = None) -> str:
    """A share in words, with its Monte Carlo margin of two standard errors."""
    if share != share:
        return "an unknown share"
    return f"{100 * share:.0f}%" + (f" (±{max(200 * std_error, 1):.0f})" if std_error else "")


def settled(text: str) -> str:
    """The text without those sentences in which `percent` has written a useless margin."""

    def is_useless(sentence: str) -> bool:
        return any(int(margin) > WIDEST_MARGIN for margin in re.findall(r"\(±(\d+)[ )]", sentence))

    sentences = re.split(r"(?<=\.) (?=[A-Z])", text)
    if not any(map(is_useless, sentences)):
        return text
    return " ".join([*(each for each in sentences if not is_useless(each)), "More samples are on their way."])


class Share(float):
    """A simulated share, which is written with its margin unless another format is asked for."""

    error: float

    def __new__(cls, share: Any, std_error: Any = 0.0) -> "Share":
        made = super().__new__(cls, share)
        made.error = float(std_error)
        return made

    def __format__(self, spec: str) -> str:
        return super().__format__(spec) if spec else percent(float(self), self.error)


def rounded(value: float) -> str:
    """Two or three significant digits, with no exponent."""
    if abs(value) < 1:
        return f"{value:.2f}"
    return f"{value:.1f}" if abs(value) < 100 else f"{value:,.0f}"


def _table_html(title: str, rows: Sequence[Sequence[str]]) -> str:
    head = "".join(f"<th>{escape(cell)}</th>" for cell in rows[0])
    body = "".join("<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>" for row in rows[1:])
    return (
        f'<div class="bl-table" tabindex="0"><b>{escape(title)}</b><table><tr>{head}</tr>{body}</table></div>'
    )


def cautions_html(frame: Frame) -> str:
    """Each caution beside the buttons that cure it."""
    rows = []
    for text, cures in frame.cautions:
        words = f'<p role="alert"><b>Do not trust these bands yet.</b> {escape(text)}</p>'
        buttons = [
            f'<button data-action="cure" data-key="{name}">{name}</button>' for name in map(escape, cures)
        ]
        rows.append(f'<div class="bl-caution">{words}{"".join(buttons)}</div>')
    return "".join(rows)


def details_html(frame: Frame, pinned: Frame | None) -> str:
    items = "".join(
        f'<p class="bl-note">{escape(note)}</p>' for note in dict.fromkeys(map(settled, frame.notes))
    )
    if pinned:
        items = (
            f'<p class="bl-note bl-pinned">Pinned, and drawn faintly: {escape(pinned.sentence)}</p>{items}'
        )
    return items + f'<div class="bl-tables">{"".join(_table_html(*table) for table in frame.tables)}</div>'
