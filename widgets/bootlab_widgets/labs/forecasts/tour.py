"""The steps of the guided tour, and its last card."""

from bootlab_widgets.labs.forecasts import step_pictures
from bootlab_widgets.labs.forecasts.picture import AUTUMN_OF_2008, CALM_OF_2017
from bootlab_widgets.teaching import Goal, Sketch, Step

PAST, NORMAL, BOOTSTRAP = "past quantiles", "normal GARCH", "bootstrap"
WINDOW = "the last 500 days"
SIMULATED, REAL, FAN, COVERAGE = "A simulated", "The S&P", "The fan", "Coverage"

STEPS = [
    Step(
        "A range for tomorrow",
        "A 90% **prediction interval** should hold tomorrow's return on nine days in ten. "
        "The simplest one cuts the lowest and the highest 5% off the 500 returns up to today, "
        "which are shaded. We call this rule past quantiles.\n\n"
        "The fifth of days with the lowest volatility are calm, and the fifth with the highest are stormy.",
        settings={"hide": [PAST, NORMAL, BOOTSTRAP]},
        panels=[SIMULATED, COVERAGE],
        draw=step_pictures.by_weather,
        question="Sketch how often it will cover on calm days, on all days, and on stormy days.",
        task=Sketch(
            "past_covered",
            COVERAGE,
            at=(0, 1, 2),
            low=0.7,
            start=0.74,
            within=0.045,
            too_high="It is right on average, but it is the same interval in any weather.",
            too_low="It is right on average and too wide in a calm. Even in a storm, most returns are small.",
        ),
        change={"hide": [NORMAL, BOOTSTRAP]},
        explanation="It covers {past_covered_storm} on stormy days, and {past_covered_calm} on calm ones. "
        "So it misses about twice as often as it promises, just when a miss costs most.",
        claim=lambda facts: facts.past_covered_storm < 0.86 < 0.93 < facts.past_covered_calm,
    ),
    Step(
        "Start from today's weather",
        "A GARCH reads today's volatility off the latest returns. "
        "The bootstrap refits it on each resample, lets every refit read the real series up to today, "
        "and then simulates tomorrow.",
        settings={"hide": [NORMAL, BOOTSTRAP]},
        panels=[COVERAGE],
        controls=["persistence"],
        question="On which days will the bootstrap's interval cover close to 90%?",
        choices={
            "On calm days only": "Storms are harder to forecast, but the interval widens to match.",
            "On calm and stormy days alike": "",
            "On stormy days only": "It widens in a storm, and it also narrows in a calm.",
        },
        answer="On calm and stormy days alike",
        change={"hide": [NORMAL]},
        explanation="It covers {bootstrap_covered_calm} on calm days, "
        "and {bootstrap_covered_storm} on stormy ones. "
        "It cannot tell which way tomorrow will go, but it can tell how far.",
        claim=lambda facts: all(
            abs(share - 0.9) < 0.045
            for share in (facts.bootstrap_covered_calm, facts.bootstrap_covered_storm)
        ),
    ),
    Step(
        "A real storm",
        "These are real returns of the S&P 500, and today is in the calm of late 2017. "
        "The **fan** below shows the bootstrap's 50% and 90% intervals for each of the next 20 days.",
        settings={"real_data": True, "today": CALM_OF_2017, "bad_days": False, "hide": [PAST, NORMAL]},
        panels=[REAL, FAN],
        controls=["today"],
        waits=False,
        question="Move today until tomorrow's 90% interval is more than 8 points wide.",
        task=Goal(
            setting="today",
            fact="width",
            label="Width of tomorrow's interval",
            low=8,
            high=99,
            form="{:.1f}",
            too_low="Look for the greatest storm in the upper chart, and put today in the middle of it.",
        ),
        change={"today": AUTUMN_OF_2008},
        compare=True,
        explanation="On this day it is {width:.1f} points wide, "
        "where the faint fan of 2017 was about 1.5 wide. "
        "One model gave both, because it starts from the volatility of the day.",
        claim=lambda facts: facts.width >= 8,
    ),
    Step(
        "One day in a hundred",
        "A bank asks for the loss that is exceeded on only 1% of days, its **value at risk**. "
        "A normal GARCH takes that from the normal table. "
        "The bootstrap takes it from the fit's own innovations, "
        "which are the returns divided by their volatility.\n\n"
        "We are back in the simulation, but now the innovations have heavy tails.",
        settings={"heavy_tails": True, "hide": [PAST, NORMAL]},
        panels=["Days beyond"],
        controls=["heavy_tails"],
        question="The bootstrap's loss is exceeded about as often as it promises. "
        "What of the normal GARCH's loss?",
        choices={
            "It is exceeded less often": (
                "Heavy tails do make moderate losses rarer, but one in a hundred is past that point."
            ),
            "It is exceeded more often": "",
        },
        answer="It is exceeded more often",
        change={"hide": [PAST]},
        explanation="It is exceeded on {normal_exceeded_always:.1%} of days, "
        "against {bootstrap_exceeded_always:.1%}. It has the weather right, and the shape of the tail wrong.",
        claim=lambda facts: (
            facts.normal_exceeded_always > max(0.0135, facts.bootstrap_exceeded_always + 0.002)
        ),
    ),
    Step(
        "Eighteen years of bad days",
        "For every real day we now work out that value at risk from the days before it alone. "
        "A dot under the series will mark each day that lost more.",
        settings={"real_data": True, "today": AUTUMN_OF_2008, "hide": [WINDOW, PAST, NORMAL, BOOTSTRAP]},
        panels=[REAL],
        question="Where will the dots for past quantiles fall?",
        choices={
            "Evenly over the years": (
                "A good rule's would, since each day would carry the same risk of a dot."
            ),
            "In bunches, as storms begin": "",
            "In the calm after a storm": (
                "Then the old storm is still among the 500 days, so the rule is too cautious."
            ),
        },
        answer="In bunches, as storms begin",
        change={"hide": [WINDOW, NORMAL]},
        explanation="The upper row bunches in 2007 and 2008, and then is empty for years. "
        "It has a dot on {past_exceeded_storm:.1%} of the stormy days instead of 1%, "
        "where the bootstrap's lower row has {bootstrap_exceeded_storm:.1%}. "
        "The bootstrap errs on calm days instead, with {bootstrap_exceeded_calm:.1%}: "
        "it cannot see a storm coming.",
        claim=lambda facts: (
            facts.past_exceeded_storm > 3 * max(facts.past_exceeded_calm, facts.bootstrap_exceeded_storm)
        ),
    ),
]

ENDING = (
    "Judge a forecast on stormy days, and not only on average. "
    "Start from today's volatility, and take the tails from the data.\n\n"
    "A value at risk is itself an estimate, from a handful of bad days, "
    "so report it with its bootstrap interval."
)
