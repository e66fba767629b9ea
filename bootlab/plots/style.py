"""Colours and dashes, after Okabe and Ito's colour-blind-safe palette."""

from dataclasses import dataclass, replace

INK, GREY = "currentColor", "#8a8f98"  # ink is black on paper, and white on a dark page
VERMILION, ORANGE, PINK, GREEN, BLUE, SKY = "#d55e00", "#e69f00", "#cc79a7", "#009e73", "#1f7fc4", "#56b4e9"
PURPLE, WINE = "#8f6bd6", "#c2185b"
SOLID, DASHED, DOTTED, DASH_DOT = "", "9 5", "2 5", "10 4 2 4"


@dataclass(frozen=True)
class Style:
    """Marks that share a label share a legend entry. An empty label keeps a mark out of the legend."""

    label: str
    color: str
    dash: str = SOLID
    width: float = 2.5
    opacity: float = 1.0

    def named(self, label: str) -> "Style":
        return replace(self, label=label)


TRUTH = Style("truth", INK)
ESTIMATE = Style("estimate", INK, DOTTED)
LEAST_SQUARES = Style("least squares, uncorrected", GREY, DASHED, 2)
GUIDE = Style("", GREY, SOLID, 1.2)
NOMINAL = Style("nominal", INK, width=1.5)
NORMAL = Style("normal interval", GREY)
DELTA = Style("delta method", PURPLE, DASHED)
EDGEWORTH = Style("Edgeworth prediction", PURPLE, DASHED)
RECOMMENDED_BAND = Style("recommended", WINE, width=3)
PROJECTION = Style("local projections", GREEN, DASH_DOT)
CALIBRATED = Style("calibrated", PURPLE)
_PLAIN_LOOKS = ((BLUE, SOLID), (VERMILION, DASHED), (GREEN, DASH_DOT), (PURPLE, DOTTED), (ORANGE, SOLID))


def nth_style(label: str, number: int) -> Style:
    """A look for the lines of a chart that have none of their own."""
    return Style(label, *_PLAIN_LOOKS[number % len(_PLAIN_LOOKS)])
