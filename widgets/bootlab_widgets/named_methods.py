"""Schemes and other methods by name: how to make each, how it looks, and how it is written in code."""

from collections.abc import Callable

import bootlab as bl
from bootlab.plots.style import RECOMMENDED_BAND
from bootlab.schemes.kinds import Scheme
from bootlab.studies.coverage import RECOMMENDED
from bootlab_widgets.theme import DELTA, Style, in_teaching_order, scheme_style


def scheme_options(model: str) -> Callable[[], dict[str, str]]:
    return lambda: {name: scheme_style(name).label for name in in_teaching_order(bl.named_schemes(model))}


def make_scheme(name: str, length: int) -> Scheme:
    return bl.named_schemes()[name].make(length)


def scheme_code(name: str, length: int) -> str:
    scheme = make_scheme(name, length)
    if hasattr(bl, type(scheme).__name__):
        return "bl." + repr(scheme).replace("=Normal()", "=bl.Normal()")
    return f"bl.named_schemes()[{name!r}].make({length})"


def method_style(name: str) -> Style:
    """A method is a scheme, the recommended band or the delta method."""
    return {RECOMMENDED: RECOMMENDED_BAND, "delta": DELTA}.get(name) or scheme_style(name)


def make_method(name: str, length: int) -> Scheme | bl.Method:
    if name in (RECOMMENDED, "delta"):
        return bl.Method(RECOMMENDED if name == RECOMMENDED else None)
    return make_scheme(name, length)


def method_code(name: str, length: int) -> str:
    others = {RECOMMENDED: f"bl.Method({RECOMMENDED!r})", "delta": "bl.Method()"}
    return others.get(name) or scheme_code(name, length)


def uses_length(name: str) -> bool:
    return vars(make_scheme(name, 2)) != vars(make_scheme(name, 3))
