"""Live tests of the set-up, a module for each outside service. Each finding that is a fault says how to mend it."""
