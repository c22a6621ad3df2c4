"""Moves, answers to them and decisions: /transfer, /bc and /mdo. Start at messages.py."""
