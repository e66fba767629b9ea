"""One picture of a lab, and its HTML. Every piece of text is escaped here."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any, TypeAlias

from bootlab_widgets.charts import Chart
from bootlab_widgets.charts.svg import chart_html, legend_html


@dataclass
class Frame:
    """Charts, the sentence that reads them, and how far the Monte Carlo has come."""

    charts: Sequence[Chart]
    sentence: str
    notes: Sequence[str] = ()
    done: int = 0
    total: int = 0
    columns: int = 3
    shared_legend: bool = False
    tables: Sequence[tuple[str, Sequence[Sequence[str]]]] = ()


# A lab yields functions that make frames, so that it pays only for those that are shown.
Frames: TypeAlias = Iterator[Callable[[], Frame]]


def percent(share: Any, std_error: Any = None) -> str:
    """A share in words, with its Monte Carlo margin of two standard errors."""
    if share != share:
        return "an unknown share"
    return f"{100 * share:.0f}%" + (f" (±{max(200 * std_error, 1):.0f})" if std_error else "")


def rounded(value: float) -> str:
    """Two or three significant digits, with no exponent."""
    return f"{value:,.{2 if abs(value) < 1 else 1 if abs(value) < 100 else 0}f}"


def _table_html(title: str, rows: Sequence[Sequence[str]]) -> str:
    head = "".join(f"<th>{escape(cell)}</th>" for cell in rows[0])
    body = "".join("<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>" for row in rows[1:])
    return f'<div class="bl-table"><b>{escape(title)}</b><table><tr>{head}</tr>{body}</table></div>'


def picture_html(frame: Frame, pinned: Frame | None, link: str) -> str:
    """The sentence carries the link of the settings that it describes, so a script can tell it is current."""
    # A pinned chart is laid under a current one only if they share their axes' meaning.
    behind = {(c.title, c.x.title, c.y.title): c.marks for c in pinned.charts} if pinned else {}
    charts = "".join(
        chart_html(c, behind.get((c.title, c.x.title, c.y.title), ()), with_legend=not frame.shared_legend)
        for c in frame.charts
    )
    rows = -(-sum(chart.span[0] * chart.span[1] for chart in frame.charts) // frame.columns)
    return (
        f'<p class="bl-sentence" data-for="{escape(link)}">{escape(frame.sentence)}</p>'
        + (legend_html(frame.charts) if frame.shared_legend else "")
        + f'<div class="bl-charts bl-rows-{min(rows, 2)}" style="--across:{frame.columns}">{charts}</div>'
    )


def details_html(frame: Frame, pinned: Frame | None) -> str:
    notes = [*([f"Pinned, and drawn faintly: {pinned.sentence}"] if pinned else []), *frame.notes]
    items = "".join(f'<p class="bl-note">{escape(note)}</p>' for note in dict.fromkeys(notes))
    return items + f'<div class="bl-tables">{"".join(_table_html(*table) for table in frame.tables)}</div>'
