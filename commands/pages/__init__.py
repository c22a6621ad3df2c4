"""Bulletins, and pages to groups and people."""
