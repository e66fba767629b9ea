"""The steps of the guided tour, and its last card."""

from bootlab_widgets.teaching.step import Step

AR, HYBRID, BLOCKS = "fitted AR", "hybrid", "moving block"
BOTH = ["Cospectrum", "Covariance"]

STEPS = [
    Step(
        "Slow and fast swings",
        "A **spectrum** splits a series' variance by **frequency**, from slow drifts at 0 to zigzags at π. "
        "For two series, the **cospectrum** splits their covariance in the same way.\n\n"
        "We want to know how the two series' sample means vary together.",
        settings={"hide": [AR, HYBRID, BLOCKS]},
        panels=["Cospectrum"],
        controls=["process"],
        question="Which part of this curve decides that?",
        choices={
            "Its left end, at 0": "",
            "The area under it": "That is the covariance of single dates. In a mean, fast swings cancel.",
            "Its right end, at π": "A zigzag is eye-catching, but averages to nothing.",
        },
        answer="Its left end, at 0",
        then=BOTH,
        explanation="Only the slowest drift survives averaging. "
        "T × the covariance of the means tends to 2π times the curve's height at 0. "
        "That product is {truth:.2f}: the line in the lower panel. "
        "A bootstrap must get that one point right.",
        claim=lambda facts: abs(facts.truth - 1.8) < 0.01,
    ),
    Step(
        "A wrong model",
        "These series are a **moving average**: each remembers one period, and nothing before. "
        "We do not know that, and bootstrap from a fitted AR(1), whose memory fades gradually.",
        settings={"hide": [AR, HYBRID, BLOCKS]},
        panels=["Cospectrum"],
        controls=["lags"],
        question="The fit matches the data at lag 1. Will it get the means' covariance of 1.8 right?",
        choices={
            "Yes": "It matches lag 1, but invents correlation at every later lag.",
            "No, it will overstate it": "",
            "No, it will understate it": "A simple model might seem to miss something. This one adds.",
        },
        answer="No, it will overstate it",
        change={"hide": [HYBRID, BLOCKS]},
        then=BOTH,
        explanation="In the median sample it says {sieve:.2f}. The box holds the middle half of the samples. "
        "Its resamples have the AR's spectrum, right or wrong, and that is too high at 0.",
        claim=lambda facts: facts.sieve > 2.05,
    ),
    Step(
        "Correct it by frequency",
        "The **periodogram** is the sample's own, very noisy, spectrum. "
        "The **hybrid bootstrap** compares it with the AR's over nearby frequencies, "
        "and rescales each resample's swings to make up the difference.",
        settings={"hide": [HYBRID, BLOCKS]},
        panels=BOTH,
        controls=["lags"],
        question="It starts from the same wrong AR. Where will its box lie?",
        choices={
            "With the AR's": "Its resamples start there, but are then corrected.",
            "Around the truth": "",
            "All over the axis": "The periodogram is wild, but it is smoothed first.",
        },
        answer="Around the truth",
        change={"hide": [BLOCKS]},
        explanation="It says {hybrid:.2f} in the median sample (±{margin:.2f}), "
        "where the truth is {truth:.2f}. The price is a somewhat taller box.",
        claim=lambda facts: abs(facts.hybrid - facts.truth) < 0.6 * abs(facts.sieve - facts.truth),
    ),
    Step(
        "How much smoothing?",
        "The **bandwidth** says over how wide a range of frequencies the correction is averaged. "
        "It is 0.15 now. At 1, the range is the whole axis.",
        settings={"hide": [BLOCKS]},
        panels=BOTH,
        controls=["bandwidth"],
        question="We raise it to 1. Where does the hybrid's box go?",
        choices={
            "Nearer the truth": "More averaging means less noise, but also less correction.",
            "Back to the AR's, or beyond": "",
            "Below the truth": "Smoothing does flatten peaks, but here it flattens only the correction.",
        },
        answer="Back to the AR's, or beyond",
        change={"bandwidth": 1.0},
        explanation="It now says {hybrid:.2f}, and the AR {sieve:.2f}. "
        "Over the whole axis the AR is right on average, so little is corrected, and not for the better. "
        "As with block length, the choice trades bias against noise.",
        claim=lambda facts: abs(facts.hybrid - facts.sieve) < abs(facts.hybrid - facts.truth),
    ),
    Step(
        "And the storms?",
        "Now the shocks have storms, and we ask how much the first series' mean square varies: "
        "the question of the Variance lesson.",
        settings={"garch": True, "block_length": 30},
        panels=["Cospectrum"],
        controls=["persistence", "block_length"],
        question="Which will come nearer the truth?",
        choices={
            "The hybrid": "It mended the means, but storms leave no trace in a spectrum.",
            "Blocks": "",
        },
        answer="Blocks",
        then=["Variance of its"],
        explanation="Blocks say {moving_block_square:.0f} and the hybrid {hybrid_square:.0f}, "
        "in the median sample. Both fall short of the dashed truth. "
        "The hybrid draws single residuals, and no correction of the spectrum brings their storms back.",
        claim=lambda facts: facts.moving_block_square > 1.15 * facts.hybrid_square,
    ),
]

ENDING = (
    "A simple model with a smooth correction gets means and spectra right, even if the model is wrong. "
    "It cannot reproduce storms.\n\n"
    "Next, in **Projections**: what to do when a VAR's lags are wrong."
)
