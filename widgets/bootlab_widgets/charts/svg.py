"""Charts as SVG, drawn in the kernel so that a whole redraw is one message.

On a page, marks stretch with the plot while strokes and type keep their size, with no script.
"""

from collections.abc import Sequence
from html import escape

import numpy as np

from bootlab_widgets.charts.model import Array, Axis, Chart, Mark, legend
from bootlab_widgets.theme import Style

UNITS = 1000


def _path(x: Array, y: Array, as_dots: bool = False) -> str:
    points, move, end = [], "M", "h.01" if as_dots else ""
    for a, b, drawn in zip(_pixels(x), _pixels(y), np.isfinite(x + y).tolist()):
        if drawn:
            points.append(f"{move}{a} {b}{end}")
        move = "L" if drawn and not as_dots else "M"
    return "".join(points)


def _pixels(values: Array) -> list[int]:
    """Whole numbers, kept near the plot; fmax also turns NaN into one."""
    return np.fmin(np.fmax(values + 0.5, -20 * UNITS), 20 * UNITS).astype(int).tolist()


def _element(kind: str, style: Style, path: str, scale: float = 1) -> str:
    if kind == "area":
        return f'<path d="{path}Z" fill="{style.color}" fill-opacity="{style.opacity}"/>'

    def stroke(color: str, width: float, extra: str) -> str:
        fixed = ' vector-effect="non-scaling-stroke"' * (scale == 1)
        return (
            f'<path d="{path}" fill="none" stroke="{color}" stroke-width="{width * scale:g}" {extra}{fixed}/>'
        )

    faded = f'stroke-opacity="{style.opacity}"'
    if kind == "line":
        dash = " ".join(f"{scale * float(length):g}" for length in style.dash.split()) or "none"
        return stroke(style.color, style.width, f'{faded} stroke-linejoin="round" stroke-dasharray="{dash}"')
    dots = stroke(style.color, style.width, f'{faded} stroke-linecap="round"')
    return dots + (
        stroke("#fff", style.width - 4.5, 'class="bl-hole" stroke-linecap="round"') if kind == "rings" else ""
    )


def _marks(chart: Chart, marks: Sequence[Mark], width: float, height: float, scale: float) -> str:
    parts = []
    for mark in marks:
        x, y = width * chart.x.position(mark.x), height * (1 - chart.y.position(mark.y))
        if mark.upper is not None:
            top = height * (1 - chart.y.position(mark.upper))
            both = np.isfinite(x + y + top)
            x, y = np.concatenate([x[both], x[both][::-1]]), np.concatenate([y[both], top[both][::-1]])
        if mark.kind != "text" and (path := _path(x, y, mark.kind in ("dots", "rings"))):
            parts.append(_element(mark.kind, mark.style, path, scale))
    return "".join(parts)


def _plot(chart: Chart, pinned: Sequence[Mark] = (), size: tuple[int, int] | None = None) -> str:
    """The plot area, with its tick labels hanging outside it. `size` is in pixels, for a file."""
    parts, grid = [], 'stroke="currentColor" stroke-opacity=".11"'
    for value, label in chart.x.ticks().items():
        at = f"{100 * chart.x.position(value):.2f}%"
        parts.append(f'<line x1="{at}" x2="{at}" y1="0" y2="100%" {grid}/>')
        parts.append(f'<text x="{at}" y="100%" dy="1.25em" text-anchor="middle">{escape(label)}</text>')
    for value, label in chart.y.ticks().items():
        at = f"{100 - 100 * chart.y.position(value):.2f}%"
        parts.append(f'<line x1="0" x2="100%" y1="{at}" y2="{at}" {grid}/>')
        parts.append(f'<text x="-6" y="{at}" dy=".35em" text-anchor="end">{escape(label)}</text>')
    parts.append('<line x1="0" x2="100%" y1="100%" y2="100%" stroke="currentColor" stroke-opacity=".5"/>')
    width, height, scale = (4 * size[0], 4 * size[1], 4) if size else (UNITS, UNITS, 1)
    parts.append(
        f'<svg class="bl-marks" width="100%" height="100%" viewBox="0 0 {width} {height}" '
        'preserveAspectRatio="none">'
    )
    if pinned:
        parts.append(f'<g class="bl-pinned" opacity=".3">{_marks(chart, pinned, width, height, scale)}</g>')
    parts.append(f"{_marks(chart, chart.marks, width, height, scale)}</svg>")
    for mark in (mark for mark in chart.marks if mark.kind == "text"):
        x, y = float(chart.x.position(mark.x[0])), float(chart.y.position(mark.y[0]))
        if 0 <= x <= 1 and 0 <= y <= 1:
            side = 'dx="-5" text-anchor="end"' if x > 0.75 else 'dx="5"'
            parts.append(
                f'<text x="{100 * x:.2f}%" y="{100 - 100 * y:.2f}%" dy="1.05em" {side} '
                f'fill="{mark.style.color}">'
                f"{escape(mark.style.label)}</text>"
            )
    return "".join(parts)


