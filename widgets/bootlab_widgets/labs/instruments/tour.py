"""The steps of the guided tour, and its last card."""

import math

from bootlab_widgets.labs.instruments import step_pictures
from bootlab_widgets.teaching import Goal, Sketch, Step

SETS, SIGNS = "anderson_rubin", "wild with signs"
BOTH = {"schemes": ["rademacher", "moving_block"]}

STEPS = [
    Step(
        "An outside clue",
        "An **instrument** z is a series that moves with one shock and with no other. "
        "The markets' surprise on the day of a rate decision is an example.\n\n"
        "To find the shock's impact on a series, we multiply z by that series' residual u, "
        "and add the products up. The line marked “the sample” is that running sum, "
        "and the blue lines are block resamples.",
        settings=BOTH,
        panels=["Products"],
        withheld=[SIGNS],
        waits=False,
        question="A popular scheme flips the signs of u and z with the same toss of a coin at each date. "
        "What will its lines do?",
        choices={
            "Fan out like the blue lines": "Half of the values flip, but both factors always flip at once.",
            "Wander around zero": "That would take two separate coins, and it would ruin the instrument.",
            "All lie on the sample's own line": "",
        },
        answer="All lie on the sample's own line",
        explanation="Since (−u) × (−z) = u × z, all 12 resamples lie on one path, which is drawn wide. "
        "Their sums do not vary at all, while those of the blocks have a standard deviation of "
        "{moving_block_spread:.0f}.",
        claim=lambda facts: facts.rademacher_spread < 1e-6 < 1 < facts.moving_block_spread,
    ),
    Step(
        "What that costs",
        "The chart shows how often a 90% band from blocks covers the response of y₂. "
        "On impact that response comes from the sums alone. "
        "At later horizons the slopes matter more and more.",
        settings=BOTH,
        panels=["Coverage"],
        draw=step_pictures.coverage_of_signs,
        withheld=[SIGNS],
        question="Sketch the coverage of the band from flipped signs.",
        task=Sketch(
            "sketched",
            "Coverage",
            at=step_pictures.SKETCHED,
            start=0.5,
            within=(0.2, 0.35, 0.25, 0.2),
            too_high="The resamples look new, but the sums that decide the impact hardly move.",
            too_low="Flipping signs does vary the slopes, so the band recovers as they take over.",
        ),
        then=["90% bands", "Coverage"],
        explanation="On impact it covers {rademacher}, where blocks cover {moving_block}. "
        "The left chart shows why: on impact the band has almost no width. "
        "Jentsch and Lunsford (2019) showed this.",
        claim=lambda facts: facts.rademacher < 0.25 and facts.moving_block > 0.78,
    ),
    Step(
        "More data",
        "So narrow a band might be just a quirk of a small sample. We go from 250 dates to 1,000.",
        settings={"schemes": ["rademacher"]},
        panels=["Coverage"],
        draw=step_pictures.coverage_of_signs,
        controls=["sample_size"],
        question="What will the band from signs cover on impact then?",
        choices={
            "No more than before": "",
            "About half of the time": "The estimate does improve, but the band shrinks even faster.",
            "Nearly 90% of the time": "That would hold for a valid scheme, and this one is not valid.",
        },
        answer="No more than before",
        change={"sample_size": 1000},
        compare=True,
        explanation="It covers {rademacher}, and the faint line is for 250 dates. "
        "The little width that the band had came from fitting the VAR again, "
        "and that fades faster than the estimate's error does.",
        claim=lambda facts: facts.rademacher < 0.16,
    ),
    Step(
        "A weak instrument",
        "To get a unit shock, we divide by how much z moves y₁. That is the slope of the line here. "
        "Dividing by a slope near zero is dangerous.\n\n"
        "The **first-stage F** tests whether the slope differs from zero. "
        "Below 10, the instrument is called weak.",
        settings={"schemes": ["moving_block", SETS]},
        panels=["How y₁"],
        draw=step_pictures.first_stage,
        controls=["strength"],
        waits=False,
        question="Lower the instrument's strength until it is weak.",
        task=Goal(
            setting="strength",
            fact="f",
            label="First-stage F",
            low=0,
            high=10,
            form="{:.1f}",
            too_high="With 250 dates, even a gentle slope can be told from zero.",
        ),
        change={"strength": 0.03},
        explanation="At this strength F is {f:.1f}. The fitted line is nearly flat, "
        "so its slope could well be near zero, and a response divided by it could be almost anything.",
        claim=lambda facts: facts.f < 10,
    ),
    Step(
        "An answer without dividing",
        "An **Anderson-Rubin set** tests each possible value of the response, "
        "and keeps every value that the data do not reject. "
        "With this strong instrument, it is short like the band.",
        settings={"schemes": ["moving_block", SETS]},
        panels=["Two 90%"],
        draw=step_pictures.band_and_set,
        controls=["strength"],
        waits=False,
        question="What does the set do when the instrument is nearly useless?",
        choices={
            "It stays much like the band": (
                "A band is cut from finitely many resamples, so it must end. The set need not."
            ),
            "It opens up without end": "",
            "It shrinks towards zero": (
                "The instrument's effect does, but the response is a ratio of two such effects."
            ),
        },
        answer="It opens up without end",
        change={"strength": 0.03},
        explanation="Look at the axis, which has grown. The band is far longer, but it still ends, "
        "at {band_low:.1f} and {band_high:.1f}. The set has no ends, though it may have a gap. "
        "That is the honest answer when z may be unrelated to the shock.",
        claim=lambda facts: math.isinf(facts.set_width),
    ),
    Step(
        "Honest, but is it right?",
        "We now draw many samples with a weak instrument. In most of them the set has no ends. "
        "The band from blocks no longer keeps to its level: here it is too cautious.",
        settings={"schemes": ["moving_block", SETS], "strength": 0.07},
        panels=["Coverage on"],
        draw=step_pictures.coverage_of_sets,
        withheld=["Anderson-Rubin"],
        question="How often will the 90% set cover on impact?",
        choices={
            "About 50% of the time": "The estimate is poor, but the set does not lean on the estimate.",
            "About 90% of the time": "",
            "Always": "A set without ends can still have a gap in it, and a set with ends can miss.",
        },
        answer="About 90% of the time",
        explanation="It covers {anderson_rubin}. Its test does not depend on the strength, "
        "so it stays near its level, though with 250 stormy dates it falls a few points short. "
        "It cannot make a weak instrument informative, but it shows when one is not.",
        claim=lambda facts: 0.82 < facts.anderson_rubin < 0.94 < facts.moving_block,
    ),
]

ENDING = (
    "A scheme must disturb whatever the estimate is made of. "
    "Here the estimate is made of the products u × z, so resample them in blocks, and never by signs.\n\n"
    "Check the first-stage F. If it is low, report Anderson-Rubin sets."
)
