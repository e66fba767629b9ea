"""Estimators: VAR, GARCH, structural VAR identified by GARCH, spectra."""
