"""Imported once by the process that kernels are forked from, so that they inherit all of this."""

import gc

import ipykernel.debugger
import ipykernel.kernelapp  # noqa: F401
import pandas  # noqa: F401

import bootlab_widgets
from bootlab_widgets.hosting import warm_up
from bootlab_widgets.labs.your_data.sources import built_in
from bootlab_widgets.teaching import lessons

for group in warm_up.GROUPS:
    warm_up.warm_up(group)
for lab in bootlab_widgets.__all__:
    getattr(bootlab_widgets, lab)
for lesson in lessons.NOTEBOOKS:
    lessons.tour(lesson)
    lessons.exercises(lesson)
built_in("us_quarterly")
# The collector would otherwise write to every inherited object, and so copy it into each kernel.
gc.freeze()
