"""Running experiments while a reader watches: the runner, its shelf, and spare cores."""
