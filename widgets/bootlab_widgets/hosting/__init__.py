"""Serving the lessons: to one person, to a classroom, or inside a Jupyter server."""
