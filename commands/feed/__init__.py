"""News from the dispatch system, which may come late, twice or out of order."""
