"""Whether a policy can work on its rosters. Each check is a pure function that yields findings."""
