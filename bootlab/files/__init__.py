"""`read_table`: from a downloaded file to a table of numbers. No statistics import this folder."""
