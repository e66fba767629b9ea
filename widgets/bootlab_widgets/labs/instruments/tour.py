"""The steps of the guided tour, and its last card."""

from bootlab_widgets.teaching.step import Guess, Step

SETS = "anderson_rubin"

STEPS = [
    Step(
        "An outside clue",
        "An **instrument** z moves with one shock and with no other, "
        "as markets' surprise on the day of a rate decision may. "
        "The shock's impact on a series is read from the sum of the products u·z, "
        "where u is that series' residual.\n\n"
        "The black line adds them up. Blue lines are block resamples, which draw u and z together.",
        settings={"schemes": ["moving_block"]},
        panels=["Products"],
        controls=["strength"],
        question="A popular wild scheme flips the signs of u and z with one coin. What will its lines do?",
        choices={
            "Fan out like the blue ones": "Half of the values flip, but always both factors at once.",
            "Wander around zero": "That would take separate coins, and would ruin the instrument.",
            "All lie on the black line": "",
        },
        answer="All lie on the black line",
        change={"schemes": ["rademacher", "moving_block"]},
        explanation="(−u)·(−z) = u·z, so all 12 lie on one path, drawn wide. "
        "Their sums have standard deviation {rademacher_spread:.0f}, "
        "against {moving_block_spread:.0f} for blocks.",
        claim=lambda facts: facts.rademacher_spread < 1e-6 < 1 < facts.moving_block_spread,
    ),
    Step(
        "What that costs",
        "These are the block bootstrap's band for y₂ and its coverage. "
        "The shock is a unit shock: it raises y₁ by 1 on impact.",
        settings={"schemes": ["moving_block"]},
        panels=["90% bands", "Coverage"],
        controls=["sample_size"],
        question="What will the 90% band from signs cover on impact?",
        guess=Guess(
            "rademacher",
            "Coverage",
            start=0.7,
            at=0.15,
            too_high="The resamples look new, but the one sum that matters barely moves.",
            too_low="Refitting the VAR still moves the residuals a little.",
        ),
        change={"schemes": ["rademacher", "moving_block"]},
        explanation="It covers {rademacher}, and blocks {moving_block}. "
        "On impact the band has almost no width. "
        "Later it recovers, as the slopes take over. Jentsch and Lunsford (2019) showed this.",
        claim=lambda facts: facts.rademacher < 0.3 and facts.moving_block > 0.72,
    ),
    Step(
        "More data",
        "A band that narrow might just be a small sample's quirk. We go from 250 dates to 1,000.",
        settings={"schemes": ["rademacher"]},
        panels=["Coverage"],
        controls=["sample_size"],
        question="What will signs cover on impact then?",
        choices={
            "Nearly 90%": "That would hold for a valid scheme.",
            "Somewhat more": "The estimate does improve, but the band shrinks faster.",
            "No more than before": "",
        },
        answer="No more than before",
        change={"sample_size": 1000},
        compare=True,
        explanation="They cover {rademacher}. The little width that the band had came from refitting, "
        "and that fades faster than the estimate's error does.",
        claim=lambda facts: facts.rademacher < 0.2,
    ),
    Step(
        "A weak instrument",
        "A unit response divides by how much z moves y₁. "
        "The **first-stage F** tests that this is not zero; below 10, the instrument is weak. "
        "An **Anderson-Rubin set** avoids dividing: it keeps every value that the data do not reject.",
        settings={"schemes": ["moving_block", SETS]},
        panels=["90% bands"],
        controls=["strength"],
        question="Now the set is much like the band. What does it do as the instrument becomes useless?",
        choices={
            "It stays like the band": "The band must stay finite, since resamples are. The set need not.",
            "It opens up without end": "",
            "It shrinks to zero": "The instrument's effect does, but the response is a ratio.",
        },
        answer="It opens up without end",
        change={"strength": 0.03},
        then=["On impact, as"],
        explanation="Read the panel from right to left. Sets marked ∞ have no ends: "
        "the honest answer when z may be unrelated to the shock. A band always ends, if only out of sight. "
        "At the ring, where F is {f:.1f}, it runs from {band_low:.1f} to {band_high:.1f}.",
        claim=lambda facts: facts.set_at_weakest > facts.band_at_weakest,
    ),
    Step(
        "Honest, but right?",
        "At strength 0.07 the first-stage F averages about 2, and most sets are unbounded.",
        settings={"schemes": [SETS], "strength": 0.07},
        panels=["On impact, as"],
        controls=["strength"],
        question="How often will the 90% set cover on impact?",
        choices={
            "Always, being so wide": "An unbounded set can still exclude a gap, and a bounded one can miss.",
            "About 90% of the time": "",
            "Seldom": "The estimate is poor, but the set does not lean on it.",
        },
        answer="About 90% of the time",
        then=["On impact, as", "Coverage"],
        explanation="It covers {anderson_rubin}. The test behind it is right at any strength. "
        "It cannot make a weak instrument informative, but it shows when one is not.",
        claim=lambda facts: 0.76 < facts.anderson_rubin < 0.98,
    ),
]

ENDING = (
    "A scheme must disturb whatever the estimate is made of. With an instrument that is the products u·z, "
    "so resample them in blocks, and never by signs.\n\n"
    "Check the first-stage F. If it is low, report Anderson-Rubin sets.\n\n"
    "Next, in **Spectrum**: a bootstrap whose model is wrong."
)
