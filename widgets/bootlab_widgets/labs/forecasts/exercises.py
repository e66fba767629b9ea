"""The solutions of the exercises. Their wording is in the notebook."""

from bootlab_widgets.teaching.exercise import Exercise

EXERCISES = [
    Exercise(
        """
        variance = 0.05 + 0.1 * (-4) ** 2 + 0.85 * 1
        answer = 2.326 * np.sqrt(variance)
        """,
        0.03,
        "Find tomorrow's variance from the GARCH equation, and multiply its root by 2.326.",
        "One bad day has raised it from 2.33. With heavy tails the true figure would be higher still.",
        {"2.326 * variance": "Take the root of the variance first.", "2.326": "That ignores today's loss."},
    ),
    Exercise(
        "answer = 1 + 0.95**10 * (2.5 - 1)",
        0.02,
        "The excess over the long-run variance of 1 shrinks by the persistence each day.",
        "So a fan that starts in a storm narrows slowly, and one that starts in a calm widens.",
        {"2.5 * 0.95**10": "Only the excess over 1 decays.", "1 + 0.85**10 * 1.5": "It decays by α + β."},
    ),
    Exercise(
        """
        from scipy.stats import norm

        answer = 2 * norm.cdf(1.645 / 1.5) - 1
        """,
        0.015,
        "In units of that day's volatility, the interval reaches 1.645 / 1.5 either way. Φ(1.10) is 0.864.",
        "An interval that is right on average misses almost three times as often as it promises on such a "
        "day.",
        {
            "0.6": "Coverage does not fall in step with the width.",
            "norm.cdf(1.645 / 1.5)": "That counts one tail only.",
        },
    ),
]
