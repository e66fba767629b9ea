"""The solutions of the exercises. Their wording is in the notebook."""

from bootlab_widgets.teaching.exercise import Exercise

EXERCISES = [
    Exercise(
        'answer = bl.fit_var(bl.prepare(bl.load_data("us_levels"), transforms="log"), lags=1).largest_root',
        0.003,
        "Leave the tour, choose the logarithm for every series and one lag, and read the warning.",
        "A logarithm straightens a trend, but does not remove it.",
        {"0.351": "That is for log differences."},
    ),
    Exercise(
        """
        data = bl.prepare(bl.load_data("us_levels"), transforms="logdiff")
        answer = bl.lag_criteria(data, dummies=["2008Q4", "2009Q1"])["aic"].idxmin()
        """,
        0.1,
        "Leave the tour, choose log differences and one lag, press the warning's button, "
        "and read the first note.",
        "The three further lags were only chasing the crisis.",
        {"4": "That is AIC's pick without the dummies."},
    ),
    Exercise(
        "answer = 2 * np.sqrt(0.85 * 0.15 / 400)",
        0.003,
        "The standard error of a share p from n samples is the root of p (1 − p) / n.",
        "So 85% from 400 samples is clearly short of 90%, where 88% would not be.",
        {"answer / 2": "That is one standard error."},
    ),
]
