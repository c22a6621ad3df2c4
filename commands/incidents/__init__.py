"""Incidents: opening and declaring them, their alarms, and the dispatch system's news of them."""
