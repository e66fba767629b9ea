"""The steps of the guided tour, and its last card."""

from bootlab_widgets.labs.resampling import step_pictures
from bootlab_widgets.teaching import Build, Goal, Step

LONG = {"sample_size": 1000}
STORMY = {"sample_size": 500, "persistence": 0.98, "alpha": 0.3}

STEPS = [
    Step(
        "Single dates",
        "This series has storms. A recipe for making resamples of it is called a **scheme**.\n\n"
        "The **iid** scheme is the one from Basics: it picks single dates at random, and may repeat them. "
        "Its name stands for independent and identically distributed.",
        settings=STORMY | {"scheme": "iid"},
        panels=["The series"],
        draw=step_pictures.series_and_resample,
        waits=False,
        question="What will the storms look like in an iid resample?",
        choices={
            "Much the same as in the series": (
                "It has the same big values, but a storm is big values next to each other."
            ),
            "Gone, with big values scattered": "",
            "Stronger than in the series": "Some big values do come twice, but hardly ever side by side.",
        },
        answer="Gone, with big values scattered",
        then=["The series", "One resample"],
        explanation="The iid scheme keeps the values and destroys their order.\n\n"
        "We can measure storms by how a squared shock correlates with the few before it. "
        "That **autocorrelation** is {memory:.2f} in the series, and {kept:.2f} in the average resample.",
        claim=lambda facts: abs(facts.kept) < 0.02 and facts.memory > 0.05,
    ),
    Step(
        "Flipping signs",
        "A **wild** scheme leaves each value at its date, and multiplies it by a random number. "
        "Here that number is +1 or −1, by the toss of a coin.",
        settings=STORMY | {"scheme": "rademacher"},
        panels=["The series"],
        draw=step_pictures.series_and_resample,
        waits=False,
        question="What becomes of the storms?",
        choices={
            "They all stay in place": "",
            "About half of them vanish": (
                "Half of the signs flip, but a storm is about the size of the shocks."
            ),
            "They move to other dates": "The resample looks new, yet no value leaves its date.",
        },
        answer="They all stay in place",
        then=["The series", "One resample"],
        explanation="A sign does not change a square. So the squares' autocorrelation is {memory:.2f} in "
        "the series, and {kept:.2f} in every resample too.",
        claim=lambda facts: abs(facts.kept - facts.memory) < 1e-6,
    ),
    Step(
        "The variance of a resample",
        "A bootstrap should mimic how an estimate varies from sample to sample. "
        "Take the variance of a new, longer series as that estimate. "
        "We compute it on each of 500 resamples with flipped signs.",
        settings=LONG | {"scheme": "rademacher", "draws": 500},
        panels=["The series", "One resample"],
        draw=step_pictures.resampled_variances,
        waits=False,
        question="How much will the variance differ between the resamples?",
        choices={
            "As much as between real samples": "The resamples do have storms, but always the very same ones.",
            "About half as much as that": "Half of the signs flip, but a variance never sees a sign.",
            "Not at all": "",
        },
        answer="Not at all",
        then=["How the variance"],
        explanation="All 500 land on one spike. Real samples follow the bell curve, "
        "with a standard deviation of {true_spread:.2f}, because some catch more storms than others.\n\n"
        "For a variance, a scheme must keep storms whole, and also vary how many there are.",
        claim=lambda facts: facts.spread < 1e-6,
    ),
    Step(
        "Join blocks by hand",
        "A **block** scheme copies runs of consecutive dates, and lays them end to end. "
        "The upper chart has a short series. Click its blocks to pick eight. "
        "You may pick the same block more than once.",
        panels=["The series in", "Your resample"],
        draw=step_pictures.numbered_blocks,
        waits=False,
        question="Build a resample whose variance is at least 1.3.",
        task=Build(
            fact="pieces",
            source="The series in",
            panel="Your resample",
            noun="block",
            power=2,
            label="Their variance",
            low=1.3,
            high=99,
            too_low="Pick the stormiest block several times, and leave out the calm ones.",
        ),
        explanation="The blocks' own variances run from {calmest:.1f} to {stormiest:.1f}. "
        "A resample can catch a storm twice, or miss it, much as a real sample can.\n\n"
        "The **moving block** scheme does this at random, and lets each block start at any date.",
        claim=lambda facts: facts.calmest < 1 and facts.stormiest > 1.3,
    ),
    Step(
        "Blocks against single dates",
        "We return to the long series. The bars count how far the variances of 500 iid resamples lie from "
        "its own. The bell curve shows how real samples vary.",
        settings=LONG | {"scheme": "iid", "draws": 500},
        panels=["How the variance"],
        draw=step_pictures.resampled_variances,
        waits=False,
        question="We switch to blocks of 30 dates. What happens to the bars?",
        choices={
            "They spread out more widely": "",
            "They stay as they are": "The values are the same, but the large ones now come in bundles.",
            "They draw closer together": (
                "Blocks do look more like the series. But a resample now has few picks, "
                "so luck averages out less."
            ),
        },
        answer="They spread out more widely",
        change={"scheme": "moving_block"},
        compare=True,
        explanation="The faint bars are the old ones. The standard deviation rises from {iid_spread:.2f} to "
        "{spread:.2f}, and that of real samples is {true_spread:.2f}. "
        "How near the blocks come depends on the storms in this one sample.",
        claim=lambda facts: facts.spread > 1.15 * facts.iid_spread,
    ),
    Step(
        "How long a block?",
        "This chart shows how a squared shock correlates with the one some dates earlier. "
        "That distance is the **lag**.\n\n"
        "The number of dates in a block is the **block length**, ℓ. At ℓ = 1, blocks are single dates.",
        settings=LONG | {"block_length": 1},
        panels=["How squared"],
        draw=step_pictures.share_kept,
        controls=["block_length"],
        waits=False,
        question="Lengthen the blocks until resamples keep at least 70% of the correlation at lags 1 to 5.",
        task=Goal(
            setting="block_length",
            fact="share_kept",
            label="Kept by the average resample",
            low=0.7,
            high=9,
            form="{:.0%}",
            too_low="Two dates stay together only if they fall in the same block, "
            "so a block must be much longer than the lag.",
        ),
        change={"block_length": 30},
        explanation="Blocks of {block_length} keep {share_kept:.0%}. "
        "Inside a block the order of the dates is kept, "
        "and only the dates on either side of a join are strangers.",
        claim=lambda facts: facts.share_kept > 0.7,
    ),
]

ENDING = (
    "Single dates destroy the storms. Signs keep them, but always in the same place. "
    "Blocks keep them, and vary how many a resample gets.\n\n"
    "Which of these matters depends on what is being estimated."
)
