"""The department and its rules, as pure functions over frozen values: no clock, no database, no network."""
