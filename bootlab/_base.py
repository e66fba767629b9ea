"""Type aliases, the seeding rule and small array helpers that every module shares."""

import time
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray

from bootlab.errors import InputError

IMPORTED_AT = time.time()  # stored results are not used once the source is newer than this

Array: TypeAlias = NDArray[Any]
Axes: TypeAlias = Mapping[str, Sequence[Any]]  # each axis' name, and its labels
Data: TypeAlias = ArrayLike  # or a pandas or polars frame or series, with time down the rows
Variables: TypeAlias = str | int | Iterable[str | int]  # by name or by position, singly or in a list
Cumulative: TypeAlias = bool | Variables  # the variables whose responses are summed: all, none or these
Levels: TypeAlias = float | Iterable[float]  # of confidence: one, or several such as (0.68, 0.90)
Cell: TypeAlias = str | float  # of a table as it was read
Seed: TypeAlias = int | Generator | None


def entropy(rng: Seed) -> int:
    """One integer from which a whole computation can be replayed."""
    if rng is None or isinstance(rng, Generator):
        return int(np.random.default_rng(rng).integers(2**63))
    if isinstance(rng, int | np.integer) and rng >= 0:
        return int(rng)
    raise InputError(f"rng is {rng!r}; pass a non-negative integer, a numpy Generator or None")


def substream(seed: int, *key: int) -> Generator:
    """An independent generator for each key."""
    return Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=key)))


def packed(values: Any) -> Array:
    """A writable, C-ordered float array: any other kind would make numba compile again."""
    array = np.asarray(values, dtype=float, order="C")
    return array if array.flags.writeable else array.copy()


def transposed(matrices: Array) -> Array:
    """The conjugate transpose of each matrix in a stack."""
    swapped = np.swapaxes(matrices, -1, -2)
    return swapped.conj() if np.iscomplexobj(swapped) else swapped


def inverse(matrices: Array) -> Array:
    """Inverses of a stack of symmetric matrices in any units, NaN where one is singular."""
    with np.errstate(all="ignore"):
        spread = np.sqrt(np.abs(np.diagonal(matrices, axis1=-2, axis2=-1)))
        scale = spread[..., :, None] * spread[..., None, :]
        unit = matrices / scale
        usable = np.isfinite(np.linalg.slogdet(unit)[1])[..., None, None]
        result = np.linalg.inv(np.where(usable, unit, np.eye(matrices.shape[-1])))
        usable = usable & (np.abs(result).max(axis=(-2, -1), keepdims=True, initial=0) < 1e13)
        return np.where(usable, result / scale, np.nan)


def least_squares(regressors: Array, targets: Array) -> Array:
    """The coefficients of a regression, in whatever units its columns are."""
    scales = np.linalg.norm(regressors, axis=0).clip(1e-300)  # or one in billions would hide the constant
    return np.linalg.lstsq(regressors / scales, targets)[0] / scales[:, None]


def labelled(axes: Axes, shape: tuple[int, ...]) -> Axes:
    """The axes, or numbered ones if there are none."""
    return axes or {f"axis{i}": range(size) for i, size in enumerate(shape)}
