"""A unit's status: outages, bookings, swaps and substitutes."""
