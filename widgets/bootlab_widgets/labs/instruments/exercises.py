"""The solutions of the exercises. Their wording is in the notebook."""

from bootlab_widgets.teaching.exercise import Exercise

EXERCISES = [
    Exercise(
        "answer = 0.25 / 0.5",
        0.01,
        "Divide y₂'s covariance with the instrument by the target's.",
        "The instrument's own scale cancels, and a small denominator is the whole trouble.",
        {"2": "That is upside down.", "0.25": "Scale it so that y₁ moves by 1."},
    ),
    Exercise(
        """
        share = 0.031  # the first stage's R²
        answer = 2 + 10 * (1 - share) / share
        """,
        12,
        "Solve (T − 2) R² / (1 − R²) = 10 for T.",
        "An instrument that explains 3% of a residual needs decades of monthly data.",
    ),
    Exercise(
        """
        target = bl.Target(horizon=2, options={"normalization": "A"})
        process, signs = bl.designs.instrumented(bl.Garch(0.05, 0.9)), {"signs": bl.Wild("rademacher")}
        instrument = bl.studies.Instrument(0.5)
        study = bl.CoverageStudy(process, 250, signs, target, n_resamples=99, identification=instrument)
        coverage = bl.run_study(study, 500, rng=1)["signs"].coverage[:, 1, 0]
        answer = coverage[2]
        """,
        0.06,
        "Leave the tour, wait for the simulation, and point at the orange line at horizon 2.",
        "A study that looked only at later horizons would see little amiss.",
        {"coverage[0]": "That is on impact."},
    ),
]
