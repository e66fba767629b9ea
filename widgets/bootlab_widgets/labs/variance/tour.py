"""The steps of the guided tour, and its last card."""

from bootlab_widgets.teaching.step import Guess, Step

IID, WILD, BLOCKS = "iid, pairwise", "wild", "moving block"

STEPS = [
    Step(
        "How sure is a variance?",
        "The shocks' variance is 1, and we estimate it by their mean square σ̂². "
        "That estimate varies from sample to sample. "
        "**T × Var(σ̂²)** says how much, scaled by the sample size T. "
        "Without storms it is 2: the black line. Only heights matter until step 4.",
        settings={"persistence": 0.0, "hide": [IID, WILD, BLOCKS, "asymptotic"]},
        panels=["By block length"],
        controls=["persistence"],
        question="We add mild, long storms: α = 0.05, persistence 0.95. Where does the line go?",
        guess=Guess(
            "truth",
            "By block length",
            low=1,
            high=21,
            start=3,
            within=2.5,
            form="{:.1f}",
            too_low="Such storms left a slope alone. "
            "But a variance adds up squares, and those move together.",
            too_high="That takes still more persistence.",
        ),
        change={"persistence": 0.95},
        explanation="It rises to {truth:.1f}. A sample with one storm more has a larger σ̂², "
        "so 500 stormy dates tell as little as about 120 calm ones. "
        "A bootstrap's job is to find this number from one sample.",
        claim=lambda facts: 7.5 < facts.truth < 9,
    ),
    Step(
        "Single dates",
        "The pairwise bootstrap mended the slope. For a variance it does what the iid one does: "
        "it draws single dates.",
        settings={"hide": [IID, WILD, BLOCKS, "asymptotic"]},
        panels=["By block length"],
        controls=["persistence"],
        question="What will it say that T × Var(σ̂²) is?",
        choices={
            "About 2, as without storms": "",
            "About 8, the truth": (
                "It worked for slopes, but it cannot see that neighbouring squares are alike."
            ),
            "Far more than 8": "Storms bring a few outliers, but those add little.",
        },
        answer="About 2, as without storms",
        change={"hide": [WILD, BLOCKS, "asymptotic"]},
        explanation="In the median sample it says {pairwise:.1f}, against {truth:.1f}. "
        "The shading holds 8 samples in 10, so this is no bad luck. "
        "Its intervals are half as wide as they should be.",
        claim=lambda facts: 1.7 < facts.pairwise < 2.4,
    ),
    Step(
        "The wild bootstrap",
        "The wild bootstrap multiplies each shock by normal noise, its **multiplier**. "
        "Give it the easiest case: no storms at all, where the truth is 2.",
        settings={"persistence": 0.0, "hide": [IID, WILD, BLOCKS, "asymptotic"]},
        panels=["By block length"],
        controls=["persistence", "multiplier"],
        question="What will it say?",
        choices={
            "About 0": "That is so with signs. Normal noise does change the squares.",
            "About 2": "Nothing is there to get wrong, yet the noise adds variation of its own.",
            "About 6": "",
        },
        answer="About 6",
        change={"hide": [IID, BLOCKS, "asymptotic"]},
        explanation="It says {wild:.1f}, three times the truth: "
        "a large square met by large noise makes an enormous one. With storms it says much the same, "
        "so if it is ever near the truth, that is luck.",
        claim=lambda facts: 5.3 < facts.wild < 6.5,
    ),
    Step(
        "How long a block?",
        "Blocks can see that neighbouring squares are alike, as far as a block reaches. "
        "The horizontal axis is the block length ℓ, and the sample has 500 dates.",
        settings={"block_length": 1, "hide": [IID, WILD, BLOCKS, "asymptotic"]},
        panels=["By block length"],
        controls=["block_length"],
        question="Which blocks will come nearest to the truth?",
        choices={
            "The shortest": "They are the steadiest, but steadily wrong.",
            "Some in between": "",
            "The longest": "They see the most, but a resample of two blocks hardly differs from the sample.",
        },
        answer="Some in between",
        change={"hide": [IID, WILD, "asymptotic"]},
        then=["By block length", "Error of"],
        explanation="Short blocks cut the storms off, which is **bias**. "
        "Long ones are too few, which adds noise, and bias again. Blocks of {best} err least; "
        "the simulation cannot tell those apart. Even they fall short of the truth.",
        claim=lambda facts: 1 < facts.shortest_best <= 75 and facts.longest_best < 250,
    ),
    Step(
        "Longer storms",
        "At persistence 0.95, blocks of 50 find about half of the truth. "
        "Daily returns are often nearer 0.99.",
        settings={"block_length": 50, "hide": [IID, WILD, "asymptotic"]},
        panels=["By block length"],
        controls=["persistence", "block_length"],
        question="At 0.99, how much of the truth will they find in the median sample?",
        choices={
            "Still about half": "They keep as much as before, but the storms now outlast them.",
            "Less than a fifth": "",
            "Nearly all": "Long storms are easy to see, but 500 dates hold only a few of them.",
        },
        answer="Less than a fifth",
        change={"persistence": 0.99},
        explanation="They say {moving_block:.1f} where the truth is {truth:.0f}: {found:.0%} of it. "
        "Most samples never meet the rare great storm. With a larger α, "
        "the **fourth moment** and the truth become infinite, and no bootstrap gives any warning.",
        claim=lambda facts: facts.found < 0.2,
    ),
    Step(
        "Does more data help?",
        "Back at persistence 0.95. "
        "The sample now grows from 100 to 5,000 dates, and the blocks grow slowly with it. "
        "The dotted line is the **asymptotic** value, for an endless sample.",
        settings={"hide": [IID, WILD, BLOCKS]},
        panels=["By sample size"],
        controls=["persistence", "block_length"],
        question="Which schemes will reach the truth in the end?",
        choices={
            "All three": "More data removes noise, but not a wrong aim.",
            "Only blocks": "",
            "None": "Blocks are far off in small samples, but their aim is right.",
        },
        answer="Only blocks",
        change={"hide": []},
        explanation="At 5,000 dates blocks say {moving_block_at_most:.1f} "
        "and are still climbing towards {limit:.1f}. Wild happens to be about as near, "
        "but it levels off at {wild_at_most:.1f}, as pairwise does at {pairwise_at_most:.1f}.",
        claim=lambda facts: (
            facts.moving_block_at_most > facts.moving_block + 1 and facts.pairwise_at_most < 2.4
        ),
    ),
]

ENDING = (
    "For a variance, only blocks aim at the truth, and only if they grow with the sample. "
    "With persistent storms they still fall far short at ordinary sizes.\n\n"
    "Next, in **Responses**: an impulse response mixes slopes with a variance. Which lesson applies?"
)
