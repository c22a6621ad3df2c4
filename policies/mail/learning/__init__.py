"""Working out a format from one message and the values in it. Every rule is tried on the example before it is kept."""
