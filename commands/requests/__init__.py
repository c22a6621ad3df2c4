"""A request's way up the chain of command."""
