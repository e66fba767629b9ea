"""Legends as buttons outside the plots, where they cover no data."""

from collections.abc import Collection, Sequence
from html import escape

import numpy as np

from bootlab.plots.chart import DOTS, FILLED, Chart, Mark, legend
from bootlab.plots.style import Style


def legend_html(charts: Sequence[Chart], shown: Collection[str], methods: Sequence[Style] = ()) -> str:
    """`methods` come first, drawn or not, so that an entry stays where it is when it is clicked."""
    entries = {style.label: Mark("line", style, np.empty(0), np.empty(0)) for style in methods}
    entries |= {mark.style.label: mark for mark in legend(charts) if mark.style.label not in entries}
    buttons = "".join(_entry(mark, label in shown) for label, mark in entries.items())
    return buttons and f'<div class="bl-legend" role="group" aria-label="Show or hide">{buttons}</div>'


def _entry(mark: Mark, shown: bool) -> str:
    label = escape(mark.style.label)
    return (
        f'<button data-action="toggle" data-key="{label}" aria-pressed="{str(shown).lower()}" '
        f'title="{"Hide" if shown else "Show"}">{_swatch(mark)}{label}</button>'
    )


def _swatch(mark: Mark) -> str:
    style = mark.style
    if mark.kind in FILLED:
        shape = f'<rect width="24" height="12" y="1" fill="{style.color}"/>'
    elif mark.kind in DOTS:
        fill = "none" if mark.kind == "rings" else style.color
        shape = f'<circle cx="12" cy="7" r="4" fill="{fill}" stroke="{style.color}" stroke-width="2"/>'
    else:
        stroke = f'stroke="{style.color}" stroke-width="{style.width}" stroke-dasharray="{style.dash or 0}"'
        shape = f'<path d="M0 7H24" {stroke}/>'
    return f'<svg viewBox="0 0 24 14" opacity="{max(style.opacity, 0.3)}" aria-hidden="true">{shape}</svg>'
