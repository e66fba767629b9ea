"""A tally with some stages of its growth, and the records in which it is passed on."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bootlab.studies.tally import Rows, Tally, rows_of, with_rows

N_STAGES = 12


class Record(NamedTuple):
    """What a tally gained after `start` trials. In an outline, a range stands in for each name's rows."""

    start: int
    outlines: list[Tally]
    rows: Rows


class Growth:
    def __init__(self, total: int) -> None:
        self.tally, self._total = Tally(), total
        self._outlines: list[Tally] = []

    @property
    def is_complete(self) -> bool:
        return self.tally.n_trials >= self._total

    def grow(self, tally: Tally) -> Record:
        """Take a later tally that was computed here, and return the record that tells the others of it."""
        outline = with_rows(tally, {name: range(len(rows)) for name, rows in rows_of(tally).items()})
        before, self.tally = self.tally, tally
        self._note(outline)
        return Record(before.n_trials, [outline], _rows_after(before, tally))

    def take(self, record: Record) -> None:
        """Follow another's record. It may overlap what is known, but one after a gap is of no use."""
        last = record.outlines[-1]
        if not record.start <= self.tally.n_trials < last.n_trials:
            return
        rows = dict(rows_of(self.tally))
        for name, new in record.rows.items():
            earlier = len(rows_of(last)[name]) - len(new)
            rows[name] = np.concatenate([rows[name][:earlier], new]) if earlier else new
        self.tally = with_rows(last, rows)
        for outline in record.outlines:
            self._note(outline)

    def whole(self) -> Record:
        return Record(0, self._outlines, _rows_after(Tally(), self.tally))

    def stages(self) -> Iterator[Tally]:
        """The tally as it was at each stage."""
        whole = rows_of(self.tally)
        for outline in self._outlines:
            yield with_rows(
                outline, {name: whole[name][: len(rows)] for name, rows in rows_of(outline).items()}
            )

    def _note(self, outline: Tally) -> None:
        if not self._outlines or self._stage(outline) > self._stage(self._outlines[-1]):
            self._outlines.append(outline)

    def _stage(self, tally: Tally) -> int:
        # Precision grows with the square root of the trials, so each stage adds as much of it.
        return int(N_STAGES * math.sqrt(tally.n_trials / self._total))


def _rows_after(before: Tally, tally: Tally) -> Rows:
    new = {name: rows[len(rows_of(before).get(name, ())) :] for name, rows in rows_of(tally).items()}
    return {name: np.array(rows) for name, rows in new.items() if len(rows)}
