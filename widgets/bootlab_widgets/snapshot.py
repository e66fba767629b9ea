"""A lab as it would be at other settings, so that it can compute them while it shows its own."""

from collections.abc import Mapping
from types import FunctionType
from typing import Any


class Snapshot:
    """Stands in for `self` in a lab's methods. The given settings are fixed, and all else is the lab's."""

    def __init__(self, lab: object, settings: Mapping[str, Any]) -> None:
        vars(self).update(settings, _lab=lab)

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return type(self._lab)  # so that super() works in those methods

    def __getattr__(self, name: str) -> Any:
        for base in type(self._lab).__mro__:
            if name in vars(base):
                if isinstance(vars(base)[name], FunctionType | property):
                    return vars(base)[name].__get__(self)
                break
        return getattr(self._lab, name)
