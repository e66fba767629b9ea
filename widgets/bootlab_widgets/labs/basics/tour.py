"""The steps of the guided tour, and its last card."""

from bootlab_widgets.teaching.step import Guess, Step

INTERVAL = {"part": "interval", "draws": 999}

STEPS = [
    Step(
        "Calm and storm",
        "Each date brings a surprise, called a **shock**. Its typical size is the **volatility**; "
        "the shading reaches twice that. So far that never changes.\n\n"
        "In a **GARCH** (generalised autoregressive conditional heteroskedasticity), "
        "a share **α** of each squared shock is added to the next date's variance.",
        settings={"alpha": 0.0, "beta": 0.0},
        panels=["The shocks"],
        controls=["alpha"],
        question="We raise α from 0 to 0.5. What will tend to follow a big shock?",
        choices={
            "Another big one in the same direction": (
                "That would be a trend. But the square forgets the sign."
            ),
            "Another big one, up or down": "",
            "A small one, to even things out": "Chance keeps no accounts, and α only ever adds variance.",
        },
        answer="Another big one, up or down",
        change={"alpha": 0.5},
        explanation="After the biggest tenth of these shocks, "
        "the next is {after_big:.1f} times the usual size. "
        "It has the same sign {same_sign} of the time, which is a coin toss. "
        "So big shocks come together in storms, and that is called **volatility clustering**.",
        claim=lambda facts: facts.after_big > 1.2 and 0.3 < facts.same_sign < 0.7,
    ),
    Step(
        "A second dial",
        "A GARCH has one more number. A share **β** of today's variance is carried over to tomorrow's.\n\n"
        "Here α is 0.15 and β is 0. The lower panel shows the variance to expect after one large shock.",
        settings={"beta": 0.0},
        controls=["alpha", "beta"],
        question="We raise β to 0.8. What changes in the lower panel?",
        choices={
            "The first bar gets taller": "β does add variance, but the first reaction is α's doing alone.",
            "The bars stay high for longer": "",
            "Every bar rises by the same amount": (
                "The usual variance is held at 1. Only the way back changes."
            ),
        },
        answer="The bars stay high for longer",
        change={"beta": 0.8},
        explanation="α starts a storm and β keeps it going. Their sum, here {persistence:g}, "
        "is the **persistence**: the share of the extra variance that survives each period. "
        "Half of a storm is now left after {half_life:.0f} periods. Daily stock returns are often near 0.99.",
        claim=lambda facts: facts.half_life > 10,
    ),
    Step(
        "One sample, made again",
        "Leave the storms aside. We regress a series on its last value, its **lag**: "
        "an autoregression, or **AR**. What the fit misses are its **residuals**.\n\n"
        "A **bootstrap** draws those at random, with replacement, and rebuilds a series: "
        "new value = constant + slope × last new value + a drawn residual.",
        settings={"part": "interval"},
        panels=["1.", "2."],
        controls=["draws"],
        question="We fit the AR again, to the rebuilt series. What will its slope be?",
        choices={
            "Exactly the sample's": "The slope built the series, but different residuals disturb the fit.",
            "Near the sample's": "",
            "Near zero": "The residuals lose their order, but the rebuilding puts the slope back in.",
        },
        answer="Near the sample's",
        then=["1.", "2.", "3.", "4."],
        explanation="The sample gave {estimate:.2f}, and this **resample** gives {latest:.2f}. "
        "Each resample is a sample that might have been. "
        "Drawing single dates like this is the **iid** bootstrap. Press **+1** to draw another.",
        claim=lambda facts: 0 < abs(facts.latest - facts.estimate) < abs(facts.latest),
    ),
    Step(
        "Many resamples",
        "We made these data, so we know that the true slope is 0.4: the solid line. "
        "The sample's estimate is the dotted line. The bar is one resample's slope.",
        settings={"part": "interval", "tail": 0.0},
        panels=["5."],
        controls=["draws"],
        question="We draw 999 resamples. Where will their slopes pile up?",
        choices={
            "Around the true slope": "That would be magic: the bootstrap has seen nothing but the sample.",
            "Around the estimate": "",
            "Evenly, from 0 to 0.8": "Each slope rests on 150 dates, so large errors are rare.",
        },
        answer="Around the estimate",
        change={"draws": 999},
        explanation="They centre on {centre:.2f}, beside the estimate of {estimate:.2f}. "
        "A bootstrap does not improve an estimate. It shows how far one typically strays: "
        "here by a standard deviation of {spread:.2f}.",
        claim=lambda facts: abs(facts.centre - facts.estimate) < 0.03,
    ),
    Step(
        "Cut out an interval",
        "An interval is the middle of this histogram. Drag either ring inwards, or use the slider below. "
        "The same share is cut from both tails.",
        settings=INTERVAL | {"tail": 0.0},
        panels=["5."],
        controls=["tail"],
        question="Cut the tails so that a 90% interval is left. Then lock it in.",
        guess=Guess(
            "tail",
            setting="tail",
            within=0.001,
            form="{:.1%}",
            too_high="There are two tails, and together they should hold 10%.",
            too_low="Less than 10% is gone, so that interval promises more than 90%.",
        ),
        change={"tail": 0.05},
        explanation="Cutting 5% from each tail leaves {low:.2f} to {high:.2f}. "
        "This is the **percentile** interval, and 90% is its **nominal level**: what it promises.",
        claim=lambda facts: facts.low < facts.estimate < facts.high,
    ),
    Step(
        "Does it keep its promise?",
        "In real life there is one sample, and the truth is unknown. In a simulation, or **Monte Carlo**, "
        "we can draw 100 samples, bootstrap each, and look.",
        settings=INTERVAL,
        panels=["5."],
        controls=["tail"],
        question="How many of the 100 intervals will contain the true slope?",
        choices={
            "All of them": "One can hope so, but an unlucky sample takes its interval away with it.",
            "About 90": "",
            "About 50": "Half lean left and half right, but most are wide enough to reach.",
        },
        answer="About 90",
        then=["6."],
        explanation="{coverage} do, where ± is the simulation's own uncertainty. "
        "This share is the **coverage**. Without storms, it is near the promise. "
        "The rest of the course asks what storms do to it. "
        "**New sample** repeats any experiment with another **seed**.",
        claim=lambda facts: 0.76 < facts.coverage < 0.99,
    ),
    Step(
        "One shock, two series",
        "In a **VAR**, or vector autoregression, each series depends on the past of them all. "
        "The panels' titles are its two rules.\n\n"
        "One shock raises y₁ by 1 **on impact**, at **horizon** 0. No other shock follows.",
        settings={"part": "shock", "periods": 1},
        controls=["periods", "spillover"],
        question="Apply y₂'s rule once more. Where is y₂ at horizon 2?",
        guess=Guess(
            "second",
            "y₂",
            start=0.1,
            within=0.03,
            at=2,
            form="{:.2f}",
            too_low="y₂ fades by half, but y₁ is still pushing it.",
            too_high="y₁ has already faded to 0.6, so it pushes less than at first.",
        ),
        change={"periods": 12},
        explanation="It is 0.5 × 0.6 + 0.5 × 0.5 = {second:.2f}. Each path is an **impulse response**. "
        "Economists draw them for, say, output after a rise in interest rates, "
        "and bootstrap them to say how sure they are.",
        claim=lambda facts: abs(facts.second - 0.55) < 1e-9,
    ),
]

ENDING = (
    "Volatility clusters: α starts a storm, and α + β says how long it lasts.\n\n"
    "A bootstrap rebuilds the sample many times, and cuts an interval from the estimates. "
    "Coverage says whether that interval keeps its promise.\n\n"
    "Next, in **Resampling**: what happens to the storms when dates are drawn at random?"
)
