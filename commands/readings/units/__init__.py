"""Reports on units: /oos, /ins, /unit and /maan. Start at messages.py."""
