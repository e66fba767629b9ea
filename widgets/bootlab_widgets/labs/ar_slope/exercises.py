"""The solutions of the exercises. Their wording is in the notebook."""

from bootlab_widgets.teaching.exercise import Exercise

EXERCISES = [
    Exercise(
        """
        ratio = 1 + bl.theory.squares_autocovariance(bl.Garch(0.5, 0.0), 1)
        answer = ratio**0.5
        """,
        0.06,
        "A standard error is the square root of a variance.",
        "No sample is long enough to cure that.",
        {"ratio": "That is the ratio of the variances.", "1 / answer": "That is upside down."},
    ),
    Exercise(
        """
        process = bl.VarProcess([0.0], volatility=bl.Egarch())
        methods = {"iid": bl.Method(bl.IID(), std_errors="classical")}
        study = bl.CoverageStudy(process, 120, methods, bl.Target("coefs", method="symmetric_t"))
        answer = bl.run_study(study, 500, rng=1)["iid"].coverage.item()
        """,
        0.05,
        "Leave the tour, choose the volatility model EGARCH, and read the sentence.",
        "The failure is not peculiar to GARCH.",
        {"0.9": "That is the promise, and about what the wild bootstrap covers."},
    ),
    Exercise(
        """
        fit = bl.fit_var(bl.load_data("stocks_daily"), lags=1)
        answer = fit.coefs.item() / fit.std_errors.item()
        """,
        0.15,
        "Divide the slope by the robust error.",
        "The evidence that returns are predictable is far weaker than the classical t of −5 says.",
        {"fit.coefs.item() / fit.classical_std_errors.item()": "That uses the classical error."},
    ),
]
