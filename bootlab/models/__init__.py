"""Estimators: VAR, GARCH, spectra."""
