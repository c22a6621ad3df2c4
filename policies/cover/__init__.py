"""The coverage rules: what covers a station, when it needs cover, who may move, and when they go home."""
