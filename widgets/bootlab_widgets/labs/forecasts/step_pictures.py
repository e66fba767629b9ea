"""The facts that single steps of the tour add to the lab's."""

from bootlab_widgets.labs.forecasts.picture import DAYS
from bootlab_widgets.picture.frame import Frame


def by_weather(frame: Frame) -> Frame:
    shares = [frame.facts.get(f"past_covered_{day}") for day in DAYS]
    return Frame([], "", facts={} if None in shares else {"past_covered": shares})
