"""What a letter says, under the format that fits it best."""

import re
from dataclasses import dataclass, replace
from enum import StrEnum

from policies.department import Department
from policies.mail import looks
from policies.mail.clears import cleared_units
from policies.mail.letters import Letter
from policies.mail.places import Sheet
from policies.mail.senders import Verdict
from policies.mail.urgency import says, urgency
from policies.mail.vocabulary import CANCELS, words_in
from policies.settings.mail import Format, Mail, SenderCheck

_SUMMARY = re.compile(
    r"\b(?:daily|weekly|monthly|shift|24.hour) (?:\w+ ){0,2}(?:summary|report|log|recap|digest)\b", re.I
)
_ONLY_A_TEST = (
    "this is a test",
    "this is only a test",
    "this is just a test",
    "test only",
    "test page",
    "test message",
)
_ENDINGS = CANCELS | {"cleared", "closed"}


class Outcome(StrEnum):
    DISPATCH = "a dispatch"
    STRANGER = "not from a learnt sender"
    SECOND_HAND = "a bounce, an automatic reply or a forward"
    FORGED = "the receiving server does not vouch for its sender"
    TEST = "a test"
    SUMMARY = "a summary of past calls"
    UNREADABLE = "no format fits it"


@dataclass(frozen=True, slots=True)
class Reading:
    """Only the fields that were taught: the notes, which may be about a patient, go no further than this."""

    outcome: Outcome
    format: Format | None = None
    incident: str = ""
    type: str = ""
    address: str = ""
    box: str = ""
    units: tuple[str, ...] = ()
    cleared: tuple[str, ...] = ()
    closed: bool | None = None  # None: its format does not say
    working: bool = False
    alarm: int = 1

    @property
    def major(self) -> bool:
        return self.working or self.alarm > 1


def formats_for(mail: Mail, letter: Letter) -> list[Format]:
    return [each for each in mail.format if letter.sender is None or each.is_from(letter.sender)]


def turned_away(mail: Mail, letter: Letter) -> Outcome | None:
    """Why a letter does not count, whatever it says."""
    if letter.second_hand:
        return Outcome.SECOND_HAND
    if not (formats := formats_for(mail, letter)):
        return Outcome.STRANGER
    checks = {each.sender_check for each in formats}
    unproven = letter.verdict is Verdict.UNPROVEN and SenderCheck.PASSED in checks
    return Outcome.FORGED if (unproven or letter.verdict is Verdict.FAILED) and SenderCheck.OFF not in checks else None


def read_letter(department: Department, mail: Mail, letter: Letter) -> Reading:
    """The letter must be whole, and must not have been turned away."""
    fitting = [found for each in formats_for(mail, letter) if (found := _fitted(department, mail, each, letter))]
    reading = max(reversed(fitting), key=lambda found: found[0])[1] if fitting else Reading(Outcome.UNREADABLE)
    subject = _without(letter.subject, reading.address, reading.type)
    if _SUMMARY.search(subject):
        return Reading(Outcome.SUMMARY)
    if says(reading.type, mail.words.tests) or says(subject, mail.words.tests):
        return replace(reading, outcome=Outcome.TEST)
    if says(_without(letter.text, reading.address), _ONLY_A_TEST):
        # A fire whose notes speak of a test is for a person to judge.
        return Reading(Outcome.UNREADABLE) if reading.major else replace(reading, outcome=Outcome.TEST)
    if not (reading.cleared or reading.closed) and _ENDINGS.intersection(
        words_in(subject) + words_in(reading.type)[:1]
    ):
        return Reading(Outcome.UNREADABLE)  # a kind of clear that was not taught must not send its units out again
    return reading


def read_as(department: Department, mail: Mail, format: Format, letter: Letter) -> Reading:
    return _read(Sheet(department, format, letter), mail)


def _read(sheet: Sheet, mail: Mail) -> Reading:
    sheet.fill()
    format, letter, value = sheet.format, sheet.letter, sheet.values.get
    cleared = cleared_units(sheet, format.cleared) if format.cleared else ()
    closed = sheet.says(format.closed) if format.closed else None
    if closed:
        cleared = tuple(dict.fromkeys((*sheet.units, *cleared)))
    notes = _without(f"{letter.subject}\n{sheet.body}", value("address", ""), value("type", ""))
    working, alarm = urgency(mail.words, value("type", ""), value("alarm"), notes)
    details = (value("incident", ""), value("type", ""), value("address", ""), value("box", ""))
    units = tuple(unit for unit in sheet.units if unit not in cleared)
    return Reading(Outcome.DISPATCH, format, *details, units, cleared, closed, working, alarm)


def _fitted(
    department: Department, mail: Mail, format: Format, letter: Letter
) -> tuple[tuple[int, ...], Reading] | None:
    """A reading and how well it fits; None if the letter is not of this format."""
    sheet = Sheet(department, format, letter)
    reading = _read(sheet, mail)
    if format.only_if and not sheet.says(format.only_if):
        return None
    named = reading.units or reading.cleared
    found = {"incident": reading.incident, "type": reading.type, "address": reading.address, "units": named}
    taught = {name: place for name in found if (place := format.places.get(name))}
    if format.cleared and not (format.cleared.says or format.cleared.marked):
        taught.setdefault("units", format.cleared)
    missing = sum(not found[name] for name in taught)
    # Any text has a third field and a tenth column. A label, or a value with the right look, is evidence.
    looks_right = {
        "incident": True,
        "units": True,
        "address": bool(looks.address_likeness(reading.address)),
        "type": bool(looks.call_likeness(reading.type)) and "address" not in taught,
    }
    evidence = sum(
        bool(found[name] and (place.label or place.under or looks_right[name])) for name, place in taught.items()
    )
    # A field may be empty, but in free text that cannot be told from other mail unless it has a number.
    unsure = not reading.incident and any(not (found[name] or place.enclosed) for name, place in taught.items())
    if missing > (len(taught) > 2) or unsure or evidence + bool(format.only_if) < min(2, len(taught)):
        return None
    return (bool(format.only_if), -missing, bool(reading.cleared or reading.closed), evidence), reading


def _without(text: str, *values: str) -> str:
    for value in filter(None, values):
        text = text.replace(value, "\n")
    return text
