"""The steps of the guided tour, and its last card."""

from functools import partial

from bootlab_widgets.labs.variance import step_pictures
from bootlab_widgets.teaching import Goal, Guess, Sketch, Step

BARS = "What the bootstrap"

STEPS = [
    Step(
        "How sure is a variance?",
        "The shocks' true variance is 1. From a sample of T = 500 dates we estimate it by their mean "
        "square, σ̂². The chart counts the estimates from many samples.\n\n"
        "We call **T × Var(σ̂²)** the uncertainty. The factor T makes samples of any size comparable: "
        "for calm, normal shocks it is always 2. Our storms will be mild, with α = 0.05.",
        settings={"persistence": 0.0},
        panels=["The estimates"],
        draw=step_pictures.estimated_variances,
        controls=["persistence"],
        waits=False,
        question="Raise the persistence until the uncertainty is between 7 and 11.",
        task=Goal(
            setting="persistence",
            fact="truth",
            label="Uncertainty",
            low=7,
            high=11,
            form="{:.1f}",
            too_low="These storms are mild, with α = 0.05, so they matter only when they last long.",
            too_high="Near a persistence of 1, the uncertainty grows very fast.",
        ),
        change={"persistence": 0.95},
        explanation="At a persistence of {persistence:g} it is {truth:.1f}. "
        "A sample with one storm more has a larger σ̂², "
        "so 500 stormy dates tell us as little as {calm_dates:.0f} calm ones.\n\n"
        "A bootstrap's job is to find this uncertainty from a single sample.",
        claim=lambda facts: 7 < facts.truth < 11,
    ),
    Step(
        "Single dates",
        "The left bar is the true uncertainty with these storms. "
        "The pairwise scheme worked well for a slope. A variance has no pairs to keep, "
        "so here that scheme just picks single dates.",
        panels=[BARS],
        draw=partial(step_pictures.beside_the_truth, "pairwise"),
        withheld=["pairwise"],
        controls=["persistence"],
        question="What will pairwise say that the uncertainty is?",
        task=Guess(
            "pairwise",
            BARS,
            high=12,
            start=6,
            within=1.2,
            at=1.4,
            form="{:.1f}",
            too_high="It picks dates one by one, so it cannot see that neighbouring squares are alike.",
            too_low="The squares still vary from date to date, and it does see that.",
        ),
        explanation="It says {pairwise:.1f}, as if there were no storms, where the truth is {truth:.1f}. "
        "That is a quarter of the truth. A width goes with the square root, "
        "so its intervals are half as wide as they should be.",
        claim=lambda facts: 1.7 < facts.pairwise < 2.4,
    ),
    Step(
        "The wild scheme",
        "With signs, the wild scheme never changed a square. "
        "Its usual form multiplies each shock by a standard normal number instead.\n\n"
        "We give it the easiest case: no storms at all, where the true uncertainty is 2.",
        settings={"persistence": 0.0},
        panels=[BARS],
        draw=partial(step_pictures.beside_the_truth, "wild"),
        withheld=["wild"],
        question="Without storms, what will the wild scheme say that the uncertainty is?",
        choices={
            "About 0": "That is so with signs, but normal numbers do change the squares.",
            "About 2": "There are no storms to miss, yet the random numbers add variation of their own.",
            "About 6": "",
        },
        answer="About 6",
        explanation="It says {wild:.1f}, which is three times the truth. "
        "A large shock times a large random number makes an enormous square. "
        "With storms it says much the same, so if it is ever near the truth, that is luck.",
        claim=lambda facts: 5.3 < facts.wild < 6.5,
    ),
    Step(
        "Short blocks and long blocks",
        "The storms are back. Blocks can see that neighbouring squares are alike, "
        "but only as far as a block reaches. Blocks of 1 are single dates, "
        "and blocks of 250 are half of the sample.",
        panels=["What blocks"],
        draw=step_pictures.by_block_length,
        withheld=["moving block"],
        controls=["persistence"],
        question="Sketch what blocks of each length will say.",
        task=Sketch(
            "medians",
            "What blocks",
            at=step_pictures.SKETCHED,
            high=10,
            start=6,
            within=1.5,
            form="{:.1f}",
            too_high="Even the best length finds only about half. "
            "Short blocks cut the storms off, and long ones are so few that a resample hardly differs from "
            "the sample.",
            too_low="Even single dates see the uncertainty of 2 that calm shocks have, "
            "and middling blocks see more.",
        ),
        explanation="The curve rises to {peak:.1f} at blocks of {peak_length}, and then falls again. "
        "So the best length lies in between, and even that falls well short of the true {truth:.1f}.",
        claim=lambda facts: 10 <= facts.peak_length <= 100 and facts.peak < 0.7 * facts.truth,
    ),
    Step(
        "Longer storms",
        "At a persistence of 0.95, blocks of 50 find about half of the true uncertainty. "
        "For daily returns the persistence is often nearer 0.99.",
        settings={"block_length": 50},
        panels=[BARS],
        draw=partial(step_pictures.beside_the_truth, "moving_block"),
        controls=["persistence"],
        question="At 0.99, how much of the truth will they find?",
        choices={
            "Less than a fifth of it": "",
            "Still about half": "The blocks are as long as before, but the storms now outlast them.",
            "Nearly all of it": "Long storms are easy to see, but 500 dates hold only a few of them.",
        },
        answer="Less than a fifth of it",
        change={"persistence": 0.99},
        explanation="They say {moving_block:.1f} where the truth is {truth:.1f}, "
        "which is {found:.0%} of it. Most samples never meet the rare great storm, "
        "and no scheme can resample what the sample lacks.",
        claim=lambda facts: facts.found < 0.2,
    ),
    Step(
        "Does more data help?",
        "The persistence is 0.95 again. We let the sample grow from 500 dates to 200,000, and try pairwise, "
        "wild and blocks. The blocks start 25 dates long, and grow slowly with the sample.",
        panels=["What each"],
        draw=step_pictures.in_long_samples,
        withheld=["pairwise", "wild", "moving block"],
        waits=False,
        question="Which schemes will close in on the truth?",
        choices={
            "All three": "More data remove noise, but they do not mend a wrong aim.",
            "Only the blocks": "",
            "None of them": "Blocks are far off in small samples, but their aim is right.",
        },
        answer="Only the blocks",
        explanation="With 200,000 dates, blocks say {moving_block_in_the_end:.1f} and are still climbing "
        "towards {limit:.1f}. Wild is stuck at {wild_in_the_end:.1f}, "
        "and pairwise at {pairwise_in_the_end:.1f}. Wild starts nearer only by luck, "
        "since it says about 6 with or without storms.\n\n"
        "A scheme that reaches the truth in an endless sample is called **valid**.",
        claim=lambda facts: facts.wild_in_the_end + 0.5 < facts.moving_block_in_the_end < facts.limit + 0.3,
    ),
]

ENDING = (
    "For a variance, only blocks aim at the truth, and only if they grow with the sample. "
    "When storms are persistent, even blocks fall far short in samples of ordinary size."
)
