"""The solutions of the exercises. Their wording is in the notebook."""

from bootlab_widgets.teaching.exercise import Exercise

EXERCISES = [
    Exercise(
        "answer = 120 / (120 - (3 * 6 + 1))",
        0.005,
        "Each equation has a constant, and one slope for each lag of each series.",
        "With many lags and few dates, the correction is far from small.",
        {"120 / 102": "Count the constant too.", "1 / answer": "That is upside down."},
    ),
    Exercise(
        "answer = 0.74 + (0.74 - 0.70)",
        0.004,
        "The bias is the resamples' mean less the estimate. Subtract it from the estimate.",
        "At horizon 8 that raises the response by half, since the slope is multiplied out eight times.",
        {"0.70": "That is the resamples' mean.", "0.66": "That adds the bias once more."},
    ),
    Exercise(
        "answer = 0.9 / 0.6",
        0.02,
        "The reflection is on a log scale: divide the median by the resample's size.",
        "A resample that understates the shock counts as evidence that the sample did too.",
        {
            "1.2": "That reflects the difference. A size is reflected as a ratio.",
            "1 / 0.6": "Measure from the median, 0.9.",
        },
    ),
]
