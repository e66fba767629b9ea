"""The steps of the guided tour, and its last card."""

from bootlab_widgets.teaching.step import Step

PICTURES = ["The series", "The latest", "Autocorrelation"]
HISTOGRAM = ["The latest", "Variance of"]
LONG = {"sample_size": 1000}

STEPS = [
    Step(
        "Single dates",
        "This series has storms. The lower panel measures them by **autocorrelation**: "
        "how a squared shock correlates with the one some lags before. Zero would mean no storms.\n\n"
        "A recipe for resamples is a **scheme**. The iid scheme draws single dates, with replacement.",
        settings=LONG | {"scheme": "iid", "hide": ["this resample", "truth", "draw 1", "draw 2", "draw 3"]},
        panels=["The series", "Autocorrelation"],
        controls=["scheme", "draws"],
        question="Will an iid resample have storms?",
        choices={
            "Yes, since it has the same big values": "It does, but a storm is big values next to each other.",
            "No, its big values will be scattered": "",
            "Yes, and stronger ones": "Some big values do come twice, but hardly ever side by side.",
        },
        answer="No, its big values will be scattered",
        change={"hide": ["truth", "draw 1", "draw 2", "draw 3"]},
        then=PICTURES,
        explanation="Over lags 1 to 5, the squares' autocorrelation is {memory:.2f} in the series, "
        "and {kept:.2f} in the average resample. The iid scheme keeps the values and destroys their order.",
        claim=lambda facts: abs(facts.kept) < 0.02 and facts.memory > 0.05,
    ),
    Step(
        "Flipping signs",
        "A **wild bootstrap** leaves each value at its date, and multiplies it by fresh noise. "
        "In **wild with signs**, that noise is +1 or −1 by the toss of a coin.",
        settings=LONG | {"scheme": "rademacher", "hide": ["this resample", "truth", "sign flipped"]},
        panels=["The series", "Autocorrelation"],
        controls=["scheme", "draws"],
        question="What becomes of the storms?",
        choices={
            "They stay exactly where they were": "",
            "Half of them vanish": "Half of the signs flip, but a storm is about size.",
            "They move to other dates": "The resample looks new, yet nothing leaves its date.",
        },
        answer="They stay exactly where they were",
        change={"hide": ["truth", "sign flipped"]},
        then=PICTURES,
        explanation="A sign does not change a square, "
        "so the autocorrelation is {memory:.2f} in the series and {kept:.2f} in the resamples: "
        "one line hides the other. The plain **wild** in the menu uses normal noise, which blurs the storms.",
        claim=lambda facts: abs(facts.kept - facts.memory) < 1e-6,
    ),
    Step(
        "Is keeping them enough?",
        "A bootstrap should mimic how an estimate varies from sample to sample. "
        "Take the variance of the series as that estimate, and compute it on 500 resamples with signs.",
        settings=LONG | {"scheme": "rademacher", "draws": 500, "hide": ["sign flipped"]},
        panels=["The series", "The latest"],
        controls=["scheme", "draws"],
        question="How much will the variance differ between resamples?",
        choices={
            "As much as between real samples": "The storms are right, but they are always the same storms.",
            "About half as much": "Half of the signs flip, but the variance never sees a sign.",
            "Not at all": "",
        },
        answer="Not at all",
        then=HISTOGRAM,
        explanation="All 500 land on one spike, with standard deviation {spread:.2f}. "
        "Real samples, the black bell, have {true_spread:.2f}, because some catch more storms than others. "
        "A good scheme must keep storms whole, and also vary how many there are.",
        claim=lambda facts: facts.spread < 1e-6,
    ),
    Step(
        "Blocks",
        "The **moving block** scheme copies runs of consecutive dates, and lays them end to end. "
        "The **block length** ℓ is 30 here. The first three blocks to be copied are shaded.",
        settings=LONG | {"hide": ["this resample", "truth"]},
        panels=["The series", "Autocorrelation"],
        controls=["block_length", "draws"],
        question="How much of the autocorrelation at short lags will survive?",
        choices={
            "None": "The blocks come in random order, but inside each one the order is kept.",
            "Most": "",
            "Exactly all": "Nearly: only neighbours on either side of a join are strangers.",
        },
        answer="Most",
        change={"hide": ["truth"]},
        then=PICTURES,
        explanation="The average resample keeps {kept:.2f} of the series' {memory:.2f}. "
        "Press **+1** to watch blocks fly to their places. "
        "Then drag the block length to 1: that is iid again.",
        claim=lambda facts: 0.55 < facts.kept / facts.memory < 1.05,
    ),
    Step(
        "Blocks against single dates",
        "Here are the variances of 500 iid resamples. The black bell shows how real samples vary, "
        "and the histogram is too narrow for it.",
        settings=LONG | {"scheme": "iid", "draws": 500},
        panels=["Variance of"],
        controls=["scheme", "block_length", "draws"],
        question="We switch to blocks of 30. What happens to the histogram?",
        choices={
            "It gets narrower": "Blocks look more like the series, but there are far fewer draws to average.",
            "It stays the same": "The values are the same, but they now come in bundles.",
            "It gets wider": "",
        },
        answer="It gets wider",
        change={"scheme": "moving_block"},
        explanation="Its standard deviation rises from {iid_spread:.2f} to {spread:.2f}; "
        "the truth is {true_spread:.2f}. A resample can now catch a whole storm twice, or miss it. "
        "How near it comes depends on the storms in this one sample: try **New sample**.",
        claim=lambda facts: facts.spread > 1.15 * facts.iid_spread,
    ),
]

ENDING = (
    "Single dates destroy the storms. Signs keep them, but always in the same place. "
    "Blocks keep them and vary how many a resample gets.\n\n"
    "Which of these matters depends on what is estimated. Next, in **AR slope**: a regression coefficient."
)
