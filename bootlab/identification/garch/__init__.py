"""Shocks by their different volatility clusters: the model, its search, and the evidence for it."""

from bootlab.identification.garch.svar import GarchRotation, GarchSvar, garch_shocks, identify_garch

__all__ = ["GarchRotation", "GarchSvar", "garch_shocks", "identify_garch"]
