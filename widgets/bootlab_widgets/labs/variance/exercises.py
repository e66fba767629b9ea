"""The solutions of the exercises. Their wording is in the notebook."""

from bootlab_widgets.teaching.exercise import Exercise

EXERCISES = [
    Exercise(
        "answer = (1 - 2 * 0.2**2) ** 0.5",
        0.006,
        "Solve (α + β)² + 2α² = 1 for α + β.",
        "Above that, an estimated variance has infinite variance.",
        {"answer**2": "That is the persistence squared.", "answer - 0.2": "That is β; add α."},
    ),
    Exercise(
        """
        truth = bl.theory.true_variance(bl.Garch(0.05, 0.94), 500)
        answer = 500 * 2 / truth
        """,
        1,
        "Read T × Var(σ̂²) off the lab at persistence 0.99. For n calm dates, Var(σ̂²) is 2 / n.",
        "The long sample holds only a handful of separate storms.",
        {"truth": "That is T × Var(σ̂²) itself.", "1000 / 96": "Use the truth at T = 500, not the limit."},
    ),
    Exercise(
        'answer = bl.theory.wild_variance(bl.Garch(), multiplier="mammen")',
        0.3,
        "Set the persistence to 0 and the multiplier to Mammen, and read the sentence.",
        "Each multiplier gives its own answer, and the truth is 2.",
        {"6": "That is for normal multipliers.", "2": "That is the truth."},
    ),
]
