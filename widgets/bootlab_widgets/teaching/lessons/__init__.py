"""One file a lesson, with its `STEPS`, `ENDING` and `EXERCISES`. Its other text is in its notebook."""

from importlib import import_module
from typing import Any

from bootlab_widgets.teaching.step import Tour

# In teaching order.
NOTEBOOKS = {
    "basics": "0_basics.ipynb",
    "resampling": "1_resampling.ipynb",
    "ar_slope": "2_ar_slope.ipynb",
    "variance": "3_variance.ipynb",
    "impulse_responses": "4_impulse_responses.ipynb",
    "edgeworth": "5_edgeworth.ipynb",
    "identification": "6_identification.ipynb",
    "instruments": "6b_instruments.ipynb",
    "spectrum": "7_spectrum.ipynb",
    "your_data": "8_your_data.ipynb",
}


def load(name: str) -> Any:
    return import_module(f"{__name__}.{name}")


def tour(name: str) -> Tour:
    notebooks = [*NOTEBOOKS.values(), ""]
    following = notebooks[notebooks.index(NOTEBOOKS[name]) + 1]
    return Tour(load(name).STEPS, load(name).ENDING, NOTEBOOKS[name], following)
