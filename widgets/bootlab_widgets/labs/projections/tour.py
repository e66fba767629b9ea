"""The steps of the guided tour, and its last card."""

from bootlab_widgets.labs.projections import step_pictures
from bootlab_widgets.teaching import Sketch, Step

RIGHT_MODEL = {"echo": 0.0}
BANDS, COVERAGE = "90% bands", "Coverage"

STEPS = [
    Step(
        "Two routes to one response",
        "Each value of this series is 0.7 times the last, plus a shock. "
        "A VAR, here of just one series, estimates that slope, and multiplies it out to every horizon.\n\n"
        "A **local projection** takes another route. For each horizon it runs a regression of its own: "
        "of the value that many periods later on today's value.",
        settings=RIGHT_MODEL,
        panels=[BANDS],
        draw=step_pictures.sketched,
        withheld=["local projections"],
        waits=False,
        question="You see the VAR's band. Sketch the upper edge of the projections' band.",
        task=Sketch(
            "upper_edge",
            BANDS,
            at=step_pictures.BAND_AT,
            low=-0.2,
            start=0.8,
            within=(0.25, 0.2, 0.15, 0.11),
            form="{:.2f}",
            too_low="Their band does not close up as the VAR's does. "
            "All the shocks in between blur a projection's view.",
            too_high="The projections' band is wide, but it still lies around a response that dies out.",
        ),
        explanation="At horizon 12 it is {projection_width:.2f} wide, and the VAR's only {var_width:.2f}. "
        "The VAR knows that the curve must die out smoothly. "
        "The projections assume no shape at all, so their estimate, the dotted line, wanders.",
        claim=lambda facts: facts.projection_width > 1.3 * facts.var_width,
    ),
    Step(
        "Is the narrow band honest?",
        "Here one lag is exactly the right model. We now draw many samples, "
        "and count how often each band holds the true response.",
        settings=RIGHT_MODEL,
        panels=[BANDS],
        controls=["sample_size"],
        question="How often will the VAR's narrow 90% band cover at horizon 6?",
        choices={
            "About 50% of the time": (
                "Its errors are multiplied out six times, but the bootstrap multiplies them out too."
            ),
            "About 70% of the time": (
                "A narrow band looks overconfident, but this one rests on an assumption that is true."
            ),
            "About 90% of the time": "",
        },
        answer="About 90% of the time",
        then=[BANDS, COVERAGE],
        explanation="It covers {var_at_the_echo}, and the projections cover {projection_at_the_echo}. "
        "When the model is right, their extra width buys nothing.",
        claim=lambda facts: min(facts.var_at_the_echo, facts.projection_at_the_echo) > 0.8,
    ),
    Step(
        "A shock that comes back",
        "After your sketch, each shock gets an **echo**: a quarter of it returns six periods later, "
        "as a delayed payment might. The VAR still has one lag, so it cannot draw the bump that this makes.",
        settings=RIGHT_MODEL,
        panels=[BANDS, COVERAGE],
        controls=["echo"],
        draw=step_pictures.sketched,
        question="Sketch how often the VAR's band will cover with the echo.",
        task=Sketch(
            "var_coverage",
            COVERAGE,
            at=step_pictures.COVERAGE_AT,
            start=0.5,
            within=0.25,
            too_high="The echo is small, but the band is smaller still.",
            too_low="Away from the bump, one lag draws nearly the right curve.",
        ),
        change={"echo": 0.25},
        explanation="At horizon 6 it covers {var_at_the_echo}, "
        "while the projections still cover {projection_at_the_echo}. "
        "The VAR's estimate cannot bend, so its narrow band lies around the wrong curve.",
        claim=lambda facts: facts.var_at_the_echo < 0.4 and facts.projection_at_the_echo > 0.78,
    ),
    Step(
        "A longer sample",
        "The echo stays, and so does the single lag. This sample has 240 dates.",
        panels=[BANDS, COVERAGE],
        controls=["sample_size"],
        question="We take 750 dates instead. What happens to the VAR's coverage at horizon 6?",
        choices={
            "It falls towards zero": "",
            "It stays about where it is": "The error in the model stays, but the band around it shrinks.",
            "It climbs towards 90%": "More data cure noise, but this error is in the model.",
        },
        answer="It falls towards zero",
        change={"sample_size": 750},
        explanation="It covers {var_at_the_echo}. The band closes in on the wrong curve. "
        "The projections' band closes in on almost the right one, and covers {projection_at_the_echo}, "
        "so one sample's band still misses here and there.",
        claim=lambda facts: facts.var_at_the_echo < 0.06 and facts.projection_at_the_echo > 0.78,
    ),
    Step(
        "A series that never settles",
        "The echo is gone, and the slope is now exactly 1. "
        "That is a **unit root**: every shock lasts for ever, and the series wanders off, "
        "as prices and output do. One lag is the right model again.",
        settings=RIGHT_MODEL | {"root": 1.0},
        panels=["One sample"],
        controls=["root"],
        question="The true response is 1 at every horizon. Which band will cover more often at horizon 18?",
        choices={
            "The projections' band": "",
            "The VAR's band": (
                "Its model is right, but it estimates the slope too low, "
                "so its band often misses at every horizon."
            ),
        },
        answer="The projections' band",
        then=[BANDS, COVERAGE],
        explanation="The projections cover {projection_late}, and the VAR covers {var_late}. "
        "The VAR estimates the slope too low, so its band for the slope often ends just below 1. "
        "Every horizon is a power of that slope, so they then all miss together.",
        claim=lambda facts: facts.projection_late > facts.var_late + 0.1,
    ),
]

ENDING = (
    "A VAR's band is narrow because it trusts its lags. "
    "Local projections trust them far less, and pay for that in width.\n\n"
    "Draw both. Where the projections leave the VAR's band far behind, add lags, "
    "or report the projections.\n\n"
    "For a unit root the VAR has a cure of its own, which draws its resamples from a world that has one. "
    "Outside the tour, choose the design “A unit root” and tick the box to try it."
)
