"""The released tours' steps, each run to its end. As a script it prints CPU seconds, under any release."""

import json
import sys
import time
from pathlib import Path

import bootlab_widgets

RECORD = Path(__file__).parents[2] / "tests" / "fixtures" / "release_ff4b37a.json"
TOURS = json.loads(RECORD.read_text("utf-8"))["tours"]


def step_seconds(name: str) -> list[float]:
    """One lab goes through its tour, as a student's does."""
    lab, seconds = getattr(bootlab_widgets, name)(), []
    opening = lab.settings
    for step in TOURS[name]["steps"]:
        began = time.process_time()
        lab.update(**opening | step["settings"] | step["change"])
        assert lab.finish().error is None, lab.error
        seconds.append(time.process_time() - began)
    return seconds


if __name__ == "__main__":
    print(json.dumps(step_seconds(sys.argv[1])))
