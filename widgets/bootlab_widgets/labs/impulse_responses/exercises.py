"""The solutions of the exercises. Their wording is in the notebook."""

from bootlab_widgets.teaching.exercise import Exercise

EXERCISES = [
    Exercise(
        """
        from scipy.stats import norm

        answer = 2 * norm.cdf(1.645 * 0.5) - 1
        """,
        0.015,
        "Use 2Φ(1.645 r) − 1 with r = 0.5. Φ(0.82) is 0.794.",
        "That is about the pairwise band's lot at persistence 0.95.",
        {"0.45": "Coverage does not halve with the width.", "norm.cdf(0.8225)": "That counts one tail only."},
    ),
    Exercise(
        """
        limits = bl.theory.asymptotic_coverage(bl.designs.bjt("G1"), 10, "pairwise")
        answer = limits[0, 1, 1]  # [horizon, response, shock]
        """,
        0.025,
        "Leave the tour, set the persistence to 0.99, and point at the left end of the broad green line.",
        "More data would not help: this is the limit.",
        {"limits[10, 1, 1]": "That is the promise, which it nearly keeps at horizon 10."},
    ),
    Exercise(
        "answer = 1 - 0.10 / 11",
        0.0005,
        "Share the 10% equally among the horizons, and count the impact as one of them.",
        "This is Bonferroni's band. It is wider than need be, since neighbouring horizons miss together.",
        {"0.99": "Horizons 0 to 10 are eleven.", "0.10 / 11": "That is each horizon's chance to miss."},
    ),
]
