"""Innovations, volatility models, and VAR and VMA simulators."""
