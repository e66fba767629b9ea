"""Saving: tables as CSV, and figures in any format."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

import bootlab as bl
from bootlab.plots.chart import FILLED, WRITTEN, Chart, Mark
from bootlab.plots.fitting import fitted, placed
from bootlab_widgets.spreadsheets import csv_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FIGURE_FORMATS = ("svg", "png", "pdf")


def table_csv(table: Any) -> str:
    return csv_text([table.columns, *table.itertuples(index=False)])


def bands_table(bands: Mapping[str, bl.Interval]) -> Any:
    import pandas as pd

    tables = {name: band.to_frame() for name, band in bands.items()}
    return pd.concat(tables, names=["scheme"]).reset_index(level=0)


def charts_csv(charts: Sequence[Chart]) -> str:
    """Every named mark's points. An area has its lower edge in y, and its upper edge beside it."""
    rows: list[Any] = [["chart", "series", "mark", "x", "y", "y_upper"]]
    for chart in fitted(charts):
        for mark in placed(chart):
            if mark.name and mark.kind not in WRITTEN:
                rows += [[chart.title, mark.name, *point] for point in _points(mark)]
    return csv_text(rows)


def _points(mark: Mark) -> list[list[Any]]:
    columns: tuple[Any, ...] = (*mark.outline(), np.nan)
    if mark.kind in FILLED:
        columns = (mark.x, 0, mark.y) if mark.upper is None else (mark.x, mark.y, mark.upper)
    kind = {"bars": "area", "band": "line", "segments": "line"}.get(mark.kind, mark.kind)
    points = np.column_stack(np.broadcast_arrays(*columns))
    return [[kind, *point] for point in points[np.isfinite(points[:, 0])].tolist()]


def check_figure_path(path: Path) -> None:
    if path.suffix.lower()[1:] not in FIGURE_FORMATS:
        raise bl.InputError(f"cannot draw {path.name}; end the name in .svg, .png or .pdf")


def figure_file(figure: "Figure", kind: str, dpi: int = 150) -> bytes:
    from bootlab.plots.figure import as_file

    return as_file(figure, kind, dpi)
