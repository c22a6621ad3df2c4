"""The exact planner: a problem in, the best plan out."""
