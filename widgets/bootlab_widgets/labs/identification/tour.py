"""The steps of the guided tour, and its last card."""

from bootlab_widgets.labs.identification import step_pictures
from bootlab_widgets.teaching import Guess, Sketch, Step

CLEAR = {"strength": 3.0, "sample_size": 1000, "angle": 0}
OUTLIERS = "The eye follows a few far dots. Look at the way that each oval leans instead."

STEPS = [
    Step(
        "Which shocks?",
        "A VAR's residuals are mixtures of the true shocks. To unmix them is called **identification**.\n\n"
        "Each dot shows one date's two residuals, rescaled to be uncorrelated. "
        "The two lines are the directions that Cholesky's rule takes for the shocks.",
        settings=CLEAR,
        panels=["Each date"],
        draw=step_pictures.plain_cloud,
        controls=["angle"],
        waits=False,
        question="We turn both lines by 40°, and measure the shocks along them. How correlated are those?",
        choices={
            "Strongly correlated": "Only one angle is right, but correlation cannot tell which.",
            "A little correlated": (
                "The cloud has the same variance in every direction, so turning it changes nothing."
            ),
            "Not correlated at all": "",
        },
        answer="Not correlated at all",
        change={"angle": 40},
        explanation="Their correlation is {correlation:.2f}, as it is at any other angle. "
        "So correlations cannot identify shocks. Cholesky's angle is an assumption.",
        claim=lambda facts: facts.correlation < 1e-6,
    ),
    Step(
        "Let the storms choose",
        "Each true shock has storms of its own. On an orange date the first shock was far stormier than the "
        "second, and on a blue date it was the other way round. "
        "So each colour spreads along one true direction.",
        settings=CLEAR,
        panels=["Each date"],
        draw=step_pictures.coloured_cloud,
        controls=["angle"],
        waits=False,
        question="Drag a ring, or use the slider below, until each line runs lengthwise through the oval of "
        "its colour.",
        task=Guess(
            "best",
            setting="angle",
            low=-45,
            high=45,
            start=0,
            within=8,
            form="{:.0f}°",
            too_low=OUTLIERS,
            too_high=OUTLIERS,
        ),
        then=["Likelihood"],
        explanation="The **likelihood** scores each angle by how well two separate GARCHs fit its shocks. "
        "It peaks at {best:.0f}°, and the true angle is {truth:.0f}°.\n\n"
        "A wrong angle blends the two shocks, and that blurs their storms.",
        claim=lambda facts: abs(facts.best - facts.truth) < 8,
    ),
    Step(
        "Testing Cholesky",
        "In this world, shock 2 moves y₁ by 0.5 on impact. "
        "From 1,000 dates the estimate from the storms is nearly that. "
        "It is the dotted line, inside its band.",
        settings=CLEAR,
        panels=["y₁ to shock 2"],
        withheld=["Cholesky"],
        waits=False,
        question="Cholesky's rule gets the same 1,000 dates. What impact does it find?",
        choices={
            "Exactly 0": "",
            "About 0.25": (
                "A wrong angle often just blurs an effect, but this angle is chosen to give a set answer."
            ),
            "About 0.5": "The residuals are the same, but they are unmixed at another angle.",
        },
        answer="Exactly 0",
        explanation="The estimate from the storms is {spillover:.2f}. "
        "Cholesky's zero comes from its assumption and not from the data, "
        "so no amount of data would move it.",
        claim=lambda facts: 0.3 < facts.spillover < 0.7,
    ),
    Step(
        "Without storms",
        "This curve is the log-likelihood of each angle, when the shocks have strong storms. "
        "It is shifted so that the best angle has 0. Now we switch the storms off.",
        settings=CLEAR,
        panels=["The log-likelihood"],
        draw=step_pictures.likelihood_alone,
        controls=["strength"],
        waits=False,
        question="Sketch the new curve.",
        task=Sketch(
            "losses",
            "The log-likelihood",
            at=step_pictures.SKETCHED,
            low=-100,
            high=0,
            start=-50,
            within=15,
            form="{:.0f}",
            too_low="The true angle is still there, but without storms nothing in the data marks it.",
        ),
        change={"strength": 0.0},
        compare=True,
        explanation="The curve is now nearly flat: from top to bottom it spans only {depth:.1f}. "
        "Its peak is then a matter of chance, and so are the shocks that it finds.",
        claim=lambda facts: facts.depth < 8,
    ),
    Step(
        "How sure is a shock's size?",
        "We now take milder storms, and make a wild bootstrap that searches for the angle again in every "
        "resample.\n\n"
        "Its 90% interval is for the impact on y₁ of its own shock, of one standard deviation.",
        settings={"spillover": 0.0},
        panels=["Coverage on impact, by"],
        draw=step_pictures.coverage_bars,
        withheld=["one standard deviation", "one unit"],
        question="How often will that interval cover?",
        task=Guess(
            "B_model",
            "Coverage on impact, by",
            at=0.4,
            start=0.9,
            within=0.15,
            too_high="That impact is a standard deviation, and storms make a standard deviation hard to "
            "estimate.",
            too_low="The wild scheme errs on the wide side for a variance, "
            "which makes up for part of the storms.",
        ),
        explanation="It covers {B_model}. That impact is a variance in disguise, "
        "and the wild scheme is not valid for a variance.\n\n"
        "The right bar is for a unit shock. Its impact is nearly 1, "
        "and differs from 1 only by feedback through y₂. "
        "That interval covers {A_model}, and so errs on the wide side.",
        claim=lambda facts: facts.B_model < 0.87 < facts.A_model,
    ),
]

ENDING = (
    "Correlations cannot unmix shocks, but different storms can, if there are enough of them. "
    "You must still say what each shock means in economics.\n\n"
    "A shock's size stays uncertain, so prefer intervals for unit shocks."
)
