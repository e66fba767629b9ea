"""The solutions of the exercises. Their wording is in the notebook."""

from bootlab_widgets.teaching.exercise import Exercise

EXERCISES = [
    Exercise(
        "answer = bl.theory.Edgeworth.of_mean(80, -2, 6).cdf(1.645, terms=1)",
        0.002,
        "Take 0.95 + φ(1.645) γ (2 × 1.645² + 1) / (6 √80), with φ(1.645) = 0.103.",
        "The upper tail holds half as much again as the normal law says.",
        {"1.9 - answer": "The skewness is −2, not +2.", "1 - answer": "That is the chance of being above."},
    ),
    Exercise(
        "answer = 30 * (4 / 1) ** 2",
        0.1,
        "The error falls as 1/√T, and must fall to a quarter.",
        "Waiting for the central limit theorem is dear, which is the case for a bootstrap-t.",
        {"120": "That would do for the rate 1/T.", "60": "That would do for the rate 1/T²."},
    ),
    Exercise(
        """
        study = bl.studies.VarianceStudy(bl.Garch(0.05, 0.94), 500, 25)
        answer = bl.studies.t_coverage(bl.run_study(study, 2000, rng=1), 0.90)[0]
        """,
        0.04,
        "Leave the tour, set the persistence to 0.99, and read the end of the sentence.",
        "No refinement can make up for storms that the sample never met.",
        {"0.8": "That is for persistence 0.95."},
    ),
]
