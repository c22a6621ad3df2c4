"""A format from an example."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from policies.checks.findings import quoted
from policies.department import Department
from policies.mail import layout, looks
from policies.mail.learning.endings import with_endings
from policies.mail.learning.example import CannotLearn, Spot, Values, require_present, spots
from policies.mail.learning.separators import best_separator
from policies.mail.learning.trials import Trial, same_units
from policies.mail.letters import Letter
from policies.mail.reading import Reading, read_as
from policies.mail.senders import Verdict
from policies.settings.mail import FIELDS, Format, Mail, SenderCheck


@dataclass(frozen=True, slots=True)
class Lesson:
    format: Format
    amends: int | None  # which format of the file it adds to; None for a new one


def learn(department: Department, mail: Mail, letter: Letter, values: Values) -> Lesson:
    """It raises `CannotLearn` rather than give a format that misreads its own example."""
    if letter.second_hand:
        raise CannotLearn(
            f"This is {letter.second_hand}. Save the message as the dispatch system sent it, and use that."
        )
    if not (values.incident or values.address or values.units or values.cleared):
        raise CannotLearn("Give at least one of --incident, --address, --units and --cleared.")
    require_present(values, letter)
    faults = []
    for amends, start in _starting_points(department, mail, letter, values):
        try:
            format = _completed(Trial(department, start, letter, values.words), values, is_new=amends is None)
        except CannotLearn as fault:
            faults.append(fault)
            continue
        if not (wrong := list(_misread(read_as(department, mail, format, letter), values))):
            return Lesson(Format.model_validate(format.model_dump()), amends)
        faults.append(
            CannotLearn(f"No rule was found that reads {' and '.join(wrong)} from this message. Try another.")
        )
    raise faults[-1]


def _starting_points(
    department: Department, mail: Mail, letter: Letter, values: Values
) -> Iterator[tuple[int | None, Format]]:
    """Each known format with the example's layout; then a blank one."""
    senders = (letter.sender,) if letter.sender else ()
    for at, known in enumerate(mail.format):
        if not known.only_if and _is_same_layout(read_as(department, mail, known, letter), known, values):
            yield at, known.model_copy(update={"senders": tuple(dict.fromkeys((*known.senders, *senders)))})
    kind = "close" if values.closed else "clear" if values.cleared else "dispatch"
    taken = {each.name for each in mail.format}
    name = next(name for n in range(1, len(taken) + 2) if (name := kind if n == 1 else f"{kind} {n}") not in taken)
    check = SenderCheck.PASSED if letter.verdict is Verdict.PASSED else SenderCheck.NOT_FAILED
    blank = Format.model_construct(name=name, senders=senders, sender_check=check)
    yield None, _with_layout(Trial(department, blank, letter, values.words), values)


def _is_same_layout(read: Reading, known: Format, values: Values) -> bool:
    """The format finds all that it was taught to, and each is as given or, where none is given, looks right."""
    likeness = {"incident": len, "type": looks.call_likeness, "address": looks.address_likeness, "box": len}
    for name, place in known.places.items():
        if name in values.texts and name in likeness:
            if getattr(read, name).casefold() != values.texts[name].casefold():
                return False
        elif name in likeness and not (len if place.label else likeness[name])(getattr(read, name)):
            return False
    has_units = bool(read.units or read.cleared) or not (known.units or values.units or values.cleared)
    return has_units and any(name in known.places for name in values.texts)


def _with_layout(trial: Trial, values: Values) -> Format:
    letter = trial.letter
    found = [spots(value, letter.subject, letter.text) for value in values.texts.values()]
    broken = any(all("\n" in spot.written for spot in each) for each in found)
    trial = trial.having(unwrap=broken or layout.is_one_line(letter.text))
    found = [trial.spots(value) for value in values.texts.values()]
    found += [trial.list_spots(units) for units in (values.units, values.cleared) if units]
    separator = best_separator(found)
    if not separator:
        return trial.format
    fields = layout.fields_of(_text_with_most(found), separator)
    # An example with an empty field shows that empty fields keep their places.
    keeps_empty = "" in fields[1:-1] and separator != "\n"
    return trial.having(separator=separator, fields=None if keeps_empty else len(fields)).format


def _text_with_most(found: list[list[Spot]]) -> str:
    texts = [text for each in found for text in dict.fromkeys(spot.text for spot in each)]
    return max(texts, key=texts.count)


def _completed(trial: Trial, values: Values, *, is_new: bool) -> Format:
    for name in (name for name in FIELDS if name not in trial.format.places):
        if name == "units" and (values.units or values.cleared):
            trial = _with_units(trial, values)
        elif value := values.texts.get(name):
            place = trial.place_of(name, value)
            if not place:
                raise CannotLearn(
                    f"Nothing marks where --{name} {quoted(value)} starts and ends. Give the whole value."
                )
            trial = trial.having(**{name: place})
    format = with_endings(trial, values, is_new=is_new)
    used = any(place.field for place in format.places.values())
    return format if used else format.model_copy(update={"separator": None, "fields": None})


def _with_units(trial: Trial, values: Values) -> Trial:
    """One list may hold both the units that are out and those that have cleared."""
    for units in ((*values.units, *values.cleared), values.units):
        if units and (place := trial.place_of_units(units)):
            return trial.having(units=place)
    if values.units:
        listed = quoted(",".join(values.units))
        raise CannotLearn(f"--units {listed} is not a whole list in the message. Give every unit, neighbours' too.")
    return trial


def _misread(read: Reading, values: Values) -> Iterator[str]:
    for name, value in values.texts.items():
        if name != "alarm" and re.sub(r"\s+", " ", getattr(read, name)).casefold() != value.casefold():
            yield f"--{name}"
    if values.units and not same_units(read.units, values.units):
        yield "--units"
    if (values.cleared or not values.closed) and not same_units(read.cleared, values.cleared):
        yield "--cleared"
    if bool(read.closed) != values.closed:
        yield "--closed"
