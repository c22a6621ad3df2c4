"""Reaching people by phone: the codes in text messages, their replies, and voice calls."""
