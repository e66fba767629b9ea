"""Shocks by a break in volatility: the model, and the estimators of its two regimes."""

from bootlab.identification.volatility_break.svar import BreakSvar, VolatilityBreak, identify_break

__all__ = ["BreakSvar", "VolatilityBreak", "identify_break"]
