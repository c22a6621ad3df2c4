"""Dispatch mail on its way to the board. What reads a message is loaded only when one arrives."""

from commands.mail import assumed, split_texts

__all__ = ["assumed", "split_texts"]  # they declare deadlines, which may fall due before any message comes
