"""The steps of the guided tour, and its last card."""

from bootlab_widgets.labs.impulse_responses import step_pictures
from bootlab_widgets.teaching import Goal, Guess, Sketch, Step

BAND, COVERAGE = "y₂ to shock 2", "How often"

STEPS = [
    Step(
        "A band for a response",
        "The left chart shows how y₂ responds to a typical shock of its own, of one standard deviation. "
        "Its **band** is a 90% interval at each horizon, here from pairwise resamples.\n\n"
        "**On impact**, at horizon 0, the response is just that standard deviation, which we must estimate. "
        "Later, the slopes carry it forward.",
        settings={"schemes": ["pairwise"]},
        panels=[BAND, COVERAGE],
        draw=step_pictures.coverage_by_horizon,
        withheld=["pairwise coverage"],
        question="We have 500 dates, with storms of persistence 0.95. Sketch how often this band will cover.",
        task=Sketch(
            "sketched",
            COVERAGE,
            at=step_pictures.SKETCHED,
            low=0.2,
            start=0.4,
            within=0.13,
            too_high="Near the impact the response is mostly a variance, "
            "and pairwise understates its uncertainty.",
            too_low="Pairwise is right about slopes, and it sees some of the uncertainty of a variance.",
        ),
        explanation="It covers {pairwise} on impact, and {pairwise_late} at horizon 10. "
        "On impact the band measures a variance, which pairwise gets wrong. "
        "Later it depends mostly on slopes, which pairwise gets right. "
        "The shading is the simulation's margin.",
        claim=lambda facts: facts.pairwise < min(0.7, facts.pairwise_late - 0.1),
    ),
    Step(
        "The wild band",
        "Now we take the wild scheme, in a world without storms. "
        "Recall what it said about the uncertainty of a variance there.",
        settings={"schemes": ["wild"], "persistence": 0.0},
        panels=[BAND],
        draw=step_pictures.coverage_by_horizon,
        question="How often will its 90% band cover on impact?",
        choices={
            "About 60% of the time": (
                "The wild scheme is wrong about a variance, but it errs on the wide side."
            ),
            "About 90% of the time": (
                "There are no storms to miss, but its random numbers add variation of their own."
            ),
            "Almost always": "",
        },
        answer="Almost always",
        then=[BAND, COVERAGE],
        explanation="It covers {wild}. That is a fault too. Wild triples the uncertainty of a variance, "
        "so the band is about 1.7 times as wide as it needs to be, and hides what the data could tell.",
        claim=lambda facts: facts.wild > 0.97,
    ),
    Step(
        "A valid scheme",
        "Blocks are valid, so in an endless sample their bands cover exactly 90%. "
        "The chart shows how blocks of 50 do with 500 dates, at a persistence of 0.95.",
        settings={"schemes": ["moving_block"]},
        panels=[COVERAGE],
        draw=step_pictures.coverage_by_horizon,
        controls=["persistence"],
        question="We raise the persistence to 0.99. What will they cover on impact?",
        task=Guess(
            "moving_block",
            COVERAGE,
            low=0.2,
            within=0.15,
            at=0,
            too_high="Validity is a promise about endless samples, "
            "and 500 dates hold only a few long storms.",
            too_low="Pairwise ends up that low, but blocks see a little more.",
        ),
        change={"persistence": 0.99},
        compare=True,
        explanation="They cover {moving_block}. The faint line is their coverage before the change. "
        "A valid scheme can still fail badly at the sample sizes that people have.",
        claim=lambda facts: 0.35 < facts.moving_block < 0.58,
    ),
    Step(
        "The far end",
        "The persistence is 0.95 again. At horizon 10 the slopes matter most. "
        "We start with blocks of 150 dates, so that a resample has fewer than four.",
        settings={"schemes": ["moving_block"], "block_length": 150},
        panels=[COVERAGE],
        draw=step_pictures.coverage_by_horizon,
        controls=["block_length"],
        question="Find a block length at which the band covers at least 82% at horizon 10.",
        task=Goal(
            setting="block_length",
            fact="moving_block_late",
            label="Coverage at horizon 10",
            low=0.82,
            high=1,
            form="{:.0%}",
            too_low="Resamples of a few long blocks resemble the sample too much, "
            "so their band is too narrow.",
        ),
        change={"block_length": 10},
        compare=True,
        explanation="Blocks of {block_length} cover {moving_block_late} at horizon 10, "
        "and the faint line is for blocks of 150. Longer blocks are not safer: "
        "they leave too few to pick from. On impact, no length comes near 90%.",
        claim=lambda facts: facts.moving_block_late >= 0.82 > facts.moving_block,
    ),
    Step(
        "Another kind of shock",
        "The persistence is 0.99 now, and the blocks are 20 long. "
        "So far we have traced a shock of one standard deviation, whose size had to be estimated.\n\n"
        "A **unit shock** instead raises its own series by exactly 1 on impact.",
        settings={"schemes": ["moving_block"], "persistence": 0.99, "block_length": 20},
        panels=[COVERAGE],
        draw=step_pictures.coverage_by_horizon,
        controls=["unit_shocks"],
        question="What will unit shocks do to the coverage at horizon 1?",
        choices={
            "Nothing, as they only rescale the picture": (
                "Each sample is divided by its own estimated size, and not by one fixed number."
            ),
            "They will raise it a lot": "",
            "They will lower it further": (
                "Dividing by an estimate can add noise, but here the two errors cancel."
            ),
        },
        answer="They will raise it a lot",
        change={"unit_shocks": True},
        compare=True,
        explanation="It rises from the faint line to {moving_block}. "
        "The hard part was the size of a typical shock, and we no longer ask for it. "
        "The line starts at horizon 1, because the impact is now 1 by definition.",
        claim=lambda facts: facts.moving_block > 0.78,
    ),
    Step(
        "Telling shocks apart",
        "The residuals of the two series are correlated, "
        "so we need a rule to split them into two separate shocks.\n\n"
        "**Cholesky**'s rule puts the series in an order. "
        "It assumes that on impact a shock moves only its own series and later ones. "
        "So shock 2 is assumed to leave y₁ alone at first.",
        settings={"schemes": ["moving_block"]},
        panels=[BAND],
        draw=step_pictures.assumed_zero,
        waits=False,
        question="How wide will the band be for y₁'s response to shock 2, on impact?",
        choices={
            "It will have no width at all": "",
            "About as wide as this one": (
                "Every resample is made to obey the same assumption, so they all agree."
            ),
            "Wider, as we only assume it": (
                "We may well be unsure of the assumption, but a bootstrap never questions it."
            ),
        },
        answer="It will have no width at all",
        then=["y₁ to shock 2"],
        explanation="On impact its width is {impact_width:.0f}, "
        "and one period later it is {next_width:.2f}. A band shows sampling error only. "
        "It takes the order of the series on trust.",
        claim=lambda facts: facts.impact_width < 1e-9 < facts.next_width,
    ),
]

ENDING = (
    "Bands are least reliable on impact, where the shock's size decides. "
    "Pairwise is too narrow there, wild is too wide in a calm, and even blocks fall short.\n\n"
    "Unit shocks avoid most of the trouble. Where the size does matter, we need a better band."
)
