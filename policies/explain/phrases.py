"""The pieces that the sentences are made of."""

from collections.abc import Iterable, Sequence
from datetime import time

from policies.settings.fields import Rule
from policies.wording import listed


def cited(sentence: str, rule: Rule) -> str:
    return f"{sentence} ({rule.clause})." if rule.clause else f"{sentence}."


def count(number: float, noun: str, plural: str = "") -> str:
    return f"{number:,g} {noun if number == 1 else plural or noun + 's'}"


def minutes(number: float) -> str:
    return count(number, "minute")


def clock(at: time) -> str:
    return f"{at:%H%M}"


def stations(ids: Sequence[str], last: str = "and") -> str:
    return f"Station{'s' if len(ids) > 1 and last == 'and' else ''} {listed(ids, last)}"


def either(words: Iterable[str]) -> str:
    return listed(words, "or")
