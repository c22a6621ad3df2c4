"""A module per slash command. Each has its examples, which are both its help and its tests."""
