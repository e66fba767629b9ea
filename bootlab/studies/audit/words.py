"""An audit in plain words: what it found, why, and what to do."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from bootlab._checks import listed
from bootlab.errors import Doubt, OutlierWarning
from bootlab.identification.garch.svar import MAX_PERSISTENCE
from bootlab.processes.volatility import Garch
from bootlab.theory.garch_moments import fourth_moment_margin

Fault: TypeAlias = tuple[str, str]  # a cause, and its cure

CAVEAT = (
    "These figures are conditional on the fitted model: "
    "they hold if the data behave like this VAR with GARCH shocks."
)
CALIBRATION = (
    "The bands are then calibrated: each is widened about its middle as far as it must be to reach its level "
    "in {0:,} samples simulated from the fitted model, but at most {1:g} times."
)
WORLD_NAMES = {"observed": "with volatility on its observed path", "anew": "with the GARCH run anew"}
# Shortfalls, in coverage, that count as a fault of the average and of a single horizon.
ON_AVERAGE, AT_A_HORIZON = 0.03, 0.08
FEW_ROWS_A_REGRESSOR = 20


@dataclass(frozen=True)
class Record:
    """One band's coverage in one world. `early` and `late` are the first and last third of the horizons."""

    average: float
    margin: float
    impact: float
    early: float
    late: float
    unit_average: float
    unit_impact: float


@dataclass(frozen=True)
class Evidence:
    """What the verdict rests on. `rivals` has every scheme's average in its worse world."""

    scheme: str
    is_recommended: bool
    level: float
    unit_shocks: bool
    observed: Record
    anew: Record
    anew_is_unlike_the_data: bool
    tied: Sequence[str]
    rivals: dict[str, float]
    shocks: dict[str, Garch]
    largest_root: float
    rows_per_regressor: float
    df_correction: bool
    doubt: str  # about the identification
    doubts_of_the_world: Sequence[Doubt]
    at_unit_roots: dict[str, float]  # the scheme's average there and then the cure's, if they were tried


def volatility_note(name: str, garch: Garch) -> str:
    margin = fourth_moment_margin(garch)
    note = (
        f"The {name} shock has persistence {garch.persistence:.3f} and a fourth-moment margin of {margin:.3f}"
    )
    note += "" if margin > 0 else ", so no fourth moment"
    return note + (
        f"; it was simulated with {MAX_PERSISTENCE}." if garch.persistence > MAX_PERSISTENCE else "."
    )


def resemblance_note(world: str, unlike: Sequence[tuple[str, float]]) -> str:
    samples = f"Samples {WORLD_NAMES[world]}"
    if not unlike:
        return f"{samples} resemble the data in their spread and in their residuals' size and tails."
    traits = listed([f"{trait} is {ratio:.2f} times the data's" for trait, ratio in unlike[:3]])
    return f"{samples} do not resemble the data: in the median sample, {traits}."


def finding(found: Evidence) -> str:
    def covers(record: Record, world: str) -> str:
        impact = f", {record.impact:.0%} on impact" if not math.isnan(record.impact) else ""
        return f"{record.average:.0%} (±{max(100 * record.margin, 1):.0f}{impact}) {WORLD_NAMES[world]}"

    words = (
        f"The {found.scheme} {100 * found.level:g}% band covers {covers(found.observed, 'observed')}, "
        f"and {covers(found.anew, 'anew')}."
    )
    if found.at_unit_roots:
        words += f" In a world with a unit root it covers {found.at_unit_roots[found.scheme]:.0%}."
    if any(isinstance(doubt, OutlierWarning) for doubt in found.doubts_of_the_world):
        words += " But these worlds rest on a fit that outliers have bent."
    return words


def ranking(found: Evidence) -> str:
    if len(found.rivals) == 1:
        return ""
    if len(found.tied) > 1:
        return f"Closest to {100 * found.level:g}% is a tie between {listed(found.tied)}."
    return f"Closest to {100 * found.level:g}% is {found.tied[0]}."


def cause_and_cure(found: Evidence) -> str:
    if doubts := found.doubts_of_the_world:
        why = "; and ".join(doubt.cause for doubt in doubts)
        what = " ".join(_cure(doubt, found) for doubt in doubts)
        return f"The audit cannot vouch for this band. Its own world is in doubt: {why}. What to do: {what}"
    faults = _faults(found)
    if not faults and max(found.observed.margin, found.anew.margin) > AT_A_HORIZON:
        return "The samples are too few to judge it. What to do: run more trials."
    if not faults:
        return "Nothing is clearly amiss. What to do: use this band as it is."
    causes, cures = map(list, zip(*faults))
    best = found.tied[0]
    if found.scheme not in found.tied and found.rivals[best] > found.rivals[found.scheme]:
        cures.insert(
            0, f"Prefer the {best} band, which averages {found.rivals[best]:.0%} in its worse world."
        )
    return f"The cause: {' '.join(causes)} What to do: {' '.join(cures)}"


def _cure(doubt: Doubt, found: Evidence) -> str:
    if isinstance(doubt, OutlierWarning):
        return "Add dummies for those dates, and audit again."
    *_, cured = found.at_unit_roots.values()
    return f"Let the recommended band allow for a unit root; in that world it then covers {cured:.0%}."


