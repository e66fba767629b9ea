"""The steps of the guided tour, and its last card."""

from bootlab_widgets.teaching.step import Guess, Step

SKEWED = {"statistic": "mean", "sample_size": 30, "tail_weight": 6.0, "skewed": True}
BOOTSTRAP = ["one sample's bootstrap", "bootstrap-t"]
EXPANSION = ["two terms", "Edgeworth prediction"]

STEPS = [
    Step(
        "Is t normal?",
        "A **t-statistic** is an estimate's error over its standard error. "
        "A normal interval misses when t is beyond ±1.645, "
        "which should happen 5% of the time on each side.\n\nHere is t for the mean of 30 normal values. "
        "Next the slider gives the data a long left tail: **skewness** −2.",
        settings=SKEWED | {"tail_weight": 0.0, "hide": BOOTSTRAP + EXPANSION},
        panels=["The distribution"],
        controls=["sample_size", "tail_weight"],
        question="On which side will t get a long tail?",
        choices={
            "On the left, like the data": "The mean does lean left. But its standard error moves with it.",
            "On the right": "",
            "On neither": "The central limit theorem says so, but only for large samples.",
        },
        answer="On the right",
        change={"tail_weight": 6.0},
        explanation="Now {above:.0%} of the t's lie above 1.645, and {below:.0%} below −1.645. A sample "
        "that misses the long tail has a mean that is too high and a standard error that is too small.",
        claim=lambda facts: facts.above > 2 * facts.below,
    ),
    Step(
        "A better approximation",
        "An **Edgeworth expansion** corrects the normal curve with two terms: one for skewness, "
        "and one for **kurtosis**, the weight of the tails. Such shape numbers are called **cumulants**. "
        "The first term shrinks like 1/√T, the second like 1/T, and what they leave out faster still.",
        settings=SKEWED | {"interval": "one_sided", "hide": BOOTSTRAP + EXPANSION},
        panels=["The distribution", "One-sided"],
        controls=["sample_size", "tail_weight"],
        question="With only 30 values, how well will it predict the coverage of a one-sided 90% bound?",
        choices={
            "To a point or two": "",
            "No better than the normal": "It is asymptotic too, but its error shrinks much faster.",
        },
        answer="To a point or two",
        change={"hide": BOOTSTRAP},
        explanation="It predicts {predicted:.0%}, and the simulation finds {normal}. "
        "In the second panel, a method that kept its promise at every level would lie on the diagonal.",
        claim=lambda facts: abs(facts.predicted - facts.normal) < min(0.025, facts.normal - 0.9),
    ),
    Step(
        "How fast does the error shrink?",
        "Now take a **symmetric** interval. Skewness, the 1/√T term, "
        "adds misses on one side and takes as many from the other. The 1/T term acts on both sides alike.",
        settings=SKEWED | {"hide": BOOTSTRAP},
        panels=["Symmetric"],
        controls=["interval"],
        question="With four times the data, what becomes of the coverage error?",
        choices={
            "It halves": "That is the rate 1/√T, which a one-sided bound has in the end. Here it cancels.",
            "It falls to a quarter": "",
            "It stays": "The data stay skewed, but their mean becomes more normal.",
        },
        answer="It falls to a quarter",
        change={"hide": []},
        then=["Coverage error"],
        explanation="By the expansion it is {error_at_40:.1%} with 40 values, "
        "and {error_at_160:.1%} with 160. Dots are simulated, and a hollow one is too small to measure. "
        "A bootstrap-t estimates the leading term from the sample, and so removes most of it.",
        claim=lambda facts: 3.5 < facts.error_at_40 / facts.error_at_160 < 4.5,
    ),
    Step(
        "Back to storms",
        "Now the estimate is the variance of a GARCH series, with a standard error from blocks. "
        "A sample that misses the storms has a low variance and a low standard error, so t is very skewed.",
        settings={"hide": BOOTSTRAP + EXPANSION},
        panels=["The distribution", "Symmetric"],
        controls=["persistence", "sample_size"],
        question="The symmetric normal 90% interval covers about 75%. What will the block bootstrap-t cover?",
        guess=Guess(
            "bootstrap",
            "Symmetric",
            low=0.5,
            start=0.6,
            within=0.04,
            at=0.9,
            too_high="It mends skewness that the sample shows, but not storms that the sample lacks.",
            too_low="It does copy some of the skewness.",
        ),
        change={"hide": []},
        explanation="It covers {bootstrap}, against {normal}: a gain, but no cure. "
        "The expansion, here built from simulated cumulants, sees the trouble coming.",
        claim=lambda facts: facts.normal < facts.bootstrap < 0.87,
    ),
    Step(
        "Where expansions end",
        "Last, we estimate α itself, by **QMLE**, from 300 dates with heavy tails. "
        "The true α is 0.1, and its standard error is more than half of that. "
        "An estimate of α or β may not be negative: 0 is a **boundary**.",
        settings={
            "statistic": "qmle",
            "persistence": 0.9,
            "alpha": 0.1,
            "sample_size": 300,
            "block_length": 10,
            "tail_weight": 6.0,
            "hide": ["simulated", *BOOTSTRAP, *EXPANSION],
        },
        panels=["The distribution"],
        controls=["sample_size"],
        question="How many of the fits will end on a boundary?",
        choices={
            "Hardly any": "The truth is well inside, but 300 dates say little about a GARCH.",
            "A tenth or two": "",
            "Most of them": "The estimates are noisy, but they still centre near the truth.",
        },
        answer="A tenth or two",
        change={"hide": BOOTSTRAP},
        explanation="{boundary:.0%} do. "
        "Their t's can be enormous, and an expansion built on them soon gives negative “probabilities”. "
        "The lab then says so and draws no curve. Here only simulation can tell what an interval covers.",
        claim=lambda facts: 0.08 < facts.boundary < 0.3,
    ),
]

ENDING = (
    "Coverage error comes from skewness first, and from tails second. "
    "A bootstrap-t removes the larger, as far as the sample shows it.\n\n"
    "An expansion is itself an approximation, and fails near a boundary.\n\n"
    "Next, in **Identification**: storms can also be useful."
)
