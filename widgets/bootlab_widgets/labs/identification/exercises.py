"""The solutions of the exercises. Their wording is in the notebook."""

from bootlab_widgets.teaching.exercise import Exercise

EXERCISES = [
    Exercise(
        "answer = 3 * (3 - 1) / 2",
        0.1,
        "B has 9 entries, and a symmetric 3 × 3 covariance has 6 different ones.",
        "Cholesky supplies them as three zeros, and GARCH as three angles.",
        {"6": "That many are fixed by the covariance.", "9": "The covariance fixes some of them."},
    ),
    Exercise(
        """
        svar = bl.identify_garch(bl.fit_var(bl.load_data("us_monthly"), lags=6))
        answer = svar.loglik - svar.rotate(svar.angle_to(svar.var.impact) + np.radians(20)).loglik
        """,
        1.0,
        "Leave the tour, choose the real US data, set the angle to 20°, and read the sentence.",
        "On these data the storms pin the angle down sharply.",
    ),
    Exercise(
        "answer = 3 - 1",
        0.1,
        "Once all shocks but one are pinned down, how much freedom has the last?",
        "The last shock is whatever is uncorrelated with the others.",
        {
            "3": "One calm shock does no harm.",
            "1": "The two calm ones could still be turned into each other.",
        },
    ),
]
