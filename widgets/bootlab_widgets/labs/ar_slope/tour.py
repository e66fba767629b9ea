"""The steps of the guided tour, and its last card."""

from bootlab_widgets.labs.ar_slope import step_pictures
from bootlab_widgets.teaching import Goal, Guess, Sketch, Step

PLAIN = {"schemes": ["iid"]}
COVERAGE = "Coverage of"

STEPS = [
    Step(
        "A fair start",
        "We fit an AR to 120 dates whose true slope is 0. There are no storms yet.\n\n"
        "Our interval is the estimate, plus or minus some multiple of its textbook standard error. "
        "Unlike the percentile interval, a **bootstrap-t** asks how many of their own standard errors the "
        "resamples' slopes stray. That gives the multiple.",
        settings=PLAIN | {"persistence": 0.0},
        panels=["Sample"],
        draw=step_pictures.coverage_bars,
        question="With iid resamples, how often will a 90% interval cover the true slope?",
        choices={
            "About 50% of the time": (
                "The estimate misses on either side equally often, but the interval reaches both ways."
            ),
            "About 70% of the time": "120 dates may feel like few, but they are enough for one slope.",
            "About 90% of the time": "",
        },
        answer="About 90% of the time",
        then=["The intervals", COVERAGE],
        explanation="It covers in {iid} of the samples. The first chart stacks 60 of their intervals, "
        "with the misses in colour.\n\n"
        "The textbook standard error is also called **classical**. Without storms it does its job.",
        claim=lambda facts: 0.86 < facts.iid < 0.94,
    ),
    Step(
        "Add storms",
        "Next, each shock will strongly raise the variance of the one after it, with α = 0.9 and β = 0. "
        "The shocks stay uncorrelated, and the true slope stays 0. "
        "The bar still shows the coverage without storms.",
        settings=PLAIN | {"persistence": 0.0},
        panels=[COVERAGE],
        draw=step_pictures.coverage_bars,
        controls=["persistence"],
        question="What will the coverage be with these storms?",
        task=Guess(
            "iid",
            COVERAGE,
            low=0.2,
            start=0.8,
            within=0.12,
            at=0.4,
            too_high="The fall is steeper than most people expect. "
            "The classical standard error assumes more than uncorrelated shocks.",
            too_low="It is bad, but the interval is still centred on the truth on average.",
        ),
        change={"persistence": 0.9},
        then=["The intervals", COVERAGE],
        explanation="It covers only {iid}. A researcher who used it would find a slope that is not there "
        "about four times as often as promised.",
        claim=lambda facts: 0.52 < facts.iid < 0.67,
    ),
    Step(
        "Look for the cause",
        "The curve shows how far the slope strays in the iid resamples of one stormy sample. "
        "It is the bootstrap's idea of how far the slope strays in real samples.",
        settings=PLAIN,
        panels=["How far"],
        draw=step_pictures.spread_of_slopes,
        withheld=["real samples"],
        question="You have seen that its intervals miss too often. Sketch the curve for real samples.",
        task=Sketch(
            "true_density",
            "How far",
            at=step_pictures.SKETCHED,
            high=6,
            start=0.3,
            within=1,
            form="{:.1f}",
            too_high="Both curves enclose the same area, so a wider one must be lower.",
            too_low="Small errors are still the commonest, but large ones are commoner than the bootstrap "
            "thinks.",
        ),
        explanation="The slopes of real samples have a standard deviation of {true_spread:.2f}, "
        "and those of the resamples only {bootstrap_spread:.2f}.\n\n"
        "In a storm, a large last value meets a large shock, and such pairs swing the estimate. "
        "Picking single dates breaks those pairs up.",
        claim=lambda facts: facts.bootstrap_spread < 0.8 * facts.true_spread,
    ),
    Step(
        "Keep each shock at its date",
        "The wild scheme leaves each residual at its date, so storms stay storms.\n\n"
        "We use it with a **robust** standard error, which allows for large shocks meeting large last "
        "values.",
        settings={"schemes": ["iid", "wild"]},
        panels=[COVERAGE],
        draw=step_pictures.coverage_bars,
        withheld=["wild, robust"],
        question="How often will its 90% interval cover?",
        choices={
            "Close to 90% of the time": "",
            "About halfway between iid and 90%": (
                "That is a cautious guess, but scheme and standard error now both allow for storms."
            ),
            "No more often than iid": (
                "Flipping signs failed for a variance, but a slope does feel the signs."
            ),
        },
        answer="Close to 90% of the time",
        explanation="It covers {wild}, where iid covers {iid}. "
        "It needs no model of how the storms come about.",
        claim=lambda facts: facts.wild > max(0.85, facts.iid + 0.2),
    ),
    Step(
        "Scheme or standard error?",
        "That step changed two things at once. Now we keep the iid resamples, "
        "and change only the standard error, from classical to robust.",
        settings=PLAIN,
        panels=[COVERAGE],
        draw=step_pictures.coverage_bars,
        controls=["std_errors"],
        question="How much of the gap to 90% will that close?",
        choices={
            "Hardly any of it": (
                "The resamples are still wrong, but they supply only the multiple. "
                "The error lay in the standard error that it multiplies."
            ),
            "Most of the gap": "",
            "It will overshoot, to 99%": (
                "Robust standard errors are larger here, but only by about as much as is needed."
            ),
        },
        answer="Most of the gap",
        change={"std_errors": "robust"},
        explanation="The coverage rises to {iid}. So the robust standard error did most of the work, "
        "and the wild scheme adds a safeguard: it keeps the storms in the resamples too.",
        claim=lambda facts: facts.iid > 0.8,
    ),
    Step(
        "Which storms do the harm?",
        "We return to iid resamples and classical standard errors. The persistence, α + β, stays at 0.9. "
        "A smaller α therefore makes the storms milder, though they fade just as slowly.",
        settings=PLAIN,
        panels=[COVERAGE],
        draw=step_pictures.coverage_bars,
        controls=["alpha"],
        question="Find an α at which this interval covers at least 85% of the time.",
        task=Goal(
            setting="alpha",
            fact="iid",
            label="Coverage",
            low=0.85,
            high=1,
            form="{:.0%}",
            too_low="The larger α is, the more surely one large shock is followed by another.",
        ),
        change={"alpha": 0.05},
        explanation="With α = {alpha:g} it covers {iid}, although the persistence is unchanged. "
        "What harms a slope is how strongly one shock drives the size of the very next one, "
        "and that is mostly α.",
        claim=lambda facts: facts.iid >= 0.85,
    ),
    Step(
        "Another way to keep the pairs",
        "Think of the regression as a table. Each row holds one value of the series, "
        "beside the value before it.\n\n"
        "The **pairwise** scheme picks whole rows of that table at random. "
        "The dates lose their order, but each value stays with its predecessor. "
        "We use robust standard errors again.",
        settings={"schemes": ["iid", "wild", "pairwise"]},
        panels=[COVERAGE],
        draw=step_pictures.coverage_bars,
        withheld=["pairwise"],
        question="How will pairwise do?",
        choices={
            "As badly as the first bar, which shuffles too": (
                "It does shuffle the dates, but a slope rests only on neighbouring pairs."
            ),
            "About as well as wild": "",
            "It will cover almost always": (
                "Its intervals are wider than iid's, but only by as much as is needed."
            ),
        },
        answer="About as well as wild",
        explanation="It covers {pairwise}. The robust standard error does most of that again. "
        "Long storms are broken up, but the large pairs that swing a slope are kept, "
        "so the resamples are right too. A scheme need only keep what the estimate depends on.",
        claim=lambda facts: abs(facts.pairwise - facts.wild) < 0.05,
    ),
]

ENDING = (
    "Storms make a slope less precise than classical standard errors say, "
    "and the iid bootstrap shares their mistake.\n\n"
    "For a slope, robust standard errors mend most of that. "
    "Use them with the wild or the pairwise scheme, which keep the pairs as well."
)
