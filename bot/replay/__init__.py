"""A past dispatch log, run through the real rules."""

from pathlib import Path

EXAMPLE = Path(__file__).with_name("example.csv")  # made up, for the starting roster
