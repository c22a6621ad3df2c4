"""What other programs tell the desk: the dispatch system, and the weather service."""
