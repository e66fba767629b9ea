"""The solutions of the exercises. Their wording is in the notebook."""

from bootlab_widgets.teaching.exercise import Exercise

EXERCISES = [
    Exercise(
        "answer = 0.05 + 0.15 * 3**2 + 0.8 * 1",
        0.02,
        "Add the constant, α times the squared shock, and β times today's variance.",
        "One large shock more than doubles the variance.",
        {"0.05 + 0.15 * 3 + 0.8": "The shock enters squared.", "0.15 * 9 + 0.8": "The constant is missing."},
    ),
    Exercise(
        "answer = (999 + 1) * (1 - 0.8) / 2",
        0.1,
        "Two tails share the 20% that is cut.",
        "The interval runs from the 100th smallest slope to the 100th largest.",
        {
            "2 * answer": "That is both tails together.",
            "99": "The rule takes 10% of B + 1, which is 1,000.",
            "50": "That would leave a 90% interval.",
        },
    ),
    Exercise(
        """
        process = bl.VarProcess([[[0.6, 0], [0.5, 0.5]]])
        answer = process.irf(4)[4, 1, 0]  # [horizon, response, shock]
        """,
        0.011,
        "At horizon 3, y₁ is 0.216 and y₂ is 0.455. Apply y₂'s rule to those.",
        "The response has peaked, and now fades.",
        {"0.455": "That is horizon 3; the impact is horizon 0.", "0.1296": "That is the response of y₁."},
    ),
]
