"""Each module yields the rows of one table from `measure()`."""
