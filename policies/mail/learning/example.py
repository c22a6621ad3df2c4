"""An example: a letter, the values that a person says are in it, and where they stand."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from policies.checks.findings import nearest, quoted
from policies.mail.letters import Letter
from policies.mail.vocabulary import words_in

MOST_SPOTS = 12


class CannotLearn(Exception):
    """Its text gives the cause and the fix."""


@dataclass(frozen=True, slots=True)
class Values:
    incident: str = ""
    type: str = ""
    address: str = ""
    box: str = ""
    alarm: str = ""
    units: tuple[str, ...] = ()
    cleared: tuple[str, ...] = ()
    closed: bool = False

    @property
    def texts(self) -> dict[str, str]:
        names = ("incident", "address", "type", "box", "alarm")
        return {name: value for name in names if (value := " ".join(getattr(self, name).split()))}

    @property
    def words(self) -> frozenset[str]:
        return frozenset(words_in(" ".join((*self.texts.values(), *self.units, *self.cleared))))


@dataclass(frozen=True, slots=True)
class Spot:
    """One place where a value is written."""

    text: str
    start: int
    end: int
    subject: bool

    @property
    def written(self) -> str:
        return self.text[self.start : self.end]

    @property
    def lead(self) -> str:
        """What stands before it on its line."""
        return self.text[: self.start].rpartition("\n")[2]

    @property
    def tail(self) -> str:
        return self.text[self.end :].partition("\n")[0]


def spots(value: str, subject: str, body: str) -> list[Spot]:
    """As a whole word first. Only columns let a value touch the next one."""
    loose = r"\s+".join(map(re.escape, value.split()))
    for pattern in (rf"(?<![^\W_]){loose}(?![^\W_])", loose):
        found = [
            Spot(text, *match.span(), in_subject)
            for text, in_subject in ((body, False), (subject, True))
            for match in list(re.finditer(pattern, text, re.I))[:MOST_SPOTS]
        ]
        if found:
            return found
    return []


def require_present(values: Values, letter: Letter) -> None:
    if faults := list(_absent(values, letter)):
        raise CannotLearn("\n".join(faults))


def _absent(values: Values, letter: Letter) -> Iterator[str]:
    text = f"{letter.subject}\n{letter.text}"
    lists = [(name, unit) for name in ("units", "cleared") for unit in getattr(values, name)]
    for name, value in (*values.texts.items(), *lists):
        found = spots(value, letter.subject, letter.text)
        if not found or ((name, value) in lists and all(spot.tail[:1].isdigit() for spot in found)):
            words, length = re.split(r"[\s,;|:]+", text)[:2000], len(value.split())
            meant = nearest(value, (" ".join(words[at : at + length]) for at in range(len(words))))
            fix = f"Did you mean {quoted(meant)}?" if meant else "Copy it exactly as the message has it."
            yield f"--{name} {quoted(value)} is not in the message. {fix}"
