"""What a study has found so far."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np

from bootlab._base import Array
from bootlab.inference.interval import Interval


@dataclass(frozen=True, eq=False)
class Score:
    """How one interval fared: rows of `sums` are defined, covered, left, right and width."""

    sums: Array
    failed_resamples: int


def score(interval: Interval, truth: Any, *, whole_path: bool = False) -> Score:
    """Judge an interval against the truth, for a study's trial to return.

    With `whole_path`, a band counts as covering only if it does so all along its first axis, and its
    width is summed there. An interval with no width at the true value, such as a Cholesky zero, has
    no coverage to report.

    Returns
    -------
    Score
        Whether each element covered, on which side it missed, and its width. A `Tally` adds these up.
    """
    in_gap, below = interval.excludes_inside(truth), truth < interval.estimate
    left, right = (truth < interval.lower) | (in_gap & below), (truth > interval.upper) | (in_gap & ~below)
    width = interval.width
    if whole_path:
        left, right, width = left.any(axis=0), right.any(axis=0), width.sum(axis=0)
    covered = ~(left | right)
    distance = np.abs(interval.lower - truth) + np.abs(interval.upper - truth)
    constant = distance <= 1e-13 * np.abs(truth)  # up to rounding
    defined = (np.isfinite(width) | (interval.gap is not None)) & ~(
        constant.all(axis=0) if whole_path else constant
    )
    return Score(np.where(defined, np.array([defined, covered, left, right, width]), 0.0), interval.n_invalid)


Results: TypeAlias = dict[Hashable, Any]  # of one trial: scores to tally, and any other values to keep
Outcome: TypeAlias = Mapping[Hashable, Any] | str  # those, or why the trial failed
Rows: TypeAlias = Mapping[Hashable, Sequence[Any] | Array]  # of many trials: the values that are kept


@dataclass(frozen=True, eq=False)
class Coverage:
    """One method's record, as arrays shaped like its interval.

    Shares are among the trials that gave an interval; `failures` counts those that did not.
    """

    _sums: Array
    _n_trials: int
    failed_resamples: int

    def _mean(self, row: int) -> Array:
        with np.errstate(invalid="ignore"):
            return self._sums[row] / self._sums[0]

    @property
    def coverage(self) -> Array:
        return self._mean(1)

    @property
    def std_error(self) -> Array:
        """The Monte Carlo standard error of `coverage`, kept off zero by adding two hits and two misses."""
        share = (self._sums[1] + 2) / (self._sums[0] + 4)
        return np.where(self._sums[0] > 0, np.sqrt(share * (1 - share) / (self._sums[0] + 4)), np.nan)

    @property
    def left(self) -> Array:
        """The share of trials with the truth below the interval."""
        return self._mean(2)

    @property
    def right(self) -> Array:
        """The share of trials with the truth above the interval."""
        return self._mean(3)

    @property
    def width(self) -> Array:
        return self._mean(4)

    @property
    def failures(self) -> Array:
        """Trials without an interval. A constant of the model, which never has one, shows 0."""
        return np.where(self._sums[0] > 0, self._n_trials - self._sums[0], 0).astype(int)


@dataclass(frozen=True, eq=False)
class Tally(Mapping[Hashable, Any]):
    """A snapshot of a study, mapping each name to a `Coverage` or to an array with a row for each trial.

    Attributes
    ----------
    n_trials : trials run so far
    errors : why each failed trial failed, by its number
    """

    n_trials: int = 0
    errors: Mapping[int, str] = field(default_factory=dict)
    _scores: Mapping[Hashable, Score] = field(default_factory=dict)
    _values: Rows = field(default_factory=dict)

    __eq__, __hash__ = object.__eq__, object.__hash__  # arrays have no one answer to ==

    def __getitem__(self, name: Hashable) -> Any:
        if name in self._scores:
            return Coverage(self._scores[name].sums, self.n_trials, self._scores[name].failed_resamples)
        return np.array(self._values[name])

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.keys())

    def __contains__(self, name: object) -> bool:
        return name in self._scores or name in self._values

    def __len__(self) -> int:
        return len(self._scores) + len(self._values)

    def keys(self) -> list[Hashable]:  # type: ignore[override]
        return [*self._scores, *self._values]

    def extended(self, outcomes: list[Outcome]) -> "Tally":
        """A new tally, with these further trials."""
        errors, scores = dict(self.errors), dict(self._scores)
        values = {name: list(rows) for name, rows in self._values.items()}
        # One trial at a time and in order, so that rounding cannot depend on the chunks.
        for number, outcome in enumerate(outcomes, start=self.n_trials):
            if isinstance(outcome, str):
                errors[number] = outcome
                continue
            for name, new in outcome.items():
                if not isinstance(new, Score):
                    values.setdefault(name, []).append(new)
                elif old := scores.get(name):
                    scores[name] = Score(old.sums + new.sums, old.failed_resamples + new.failed_resamples)
                else:
                    scores[name] = new
        return Tally(self.n_trials + len(outcomes), errors, scores, values)

    def __repr__(self) -> str:
        return f"<Tally of {self.n_trials} trials, {len(self.errors)} failed: {self.keys()}>"


def rows_of(tally: Tally) -> Rows:
    """The values that are kept trial by trial, by name."""
    return tally._values


def with_rows(tally: Tally, rows: Rows) -> Tally:
    return replace(tally, _values=rows)
