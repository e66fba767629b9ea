"""A confidence interval for every element of a statistic."""

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from bootlab import _checks
from bootlab._base import Array, Axes, Levels, Variables, labelled
from bootlab.errors import InputError
from bootlab.inference import description
from bootlab.models.summary import Summary
from bootlab.plots.bands import Bands, interval_figure
from bootlab.plots.labels import Scale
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


def with_scale(frame: "pd.DataFrame", scale: Scale) -> "pd.DataFrame":
    """A table of responses with three more columns, which say what they are responses to."""
    cumulative = frame["response"].isin(scale.cumulated)
    return frame.assign(cumulative=cumulative, shock_size=scale.size, shock_unit=scale.unit)


@dataclass(frozen=True, eq=False)
class About:
    """What an interval knows of its origin.

    Attributes
    ----------
    sentences : on the data, the model and the resamples
    scale : for responses, the size of their shock and which are cumulative
    least_squares : the estimate before any correction of its bias
    remarks : sentences on what was done to the interval afterwards, and on what is in doubt
    kind : the method behind a recommended band, if that is not the percentile
    """

    sentences: tuple[str, ...] = ()
    scale: Scale | None = None
    least_squares: Array | None = None
    remarks: tuple[str, ...] = ()
    kind: str = ""


@dataclass(frozen=True, eq=False, repr=False)
class Interval(Summary):
    """Bounds shaped like the estimate.

    `n_invalid` is the largest number of replicates that any element had to leave out because they,
    or their standard errors, were not finite. Where too few remain, the bounds are NaN.
    `notes` say what was done beyond the textbook method. An unbounded set may exclude the values between
    the two arrays of `gap`, which are NaN where it excludes none. If several levels were asked for, this
    is the widest interval, and `inner` holds the others.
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
    inner: tuple["Interval", ...] = ()
    about: About = About()

    __array_ufunc__ = None  # so that a NumPy number times an interval comes here too

    @property
    def least_squares(self) -> Array | None:
        """The estimate before its bias was corrected, or None if it was not."""
        return self.about.least_squares

    @property
    def scale(self) -> Scale | None:
        """For responses: the shock's `size`, its `unit`, and the series whose responses are `cumulated`."""
        return self.about.scale

    @property
    def width(self) -> Array:
        return self.upper - self.lower

    def contains(self, value: ArrayLike) -> Array:
        """For each element, whether it holds the value."""
        return (self.lower <= value) & (value <= self.upper) & ~self.excludes_inside(value)

    def excludes_inside(self, value: ArrayLike) -> Array:
        """Whether a value falls into the `gap`."""
        return np.asarray(False if self.gap is None else (self.gap[0] < value) & (value < self.gap[1]))

    def select(self, *, shocks: Variables | None = None, responses: Variables | None = None) -> "Interval":
        """The interval for some shocks and responses only, given by name, part of a name, or position.

        Examples
        --------
        >>> import bootlab as bl
        >>> band = bl.bands(bl.fit_var(bl.load_data("us_quarterly"), 4), normalization="A", rng=1)
        >>> cut = band.select(shocks="rate", responses=["growth", "rate"]) * -0.25
        >>> print(cut.lower.shape, cut.estimate[0, 1, 0])
        (21, 2, 1) -0.25
        """
        axes, picks = dict(self.axes), [np.arange(size) for size in np.shape(self.estimate)]
        for axis, wanted in (("shock", shocks), ("response", responses)):
            if wanted is None:
                continue
            if axis not in axes:
                raise InputError(f"this interval has no {axis}s to select; take a part of to_frame() instead")
            chosen = _checks.positions(wanted, axes[axis])
            if not chosen or len(set(chosen)) < len(chosen):
                raise InputError(f"choose at least one {axis}, and each only once")
            picks[list(axes).index(axis)], axes[axis] = np.array(chosen), tuple(axes[axis][i] for i in chosen)
        inner = tuple(band.select(shocks=shocks, responses=responses) for band in self.inner)
        return replace(self._mapped(lambda values: values[np.ix_(*picks)]), axes=axes, inner=inner)

    def __mul__(self, factor: float) -> "Interval":
        """For responses, those to a shock this many times as large. A negative factor swaps the bounds."""
        if (factor := _checks.number(factor, "the factor")) == 0:
            raise InputError("the factor is 0, which leaves no interval; choose another number")
        band = self._mapped(lambda values: values * factor + 0.0)  # adding zero turns −0 into 0
        if factor < 0:
            band = replace(band, lower=band.upper, upper=band.lower, gap=band.gap and band.gap[::-1])
        if self.scale:
            about = replace(band.about, scale=self.scale._replace(size=self.scale.size * factor))
        else:
            about = replace(band.about, remarks=(*band.about.remarks, f"All are multiplied by {factor:g}."))
        return replace(band, about=about, inner=tuple(each * factor for each in self.inner))

    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> "Interval":
        if divisor == 0:
            raise InputError("the divisor is 0; choose a number other than 0")
        return self * (1 / divisor)

    def __neg__(self) -> "Interval":
        return self * -1

    def _mapped(self, change: Callable[[Array], Array]) -> "Interval":
        """With every array changed alike."""
        plain = None if self.least_squares is None else change(self.least_squares)
        return replace(
            self,
            estimate=change(self.estimate),
            lower=change(self.lower),
            upper=change(self.upper),
            gap=self.gap and (change(self.gap[0]), change(self.gap[1])),
            about=replace(self.about, least_squares=plain),
        )

    def describe(self, transforms: Mapping[str, str] | str | None = None) -> str:
        """A methods paragraph with its references: the data, the model, and how the interval was made.

        A fit cannot know how its data were made, so name any `transforms` as you did for `prepare`.
        """
        method, _, joint = self.method.removeprefix("calibrated ").partition(", joint ")
        sentences = list(self.about.sentences)
        sentences.insert(1, description.transforms_in_words(transforms or {}, " ".join(sentences[:2])))
        sentences.append(description.kind_in_words(self.about.kind or method, self.levels, joint))
        sentences += [f"They are for {self.subject}."] if self.subject else []
        return description.with_references(" ".join(filter(None, [*sentences, *self.about.remarks])))

    def to_frame(self) -> "pd.DataFrame":
        """A tidy table: the labels of each element, then estimate, lower, upper and whatever else applies.

        That is any gap, the bounds at inner levels, the least-squares estimate, and the responses' `scale`.
        """
        frame = tidy(self.axes, self._columns())
        return with_scale(frame, self.scale) if self.scale else frame

    def _columns(self) -> dict[str, Array]:
        columns = {"estimate": self.estimate, "lower": self.lower, "upper": self.upper}
        columns |= zip(("gap_from", "gap_to"), self.gap or ())
        for band in self.inner:
            bounds = zip(
                ("lower", "upper", "gap_from", "gap_to"), (band.lower, band.upper, *(band.gap or ()))
            )
            columns |= {f"{name}_{100 * band.level:g}": values for name, values in bounds}
        return columns if self.least_squares is None else columns | {"least_squares": self.least_squares}

    @property
    def levels(self) -> list[float]:
        return [band.level for band in (*self.inner, self)]

    @property
    def name(self) -> str:
        return f"{100 * self.level:g}% {self.method} interval"

    @property
    def subject(self) -> str:
        """For responses, how large their shock is and whether they are cumulative."""
        return self.scale.in_words(self.axes["response"]) if self.scale else ""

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
        axes, size, columns = (
            labelled(self.axes, np.shape(self.estimate)),
            np.size(self.estimate),
            self._columns(),
        )
        numbers = np.column_stack([np.ravel(values) for values in columns.values()])[:12]
        rows = [
            [*map(str, labels), *(f"{value:.4g}" for value in values)]
            for labels, values in zip(itertools.product(*axes.values()), numbers)
        ]
        title = self.name + (f" for {self.subject}" if self.subject else "")
        more = f"; the first 12 of {size}, and to_frame() has them all" if size > 12 else ""
        return title + more, [[*axes, *columns], *rows]

    def _remarks(self) -> Sequence[str]:
        return self.notes


def with_remarks(band: Interval, *remarks: str) -> Interval:
    """The interval with further sentences at the end of its description."""
    return replace(band, about=replace(band.about, remarks=(*band.about.remarks, *remarks)))


def at_levels(level: Levels, make: Callable[[float], Interval]) -> Interval:
    """The interval at one level; or at the highest of several, with the others inside it."""
    *inner, outer = map(make, levels_in(level))
    return replace(outer, inner=tuple(inner)) if inner else outer


def levels_in(level: Levels) -> list[float]:
    """One level or several, checked, and the lowest first."""
    several: list[Any] = list(level) if isinstance(level, Iterable) and not isinstance(level, str) else []
    return sorted(set(map(_checks.level, several or [level])))


def styled(bands: Mapping[str, Interval] | None, argument: str, example: str, first: int = 0) -> Bands:
    """A look for each of some named bands, from the `first` look on."""
    if not isinstance(bands, Mapping | None):
        raise InputError(f"{argument} must name each interval, as in {example}")
    return [(nth_style(str(name), i), band) for i, (name, band) in enumerate((bands or {}).items(), first)]
