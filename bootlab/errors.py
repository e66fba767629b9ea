"""The one error and the named warnings that bootlab raises."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from sys import _getframe
from typing import Self, TypeAlias


class InputError(ValueError):
    """The data or an option cannot be used. The message names the cause and the fix."""


class BootlabWarning(UserWarning):
    """Base class of every bootlab warning. Some give their `cause` apart from their `cure` in Python."""

    cause = cure = ""

    @classmethod
    def of(cls, cause: str, cure: str, **fields: object) -> Self:
        warning = cls(f"{cause}; {cure}")
        vars(warning).update(fields, cause=cause, cure=cure)
        return warning


class DataWarning(BootlabWarning):
    """The data had to be put in order, have gaps, or are not of the kind that a model expects."""


class StabilityWarning(BootlabWarning):
    """A fitted VAR has a root on or outside the unit circle."""


class EstimationWarning(BootlabWarning):
    """An estimate is on a boundary, rests on a short sample or did not converge."""


class IdentificationWarning(BootlabWarning):
    """There is too little GARCH in the residuals to identify the shocks."""


class ResampleWarning(BootlabWarning):
    """Some resamples gave no usable statistic, or a scheme had to fall back."""


class BiasWarning(ResampleWarning):
    """The `interval` excludes its own estimate, for `n_outside` of its `n_elements`."""

    def __init__(
        self, message: str, n_outside: int = 0, n_elements: int = 0, interval: object = None
    ) -> None:
        super().__init__(message)
        self.n_outside, self.n_elements, self.interval = n_outside, n_elements, interval


class OutlierWarning(DataWarning):
    """A few `rows` of the data, counted from 0, decide a VAR's slopes. `dates` names them, if it can."""

    rows: Sequence[int] = ()
    dates: Sequence[str] = ()


class UnitRootWarning(StabilityWarning):
    """A VAR's `root` cannot be told from one. Projections help up to the horizon `projections_reach`."""

    root, projections_reach = 1.0, 0


# A reason to distrust any band of a VAR.
Doubt: TypeAlias = OutlierWarning | UnitRootWarning

_collected: ContextVar[list[BootlabWarning] | None] = ContextVar("collected", default=None)


@contextmanager
def collecting() -> Iterator[list[BootlabWarning]]:
    """Gather this thread's bootlab warnings in a list. `warnings.catch_warnings` is not thread-safe."""
    found: list[BootlabWarning] = []
    token = _collected.set(found)
    try:
        yield found
    finally:
        _collected.reset(token)


def is_collecting() -> bool:
    return _collected.get() is not None


def warn(message: str, category: type[BootlabWarning], **fields: object) -> None:
    issue(category(message, **fields))


def issue(warning: BootlabWarning) -> None:
    """Warn at the first caller outside bootlab, unless warnings are being collected."""
    if (found := _collected.get()) is not None:
        found.append(warning)
        return
    frame, level, package = _getframe(), 1, Path(__file__).parent
    while frame.f_back and Path(frame.f_code.co_filename).is_relative_to(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
