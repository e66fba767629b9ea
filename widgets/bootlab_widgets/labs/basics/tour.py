"""The steps of the guided tour, and its last card."""

from bootlab_widgets.labs.basics import step_pictures
from bootlab_widgets.teaching import Build, Goal, Sketch, Step

INTERVAL = {"part": "interval", "draws": 999}

STEPS = [
    Step(
        "Calm and storm",
        "Each date brings a surprise, called a **shock**. So far all shocks have the same typical size.\n\n"
        "Now we let each shock affect the next. A share **α** of its square is added to the next date's "
        "variance.",
        settings={"alpha": 0.0, "beta": 0.0},
        panels=["Steady"],
        draw=step_pictures.calm_and_stormy,
        waits=False,
        question="We raise α from 0 to 0.7. What will tend to follow a big shock?",
        choices={
            "Another big one in the same direction": (
                "That would be a trend. But a square forgets the sign of the shock."
            ),
            "A small one, to even things out": "Chance keeps no accounts, and α only ever adds variance.",
            "Another big one, up or down": "",
        },
        answer="Another big one, up or down",
        change={"alpha": 0.7},
        then=["Steady", "The same random"],
        explanation="After one of the biggest shocks, the next is on average {after_big:.1f} times the "
        "usual size. Its sign is still a coin toss.\n\n"
        "The typical size of a shock is called its **volatility**.\n\n"
        "Big shocks now come together in storms. This is called **volatility clustering**.",
        claim=lambda facts: facts.after_big > 1.2 and 0.3 < facts.same_sign < 0.7,
    ),
    Step(
        "Make a storm last",
        "Now α is 0.15. The bars show the variance to expect after one large shock. "
        "With α alone, the storm is soon over.\n\n"
        "A second number, **β**, carries a share of today's variance over to tomorrow. "
        "The lab keeps α + β at or below 0.99.",
        settings={"beta": 0.0},
        panels=["After one"],
        draw=step_pictures.half_gone,
        controls=["beta"],
        waits=False,
        question="Use the slider below to raise β, until half of the extra variance lasts 10 to 20 periods.",
        task=Goal(
            setting="beta",
            fact="half_life",
            label="Periods until half is gone",
            low=10,
            high=20,
            form="{:.1f}",
            too_low="A storm fades by the factor α + β each period, so that sum must be near 1.",
            too_high="When α + β is close to 1, a small step in β makes a storm last far longer.",
        ),
        change={"beta": 0.8},
        explanation="With β = {beta:g} it takes {half_life:.1f} periods. "
        "So α starts a storm, and β keeps it going. A model with both is called a **GARCH**.\n\n"
        "Their sum, here 0.15 + {beta:g} = {persistence:g}, is the **persistence**. "
        "For daily stock returns it is often near 0.99.",
        claim=lambda facts: 10 < facts.half_life < 20,
    ),
    Step(
        "Make a new sample by hand",
        "Leave the storms aside for now. What a fitted model fails to predict are its **residuals**. "
        "Here are eight.\n\n"
        "A **resample** is a new sample made from them. Click bars in the upper chart to pick eight. "
        "You may pick the same bar more than once.",
        settings={"part": "interval"},
        panels=["Eight", "Your resample"],
        draw=step_pictures.few_residuals,
        waits=False,
        question="Build a resample whose mean is at least 0.3.",
        task=Build(
            fact="pieces",
            source="Eight",
            panel="Your resample",
            noun="residual",
            label="Their mean",
            low=0.3,
            high=99,
            too_low="Pick a bar that points up several times, and leave out some that point down.",
        ),
        explanation="Using each residual once always gives a mean of 0. "
        "It is the repeats and the omissions that make one resample differ from another.\n\n"
        "A **bootstrap** makes such picks at random, hundreds of times, to see how much an estimate varies.",
        claim=lambda facts: facts.pieces.max() > 0.3,
    ),
    Step(
        "Many resamples",
        "We regress a series on its own last value. That is an autoregression, or **AR**. "
        "To bootstrap its slope, we rebuild the series: each new value is the fitted slope times the last, "
        "plus a residual picked at random. Then we fit the AR again.\n\n"
        "The bar is one such slope. The dotted line is the sample's estimate, "
        "and the solid line is the true slope.",
        settings={"part": "interval", "tail": 0.0},
        panels=["4.", "5."],
        controls=["draws"],
        waits=False,
        question="We draw 999 resamples. Where will their slopes pile up?",
        choices={
            "Around the sample's estimate": "",
            "Around the true slope": (
                "That would be magic, because the bootstrap has seen nothing but the sample."
            ),
            "Evenly, from 0 to 0.8": "Each slope rests on 150 dates, so large errors are rare.",
        },
        answer="Around the sample's estimate",
        change={"draws": 999},
        explanation="They centre on {centre:.2f}, beside the estimate of {estimate:.2f}. "
        "A bootstrap does not improve an estimate. It shows how far an estimate typically strays: "
        "here by a standard deviation of {spread:.2f}.",
        claim=lambda facts: abs(facts.centre - facts.estimate) < 0.03,
    ),
    Step(
        "Cut out an interval",
        "A bootstrap interval is the middle of this histogram. "
        "The same share is cut from each of its two tails.",
        settings=INTERVAL | {"tail": 0.0},
        panels=["5."],
        draw=step_pictures.share_left,
        controls=["tail"],
        waits=False,
        question="Drag a ring inwards, or use the slider below, until a 90% interval is left.",
        task=Goal(
            setting="tail",
            fact="level",
            label="Slopes left between the rings",
            low=0.899,
            high=0.901,
            form="{:.0%}",
            too_low="There are two tails, and together they should hold 10%.",
            too_high="Less than 10% is gone, so that interval promises more than 90%.",
        ),
        change={"tail": 0.05},
        explanation="Cutting 5% from each tail leaves the slopes from {low:.2f} to {high:.2f}. "
        "This is the **percentile** interval. It promises to contain the true slope in 90% of samples.",
        claim=lambda facts: facts.low < facts.estimate < facts.high,
    ),
    Step(
        "Test the promise",
        "In real life there is one sample, and the truth is unknown. "
        "In a simulation we can draw 100 samples, make a 90% interval from each, and look.",
        settings=INTERVAL,
        panels=["5."],
        controls=["tail"],
        question="How many of the 100 intervals will contain the true slope?",
        choices={
            "About 50": "Half of them lean left and half lean right, but most are wide enough to reach.",
            "About 90": "",
            "All 100 of them": "An unlucky sample has a poor estimate, and its interval moves away with it.",
        },
        answer="About 90",
        then=["6."],
        explanation="Each line is one sample's interval, and {coverage} of them contain the truth. "
        "The ± is the margin of so small a simulation, and 90% lies within it.\n\n"
        "This share is the **coverage**. Without storms it is near the promise. "
        "The course asks what storms do to it.",
        claim=lambda facts: abs(facts.coverage - 0.9) < 2 * facts.coverage.error,
    ),
    Step(
        "One shock, two series",
        "In a **VAR**, each of several series depends on the past of them all. "
        "The charts' titles are the two rules of this one.\n\n"
        "One shock raises y₁ by 1, and no other shock follows. "
        "The number of periods since then is the **horizon**.",
        settings={"part": "shock", "periods": 1},
        panels=["y₁", "y₂"],
        draw=step_pictures.later_responses,
        waits=False,
        question="Sketch where y₂ goes next.",
        task=Sketch(
            "later",
            "y₂",
            at=step_pictures.SKETCHED,
            start=0.8,
            within=0.15,
            form="{:.2f}",
            too_low="y₂ loses half of itself each period, but y₁ goes on pushing it up.",
            too_high="y₁ fades, so it pushes less and less, and y₂ fades with it.",
        ),
        change={"periods": 12},
        explanation="At horizon 2 it is 0.5 × 0.6 + 0.5 × 0.5 = {second:.2f}, and then it fades.\n\n"
        "Such a path is an **impulse response**. Economists draw them for output after a rise in interest "
        "rates, say, and bootstrap them to show how sure they are.",
        claim=lambda facts: abs(facts.second - 0.55) < 1e-9,
    ),
]

ENDING = (
    "Volatility clusters: α starts a storm, and α + β says how long it lasts.\n\n"
    "A bootstrap rebuilds the sample many times, and cuts an interval from the estimates. "
    "Coverage says whether that interval keeps its promise."
)
