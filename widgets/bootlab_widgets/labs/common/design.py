"""What the experiments share. Code shows whichever of these a lab uses, so they need only the public API."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

import bootlab as bl

if TYPE_CHECKING:
    from bootlab.schemes.kinds import Scheme

Stream = Callable[..., Iterator[Any]]
NINETIES = [hundredths / 100 for hundredths in range(90, 100)]
PERSISTENCES = (0.0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.88, *NINETIES, 0.995)
LENGTHS = (1, 2, 3, 5, 7, 10, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 250)


def capped_garch(persistence: float, alpha: float, **options: Any) -> bl.Garch:
    alpha = min(alpha, persistence)
    return bl.Garch(alpha, round(persistence - alpha, 10), **options)


def volatility_of(shocks: np.ndarray, seed: int) -> np.ndarray:
    """The same seed without clustering gives the innovations, and so the volatility that scaled them."""
    return shocks / bl.Garch().simulate(len(shocks), rng=seed)


def capped_length(length: int, n: int) -> int:
    """A block must be shorter than the sample."""
    return min(length, n - 1)


def lengths_to_try(length: int, n: int) -> list[int]:
    return sorted({length, *(each for each in LENGTHS if each < n)})


def grown_length(length: int, n: int, other_n: int) -> int:
    """The block length at another sample size, growing as its cube root."""
    return capped_length(max(1, round(length * (other_n / n) ** (1 / 3))), other_n)


def normalization(unit_shocks: bool) -> str:
    return "A" if unit_shocks else "B"


def make_scheme(name: str, length: int) -> "Scheme":
    return bl.named_schemes()[name].make(length)


def make_method(name: str, length: int) -> "Scheme | bl.Method":
    """A method is a scheme, the recommended band, local projections or the delta method."""
    if name in ("recommended", "projections", "delta"):
        return bl.Method(None if name == "delta" else name)
    return make_scheme(name, length)


def uses_length(name: str) -> bool:
    return vars(make_scheme(name, 2)) != vars(make_scheme(name, 3))


def first_chunk(milliseconds: float, per_trial: float) -> int:
    """Trials in a chunk, from a rough cost: a fixed number, so that a drag always shows the same samples."""
    return max(1, int(milliseconds / per_trial))
