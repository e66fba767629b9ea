"""`identify`, and identifications by name for the labs and the command line."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from bootlab.errors import IdentificationWarning, InputError, warn
from bootlab.identification.protocol import Identification, SvarFit
from bootlab.models.var import VarFit

Fit: TypeAlias = VarFit | SvarFit


def require_var(fit: object, caller: str) -> VarFit:
    if not isinstance(fit, VarFit):
        raise InputError(f"{caller} takes a fitted VAR; call fit_var on the data first")
    return fit


def identify(fit: VarFit, method: Identification) -> Any:
    """Identify a VAR's shocks by any `Identification`, with a warning if the data do not support it.

    Returns
    -------
    SvarFit
        With `impact` (K, S), `shocks` and `irf(horizon)`. It goes to `bootstrap`, `bands` and `audit`.
    """
    if isinstance(method, type) or Identification not in type(method).__mro__:
        raise InputError(f"the method is {method!r}; pass an instance of a subclass of Identification")
    svar = method.estimate(require_var(fit, "identify"))
    if isinstance(svar, SvarFit) and svar.identification and not svar.identification.identified:
        warn(svar.identification.verdict, IdentificationWarning)
    return svar


@dataclass(frozen=True)
class NamedIdentification:
    label: str
    identify: Callable[..., Fit]
    needs: tuple[str, ...]


_REGISTRY: dict[str, NamedIdentification] = {}


def register_identification(
    name: str, label: str, identify: Callable[..., Fit], *, needs: tuple[str, ...] = ()
) -> None:
    """Offer an identification in the "Your data" lab and the commands.

    `identify` takes a fitted VAR, and as keywords what it `needs` of the things that they ask their
    user for: "date", "instrument", "target" and "allow_near_unit_root".
    """
    _REGISTRY[name] = NamedIdentification(label, identify, needs)


def named_identifications() -> dict[str, NamedIdentification]:
    """The registered identifications by name, each with its `label`, `identify` and `needs`."""
    return dict(_REGISTRY)
