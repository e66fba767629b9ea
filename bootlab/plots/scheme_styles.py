"""One colour and dash for each scheme, in every picture."""

import zlib
from collections.abc import Iterable

from bootlab.plots import style
from bootlab.plots.style import Style

_SCHEMES = {
    "iid": (style.VERMILION, style.DASHED),
    "wild": (style.ORANGE, style.DASH_DOT),
    "fixed_wild": (style.PINK, style.DOTTED),
    "rademacher": (style.ORANGE, style.DOTTED),
    "pairwise": (style.GREEN, "4 4"),
    "moving_block": (style.BLUE, style.SOLID),
    "circular_block": (style.SKY, style.DASHED),
    "stationary_block": (style.SKY, style.DASH_DOT),
    "block_wild": (style.PINK, style.SOLID),
    "likelihood_block": (style.BLUE, style.DASH_DOT),
    "garch_residual": (style.GREEN, style.DASH_DOT),
    "garch_recursive": (style.GREEN, style.SOLID),
    "parametric": (style.PINK, style.DASHED),
    "markov": (style.SKY, style.DOTTED),
    "sieve": (style.VERMILION, style.DASH_DOT),
    "hybrid": (style.GREEN, style.DASHED),
}


def in_teaching_order(names: Iterable[str]) -> list[str]:
    order = list(_SCHEMES)
    return sorted(names, key=lambda name: order.index(name) if name in order else len(order))


def style_of(name: str, label: str) -> Style:
    """A scheme that is not listed above gets a steady look of its own from its name."""
    fallback = ((style.SKY, style.PURPLE, style.PINK, style.GREEN)[zlib.crc32(name.encode()) % 4], "14 4")
    return Style(label, *_SCHEMES.get(name, fallback))
