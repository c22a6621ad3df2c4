"""Bringing a stored board up to date: with changed rosters, or with a new release."""
