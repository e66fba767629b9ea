"""The solutions of the exercises. Their wording is in the notebook."""

from bootlab_widgets.teaching.exercise import Exercise

EXERCISES = [
    Exercise(
        "answer = 1 - (1 - 1 / 1000) ** 1000",
        0.011,
        "A date is missed by one draw with chance 0.999, and there are 1,000 draws.",
        "Over a third of the sample is missing from any iid resample.",
        {"1 - answer": "That is the share that never appears.", "1": "Replacement lets dates repeat."},
    ),
    Exercise(
        "answer = 1 / 10",
        0.02,
        "Count the blocks that hold the first date, and those that hold a middle one.",
        "Moving blocks slight the two ends of a sample. Circular blocks mend that by wrapping round.",
        {
            "1": "Only one block holds the first date, and ten hold a middle one.",
            "10": "That is upside down.",
        },
    ),
    Exercise(
        """
        shocks = bl.Garch(0.15, 0.75).simulate(400, rng=2)
        resamples = bl.resample(shocks - shocks.mean(), bl.Wild(), n_resamples=500, rng=2)
        answer = (resamples**2).mean(axis=1).std()
        """,
        0.025,
        "Leave the tour, choose the scheme “wild”, press +500, and read the sentence.",
        "Normal noise does add spread, but it comes from the noise and not from the storms.",
        {"0": "That holds for signs. Normal noise changes the squares."},
    ),
]
