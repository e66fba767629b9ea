"""An audit in plain words: what it found, why, and what to do."""

from collections.abc import Sequence
from dataclasses import dataclass

from bootlab.models.svar import MAX_PERSISTENCE
from bootlab.processes.volatility import Garch
from bootlab.studies.coverage import RECOMMENDED
from bootlab.theory.garch_moments import fourth_moment_margin

CAVEAT = (
    "These figures are conditional on the fitted model: they hold if the data behave like this VAR with "
    "GARCH shocks."
)
WORLD_NAMES = {"observed": "with volatility on its observed path", "anew": "with the GARCH run anew"}
# Shortfalls, in coverage, that count as a fault of the average and of a single horizon.
ON_AVERAGE, AT_A_HORIZON = 0.03, 0.08


@dataclass(frozen=True)
class Record:
    """One band's coverage in one world. `late` is over the last third of the horizons."""

    average: float
    margin: float
    impact: float
    late: float
    with_unit_shocks: float


@dataclass(frozen=True)
class Evidence:
    """What the verdict rests on. `rivals` has every scheme's average in its worse world."""

    scheme: str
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


def listed(names: Sequence[object]) -> str:
    *others, last = map(str, names)
    return f"{', '.join(others)} and {last}" if others else last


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
        impact = f", {record.impact:.0%} on impact" if record.impact == record.impact else ""
        return f"{record.average:.0%} (±{max(100 * record.margin, 1):.0f}{impact}) {WORLD_NAMES[world]}"

    return (
        f"The {found.scheme} {100 * found.level:g}% band covers {covers(found.observed, 'observed')}, "
        f"and {covers(found.anew, 'anew')}."
    )


def ranking(found: Evidence) -> str:
    if len(found.rivals) == 1:
        return ""
    if len(found.tied) > 1:
        return f"Closest to {100 * found.level:g}% is a tie between {listed(found.tied)}."
    return f"Closest to {100 * found.level:g}% is {found.tied[0]}."


def cause_and_cure(found: Evidence) -> str:
    causes, cures = [], []
    for cause, cure in _faults(found):
        causes.append(cause)
        cures.append(cure)
    if not causes and max(found.observed.margin, found.anew.margin) > AT_A_HORIZON:
        return "The samples are too few to judge it. What to do: run more trials."
    if not causes:
        return "Nothing is clearly amiss. What to do: use this band as it is."
    if found.scheme not in found.tied and found.rivals[found.tied[0]] > found.rivals[found.scheme]:
        cures.insert(
            0, f"Prefer the {found.tied[0]} band, which covers {found.rivals[found.tied[0]]:.0%} or more."
        )
    return f"The cause: {' '.join(causes)} What to do: {' '.join(cures)}"


def _faults(found: Evidence) -> list[tuple[str, str]]:
    observed, anew = found.observed, found.anew

    def falls_short(coverage: float, record: Record, allowed: float) -> bool:
        return found.level - coverage > allowed + record.margin

    faults = []
    if falls_short(anew.impact, anew, AT_A_HORIZON) and observed.impact - anew.impact > AT_A_HORIZON:
        faults.append(_volatility_fault(found))
    if falls_short(observed.late, observed, AT_A_HORIZON / 2) and found.largest_root > 0.9:
        cause = (
            f"With a largest root of {found.largest_root:.3f}, "
            f"the slopes are biased and their errors skewed, so late horizons cover only {observed.late:.0%}."
        )
        faults.append((cause, "Trust the early horizons more, or difference the trending series."))
    short = any(falls_short(record.average, record, ON_AVERAGE) for record in (observed, anew))
    if not faults and (short or falls_short(observed.impact, observed, AT_A_HORIZON)):
        cause = f"The sample is short for this model, with {found.rows_per_regressor:.0f} rows a regressor."
        if found.scheme != RECOMMENDED:
            cause = "This band allows too little for clustered volatility, or for a finite sample's biases."
        faults.append((cause, "Use fewer lags or more data if you can, or report the calibrated band."))
    if not faults and min(observed.average, anew.average) - found.level > ON_AVERAGE + observed.margin:
        faults.append(
            (
                "The resamples vary more than samples do.",
                "The band is safe to use, but wider than it need be.",
            )
        )
    return faults


def _volatility_fault(found: Evidence) -> tuple[str, str]:
    name, garch = min(found.shocks.items(), key=lambda item: fourth_moment_margin(item[1]))
    cause = (
        f"Volatility clusters strongly (the {name} shock has persistence {garch.persistence:.3f} and "
        f"a fourth-moment margin of {fourth_moment_margin(garch):.3f}), so the long-run covariance "
        "depends on storms that one sample seldom holds."
    )
    cure = "Read the responses as those of this sample's period, for which the observed path is the test"
    cure += (
        "; samples with the GARCH run anew are unlike your data." if found.anew_is_unlike_the_data else "."
    )
    if not found.unit_shocks and found.anew.with_unit_shocks > found.anew.average:
        cure += (
            f" To speak of the long run, report unit shocks, "
            f"whose bands cover {found.anew.with_unit_shocks:.0%} with the GARCH run anew."
        )
    return cause, cure
