"""A department and its rules. Nothing here reads a clock, a database or a network."""
