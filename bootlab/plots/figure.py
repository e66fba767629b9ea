"""Charts on paper, drawn by matplotlib. Import this on use: matplotlib takes half a second to load."""

import io
import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from bootlab.plots.chart import DOTS, FILLED, WRITTEN, Chart, Mark, grid_places, legend
from bootlab.plots.fitting import fitted, placed
from bootlab.plots.style import INK

COLUMN_INCHES, ROW_INCHES = 3.7, 2.7


class NotebookFigure(Figure):
    """A figure that shows itself in a notebook, whether or not pyplot has been loaded."""

    def _repr_png_(self) -> bytes:
        return as_file(self, "png", dpi=100)


def draw(
    charts: Sequence[Chart], columns: int, *, row_heights: Sequence[float] = (), caption: str = ""
) -> Figure:
    """The charts in a grid, over one legend. `row_heights` are relative to an ordinary row."""
    charts, columns = fitted(charts), min(columns, sum(chart.span[0] for chart in charts))
    places = grid_places(charts, columns)
    rows = max(row + chart.span[1] for chart, (row, _) in zip(charts, places))
    heights, entries = list(row_heights) or [1.0] * rows, legend(charts)
    width = max(COLUMN_INCHES * columns, 6.4)
    heading = textwrap.wrap(caption, int(12 * width))
    per_row = max(1, int(12 * width / (max((len(mark.style.label) for mark in entries), default=0) + 7)))
    extra = 0.5 * rows + 0.25 * (len(heading) + -(-len(entries) // per_row))
    figure = NotebookFigure((width, (ROW_INCHES - 0.4) * sum(heights) + extra), layout="constrained")
    grid = figure.add_gridspec(rows, columns, height_ratios=heights)
    for chart, (row, column) in zip(charts, places):
        axes = figure.add_subplot(grid[row : row + chart.span[1], column : column + chart.span[0]])
        _draw_chart(axes, chart, width / columns * min(chart.span[0], columns))
    if entries:
        handles = [_draw_mark(axes, mark)[0] for mark in entries]
        labels = [_literal(mark.style.label) for mark in entries]
        figure.legend(handles, labels, loc="outside lower center", ncols=per_row, frameon=False)
        for handle in handles:  # they were drawn only for the legend to copy
            handle.remove()
    if heading:
        figure.suptitle("\n".join(map(_literal, heading)), fontsize=10.5)
    return figure


def as_file(figure: Figure, kind: str, dpi: int = 150) -> bytes:
    """The content of an "svg", "png" or "pdf" file. In the first and the last, text stays text."""
    file = io.BytesIO()
    with rc_context({"svg.fonttype": "none", "pdf.fonttype": 42}):
        figure.savefig(file, format=kind, dpi=dpi)
    content = file.getvalue()
    # Without its XML preamble, an SVG can also be pasted into a page.
    return content[content.index(b"<svg") :] if kind == "svg" else content


def _literal(text: str) -> str:
    """A user's text, kept from being read as mathematics and rid of characters that no file may hold."""
    return "".join(character for character in text if character.isprintable()).replace("$", r"\$")


def _wrapped(text: str, characters: float) -> str:
    return "\n".join(map(_literal, textwrap.wrap(text, int(characters))))


def _draw_chart(axes: Axes, chart: Chart, inches: float) -> None:
    axes.set_title(_wrapped(chart.title, 9.5 * (inches - 0.6)), loc="left", fontsize=10.5, fontweight="bold")
    axes.set(xscale="log" if chart.x.log else "linear", yscale="log" if chart.y.log else "linear")
    sides = (
        (axes.xaxis, chart.x, chart.x.ticks(8, 9 * (inches - 0.6))),
        (axes.yaxis, chart.y, chart.y.ticks()),
    )
    for side, axis, ticks in sides:
        side.set_label_text(_literal(axis.title))
        side.set_ticks(list(ticks), [_literal(text) for text in ticks.values()])
        side.set_minor_locator(NullLocator())
    axes.set(xlim=(chart.x.low, chart.x.high), ylim=(chart.y.low, chart.y.high), axisbelow=True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="0.92")
    for mark in placed(chart):
        if not (mark.drags and mark.kind == "rings"):  # paper has no use for a knob
            _draw_mark(axes, mark)
    if chart.message:
        height, align = (0.03, "bottom") if chart.message_low else (0.97, "top")
        message = _wrapped(chart.message, 11 * (inches - 0.8))
        axes.text(
            0.03, height, message, transform=axes.transAxes, va=align, fontsize=9, backgroundcolor="0.96"
        )


def _draw_mark(axes: Axes, mark: Mark) -> Sequence[Any]:
    style = mark.style
    look: dict[str, Any] = {"color": "black" if style.color == INK else style.color, "alpha": style.opacity}
    if mark.kind in WRITTEN:
        look |= {
            "ha": ("right", "center", "left")[mark.side + 1],
            "va": "center",
            "textcoords": "offset points",
        }
        return [axes.annotate(_literal(mark.text), (mark.x[0], mark.y[0]), (8 * mark.side, 0), **look)]
    if mark.kind in FILLED:
        return axes.fill(*mark.outline(), linewidth=0, **look)
    if mark.kind in DOTS:
        hollow = mark.kind == "rings"
        look |= {"markerfacecolor": "white" if hollow else None, "markeredgewidth": 1.5 if hollow else 0}
        return axes.plot(mark.x, mark.y, "o", markersize=0.65 * style.width, **look)
    dashes = [float(length) / style.width for length in style.dash.split()] or (None, None)
    return axes.plot(*mark.outline(), linewidth=0.65 * style.width, dashes=dashes, **look)
