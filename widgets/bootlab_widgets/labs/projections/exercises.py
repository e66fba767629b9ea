"""The solutions of the exercises. Their wording is in the notebook."""

from bootlab_widgets.teaching.exercise import Exercise

EXERCISES = [
    Exercise(
        "answer = 0.7**6 + 0.25",
        0.005,
        "Add what is left of the shock after six periods to the echo that has just arrived.",
        "One lag can only give the first part, which is under a third of the whole.",
        {"0.7**6": "That leaves out the echo.", "1.25 * 0.7**6": "The echo is new, and has not yet decayed."},
    ),
    Exercise(
        "answer = 0.98**24",
        0.01,
        "The VAR multiplies its slope out, once for each period.",
        "The truth is 1. So near a unit root, a small error in the slope is a large one in the response.",
        {
            "1 - 24 * 0.02": "The losses compound: each takes 2% of what is left.",
            "1 - answer": "That part is lost.",
        },
    ),
    Exercise(
        """
        process = bl.designs.echo(0.7, 0.25, bl.Garch(0.1, 0.85))
        methods = {"VAR": bl.Method("recommended")}
        target = bl.Target(horizon=8, options={"normalization": "A"})
        study = bl.CoverageStudy(process, 240, methods, target, n_resamples=99)
        coverage = bl.run_study(study, 100, rng=1)["VAR"].coverage[:, 0, 0]
        answer = np.nanargmin(coverage)
        """,
        0.1,
        "Leave the tour, press Reset, and point at the lowest point of the VAR's coverage.",
        "That is where the echo arrives. "
        "The band is least trustworthy just where the response is most surprising.",
        {"1": "There the band is narrowest, but the model is nearly right."},
    ),
]
