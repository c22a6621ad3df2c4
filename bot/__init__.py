"""The edges: Slack, the web, timers, delivery and the command line."""
