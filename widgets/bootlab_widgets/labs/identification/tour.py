"""The steps of the guided tour, and its last card."""

from bootlab_widgets.teaching.step import Guess, Step

CLEAR = {"strength": 3.0, "sample_size": 1000, "angle": 0}

STEPS = [
    Step(
        "Which shocks?",
        "A VAR's residuals are mixes of the true shocks, and **identification** means unmixing them.\n\n"
        "Each dot is one date's two residuals, **whitened**: scaled and mixed to be uncorrelated. "
        "The two lines are Cholesky's guess at the directions of the shocks. "
        "The colours and ovals are for the next step.",
        settings=CLEAR,
        panels=["Whitened"],
        controls=["angle"],
        question="We turn both lines by 40°. Are the shocks measured along them then correlated?",
        choices={
            "Yes, since only one angle is right": "One is right, but correlation cannot tell which.",
            "No, at no angle": "",
        },
        answer="No, at no angle",
        change={"angle": 40},
        explanation="Their correlation is {correlation:.2f}, as at any other angle. "
        "So correlations cannot identify shocks. "
        "Cholesky's 0° is an assumption: that shock 2 leaves y₁ alone on impact.",
        claim=lambda facts: facts.correlation < 1e-6,
    ),
    Step(
        "Let the storms choose",
        "Each true shock has storms of its own. "
        "On an orange date the first shock was far stormier than the second, "
        "and on a blue date the other way round. So each colour spreads along one true direction.",
        settings=CLEAR,
        panels=["Whitened"],
        controls=["angle"],
        question="Drag a ring until each line runs lengthwise through the oval of its colour. "
        "Then lock it in.",
        guess=Guess(
            "best",
            setting="angle",
            within=8,
            form="{:.0f}°",
            too_low="The eye follows a few outliers, where the likelihood weighs every date.",
            too_high="The eye follows a few outliers, where the likelihood weighs every date.",
        ),
        then=["Likelihood"],
        explanation="The **likelihood** scores each angle by how well two separate GARCHs fit. "
        "It peaks at {best:.0f}°, and the truth is {truth:.0f}°. "
        "A wrong angle blends the shocks, and blurs their storms. The black dot is your angle.",
        claim=lambda facts: abs(facts.best - facts.truth) < 8,
    ),
    Step(
        "Testing Cholesky",
        "In this world shock 2 moves y₁ by 0.5 on impact. From 1,000 dates, the storms find nearly that: "
        "the dotted line, with its band.",
        settings=CLEAR | {"hide": ["Cholesky"]},
        panels=["y₁ to shock 2"],
        controls=["spillover"],
        question="Cholesky's rule gets the same 1,000 dates. What impact does it find?",
        choices={
            "About 0.5 too": "The residuals are the same, but they are unmixed at another angle.",
            "About half of that": "A wrong angle often just blurs. This one is chosen to give a set answer.",
            "Exactly 0": "",
        },
        answer="Exactly 0",
        change={"hide": []},
        explanation="The storms find {spillover:.2f}. "
        "Cholesky's zero comes from its assumption and not from the data, "
        "and no amount of data would move it.",
        claim=lambda facts: 0.3 < facts.spillover < 0.7,
    ),
    Step(
        "Without storms",
        "This is the likelihood over the angle with strong storms. Now we switch the storms off.",
        settings=CLEAR,
        panels=["Likelihood"],
        controls=["strength"],
        question="What happens to the curve?",
        choices={
            "It keeps its peak at the truth": "The true angle is still there, but nothing marks it.",
            "Its peak moves to Cholesky's 0°": "0° is only where we start counting.",
            "It goes nearly flat": "",
        },
        answer="It goes nearly flat",
        change={"strength": 0.0},
        compare=True,
        explanation="From top to bottom it now spans only {depth:.1f}, and its peak is chance. "
        "A test warns of that, but like any test it can err: "
        "it still says “identified” in {identified} of such samples. "
        "The truth shifts only because this sample puts 0° elsewhere.",
        claim=lambda facts: facts.depth < 8,
    ),
    Step(
        "How sure are we?",
        "Now a wild bootstrap, with a **refit** of the angle on each resample. "
        "**b₁₁** is shock 1's impact on y₁. In the **B-model** a shock is one standard deviation. "
        "In the **A-model** it is one unit in y₁'s equation, "
        "to which y₂ adds a feedback that must be estimated.",
        settings={"spillover": 0.0, "hide": ["published"]},
        panels=["Shock 1", "Shock 2"],
        controls=["scheme"],
        question="Whose 90% interval for b₁₁ will miss far too often?",
        choices={
            "The B-model's": "",
            "The A-model's": "Its feedback is uncertain, but that is about direction, which the refits vary.",
            "Neither": "They describe the same shocks, but one must also estimate their size.",
        },
        answer="The B-model's",
        then=["Coverage"],
        explanation="The B-model's covers {B_model}, since its b₁₁ is a variance in disguise. "
        "The A-model's covers {A_model}, and errs on the wide side. "
        "The storms that reveal a shock's direction also hide its size.",
        claim=lambda facts: facts.A_model > facts.B_model,
    ),
]

ENDING = (
    "Correlations cannot unmix shocks, but different storms can, if there are enough of them. "
    "The shocks that they find come without economic names.\n\n"
    "Next, in **Instruments**: finding one shock with outside information."
)
