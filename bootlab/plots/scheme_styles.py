"""One colour and dash for each scheme, in every picture."""

import zlib
from collections.abc import Iterable

from bootlab.plots.style import (
    BLUE,
    DASH_DOT,
    DASHED,
    DOTTED,
    GREEN,
    ORANGE,
    PINK,
    PURPLE,
    SKY,
    SOLID,
    VERMILION,
    Style,
)

_SCHEMES = {
    "iid": (VERMILION, DASHED),
    "wild": (ORANGE, DASH_DOT),
    "fixed_wild": (PINK, DOTTED),
    "rademacher": (ORANGE, DOTTED),
    "pairwise": (GREEN, "4 4"),
    "moving_block": (BLUE, SOLID),
    "circular_block": (SKY, DASHED),
    "stationary_block": (SKY, DASH_DOT),
    "block_wild": (PINK, SOLID),
    "likelihood_block": (BLUE, DASH_DOT),
    "garch_residual": (GREEN, DASH_DOT),
    "garch_recursive": (GREEN, SOLID),
    "parametric": (PINK, DASHED),
    "markov": (SKY, DOTTED),
    "sieve": (VERMILION, DASH_DOT),
    "hybrid": (GREEN, DASHED),
}


def in_teaching_order(names: Iterable[str]) -> list[str]:
    order = list(_SCHEMES)
    return sorted(names, key=lambda name: order.index(name) if name in order else len(order))


def style_of(name: str, label: str) -> Style:
    """A scheme that is not listed above gets a steady look of its own from its name."""
    fallback = ((SKY, PURPLE, PINK, GREEN)[zlib.crc32(name.encode()) % 4], "14 4")
    return Style(label, *_SCHEMES.get(name, fallback))
