"""The steps of the guided tour, and its last card."""

from bootlab_widgets.labs.edgeworth import step_pictures
from bootlab_widgets.teaching import Goal, Guess, Sketch, Step

SKEWED = {"statistic": "mean", "sample_size": 30, "tail_weight": 6.0, "skewed": True}
BOOTSTRAP, ONE_TERM, TWO_TERMS = "one sample's bootstrap", "one term", "two terms"

STEPS = [
    Step(
        "Is t normal?",
        "A **t-statistic** is an estimate's error divided by its standard error. "
        "The bars show t for the mean of 30 normal values.\n\n"
        "Next we give the data a long tail on the left. Such lopsidedness is called **skewness**.",
        settings=SKEWED | {"tail_weight": 0.0, "hide": [BOOTSTRAP, ONE_TERM, TWO_TERMS]},
        panels=["The distribution"],
        draw=step_pictures.beyond_the_normal_points,
        question="On which side will t get a long tail?",
        choices={
            "On the right": "",
            "On the left, like the data": (
                "The mean does lean to the left. But a low mean comes with a large standard error, "
                "which holds t back."
            ),
            "On neither side": "The central limit theorem says so, but only for large samples.",
        },
        answer="On the right",
        change={"tail_weight": 6.0},
        explanation="The normal curve puts 5% beyond 1.645 on each side. "
        "Now {above:.0%} of the t's lie above 1.645, and {below:.0%} below −1.645.\n\n"
        "A sample that misses the long tail has a mean that is too high, "
        "and a standard error that is too small.",
        claim=lambda facts: facts.above > 2 * facts.below,
    ),
    Step(
        "A better curve",
        "An **Edgeworth expansion** adds two terms to the normal curve: the first for skewness, "
        "and the second for the weight of the tails and for squared skewness. "
        "It is the dashed curve, and it follows the bars more closely.\n\n"
        "Both terms fade as the sample grows, and then t becomes normal.",
        settings=SKEWED | {"hide": [BOOTSTRAP, ONE_TERM]},
        panels=["The distribution"],
        draw=step_pictures.beyond_the_normal_points,
        controls=["sample_size"],
        question="Raise the sample size until at most 8% of the t's lie above 1.645.",
        task=Goal(
            setting="sample_size",
            fact="above",
            label="Above 1.645",
            low=0,
            high=0.08,
            form="{:.1%}",
            too_high="The term for skewness fades slowly. To halve it takes four times the data.",
        ),
        change={"sample_size": 200},
        explanation="With {sample_size:,} values it is {above:.1%}, where the normal curve has 5%. "
        "The first term shrinks only like 1/√T, while the second shrinks like 1/T.",
        claim=lambda facts: facts.above <= 0.08,
    ),
    Step(
        "How fast does the error shrink?",
        "A **symmetric** interval reaches equally far both ways. "
        "The first term adds misses on one side of it, and takes as many from the other. "
        "So only the second is left, which shrinks like 1/T.\n\n"
        "The dot shows how far its coverage falls short with 20 values.",
        settings=SKEWED,
        panels=["How far"],
        draw=step_pictures.shrinking_error,
        withheld=["Edgeworth prediction", "simulated, larger samples"],
        question="Sketch the shortfall in larger samples.",
        task=Sketch(
            "shortfalls",
            "How far",
            at=step_pictures.SKETCHED,
            high=0.1,
            start=0.06,
            within=(0.014, 0.007, 0.005),
            form="{:.1%}",
            too_high="At the rate 1/T, the shortfall halves each time that the sample doubles.",
            too_low="It halves each time that the sample doubles, and no faster.",
        ),
        explanation="The expansion predicts {error_at_40:.1%} with 40 values and {error_at_160:.1%} with "
        "160, and the simulated dots agree within their margins. "
        "With fewer values, later terms matter too.\n\n"
        "A bootstrap-t estimates this term from the sample, and so removes most of it.",
        claim=lambda facts: 3.5 < facts.error_at_40 / facts.error_at_160 < 4.5,
    ),
    Step(
        "Back to storms",
        "Now we estimate the variance of a stormy series. "
        "A sample that misses the storms has a low variance and a low standard error, "
        "so t is very skewed.\n\n"
        "The left bar is the coverage of an interval that takes t to be normal. "
        "Resamples know only the storms in their sample.",
        panels=["Coverage of"],
        draw=step_pictures.coverage_bars,
        withheld=["bootstrap-t"],
        question="What will a bootstrap-t with blocks cover?",
        task=Guess(
            "bootstrap",
            "Coverage of",
            low=0.4,
            start=0.6,
            within=0.06,
            at=1.4,
            too_high="It mends the skewness that the sample shows, but not the storms that the sample lacks.",
            too_low="Its resamples do copy some of the skewness.",
        ),
        explanation="It covers {bootstrap}, and the normal interval covers {normal}. "
        "That is a gain, but it is no cure: resamples can copy only the skewness that their sample shows, "
        "and most samples lack the worst storms.",
        claim=lambda facts: facts.normal < facts.bootstrap < 0.87,
    ),
    Step(
        "Where expansions end",
        "Last, we estimate a GARCH's α and β, from 300 dates with heavy tails. "
        "The ring marks their true values.\n\n"
        "Neither estimate may be negative, and their sum must stay below 1. "
        "These limits are the **boundary**.",
        settings={
            "statistic": "qmle",
            "persistence": 0.9,
            "alpha": 0.1,
            "sample_size": 300,
            "block_length": 10,
            "tail_weight": 6.0,
        },
        panels=["Estimates from"],
        draw=step_pictures.garch_estimates,
        withheld=["inside", "on a boundary"],
        waits=False,
        question="How many of the estimates will lie on the boundary?",
        choices={
            "About one in a thousand": "The truth is well inside, but 300 dates say little about a GARCH.",
            "About one in fifty": "That takes a sample several times as long.",
            "About one in eight": "",
        },
        answer="About one in eight",
        explanation="Here {on_boundary:.0%} of them do. Their t-statistics can be enormous, "
        "and no small correction of the normal curve describes that. "
        "Only a simulation can then tell what an interval covers.",
        claim=lambda facts: 0.07 < facts.on_boundary < 0.22,
    ),
]

ENDING = (
    "On one side of an interval, skewness brings an error that shrinks like 1/√T. "
    "Between the two sides that cancels, and an error like 1/T is left. "
    "A bootstrap-t removes the larger part, as far as the sample shows it.\n\n"
    "An expansion is itself an approximation, and it fails near a boundary."
)
