"""What is said of an incident: /incident. Start at messages.py."""
