"""Schemes by name, for the labs and the command line, and the models that each kind applies to."""

from collections.abc import Callable
from dataclasses import dataclass

from bootlab import _checks
from bootlab.errors import InputError
from bootlab.plots.scheme_styles import style_of
from bootlab.plots.style import Style
from bootlab.schemes import kinds
from bootlab.schemes.kinds import Scheme

KINDS_FOR: dict[str, list[Callable[[object], bool]]] = {
    "var": [kinds.draws_innovations, kinds.draws_rows, kinds.draws_shocks],
    "svar": [kinds.draws_innovations, kinds.draws_shocks],
    "residuals": [kinds.draws_innovations],
    "garch": [kinds.draws_weights, kinds.draws_shocks, kinds.keeps_volatility],
    "series": [kinds.fits_a_model, kinds.draws_dates, kinds.draws_innovations],
}
_EXAMPLES = {
    "var": "IID(), Wild(), Pairwise(), MovingBlock(length) or GarchResidual()",
    "svar": "Wild(), MovingBlock(length) or GarchResidual()",
    "residuals": "MovingBlock(length) or IID()",
    "garch": "LikelihoodBlock(length), GarchResidual(), Parametric() or Markov()",
    "series": "Hybrid(), Sieve() or MovingBlock(length)",
}


@dataclass(frozen=True)
class NamedScheme:
    label: str
    make: Callable[[int], Scheme]


_REGISTRY: dict[str, NamedScheme] = {}


def register_scheme(name: str, label: str, make: Callable[[int], Scheme]) -> None:
    """Offer a scheme in every lab and command where it applies. `make` takes the block length."""
    _REGISTRY[name] = NamedScheme(label, make)


def named_schemes(model: str | None = None) -> dict[str, NamedScheme]:
    """The registered schemes, or those for one model: "var", "svar", "garch" or "series".

    "svar" is for shocks identified by GARCH, and "residuals" for those found by a break or an instrument.

    Returns
    -------
    dict
        For each name, an entry with its `label`, and `make(block_length)`, which gives the scheme.
    """
    _checks.choice(model, "model", (None, *KINDS_FOR))
    return {name: entry for name, entry in _REGISTRY.items() if not model or _applies(entry.make(2), model)}


def scheme_style(name: str) -> Style:
    """The look and the label that a registered scheme has in every picture."""
    return style_of(name, _REGISTRY[name].label)


def _applies(scheme: Scheme, model: str) -> bool:
    return any(is_of_kind(scheme) for is_of_kind in KINDS_FOR[model])


def require(scheme: Scheme, model: str) -> None:
    if isinstance(scheme, type):
        raise InputError(f"{scheme.__name__} is a class; call it, as in {scheme.__name__}(...)")
    if not _applies(scheme, model):
        plain = {"series": "a plain series", "residuals": "a VAR with a break or an instrument"}
        what = plain.get(model, f"a fitted {model.upper()}")
        raise InputError(f"{scheme!r} cannot resample {what}; use {_EXAMPLES[model]}")
