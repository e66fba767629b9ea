"""The solutions of the exercises. Their wording is in the notebook."""

from bootlab_widgets.teaching.exercise import Exercise

EXERCISES = [
    Exercise(
        "answer = bl.VmaProcess([0.5]).long_run_variance().item()",
        0.02,
        "Add the variance, 1.25, and twice the covariance at lag 1, which is 0.5.",
        "It equals (1 + 0.5)².",
        {
            "1.25": "That is the variance of one date.",
            "1.75": "The covariance counts twice: ahead and behind.",
        },
    ),
    Exercise(
        """
        slope = 0.5 / 1.25
        answer = 1.25 * (1 + slope) / (1 - slope)
        """,
        0.03,
        "The slope is the covariance at lag 1 over the variance: 0.5 / 1.25.",
        "The AR overstates the truth by 30%.",
        {"3.75": "The AR's slope is 0.4, not 0.5.", "2.25": "That is the truth."},
    ),
    Exercise(
        """
        study = bl.studies.LongRunStudy(bl.designs.jk(), 400, {"AR": bl.Sieve(4)}, n_resamples=100)
        answer = np.median(bl.run_study(study, 100, rng=1)["AR"][:, 0, 1])
        """,
        0.2,
        "Leave the tour, drag the order of the fitted AR to 4, and read the sentence.",
        "A long AR can mimic a moving average, and so needs little correction.",
        {"2.35": "That is for order 1."},
    ),
]
