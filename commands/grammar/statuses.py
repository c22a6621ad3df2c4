"""The words that crews use for a status."""

from commands.grammar.words import after
from commands.view import View
from policies.board import Status

_BUILT_IN = {
    Status.AVAILABLE: ("available", "in service", "back in service", "ins", "10-8", "aiq", "aor", "clear"),
    Status.OUT: ("out", "out of service", "oos", "10-7"),
    Status.COMMITTED: ("committed", "os", "on scene", "on a call", "dispatched", "en route", "responding"),
    Status.HOSPITAL: ("hospital", "at hospital", "at the hospital"),
    Status.OUT_OF_DISTRICT: ("out of district", "ood"),
    Status.THIRD_RUN: ("third run", "3rd run"),
    Status.UNSTAFFED: ("unstaffed",),
}
_WORDS = {word: status for status, words in _BUILT_IN.items() for word in words}


def read_status(view: View, text: str) -> tuple[Status, str] | None:
    """The status that a text starts with, and what follows it. The department's own words win."""
    words = _WORDS | view.policy.words.statuses
    for word in sorted(words, key=len, reverse=True):
        if (rest := after(text, word)) is not None:
            return words[word], rest
    return None
