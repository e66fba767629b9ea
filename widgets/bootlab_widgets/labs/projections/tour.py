"""The steps of the guided tour, and its last card."""

from bootlab_widgets.teaching.step import Guess, Step

RIGHT_MODEL = {"echo": 0.0}
BANDS, COVERAGE = "90% bands", "Coverage"

STEPS = [
    Step(
        "Two routes to one response",
        "Each value of this series is 0.7 times the last, plus a shock. A VAR estimates that one slope, "
        "and multiplies it out to every horizon.\n\n"
        "A **local projection** takes another route. For each horizon it runs a regression of its own: "
        "of the value that many periods later on today's value.",
        settings=RIGHT_MODEL | {"hide": ["local projections"]},
        panels=[BANDS],
        controls=["root"],
        question="You see the VAR's band. How will the projections' band compare at horizon 12?",
        choices={
            "It will be narrower": (
                "A projection aims straight at horizon 12, but twelve periods of other shocks blur its view."
            ),
            "It will be about as wide": "The data are the same, but the VAR also assumes the curve's shape.",
            "It will be much wider": "",
        },
        answer="It will be much wider",
        change={"hide": []},
        explanation="On this sample it is {projection_width:.2f} wide, against {var_width:.2f}. "
        "The VAR knows that the curve must die out smoothly. The projections assume no shape at all, "
        "so their dotted estimate wanders.",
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
            "About 90%": "",
            "About 70%": (
                "A narrow band looks overconfident, but this one rests on an assumption that is true."
            ),
            "About 50%": (
                "Its errors are multiplied out six times, but the bootstrap multiplies them out too."
            ),
        },
        answer="About 90%",
        then=[BANDS, COVERAGE],
        explanation="It covers {var_at_the_echo}, and the projections cover {projection_at_the_echo}. "
        "When the model is right, their extra width buys nothing.",
        claim=lambda facts: min(facts.var_at_the_echo, facts.projection_at_the_echo) > 0.8,
    ),
    Step(
        "A shock that comes back",
        "After your guess, each shock gets an **echo**: a quarter of it returns six periods later, "
        "as a delayed payment might. The VAR still has one lag, so it cannot draw the bump that this makes.",
        settings=RIGHT_MODEL,
        panels=[BANDS, COVERAGE],
        controls=["echo"],
        question="With the echo, how often will the VAR's band cover at horizon 6?",
        guess=Guess(
            "var_at_the_echo",
            COVERAGE,
            within=0.15,
            at=6,
            too_high="The echo is small, but the band is smaller still.",
            too_low="Now and then a lucky sample lifts the whole curve up to the bump.",
        ),
        change={"echo": 0.25},
        explanation="It covers {var_at_the_echo}, "
        "while the projections still cover {projection_at_the_echo}. "
        "The VAR's resamples come from the VAR itself, so none has the echo, and its band stays narrow.",
        claim=lambda facts: facts.var_at_the_echo < 0.4 and facts.projection_at_the_echo > 0.78,
    ),
    Step(
        "A longer sample",
        "The echo stays, and so does the single lag. This sample has 240 dates.",
        panels=[BANDS, COVERAGE],
        controls=["sample_size"],
        question="We take 750 dates instead. What happens to the VAR's coverage at horizon 6?",
        choices={
            "It climbs towards 90%": "More data cure noise, but this error is in the model.",
            "It stays where it is": "The error in the model stays, but the band around it shrinks.",
            "It falls towards zero": "",
        },
        answer="It falls towards zero",
        change={"sample_size": 750},
        explanation="It covers {var_at_the_echo}. The band closes in on the wrong curve. "
        "The projections' band closes in on almost the right one, and covers {projection_at_the_echo}.",
        claim=lambda facts: facts.var_at_the_echo < 0.06 and facts.projection_at_the_echo > 0.78,
    ),
    Step(
        "A series that never settles",
        "The echo is gone, and the slope is now exactly 1. That is a **unit root**: "
        "every shock lasts for ever, "
        "and the series wanders off, as prices and output do. One lag is the right model again.",
        settings=RIGHT_MODEL | {"root": 1.0},
        panels=["One sample"],
        controls=["root"],
        question="The true response is 1 at every horizon. Which band will cover more often at horizon 18?",
        choices={
            "The projections' band": "",
            "The VAR's band": (
                "Its model is right, but it estimates the slope too low, and 18 steps multiply that."
            ),
        },
        answer="The projections' band",
        then=[BANDS, COVERAGE],
        explanation="The projections cover {projection_late}, and the VAR covers {var_late}. "
        "A slope of 0.98 looks close to 1, but after 18 periods it leaves only 0.7 of the shock.",
        claim=lambda facts: facts.projection_late > facts.var_late + 0.1,
    ),
]

ENDING = (
    "A VAR's band is narrow because it trusts its lags. Local projections trust them far less, "
    "and pay for that in width.\n\n"
    "Draw both. Where the projections leave the VAR's band far behind, add lags, "
    "or report the projections.\n\n"
    "For a unit root the VAR has a cure of its own, which draws its resamples from a world that has one. "
    "Outside the tour, choose the design “A unit root” and tick the box to try it.\n\n"
    "Next, in **Forecasts**: how bad tomorrow can be."
)