def _swatch(mark: Mark) -> str:
    path = {"area": "M0 1H26V13H0", "line": "M0 7H26"}.get(mark.kind, "M13 7h.01")
    width = min(mark.style.width, 11) if mark.kind == "line" else max(mark.style.width, 8)
    return _element(
        mark.kind, Style("", mark.style.color, mark.style.dash, width, max(mark.style.opacity, 0.3)), path
    )


def legend_html(charts: Sequence[Chart]) -> str:
    items = (
        '<span><svg width="26" height="14" '
        f'aria-hidden="true">{_swatch(mark)}</svg>{escape(mark.style.label)}</span>'
        for mark in legend(charts)
    )
    return f'<div class="bl-legend">{"".join(items)}</div>'


def _margin(axis: Axis) -> int:
    """Pixels for the tick labels beside a vertical axis."""
    return 10 + round(8.3 * max(map(len, axis.ticks().values()), default=0))


def chart_html(chart: Chart, pinned: Sequence[Mark] = (), *, with_legend: bool) -> str:
    title, (columns, rows) = escape(chart.title), chart.span
    message = (
        f'<p class="bl-message{" bl-low" * chart.message_low}">{escape(chart.message)}</p>'
        if chart.message
        else ""
    )
    return (
        f'<figure class="bl-chart" style="--columns:{columns};--rows:{rows};--margin:{_margin(chart.y)}px">'
        f'<figcaption>{title}</figcaption><div class="bl-body"><div '
        f'class="bl-y">{escape(chart.y.title)}</div>'
        f'<div class="bl-plot"><svg role="img" aria-label="{title}" '
        f'fill="currentColor">{_plot(chart, pinned)}</svg>'
        f'{message}</div><div class="bl-x">{escape(chart.x.title)}</div></div>'
        f"{legend_html([chart]) if with_legend else ''}</figure>"
    )


def figure_svg(charts: Sequence[Chart], caption: Sequence[str] = (), columns: int = 3) -> str:
    """A complete SVG file, with its own legends and caption."""
    from textwrap import wrap

    columns = min(columns, len(charts))
    cell, plot, parts, top = 460, (360, 260), [], 0
    for first in range(0, len(charts), columns):
        row = charts[first : first + columns]
        for i, chart in enumerate(row):
            x, y = i * cell + 80, top + 45
            parts += [
                f'<text x="{x - 60}" y="{y - 18}" font-weight="bold">{escape(chart.title)}</text>',
                f'<svg x="{x}" y="{y}" width="{plot[0]}" height="{plot[1]}" '
                f'overflow="visible">{_plot(chart, size=plot)}</svg>',
                f'<text x="{x + plot[0] / 2}" y="{y + plot[1] + 40}" '
                f'text-anchor="middle">{escape(chart.x.title)}</text>',
                f'<text transform="translate({x - 58} {y + plot[1] / 2}) rotate(-90)" text-anchor="middle">'
                f"{escape(chart.y.title)}</text>",
                *(
                    f'<text x="{x + 8}" y="{y + 18 * j + 20}">{escape(line)}</text>'
                    for j, line in enumerate(wrap(chart.message, 44))
                ),
            ]
            for j, mark in enumerate(legend([chart])):
                parts.append(
                    f'<g transform="translate({x} {y + plot[1] + 52 + 19 * j})">{_swatch(mark)}'
                    f'<text x="34" y="12">{escape(mark.style.label)}</text></g>'
                )
        top += plot[1] + 105 + 19 * max(len(legend([chart])) for chart in row)
    for line in (line for text in caption for line in wrap(text, columns * 58)):
        top += 20
        parts.append(f'<text x="20" y="{top}">{escape(line)}</text>')
    body = "".join(
        character for character in "".join(parts) if character >= " "
    )  # XML forbids control characters
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{columns * cell}" height="{top + 20}" '
        'color="#1b1f24" '
        'fill="#1b1f24" font-family="sans-serif" font-size="14"><rect width="100%" height="100%" '
        f'fill="#fff"/>{body}</svg>'
    )
