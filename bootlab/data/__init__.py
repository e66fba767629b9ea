"""Built-in data sets, and reading and preparing files."""
