"""The steps of the guided tour, and its last card."""

from bootlab_widgets.labs.spectrum import step_pictures
from bootlab_widgets.teaching import Goal, Sketch, Step

AR, HYBRID, BLOCKS = "fitted AR", "hybrid", "moving block"
BOTH = ["Cospectrum", "Covariance"]

STEPS = [
    Step(
        "Slow and fast swings",
        "One of these series zigzags, and the other swings slowly. "
        "The speed of a swing is its **frequency**, from 0 for the slowest drift to π for a zigzag.\n\n"
        "A **spectrum** shows how much of a series' variance lies at each frequency. "
        "The lower chart has that of the zigzag.",
        panels=["Two series", "Their spectra"],
        draw=step_pictures.two_kinds_of_swing,
        withheld=["slow"],
        waits=False,
        question="Sketch the spectrum of the slow series.",
        task=Sketch(
            "slow_spectrum",
            "Their spectra",
            at=step_pictures.SKETCHED,
            high=1.1,
            start=0.5,
            within=0.3,
            form="{:.2f}",
            too_high="This series has few fast swings, so little of its variance lies to the right.",
            too_low="Most of this series' variance lies in slow swings, at the left.",
        ),
        explanation="It is the mirror image. In an average over many dates, "
        "fast swings cancel and only the slowest drift survives. "
        "So the height at frequency 0 says how uncertain a sample mean is.",
        claim=lambda facts: facts.slow_spectrum[0] > 10 * facts.slow_spectrum[-1],
    ),
    Step(
        "A wrong model",
        "For two series, the **cospectrum** splits their covariance by frequency in the same way. "
        "Its height at 0 says how their two means vary together.\n\n"
        "Here are two new series, which remember just one period. "
        "We do not know that, and bootstrap from a fitted AR, whose memory fades gradually.",
        settings={"hide": [HYBRID, BLOCKS]},
        panels=["Cospectrum"],
        draw=step_pictures.without_blocks,
        withheld=[AR],
        question="The AR matches the data at lag 1. How will it judge the covariance of the means?",
        choices={
            "It will get it about right": "It matches lag 1, but it invents correlation at every later lag.",
            "It will understate it": "A simple model might seem to miss something, but this one adds memory.",
            "It will overstate it": "",
        },
        answer="It will overstate it",
        then=BOTH,
        explanation="The AR invents memory at later lags, so its curve is too high at 0. "
        "The lower chart has that height times 2π, which is T times the covariance of the means. "
        "In a typical sample the bootstrap says {sieve:.2f}, where the truth is {truth:.2f}. "
        "The box holds the middle half of all samples.",
        claim=lambda facts: facts.sieve > 2.05,
    ),
    Step(
        "Correct it by frequency",
        "The sample has a spectrum of its own, which needs no model but is very noisy.\n\n"
        "The **hybrid bootstrap** compares that with the AR's, smooths the comparison, "
        "and rescales the swings of each resample to make up the difference.",
        settings={"hide": [BLOCKS]},
        panels=BOTH,
        draw=step_pictures.without_blocks,
        withheld=[HYBRID],
        question="It starts from the same wrong AR. Where will its box lie?",
        choices={
            "Around the true value": "",
            "Level with the AR's box": "Its resamples start there, but they are then corrected.",
            "All over the axis": "The sample's spectrum is noisy, but the correction is smoothed first.",
        },
        answer="Around the true value",
        explanation="In a typical sample it says {hybrid:.2f}, where the truth is {truth:.2f}. "
        "The price is a somewhat taller box. The shading in the upper chart is a 90% band for the hybrid's "
        "curve.",
        claim=lambda facts: abs(facts.hybrid - facts.truth) < 0.6 * abs(facts.sieve - facts.truth),
    ),
    Step(
        "How much smoothing?",
        "The correction is averaged over nearby frequencies, "
        "and the **bandwidth** says over what share of the axis. We start at 1, which is all of it.",
        settings={"hide": [BLOCKS], "bandwidth": 1.0},
        panels=BOTH,
        draw=step_pictures.without_blocks,
        controls=["bandwidth"],
        question="Find a bandwidth that brings the middle line of the hybrid's box within 15% of the truth.",
        task=Goal(
            setting="bandwidth",
            fact="error",
            label="Error of the middle line",
            low=0,
            high=0.15,
            form="{:.0%}",
            too_high="Over a wide range the AR is right on average, "
            "so a wide bandwidth finds little to correct.",
        ),
        change={"bandwidth": 0.15},
        explanation="At {bandwidth:g} the middle line is off by {error:.0%}, "
        "though single samples stray much further. A wide bandwidth corrects too little, "
        "and a very narrow one passes the sample's noise on. "
        "It is the same trade as with the length of a block.",
        claim=lambda facts: facts.error <= 0.15,
    ),
    Step(
        "And the storms?",
        "Now the shocks have storms. We ask how uncertain the first series' mean square is, "
        "as we did in the lesson on variance.",
        settings={"garch": True, "block_length": 30, "hide": [AR]},
        panels=["Variance of its"],
        draw=step_pictures.without_the_ar,
        withheld=[HYBRID, BLOCKS],
        question="The dashed line is the truth. Which scheme will come nearer to it?",
        choices={
            "The hybrid bootstrap": "It mended the means, but storms leave no trace in a spectrum.",
            "Moving blocks of 30 dates": "",
        },
        answer="Moving blocks of 30 dates",
        explanation="In a typical sample, blocks say {moving_block_square:.0f} and the hybrid says "
        "{hybrid_square:.0f}. Both fall short. The hybrid picks single residuals, "
        "and no correction of the spectrum brings their storms back.",
        claim=lambda facts: facts.moving_block_square > 1.15 * facts.hybrid_square,
    ),
]

ENDING = (
    "A simple model with a smooth correction gets means and spectra right, even if the model is wrong. "
    "It cannot reproduce storms."
)
