"""What a form is made of, and what comes of filling one in."""

from collections.abc import Mapping
from dataclasses import dataclass, field

LONGEST_REASON = 300


@dataclass(frozen=True, slots=True)
class Option:
    label: str
    value: str


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    label: str
    options: tuple[Option, ...] = ()  # none: a line of text
    initial: str = ""
    required: bool = True
    hint: str = ""
    longest: int = LONGEST_REASON


@dataclass(frozen=True, slots=True)
class Form:
    id: str
    title: str
    submit: str  # the label of its button
    fields: tuple[Field, ...]
    note: str = ""


@dataclass(frozen=True, slots=True)
class Submission:
    """Errors by the name of their field; or, with none, the command to hand to the desk as `Typed`."""

    command: str = ""
    errors: Mapping[str, str] = field(default_factory=dict)
    refusal_field: str = "unit"  # beside which to show the desk's answer, should it refuse the command
