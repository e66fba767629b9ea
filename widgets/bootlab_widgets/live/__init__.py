"""Running experiments while a reader watches: the runner, its shelf, the store, and spare cores."""
