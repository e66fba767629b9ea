"""The steps of the guided tour, and its last card."""

from bootlab_widgets.teaching.step import Step

RATE = {"shock": 3, "schemes": ["recommended", "iid"], "horizon": 4}
REORDERED = {"series": ["rate", "growth", "inflation"], "shock": 1}

STEPS = [
    Step(
        "Real storms",
        "These are US output growth, inflation and the interest rate, by quarter from 1959 to 2009. "
        "We fit a VAR with four lags, and look at the rate's shock.",
        settings=RATE,
        panels=["rate", "growth", "inflation"],
        controls=["lags"],
        question="Two 90% bands for the rate's own impact: iid, and the recommended one. "
        "How do they compare?",
        choices={
            "They are about as wide": "Both say 90%, but only one allows for the storm around 1980.",
            "The iid band is much narrower": "",
            "The iid band is much wider": "It is the cruder method, but its fault is overconfidence.",
        },
        answer="The iid band is much narrower",
        then=["rate to rate", "rate"],
        explanation="On impact it is {iid_width:.2f} wide, against {recommended_width:.2f}. "
        "They cannot both cover 90%, and with real data the truth is not there to tell us which does.",
        claim=lambda facts: facts.iid_width < 0.7 * facts.recommended_width,
    ),
    Step(
        "Make a world where it is",
        "An **audit** takes the fitted VAR as the truth, simulates samples from it, "
        "and counts how often each band covers. It does so twice: with the storms where they fell, "
        "under the **observed volatility**, and with the fitted GARCH **run anew**.",
        settings=RATE,
        panels=["rate to rate"],
        controls=["audited"],
        question="In which world will the iid band do worse?",
        choices={
            "Under the observed volatility": (
                "That world has the great storm of 1980, but every sample there has it."
            ),
            "With the GARCH run anew": "",
        },
        answer="With the GARCH run anew",
        change={"audited": True},
        then=["Audit: observed", "Audit: GARCH"],
        explanation="Averaged over horizons, "
        "it covers {iid_anew} there and {iid_observed} in the other world; "
        "the recommended band, {recommended_anew} and {recommended_observed}. On impact even that collapses: "
        "new samples seldom hold the rare storms that set a shock's size. Unit shocks do better.",
        claim=lambda facts: facts.iid_anew < facts.iid_observed,
    ),
    Step(
        "Choose the period",
        "The rate's great storm ended in the early 1980s. You can drag across any series to keep a period.",
        settings=RATE,
        panels=["rate to rate", "rate"],
        controls=["start", "end"],
        question="We keep only the years from 1984, half of the data. What happens to the band on impact?",
        choices={
            "It widens": "Less data usually does that, but the shocks that are left are far smaller.",
            "It narrows": "",
        },
        answer="It narrows",
        change={"start": "1984"},
        compare=True,
        explanation="The recommended band is now only {recommended_width:.2f} wide; "
        "the faint one is the old. The question has changed too: a typical shock of these years is smaller. "
        "For a few extreme dates, such as 2020's, use a **dummy** instead of cutting.",
        claim=lambda facts: facts.recommended_width < 0.4,
    ),
    Step(
        "What no band shows",
        "Cholesky shocks depend on the **causal order** of the series. The rate is last here, "
        "so its shock cannot move growth on impact.",
        settings=RATE | {"schemes": ["recommended"]},
        panels=["growth to rate"],
        controls=["series"],
        question="We put the rate first. What does its shock then do to growth on impact?",
        choices={
            "Still nothing": "The data are the same, but the zero was an assumption.",
            "It moves growth": "",
            "The model cannot be fitted": "Any order fits the data equally well, which is the trouble.",
        },
        answer="It moves growth",
        change=REORDERED,
        explanation="Growth now moves by {impacts[growth]:.2f}: upwards, after a rise in rates. "
        "Whatever moves both in one quarter is now called a rate shock. "
        "Bands measure sampling error only, and take the identification on trust.",
        claim=lambda facts: facts.impacts["growth"] > 0.3,
    ),
]

ENDING = (
    "Measure a bootstrap's coverage on data like yours, and say so if it is poor. "
    "The audit can also widen a band until it covers: a **calibrated** band. It trusts the fitted model, "
    "and so cannot see a wrong one.\n\n"
    "Now leave the tour and upload a file of your own, just as it came. "
    "It is forgotten when you close the page."
)
