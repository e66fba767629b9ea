"""The steps of the guided tour, and its last card."""

from bootlab_widgets.teaching.step import Guess, Step

PLAIN = {"schemes": ["iid"], "hide": ["normal interval", "published"]}
RESULTS = ["90% intervals", "Coverage"]

STEPS = [
    Step(
        "A fair start",
        "We fit an AR to 120 dates whose true slope is 0. There are no storms yet.\n\n"
        "The interval is the estimate ± some **classical** standard errors, the textbook kind. "
        "A **bootstrap-t** takes that multiple from its resamples, "
        "where a **normal interval** would use 1.645.",
        settings=PLAIN | {"persistence": 0.0},
        panels=["Sample"],
        controls=["sample_size"],
        question="With iid resamples, how often will a 90% interval cover the true slope?",
        choices={
            "Almost always": "A slope of 0 seems easy, but the estimate is as noisy as ever.",
            "About 90% of the time": "",
            "About 70% of the time": "120 dates feel few, but they are enough for one slope.",
        },
        answer="About 90% of the time",
        then=RESULTS,
        explanation="So far it covers {iid}. One panel stacks the first 60 samples' intervals, "
        "with the misses in colour. In the other, the share that cover settles as samples add up.",
        claim=lambda facts: 0.78 < facts.iid < 0.98,
    ),
    Step(
        "Add storms",
        "Now each shock will strongly raise the next one's variance: α = 0.9 and β = 0. "
        "A GARCH without β is called **ARCH**. The shocks stay uncorrelated, and the true slope stays 0.",
        settings=PLAIN | {"persistence": 0.0},
        panels=["Coverage"],
        controls=["persistence"],
        question="Where will the same interval's coverage settle?",
        guess=Guess(
            "iid",
            "Coverage",
            low=0.3,
            start=0.85,
            too_high="Uncorrelated shocks sound harmless, but the standard error assumes more than that.",
            too_low="It is bad, but the interval is still centred on the truth.",
        ),
        change={"persistence": 0.9},
        then=RESULTS,
        explanation="It covers only {iid}. A researcher who used it would find a slope "
        "that is not there about four times as often as promised.",
        claim=lambda facts: 0.42 < facts.iid < 0.75,
    ),
    Step(
        "Why it fails",
        "This is one stormy sample. The regressor is the last value, and the error is the present one. "
        "So in a storm, a large regressor meets a large error.",
        settings=PLAIN,
        panels=["Sample"],
        controls=["persistence"],
        question="How will the slopes of its iid resamples spread, beside those of real samples?",
        choices={
            "Less widely": "",
            "Just as widely": "The residuals are the same, but no longer paired with their regressors.",
            "More widely": "The outliers are still there, but they now meet ordinary regressors.",
        },
        answer="Less widely",
        then=["Sample", "Its resamples"],
        explanation="The resamples' slopes have standard deviation {bootstrap_spread:.2f}, "
        "and real samples' {true_spread:.2f}; the axis multiplies both by √T. "
        "Drawing single dates breaks up the large pairs that swing the estimate, "
        "so the bootstrap thinks it more precise than it is.",
        claim=lambda facts: facts.bootstrap_spread < 0.8 * facts.true_spread,
    ),
    Step(
        "Keep each error at its date",
        "The wild bootstrap leaves each residual at its date, so storms stay storms. "
        "It comes with the **robust** standard error, which allows large errors to meet large regressors.",
        settings=PLAIN,
        panels=["Coverage"],
        controls=["std_errors"],
        question="How will its 90% interval do?",
        choices={
            "No better than iid": "Signs failed for a variance. But a slope does feel the signs.",
            "About halfway to 90%": "A cautious guess, but the one thing that iid broke is now kept.",
            "Close to 90%": "",
        },
        answer="Close to 90%",
        change={"schemes": ["iid", "wild", "pairwise"]},
        explanation="It covers {wild}, against {iid}. "
        "The **pairwise** scheme, which draws whole rows of the regression, covers {pairwise}. "
        "Neither needs to know how the storms come about.",
        claim=lambda facts: facts.wild > max(0.78, facts.iid + 0.12),
    ),
    Step(
        "Scheme or standard error?",
        "That step changed two things at once. "
        "Now keep the iid resamples, and change only the standard error, from classical to robust.",
        settings=PLAIN,
        panels=["Coverage"],
        controls=["std_errors"],
        question="How much of the gap to 90% will that close?",
        choices={
            "None: the resamples are still wrong": "They are, but they now only have to supply the multiple.",
            "Most of it": "",
            "It will overshoot, to 99%": (
                "Robust errors are larger here, but only by about as much as is needed."
            ),
        },
        answer="Most of it",
        change={"std_errors": "robust"},
        compare=True,
        explanation="Coverage rises from the faint line to {iid}. "
        "Divided by a robust error, the slope behaves much alike with or without storms, "
        "so even a wrong scheme finds nearly the right multiple.",
        claim=lambda facts: facts.iid > 0.75,
    ),
    Step(
        "α or persistence?",
        "Back to classical errors. We keep the persistence at 0.9, but lower α from 0.9 to 0.05. "
        "Storms are then long and mild, instead of sudden.",
        settings=PLAIN,
        panels=["Sample", "Coverage"],
        controls=["persistence", "alpha"],
        question="What happens to the iid interval's coverage?",
        choices={
            "It stays poor": "The persistence is unchanged, but a slope only links neighbouring dates.",
            "It recovers": "",
            "It gets worse": "Longer storms sound worse, and for a variance they will be.",
        },
        answer="It recovers",
        change={"alpha": 0.05},
        explanation="It covers {iid}. "
        "What harms a slope is how strongly one shock drives the very next one's size, and that is mostly α.",
        claim=lambda facts: facts.iid > 0.77,
    ),
]

ENDING = (
    "Storms make a slope less precise than classical errors say, "
    "and the iid bootstrap shares their mistake.\n\n"
    "For slopes, use robust errors with the wild or the pairwise bootstrap.\n\n"
    "Next, in **Variance**: do those two also work for the shocks' size?"
)
