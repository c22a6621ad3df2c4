"""A chief's decision: which request it is about, who may make it, and what it brings about."""
