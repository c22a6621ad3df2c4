"""A move that has been approved, from its alert to the unit's return."""
