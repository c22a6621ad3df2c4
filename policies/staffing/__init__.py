"""Which units have a crew: those that share one, and those that are staffed only at certain hours."""
