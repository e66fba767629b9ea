"""Every tour's steps, revealed and run to their end. As a script it prints CPU seconds, under any release."""

import json
import sys
import time

import bootlab_widgets
from bootlab_widgets.teaching import lessons

LABS = {
    "basics": "BasicsLab",
    "resampling": "ResamplingLab",
    "ar_slope": "ArSlopeLab",
    "variance": "VarianceLab",
    "impulse_responses": "ImpulseResponseLab",
    "edgeworth": "EdgeworthLab",
    "identification": "IdentificationLab",
    "instruments": "InstrumentsLab",
    "spectrum": "SpectrumLab",
    "your_data": "YourDataLab",
}


def step_seconds(lesson: str) -> list[float]:
    """One lab goes through the tour, as a student's does."""
    lab, seconds = getattr(bootlab_widgets, LABS[lesson])(), []
    opening = lab.settings
    for step in lessons.tour(lesson).steps:
        began = time.process_time()
        lab.update(**{**opening, **step.settings, **step.change})
        assert lab.finish().error is None, lab.error
        seconds.append(time.process_time() - began)
    return seconds


if __name__ == "__main__":
    print(json.dumps(step_seconds(sys.argv[1])))
