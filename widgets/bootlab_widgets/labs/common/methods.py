"""Schemes and other methods by name: how each is offered, and how it looks."""

from collections.abc import Callable

import bootlab as bl
from bootlab.plots.scheme_styles import in_teaching_order
from bootlab.plots.style import DELTA, PROJECTION, RECOMMENDED_BAND, Style
from bootlab.schemes.registry import scheme_style

_OTHERS = {"recommended": RECOMMENDED_BAND, "projections": PROJECTION, "delta": DELTA}


def scheme_options(model: str) -> Callable[[], dict[str, str]]:
    return lambda: {name: scheme_style(name).label for name in in_teaching_order(bl.named_schemes(model))}


def method_style(name: str) -> Style:
    return _OTHERS.get(name) or scheme_style(name)
