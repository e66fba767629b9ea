"""A lecture in which the room takes part: its state, its limits, and its routes."""
