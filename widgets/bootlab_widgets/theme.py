"""One colour and dash for each scheme, everywhere, after Okabe and Ito's colour-blind-safe palette."""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass, replace

import bootlab as bl

INK, GREY = "currentColor", "#8a8f98"
VERMILION, ORANGE, PINK, GREEN, BLUE, SKY = "#d55e00", "#e69f00", "#cc79a7", "#009e73", "#1f7fc4", "#56b4e9"
PURPLE = "#8f6bd6"
SOLID, DASHED, DOTTED, DASH_DOT = "", "9 5", "2 5", "10 4 2 4"


@dataclass(frozen=True)
class Style:
    """An empty label keeps a mark out of the legend."""

    label: str
    color: str
    dash: str = SOLID
    width: float = 2.5
    opacity: float = 1.0

    def named(self, label: str) -> "Style":
        return replace(self, label=label)


TRUTH = Style("truth", INK)
ESTIMATE = Style("estimate", INK, DOTTED)
GUIDE = Style("", GREY, SOLID, 1.2)
NORMAL = Style("normal interval", GREY)
DELTA = Style("delta method", PURPLE, DASHED)
EDGEWORTH = Style("Edgeworth prediction", PURPLE, DASHED)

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


def scheme_style(name: str) -> Style:
    """A scheme that is not listed above gets a steady look of its own from its name."""
    fallback = ((SKY, PURPLE, PINK, GREEN)[zlib.crc32(name.encode()) % 4], "14 4")
    return Style(bl.named_schemes()[name].label, *_SCHEMES.get(name, fallback))
