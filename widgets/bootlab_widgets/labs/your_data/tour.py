"""The steps of the guided tour, and its last card."""

from bootlab_widgets.labs.your_data import step_pictures
from bootlab_widgets.teaching import Sketch, Step

RATE = {"shock": 3, "schemes": ["recommended", "iid"], "horizon": 4, "hide": ["least squares, uncorrected"]}
REORDERED = {"series": ["rate", "growth", "inflation"], "shock": 1}

STEPS = [
    Step(
        "Real storms",
        "We fit a VAR with four lags to US output growth, inflation and the interest rate, "
        "by quarter from 1959 to 2009.\n\n"
        "The right chart shows the rate, with a great storm around 1980. "
        "The left chart shows the iid band for its response to its own shock.",
        settings=RATE,
        panels=["rate to rate", "rate"],
        draw=step_pictures.upper_edge,
        withheld=["recommended"],
        waits=False,
        question="Sketch the upper edge of the recommended band.",
        task=Sketch(
            "upper_edge",
            "rate to rate",
            at=step_pictures.SKETCHED,
            high=2,
            start=0.3,
            within=0.3,
            form="{:.2f}",
            too_low="The size of a typical shock rests on one storm, "
            "and the recommended band allows for that.",
            too_high="It is much wider than the iid band, but not by that much.",
        ),
        explanation="On impact the recommended band is {recommended_width:.2f} wide, "
        "and the iid band only {iid_width:.2f}. They cannot both cover 90%, "
        "and real data have no known truth to tell us which does.",
        claim=lambda facts: facts.iid_width < 0.7 * facts.recommended_width,
    ),
    Step(
        "A world with a known truth",
        "An **audit** takes the fitted VAR as the truth. "
        "It simulates samples from that model, and counts how often each band covers.\n\n"
        "It does so in two worlds. In one, every sample has the old storms, where they fell in the data. "
        "In the other, the fitted GARCH makes new storms.",
        settings=RATE,
        panels=["rate to rate"],
        draw=step_pictures.audit_bars,
        question="In which world will the iid band do worse?",
        choices={
            "With the old storms": "That world has the great storm of 1980, but every sample there has it.",
            "With new storms": "",
        },
        answer="With new storms",
        change={"audited": True},
        then=["Coverage with old", "Coverage with new"],
        explanation="The iid band covers {iid_observed} with the old storms, and {iid_anew} with new ones. "
        "The recommended band covers {recommended_observed} and {recommended_anew}.\n\n"
        "New samples seldom hold the rare storms that set a shock's size. "
        "After so poor an audit, try unit shocks, which do not ask for that size.",
        claim=lambda facts: facts.iid_anew < facts.iid_observed and facts.recommended_anew < 0.85,
    ),
    Step(
        "Choose the period",
        "The rate's great storm ended in the early 1980s. The left chart is the band from all the years.",
        settings=RATE | {"schemes": ["recommended"]},
        panels=["rate to rate", "rate"],
        waits=False,
        question="We keep only the years from 1984, which is half of the data. "
        "What happens to the band on impact?",
        choices={
            "It gets narrower": "",
            "It gets wider": "Fewer data usually do that, but the shocks that are left are far smaller.",
        },
        answer="It gets narrower",
        change={"start": "1984"},
        compare=True,
        explanation="It is now only {recommended_width:.2f} wide, and the faint band is the old one. "
        "But the question has changed too, because a typical shock of these years is smaller.",
        claim=lambda facts: facts.recommended_width < 0.4,
    ),
    Step(
        "Change the order",
        "Cholesky's shocks depend on the **causal order** of the series. "
        "The rate is last here, so its shock cannot move growth on impact.\n\n"
        "We now put the rate first. Whatever moves both series within a quarter then counts as a rate "
        "shock. In the data, rates tend to rise in booms.",
        settings=RATE | {"schemes": ["recommended"]},
        panels=["Growth after"],
        draw=step_pictures.growth_response,
        waits=False,
        question="Sketch the response of growth in the new order.",
        task=Sketch(
            "growth_path",
            "Growth after",
            at=step_pictures.SKETCHED,
            low=-2,
            high=2,
            start=0,
            within=0.6,
            form="{:.1f}",
            too_low="The shock now includes booms, which raise growth and the rate together.",
            too_high="After the first quarters, a higher rate holds growth back in either order.",
        ),
        change=REORDERED,
        compare=True,
        explanation="On impact growth now rises by {impacts[growth]:.1f} points after a rise in rates, "
        "and the faint line is the old order. Both orders fit the data equally well. "
        "A band measures sampling error only, so the order is yours to defend.",
        claim=lambda facts: facts.impacts["growth"] > 0.3,
    ),
]

ENDING = (
    "Measure a bootstrap's coverage on data like yours, and say so if it is poor. "
    "An audit trusts the fitted model, and so it cannot see a wrong one.\n\n"
    "In the whole lab, a drag across a series chooses the period. "
    "You can also upload a file of your own, just as it came. It is forgotten when you close the page."
)
