"""The shape of mail.toml. docs/mail-rules.md explains it to those who mend one."""

from enum import StrEnum
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from policies.settings.fields import Minutes, Section, Word

BLANKS = ("incident", "units", "address", "time", "date", "number", "label")
FIELDS = ("incident", "units", "address", "type", "box", "alarm")  # as they are read: each may stand by those before it


def _phrase(value: object) -> object:
    if isinstance(value, str):
        used = [blank for blank in (part.partition("}")[0] for part in value.split("{")[1:]) if blank.isalpha()]
        if unknown := [blank for blank in used if blank not in BLANKS]:
            raise ValueError(f"{{{unknown[0]}}} stands for nothing; write one of {{{'}, {'.join(BLANKS)}}}")
        if len(used) > 4 or not value.strip():
            raise ValueError("write some words or marks from the message, with at most four blanks such as {time}")
    return value


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


Phrase = Annotated[str, Field(max_length=80), BeforeValidator(_phrase)]
Count = Annotated[int, Field(ge=1, le=2000)]
Words = Annotated[tuple[Annotated[Word, Field(max_length=80)], ...], Field(max_length=200), BeforeValidator(_listed)]


class Place(Section):
    """Where a value stands. Each key that is given narrows it down, in this order."""

    subject: bool = False
    line: Count | None = None  # blank lines are not counted
    label: Phrase | None = None
    under: Phrase | None = None  # a heading, or a label on the line above
    field: Count | None = None  # between the format's separators
    from_column: Count | None = None
    to_column: Count | None = None
    after: Phrase | None = None
    before: Annotated[tuple[Phrase, ...], Field(max_length=50), BeforeValidator(_listed)] = ()  # whichever is first
    like: Annotated[str, Field(min_length=1, max_length=40)] | None = None  # a sample of a number or a unit
    by_look: bool = False  # where `after` or `before` is not found, an address or a type is known by its words
    one_per_line: bool = False
    says: Phrase | None = None  # makes it a test: whether these words stand there
    marked: Phrase | None = None  # the units that have these words beside them

    @property
    def enclosed(self) -> bool:
        """Whether the layout itself sets the value apart from free text."""
        return bool(self.label or self.under or self.field or self.from_column)


class SenderCheck(StrEnum):
    NOT_FAILED = "not failed"
    PASSED = "passed"
    OFF = "off"


class Format(Section):
    name: str = Field(min_length=1, max_length=80)
    senders: Words = ()  # addresses, or "@" and a domain. With none, only text sent with the CAD token is read.
    sender_check: SenderCheck = SenderCheck.NOT_FAILED
    separator: Annotated[str, Field(min_length=1, max_length=8)] | None = None
    fields: Count | None = None  # how many the example had, where empty ones may be left out
    unwrap: bool = False  # it is one long line, which a mail program may have broken
    only_if: Place | None = None
    incident: Place | None = None
    type: Place | None = None
    address: Place | None = None
    box: Place | None = None
    units: Place | None = None
    alarm: Place | None = None
    cleared: Place | None = None
    closed: Place | None = None

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if not (self.incident or self.address or self.units or self.cleared):
            raise ValueError("give it a place for the incident, the address or the units")
        if not self.separator and any(place.field for place in self.places.values()):
            raise ValueError('a place with `field` needs the format\'s separator, such as separator = ";"')
        if any(test and not test.says for test in (self.only_if, self.closed)):
            raise ValueError('`only_if` and `closed` need the words to look for, such as says = "CLOSED"')
        return self

    @property
    def places(self) -> dict[str, Place]:
        return {name: place for name, place in self if isinstance(place, Place)}

    def is_from(self, sender: str) -> bool:
        return sender in self.senders or "@" + sender.rpartition("@")[2] in self.senders


_ORDINALS = {2: ("2nd", "second"), 3: ("3rd", "third"), 4: ("4th", "fourth"), 5: ("5th", "fifth")}


class MailWords(Section):
    working: Words = (
        "working fire", "working structure", "working house", "working building", "working dwelling",
        "working residential", "working commercial", "working apartment", "working incident", "wkg fire", "wrkg fire",
    )  # fmt: skip
    working_types: Words = ("working", "wkg", "wrkg", "wf", "wsf", "wfd")  # enough in a fire's type, or the alarm field
    alarms: dict[Annotated[int, Field(ge=2, le=20)], Words] = Field(
        default_factory=lambda: {
            level: tuple(f"{nth} {alarm}" for nth in ordinals for alarm in ("alarm", "alm"))
            for level, ordinals in _ORDINALS.items()
        }
    )
    tests: Words = ("test", "testing")


class AssumedBack(Section):
    """How long a call is taken to last, where the mail tells of no clears."""

    always: bool | None = None  # None: only for senders whose formats tell of none
    minutes: Minutes = 30
    ambulance_minutes: Minutes = 60  # at least this, since it may go on to a hospital
    kinds: dict[Word, Minutes] = Field(  # by a word in the type; the first that fits
        default_factory=lambda: {"alarm": 20.0, "rescue": 60.0, "hazmat": 90.0, "fire": 45.0}
    )
    ask_minutes: Minutes = 90  # dispatch is asked this often whether a working fire is over


class Mail(Section):
    format: tuple[Format, ...] = Field(default=(), max_length=100)
    words: MailWords = MailWords()
    assumed_back: AssumedBack = AssumedBack()
