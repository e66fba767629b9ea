"""A confidence interval for every element of a statistic."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from bootlab._base import Array, Axes, labelled
from bootlab.errors import InputError
from bootlab.models.summary import Summary
from bootlab.plots.bands import Bands, interval_figure
from bootlab.plots.style import nth_style

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


def positive_diagonal(matrix: Array) -> Array:
    """Lower limits for a matrix with variances, or their roots, on its diagonal: there, just above zero."""
    return np.where(np.eye(matrix.shape[-1], dtype=bool), np.finfo(float).eps * matrix, -np.inf)


def tidy(axes: Axes, columns: Mapping[str, Array]) -> "pd.DataFrame":
    """One row for each element of arrays that share a shape, with its labels first."""
    import pandas as pd

    axes = labelled(axes, np.shape(next(iter(columns.values()))))
    frame = pd.DataFrame(list(itertools.product(*axes.values())), columns=list(axes))
    return frame.assign(**{name: np.ravel(values) for name, values in columns.items()})


@dataclass(frozen=True, eq=False, repr=False)
class Interval(Summary):
    """Bounds shaped like the estimate.

    `n_invalid` is the largest number of replicates that any element had to leave out because they,
    or their standard errors, were not finite. Where too few remain, the bounds are NaN.
    `notes` say what was done beyond the textbook method. An unbounded set may exclude the values between
    the two arrays of `gap`, which are NaN where it excludes none.
    """

    estimate: Array
    lower: Array
    upper: Array
    level: float
    method: str
    axes: Axes = field(default_factory=dict)
    n_invalid: int = 0
    notes: Sequence[str] = ()
    gap: tuple[Array, Array] | None = None

    @property
    def width(self) -> Array:
        return self.upper - self.lower

    def contains(self, value: ArrayLike) -> Array:
        """For each element, whether it holds the value."""
        return (self.lower <= value) & (value <= self.upper) & ~self.excludes_inside(value)

    def excludes_inside(self, value: ArrayLike) -> Array:
        """Whether a value falls into the `gap`."""
        return np.asarray(False if self.gap is None else (self.gap[0] < value) & (value < self.gap[1]))

    def to_frame(self) -> "pd.DataFrame":
        """A tidy table: the labels of each element, then estimate, lower, upper and any gap."""
        columns = {"estimate": self.estimate, "lower": self.lower, "upper": self.upper}
        return tidy(self.axes, columns | dict(zip(("gap_from", "gap_to"), self.gap or ())))

    @property
    def name(self) -> str:
        return f"{100 * self.level:g}% {self.method} interval"

    def plot(
        self,
        others: Mapping[str, "Interval"] | None = None,
        *,
        truth: ArrayLike | None = None,
        label: str | None = None,
    ) -> "Figure":
        """A matplotlib figure: a grid of bands for responses and other paths, or else a row an element.

        Parameters
        ----------
        others : mapping from labels to intervals of the same statistic, to lay over this one
        truth : array shaped like the estimate
        label : this interval's entry in the legend
        """
        first = (nth_style(str(label or self.name), 0), self)
        return interval_figure(
            [first, *styled(others, "others", "band.plot({'wild': other_band})", 1)], truth
        )

    def _summary(self) -> tuple[str, list[list[str]]]:
        axes, size = labelled(self.axes, np.shape(self.estimate)), np.size(self.estimate)
        numbers = np.column_stack([np.ravel(x) for x in (self.estimate, self.lower, self.upper)])[:12]
        rows = [
            [*map(str, labels), *(f"{value:.4g}" for value in values)]
            for labels, values in zip(itertools.product(*axes.values()), numbers)
        ]
        more = f"; the first 12 of {size}, and to_frame() has them all" if size > 12 else ""
        return self.name + more, [[*axes, "estimate", "lower", "upper"], *rows]

    def _remarks(self) -> Sequence[str]:
        return self.notes


def styled(bands: Mapping[str, Interval] | None, argument: str, example: str, first: int = 0) -> Bands:
    """A look for each of some named bands, from the `first` look on."""
    if not isinstance(bands, Mapping | None):
        raise InputError(f"{argument} must name each interval, as in {example}")
    return [(nth_style(str(name), i), band) for i, (name, band) in enumerate((bands or {}).items(), first)]
