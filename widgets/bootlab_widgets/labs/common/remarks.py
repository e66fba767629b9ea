"""Remarks that several labs make, and the published figures that they quote."""

from functools import cache
from typing import Any

import bootlab as bl
from bootlab.studies.tally import Coverage
from bootlab_widgets.picture.frame import Share

_published = cache(bl.studies.published)


def garch_notes(
    garch: bl.Garch,
    alpha: float,
    so: str = "a variance estimate has infinite variance, and no scheme has a guarantee",
) -> list[str]:
    capped = alpha > garch.alpha > 0
    notes = [f"α cannot exceed the persistence, so it is {garch.alpha:g} here."] if capped else []
    if bl.theory.fourth_moment_margin(garch) <= 0:
        notes.append(
            f"With α = {garch.alpha:g} and β = {garch.beta:g} the shocks have no fourth moment. "
            f"That is outside the theory: {so}."
        )
    return notes


def calm_warning(garch: bl.Garch) -> str:
    """Opens a sentence when the persistence on show is not what decides the picture."""
    return "α is 0, so nothing clusters, whatever the persistence. " if garch.beta and not garch.alpha else ""


def share_of(record: Coverage, at: Any = ()) -> Share:
    """One entry of a study's coverage, with its error."""
    return Share(record.coverage[at].item(), record.std_error[at].item())


def length_notes(length: int, n: int) -> list[str]:
    """A note if the block length that was asked for is near the sample's own."""
    if length <= n / 4:
        return []
    cut = f"A block must be shorter than the sample, so ℓ is {n - 1} here. " if length >= n else ""
    return [
        f"{cut}With ℓ = {min(length, n - 1)} and T = {n} a resample has under four whole blocks, "
        "so resamples barely differ and the block bootstrap understates the uncertainty. "
        "The theory needs ℓ far below T."
    ]


def matching_case(garch: bl.Garch) -> str | None:
    """The name of Brüggemann, Jentsch and Trenkler's case with these parameters, if any."""
    return next((name for name, case in bl.designs.BJT_CASES.items() if case == garch), None)


def published_row(table: str, **wanted: Any) -> dict[str, str] | None:
    def same(printed: str, value: Any) -> bool:
        return (
            printed == value if isinstance(value, str) or not printed else abs(float(printed) - value) < 1e-9
        )

    rows = _published(table)
    return next((row for row in rows if all(same(row[name], value) for name, value in wanted.items())), None)
