"""The solutions of the exercises. Their wording is in the notebook."""

from bootlab_widgets.teaching.exercise import Exercise

EXERCISES = [
    Exercise(
        "answer = np.log(104 / 100)",
        0.0004,
        "Subtract the logarithm of the old price from that of the new.",
        "It is close to the growth rate, and bootlab does not multiply it by 100.",
        {"0.04": "That is the plain growth rate.", "np.log10(1.04)": "Use the natural logarithm."},
    ),
    Exercise(
        """
        table = bl.lag_criteria(bl.load_data("us_monthly"))
        answer = table["bic"].idxmin()
        """,
        0.1,
        "Leave the tour, choose the US monthly rates, and read the first note under the picture.",
        "BIC is the most sparing. If the portmanteau test then objects, add lags.",
        {"table['aic'].idxmin()": "That is AIC's pick."},
    ),
    Exercise(
        "answer = abs(1.9 - (0.6 + 1.4) / 2) / ((1.4 - 0.6) / 2)",
        0.02,
        "Divide the truth's distance from the band's middle by its half-width.",
        "Calibration widens a band by the 90% point of this factor, over the audit's samples.",
        {"answer / 2": "Divide by the half-width.", "answer - 1": "Measure from the middle, not the edge."},
    ),
]
