"""What a check finds."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

# What a finding is about: ("policy", "coverage", "engine"), ("units", "Engine 1") or a whole roster, ("people",).
Subject = tuple[str | int, ...]


class Severity(Enum):
    FATAL = auto()  # nothing starts
    LEFT_OUT = auto()  # fails `check`, but the department starts without the entry
    UNREAD = auto()  # the same, for a staffing cell. But a running department that relies on those keeps its old files
    WARNING = auto()
    NOTE = auto()

    @property
    def is_error(self) -> bool:
        return self in (Severity.FATAL, Severity.LEFT_OUT, Severity.UNREAD)


@dataclass(frozen=True, slots=True)
class Finding:
    subject: Subject
    fault: str
    fix: str
    severity: Severity = Severity.WARNING


def nearest(word: str, choices: Iterable[str], cutoff: float = 0.7) -> str | None:
    """The choice that a misspelt word most likely meant."""
    by_fold = {choice.casefold(): choice for choice in choices}
    close = difflib.get_close_matches(word.casefold()[:100], by_fold, n=1, cutoff=cutoff)
    return by_fold[close[0]] if close else None


def choose_from(word: str, choices: Iterable[str]) -> str:
    """The fix for a word that is not among the choices."""
    offered = list(choices)
    if meant := nearest(word, offered):
        return f'Did you mean "{meant}"?'
    return f"Write one of: {some(offered, 30)}."


def some(items: Iterable[object], most: int = 12) -> str:
    """A list that stays short however large the roster is."""
    every = [str(item) for item in items]
    return ", ".join(every[:most]) + (f" and {len(every) - most:,} more" if len(every) > most else "")


def quoted(text: object) -> str:
    """A user's text inside a message: on one line, and cut short if it is long."""
    plain = " ".join(str(text).split())
    return f'"{plain[:60]}..."' if len(plain) > 60 else f'"{plain}"'