def _faults(found: Evidence) -> list[Fault]:
    if fault := _scheme_fault(found):  # until the scheme is mended, the other causes cannot be told apart
        return [fault]
    faults = list(
        filter(
            None,
            [fault(found) for fault in (_identification_fault, _volatility_fault, _slope_fault, _root_fault)],
        )
    )
    return faults or list(filter(None, [_other_fault(found)]))


def _falls_short(found: Evidence, record: Record) -> bool:
    shortfall = found.level - record.margin
    return shortfall - record.average > ON_AVERAGE or shortfall - record.impact > AT_A_HORIZON


def _scheme_fault(found: Evidence) -> Fault | None:
    """A plain scheme that fails on impact even on the observed path gets the residuals' covariance wrong."""
    observed = found.observed
    if found.is_recommended or not found.level - observed.margin - observed.impact > AT_A_HORIZON:
        return None
    cause = f"On impact this band covers {observed.impact:.0%} even on the observed path: "
    if found.rows_per_regressor < FEW_ROWS_A_REGRESSOR and not found.df_correction:
        cause += (
            f"with {found.rows_per_regressor:.0f} rows a regressor, the residuals understate the variance."
        )
        return cause, "Correct for degrees of freedom, as df_correction=True and the recommended band do."
    cause += "its resamples misjudge how much the residuals' covariance varies."
    return cause, "The recommended band is made to resample it well."


def _identification_fault(found: Evidence) -> Fault | None:
    if not (found.doubt and (_falls_short(found, found.observed) or _falls_short(found, found.anew))):
        return None
    cause, _, cure = found.doubt.partition(". ")
    return f"{cause}.", cure


def _volatility_fault(found: Evidence) -> Fault | None:
    """The worlds differ in volatility alone, so a gap between them is its doing."""
    observed, anew = found.observed, found.anew
    gap = observed.average - anew.average > ON_AVERAGE or observed.impact - anew.impact > AT_A_HORIZON
    if not (gap and _falls_short(found, anew)):
        return None
    name, garch = min(found.shocks.items(), key=lambda item: fourth_moment_margin(item[1]))
    if garch.persistence < 0.8 and fourth_moment_margin(garch) > 0.2:  # then the gap is noise
        return None
    cause = (
        f"Volatility clusters strongly (the {name} shock has persistence {garch.persistence:.3f} "
        f"and a fourth-moment margin of {fourth_moment_margin(garch):.3f}), "
        "so the long-run covariance depends on storms that one sample seldom holds."
    )
    cure = "Read the responses as those of this sample's period, for which the observed path is the test"
    cure += (
        "; samples with the GARCH run anew are unlike your data." if found.anew_is_unlike_the_data else "."
    )
    if found.unit_shocks:
        return cause, f"{cure} To speak of the long run, report the calibrated band."
    impact = f", and {anew.unit_impact:.0%} on impact" if not math.isnan(anew.unit_impact) else ""
    unit = f"with the GARCH run anew their bands cover {anew.unit_average:.0%} on average{impact}"
    if anew.unit_average > anew.average and found.level - anew.unit_average < ON_AVERAGE + anew.margin:
        return cause, f"{cure} To speak of the long run, report unit shocks: {unit}."
    return (
        cause,
        f"{cure} Unit shocks do not mend the long run ({unit}), so for that report the calibrated band.",
    )


def _slope_fault(found: Evidence) -> Fault | None:
    observed = found.observed
    fades = min(observed.early, found.level - observed.margin) - observed.late > ON_AVERAGE
    if not (fades and found.largest_root > 0.9):
        return None
    cause = (
        f"With a largest root of {found.largest_root:.3f} the slopes are biased, "
        f"and coverage falls from {observed.early:.0%} at early horizons to {observed.late:.0%} at late ones."
    )
    return cause, "Trust the early horizons more."


def _root_fault(found: Evidence) -> Fault | None:
    """For a band that already allows for a unit root."""
    average = found.at_unit_roots.get(found.scheme, math.inf)
    if found.level - found.observed.margin - average <= ON_AVERAGE:
        return None
    return f"With a unit root even this band covers {average:.0%}.", "Keep to shorter horizons."


def _other_fault(found: Evidence) -> Fault | None:
    observed, anew = found.observed, found.anew
    if not (_falls_short(found, observed) or _falls_short(found, anew)):
        if min(observed.average, anew.average) - found.level > ON_AVERAGE + observed.margin:
            return "The resamples vary more than samples do.", "The band is safe, but wider than it need be."
        return None
    if found.rows_per_regressor < FEW_ROWS_A_REGRESSOR:
        cause = f"The sample is short for this model, with {found.rows_per_regressor:.0f} rows a regressor."
        return cause, "Use fewer lags or more data if you can, or report the calibrated band."
    where = (
        "for this model" if found.level - min(observed.average, anew.average) > ON_AVERAGE else "on impact"
    )
    cause = f"The band is too narrow {where}, and neither volatility nor the slopes stand out."
    return cause, "Report the calibrated band."
