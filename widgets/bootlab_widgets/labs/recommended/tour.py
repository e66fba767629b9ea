"""The steps of the guided tour, and its last card."""

from bootlab_widgets.labs.recommended import step_pictures
from bootlab_widgets.teaching import Goal, Guess, Sketch, Step

BAND, BY_HORIZON, CLIMB = "One sample", "Coverage by", "Average"

STEPS = [
    Step(
        "A hard case",
        "A macroeconomist often has a short sample, several lags and stormy shocks. "
        "Here we have 120 dates and a VAR with four lags.\n\n"
        "We start from the plainest band, with iid resamples, and then improve it one part at a time.",
        settings={"stage": "iid"},
        panels=[BAND, CLIMB],
        withheld=["iid"],
        question="On average over the horizons, how often will this 90% band cover?",
        task=Guess(
            "iid",
            CLIMB,
            at=0.4,
            start=0.85,
            within=0.1,
            too_high="Single dates miss the storms, and so short a sample also gives biased estimates.",
            too_low="It is that poor on impact, but it does better at later horizons.",
        ),
        then=[BY_HORIZON, CLIMB],
        explanation="It covers {iid:.0%} on average, and only {iid_impact} on impact. "
        "Four parts will now be switched on, and each gets a bar of its own.",
        claim=lambda facts: facts.iid_impact < facts.iid < 0.68,
    ),
    Step(
        "Part 1: make new storms",
        "Blocks can only copy the sample's storms, and a short sample has few. "
        "Instead, we fit a GARCH to the residuals.\n\n"
        "Dividing each residual by its fitted volatility leaves an **innovation**, "
        "which has no storm in it. We pick innovations at random, "
        "and let the GARCH make new storms from them. The chart shows this on a longer series.",
        settings={"stage": "iid"},
        panels=["Residuals"],
        draw=step_pictures.three_series,
        question="Where will these GARCH resamples raise the coverage most?",
        choices={
            "At the longest horizons": "There the slopes decide, and mild storms do slopes little harm.",
            "About equally at every horizon": (
                "The band depends less and less on the shock's size as the horizon grows."
            ),
            "On impact": "",
        },
        answer="On impact",
        change={"stage": "garch"},
        then=[BY_HORIZON, CLIMB],
        explanation="On impact the coverage rises from {iid_impact} to {garch_impact}. "
        "Some resamples now get many storms and some get few, so the shock's size varies as it should. "
        "At horizon 8 little changes.",
        claim=lambda facts: (
            facts.garch_impact - facts.iid_impact > 0.1 + abs(facts.garch_late - facts.iid_late)
        ),
    ),
    Step(
        "Part 2: correct the variance",
        "Least squares bends the fit towards the sample, so residuals are smaller than the true shocks. "
        "Each resample is fitted again, so its residuals shrink once more.\n\n"
        "The cure is to divide their sum of squares by the **degrees of freedom**: "
        "the 120 dates less the 9 coefficients of each equation.",
        settings={"stage": "garch"},
        panels=[BAND],
        question="What will that do to the band?",
        choices={
            "Move it upwards": "",
            "Move it downwards": "We divide by a smaller number, so the estimated size of a shock grows.",
            "Widen it about the same centre": (
                "It does widen a little, but the fault was a centre that lay too low."
            ),
        },
        answer="Move it upwards",
        change={"stage": "freedom"},
        compare=True,
        then=[BAND, CLIMB],
        explanation="The band moves up from the faint one. Its average coverage rises from {garch:.0%} to "
        "{freedom:.0%}.\n\n"
        "An error that has the same sign in most samples is a **bias**. "
        "Our band is cut from the resamples' responses, so it has this bias twice: "
        "once from the sample and once from the resamples.",
        claim=lambda facts: facts.freedom > facts.garch + 0.03,
    ),
    Step(
        "Part 3: correct the slopes",
        "In a short sample the slopes are biased too: they make a shock seem to fade too fast.\n\n"
        "**Kilian's correction** runs a first bootstrap to measure that bias, and takes it out. "
        "It leaves the shock's size alone.",
        settings={"stage": "freedom"},
        panels=[BY_HORIZON],
        draw=step_pictures.sketched_coverage,
        question="The thick line is the coverage so far. Sketch it with this correction.",
        task=Sketch(
            "sketched",
            BY_HORIZON,
            at=step_pictures.SKETCHED,
            start=0.5,
            within=0.09,
            too_high="The response on impact holds no slope, so it cannot gain. "
            "Later the band comes near 90%, but not beyond.",
            too_low="Nothing is lost on impact, and the later horizons gain much, "
            "because they multiply the slopes.",
        ),
        change={"stage": "slopes"},
        then=[BY_HORIZON, CLIMB],
        explanation="At horizon 8 the coverage rises from {freedom_late} to {slopes_late}. "
        "On impact it stays near {slopes_impact:.0%}. The average is now {slopes:.0%}.",
        claim=lambda facts: (
            facts.slopes_late > facts.freedom_late + 0.06
            and abs(facts.slopes_impact - facts.freedom_impact) < 0.02
        ),
    ),
    Step(
        "Part 4: reflect the sizes",
        "Most samples miss the worst storms, and so understate a shock's size. "
        "Most resamples understate it again.\n\n"
        "The last part **reflects** those errors. If a resample makes the shock too small, "
        "we take it as a sign that the truth may be that much larger.",
        settings={"stage": "slopes"},
        panels=[BY_HORIZON],
        question="Where will that leave the coverage on impact?",
        choices={
            "At the promised 90%": "No correction can supply the storms that the sample never had.",
            "Still well below 90%": "",
            "Well above 90%": "The band is only turned round and centred. It is hardly wider than before.",
        },
        answer="Still well below 90%",
        change={"stage": "sizes"},
        then=[BY_HORIZON, CLIMB],
        explanation="On impact it covers {sizes_impact}, which is no gain here. "
        "This part centres the band on its estimate, but it cannot supply missing storms. "
        "All four together have raised the average from {iid:.0%} to {sizes:.0%}.\n\n"
        "Together they are the **recommended band**, which the labs use on real data unless you ask for "
        "another.",
        claim=lambda facts: facts.sizes_impact < 0.78 and facts.sizes > facts.iid + 0.15,
    ),
    Step(
        "Shorter storms",
        "This is the recommended band alone. It still falls short on impact, "
        "because these storms last long and the sample is short.",
        settings={"earlier": False},
        panels=[BY_HORIZON],
        controls=["persistence"],
        question="Lower the persistence until the band covers at least 80% on impact.",
        task=Goal(
            setting="persistence",
            fact="sizes_impact",
            label="Coverage on impact",
            low=0.8,
            high=1,
            form="{:.0%}",
            too_low="The shorter the storms are, the more of them one sample holds.",
        ),
        change={"persistence": 0.6},
        compare=True,
        explanation="At a persistence of {persistence:g} it covers {sizes_impact}. "
        "So look at the fitted persistence of your own data. "
        "If it is near 1, report unit shocks, or say that the size of a shock is uncertain.",
        claim=lambda facts: facts.sizes_impact >= 0.8,
    ),
]

ENDING = (
    "The recommended band draws new storms from a fitted GARCH. "
    "It then corrects residuals that are too small and slopes that fade too fast, "
    "and centres the shocks' sizes on their estimates.\n\n"
    "It needs no block length, but it trusts the GARCH. "
    "It can still fall short on impact, so check it on data like your own."
)
