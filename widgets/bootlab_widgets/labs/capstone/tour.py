"""The steps of the guided tour, and its last card."""

from bootlab_widgets.labs.capstone import step_pictures
from bootlab_widgets.labs.your_data.step_pictures import audit_bars
from bootlab_widgets.teaching import Goal, Guess, Sketch, Step

START = {"shock": 2, "horizon": 6, "lags": 1}
FITTED = START | {"transform": "logdiff"}
CURED = FITTED | {"dummies": "2008Q4, 2009Q1"}
BAND = "Investment growth"

STEPS = [
    Step(
        "Transform the series",
        "These are US investment and consumer prices, as FRED supplies them. "
        "We ask how investment responds to a jump in prices.\n\n"
        "Both series trend. A VAR's **largest root** says how slowly it forgets a shock. "
        "At 1 or more it never does, and the usual bands fail.",
        settings=START | {"transform": "level"},
        panels=["investment", "prices"],
        draw=step_pictures.the_series,
        controls=["transform"],
        waits=False,
        question="Use the menu below to find a transformation that brings the largest root under 0.9.",
        task=Goal(
            setting="transform",
            fact="root",
            label="Largest root",
            low=0,
            high=0.9,
            too_high="A logarithm only straightens a trend. To remove it, "
            "take the change from one quarter to the next.",
        ),
        change={"transform": "logdiff"},
        explanation="The largest root is now {root:.2f}. Plain differences remove the trend, "
        "but they grow with the level of a series. So we will go on with the **log difference**, "
        "which is the growth rate.",
        claim=lambda facts: facts.root < 0.9,
    ),
    Step(
        "Choose the lags",
        "More lags always fit the sample better, but each one adds slopes to estimate.\n\n"
        "**BIC** is a score that charges for every slope. The lower it is, the better.",
        settings=FITTED | {"lags": 6},
        panels=["BIC"],
        draw=step_pictures.lag_criterion,
        controls=["lags"],
        question="Find the number of lags with the lowest BIC.",
        task=Goal(
            setting="lags",
            fact="excess",
            label="Distance from the best BIC",
            low=0,
            high=0.001,
            form="{:.3f}",
            too_high="The curve has a second dip, but its lowest point is further left.",
        ),
        change={"lags": 1},
        explanation="BIC picks one lag. A rival score, **AIC**, charges less and picks {by_aic}. "
        "When they differ, start with the smaller number, and let a test say whether it is enough.",
        claim=lambda facts: facts.excess == 0,
    ),
    Step(
        "Test the residuals",
        "The **portmanteau test** asks whether the residuals can still be predicted. "
        "If it objects, add lags.\n\n"
        "The **ARCH-LM** test asks whether their size can be predicted. If it objects, do not use iid bands.",
        settings=FITTED,
        panels=["Residuals of"],
        draw=step_pictures.tests,
        question="Look at these residuals. Which test will object?",
        choices={
            "Only the portmanteau test": "The large residuals do come together, but they have both signs.",
            "Neither of them": (
                "Most of the sample is calm, but the largest residuals all lie close together."
            ),
            "Only the ARCH-LM test": "",
        },
        answer="Only the ARCH-LM test",
        then=["Residuals of", "The tests"],
        explanation="The portmanteau test has a p-value of {portmanteau:.2f}, so one lag is enough. "
        "The ARCH-LM test has {arch:.2f}, so the size of the price shocks is not steady. "
        "We will use the recommended band.",
        claim=lambda facts: facts.arch < 0.05 < facts.portmanteau,
    ),
    Step(
        "Heed the warning",
        "Here is a first estimate, and a warning. In late 2008 prices fell sharply, "
        "and investment collapsed a quarter later.\n\n"
        "A **dummy** is a regressor that is 1 at one date and 0 at all others. "
        "It takes that date out of the fit.",
        settings=FITTED | {"hide": ["90% band"]},
        panels=[BAND],
        draw=step_pictures.band_in_percent,
        waits=False,
        question="We add dummies for these 2 of the 79 dates. What happens to the estimate at horizon 1?",
        choices={
            "It falls to zero or below": "",
            "It shrinks a little": (
                "Two dates are few, but extreme dates pull a fit far harder than ordinary ones."
            ),
            "It hardly moves at all": (
                "That would be so for two ordinary dates. These two are the most extreme."
            ),
        },
        answer="It falls to zero or below",
        change={"dummies": CURED["dummies"]},
        compare=True,
        explanation="It is now {response:.1f}%, and the faint line is the old one. "
        "The positive estimate came from one crisis.\n\n"
        "Outside the tour, a button beside the warning adds these dummies. Say in your paper that you did.",
        claim=lambda facts: facts.response < 0 and facts.n_warnings == 0,
    ),
    Step(
        "Read the band",
        "This is the estimate with the dummies. Investment comes first in the order, "
        "so by Cholesky's rule a price shock cannot move it on impact. There are only 79 quarters.",
        settings=CURED,
        panels=[BAND],
        draw=step_pictures.band_in_percent,
        withheld=["90% band"],
        waits=False,
        question="Sketch the lower edge of the 90% band.",
        task=Sketch(
            "lower_edge",
            BAND,
            at=step_pictures.SKETCHED,
            low=-2.5,
            high=2.5,
            start=0,
            within=0.6,
            form="{:.1f}",
            too_high="With so few dates, the slope behind this response is very uncertain.",
            too_low="The largest root is small, so every resample's response fades quickly.",
        ),
        explanation="At horizon 1 the band runs from {low:.1f}% to {high:.1f}%. "
        "It includes zero, so these data do not show that a price shock moves investment at all. "
        "That is a result, and worth reporting.",
        claim=lambda facts: facts.low < 0 < facts.high,
    ),
    Step(
        "Audit the band",
        "With real data we cannot see whether a band covers. "
        "An **audit** takes the fitted model as the truth, simulates samples from it, and counts.\n\n"
        "It does so twice: with the old storms where they fell in the data, "
        "and with new storms from the fitted GARCH.",
        settings=CURED,
        panels=["Coverage with old", "Coverage with new"],
        draw=audit_bars,
        question="The dummies have taken the worst storm out. "
        "How often will our 90% band cover with new storms?",
        task=Guess(
            "recommended_anew",
            "Coverage with new",
            at=0.4,
            start=0.6,
            too_low="The band falls short when storms are long and strong. "
            "These are mild, now that the crisis is out.",
            too_high="A band that almost always covered would be too wide, and this one is not.",
        ),
        change={"audited": True},
        explanation="Our band covers {recommended_observed} with the old storms and {recommended_anew} with "
        "new ones, so we can keep it.\n\n"
        "After a poor audit, try unit shocks. If you need the shock's size, use the **calibrated** band, "
        "which is widened until it covers in the audit.",
        claim=lambda facts: min(facts.recommended_observed, facts.recommended_anew) > 0.85,
    ),
    Step(
        "Write it up",
        "A reader must be able to repeat your band. The Save button under the chart gives the figure, "
        "its table, a script, and a paragraph on the methods.",
        settings=CURED,
        panels=[BAND],
        draw=step_pictures.for_the_paper,
        waits=False,
        question="Which sentence may go under this figure?",
        choices={
            "Price shocks lower investment growth": "The estimate is negative, but the band includes zero.",
            "Price shocks have no effect on investment": (
                "The band includes zero, but it includes a sizeable fall too."
            ),
            "The data leave the sign of the effect open": "",
        },
        answer="The data leave the sign of the effect open",
        explanation="The band runs from {low:.1f}% to {high:.1f}%. "
        "The paragraph under the chart names every choice that we made. "
        "Add the audit's coverage to it, and your reason for the order of the series.",
        claim=lambda facts: facts.low < 0 < facts.high,
    ),
]

ENDING = (
    "You transformed the series, chose the lags, tested the residuals, cured a warning, made the band, "
    "audited it and wrote it up.\n\n"
    "**Now do the same on a file of your own.** In the whole lab, upload a download just as it came. "
    "A checklist under the picture follows your progress. The file is forgotten when you close the page."
)
