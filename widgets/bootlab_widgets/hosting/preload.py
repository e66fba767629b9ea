"""Imported once by the process that kernels are forked from, so that they inherit all of this."""

import gc

import ipykernel.debugger
import ipykernel.kernelapp  # noqa: F401
import pandas  # noqa: F401

import bootlab_widgets
from bootlab_widgets.hosting import warm_up

for group in warm_up.GROUPS:
    warm_up.warm_up(group)
for lab in bootlab_widgets.__all__:
    getattr(bootlab_widgets, lab)
# The collector would otherwise write to every inherited object, and so copy it into each kernel.
gc.freeze()
