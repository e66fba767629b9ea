"""Frames, dates, transformations and the built-in data sets."""
