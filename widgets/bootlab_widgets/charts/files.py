"""Saving: tables as CSV that a spreadsheet will not run, and figures in any format."""

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

import bootlab as bl
from bootlab_widgets.charts.model import Chart, legend
from bootlab_widgets.charts.svg import figure_svg
from bootlab_widgets.theme import INK


def _inert(cell: Any) -> Any:
    if isinstance(cell, str):
        # A leading apostrophe makes a spreadsheet show text such as =1+1 where it would compute it.
        return (
            "'" + cell if cell.lstrip().startswith(("=", "+", "-", "@")) or cell[:1] in ("\t", "\r") else cell
        )
    return "" if cell is None or cell != cell else cell


def csv_text(rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_inert, row) for row in rows)
    return text.getvalue()


def table_csv(table: Any) -> str:
    return csv_text([table.columns, *table.itertuples(index=False)])


def charts_csv(charts: Sequence[Chart]) -> str:
    """Every named mark's points. An area has its lower edge in y, and its upper edge beside it."""
    rows: list[Any] = [["chart", "series", "mark", "x", "y", "y_upper"]]
    for chart in charts:
        for mark in chart.marks:
            upper = np.full(mark.x.shape, np.nan) if mark.upper is None else mark.upper
            points = np.column_stack([mark.x, mark.y, upper])[np.isfinite(mark.x)].tolist()
            rows += [
                [chart.title, mark.name, mark.kind, *point]
                for point in points
                if mark.name and mark.kind != "text"
            ]
    return csv_text(rows)


def check_figure_path(path: Path) -> None:
    if path.suffix.lower() not in (".svg", ".png", ".pdf"):
        raise bl.InputError(f"cannot draw {path.name}; end the name in .svg, .png or .pdf")
    if path.suffix.lower() != ".svg":
        try:
            import matplotlib  # noqa: F401
        except ImportError:
            raise bl.InputError(
                'PNG and PDF need matplotlib; use .svg, or run pip install ".[plot]"'
            ) from None


def save_figure(path: Path, charts: Sequence[Chart], columns: int) -> None:
    check_figure_path(path)
    if path.suffix.lower() == ".svg":
        path.write_text(figure_svg(charts, columns=columns), encoding="utf-8")
        return
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with rc_context({"text.parse_math": False, "axes.spines.top": False, "axes.spines.right": False}):
        rows = -(-len(charts) // columns)
        figure: Any = Figure((max(4 * columns, 6.5), 2.8 * rows + 0.8), layout="constrained")
        handles: dict[str, Any] = {}
        for i, chart in enumerate(charts):
            handles |= _draw(figure.add_subplot(rows, columns, i + 1), chart)
        labels = [mark.style.label for mark in legend(charts)]
        figure.legend(
            [handles[label] for label in labels], labels, loc="outside lower center", ncols=3, frameon=False
        )
        figure.savefig(path, dpi=150)


def _draw(axes: Any, chart: Chart) -> dict[str, Any]:
    axes.set(title=chart.title, xlabel=chart.x.title, ylabel=chart.y.title)
    for axis, spec in ((axes.xaxis, chart.x), (axes.yaxis, chart.y)):
        axis.set_ticks(list(spec.ticks()), list(spec.ticks().values()))
    axes.set(xlim=(chart.x.low, chart.x.high), ylim=(chart.y.low, chart.y.high))
    handles: dict[str, Any] = {}
    for mark in chart.marks:
        style, color = mark.style, "black" if mark.style.color == INK else mark.style.color
        if mark.kind == "area":
            drawn = axes.fill_between(
                mark.x, mark.y, mark.upper, color=color, alpha=style.opacity, linewidth=0
            )
        else:
            dashes = [float(length) / 2 for length in style.dash.split()] or (None, None)
            (drawn,) = axes.plot(mark.x, mark.y, color=color, linewidth=0.7 * style.width, dashes=dashes)
        handles.setdefault(style.label, drawn)
    return handles
