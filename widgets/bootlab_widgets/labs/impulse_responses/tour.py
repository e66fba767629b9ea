"""The steps of the guided tour, and its last card."""

from bootlab_widgets.teaching.step import Guess, Step

QUIET = {"hide": ["in the limit", "noise floor"]}
BOTH = ["y₂ to shock 2", "Coverage"]

STEPS = [
    Step(
        "Bands",
        "In a VAR each series has a shock of its own. Here is y₂'s response to its own, shock 2, "
        "under storms. Its **band** is a 90% interval at each horizon, from the pairwise bootstrap.\n\n"
        "The shock's size is one standard deviation, which must be estimated. "
        "The slopes then carry it forward.",
        settings=QUIET | {"schemes": ["pairwise"]},
        panels=["y₂ to shock 2"],
        controls=["persistence"],
        question="Over many samples, where will this band miss the truth most often?",
        choices={
            "On impact": "",
            "At long horizons": "Errors seem to pile up, but pairwise is right about slopes.",
            "Equally everywhere": "It is one method, but the mix of variance and slopes changes.",
        },
        answer="On impact",
        then=BOTH,
        explanation="It covers {pairwise} on impact, and {pairwise_late} at horizon 10. "
        "On impact the response is just the shock's size: a variance, which pairwise gets wrong. "
        "Later the slopes take over. The upright tick is the simulation's margin.",
        claim=lambda facts: facts.pairwise < min(0.76, facts.pairwise_late - 0.05),
    ),
    Step(
        "Too much of a good thing",
        "Now the wild bootstrap, in a world without storms. Recall what it said of a variance there.",
        settings=QUIET | {"schemes": ["wild"], "persistence": 0.0},
        panels=["y₂ to shock 2"],
        controls=["persistence"],
        question="How often will its 90% band cover on impact?",
        choices={
            "Well below 90%": "It is invalid, but here it overstates the uncertainty.",
            "About 90%": "There are no storms to miss, but its noise adds variation of its own.",
            "Almost always": "",
        },
        answer="Almost always",
        then=BOTH,
        explanation="It covers {wild}. That is a fault too: the band is much wider than it need be, "
        "and hides what the data could tell.",
        claim=lambda facts: facts.wild > 0.94,
    ),
    Step(
        "The valid bootstrap",
        "Blocks are valid: in an endless sample their bands cover exactly 90%. "
        "This is how blocks of 50 do with 500 dates, at persistence 0.95.",
        settings=QUIET | {"schemes": ["moving_block"]},
        panels=["Coverage"],
        controls=["persistence", "block_length", "sample_size"],
        question="We raise the persistence to 0.99. What will they cover on impact?",
        guess=Guess(
            "moving_block",
            "Coverage",
            low=0.2,
            at=0.3,
            too_high="Valid is a promise about endless samples, and 500 dates hold few long storms.",
            too_low="That is where pairwise ends up. Blocks see a little more.",
        ),
        change={"persistence": 0.99},
        compare=True,
        explanation="They cover {moving_block}, down from the faint line. "
        "A valid bootstrap can still fail badly at the sample sizes that people have.",
        claim=lambda facts: 0.28 < facts.moving_block < 0.63,
    ),
    Step(
        "The far end",
        "At horizon 10 the slopes matter most, and pairwise and blocks are both valid for slopes. "
        "The blocks here are 100 long, so a resample has five.",
        settings=QUIET | {"schemes": ["pairwise", "moving_block"], "block_length": 100},
        panels=["y₂ to shock 2"],
        controls=["block_length"],
        question="Which will cover more often at horizon 10?",
        choices={
            "Pairwise": "",
            "Blocks": "They keep more of the data's order. But slopes do not need that, and it has a price.",
        },
        answer="Pairwise",
        then=BOTH,
        explanation="Pairwise covers {pairwise_late}, and blocks {moving_block_late}. "
        "Resamples of five long blocks resemble the sample too much, "
        "so their band is too narrow and its width is erratic. Shorten the blocks, and the far end recovers.",
        claim=lambda facts: facts.pairwise_late > facts.moving_block_late,
    ),
    Step(
        "Ask an easier question",
        "Back at persistence 0.99. So far a shock was one standard deviation. "
        "A **unit shock** instead raises its own series by exactly 1.",
        settings=QUIET | {"schemes": ["moving_block"], "persistence": 0.99, "block_length": 20},
        panels=["Coverage"],
        controls=["unit_shocks", "persistence"],
        question="What will that do to coverage one period after impact?",
        choices={
            "Nothing: it only rescales the picture": (
                "It divides each sample by its own size, not by one number."
            ),
            "It will come near 90%": "",
            "It will fall further": "Dividing by an estimate can add noise, but here the two errors cancel.",
        },
        answer="It will come near 90%",
        change={"unit_shocks": True},
        compare=True,
        explanation="It rises from the faint line to {moving_block}. "
        "The hard part, the size of a typical shock, is no longer asked. Where the size does matter, "
        "the **recommended** band does better than blocks, though no band does well. "
        "It is in the legend outside the tour.",
        claim=lambda facts: facts.moving_block > 0.72,
    ),
]

ENDING = (
    "Bands are least reliable on impact, where the shock's size decides. "
    "Pairwise is too narrow there, wild is right only by luck, and even blocks fall short.\n\n"
    "Unit shocks avoid most of the trouble. The two shocks were told apart by **Cholesky**'s rule, "
    "which assumes that shock 2 leaves y₁ alone on impact.\n\n"
    "Next, in **Edgeworth**: where coverage error comes from."
)
