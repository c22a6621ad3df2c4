"""mail.toml, stated back."""

from collections.abc import Iterator

from policies.explain.phrases import either, minutes
from policies.mail.clears import tells_of_clears
from policies.settings.mail import Format, Mail, Place, SenderCheck

_NOUNS = {
    "incident": "The incident's number is",
    "type": "The type is",
    "address": "The address is",
    "box": "The box is",
    "units": "The units are",
    "alarm": "The alarm level is",
}
_BLANKS = {
    "{label}": "any usual label",
    "{time}": "a time",
    "{date}": "a date",
    "{number}": "a number",
    "{incident}": "the incident's number",
    "{units}": "the units",
    "{address}": "the address",
}
_CHECKS = {
    SenderCheck.NOT_FAILED: "unless your mail server finds the sender forged",
    SenderCheck.PASSED: "if your mail server vouches for the sender",
    SenderCheck.OFF: "even if your mail server finds the sender forged",
}


def rules(mail: Mail) -> Iterator[str]:
    for each in mail.format:
        yield from one_format(each)
    if not mail.format:
        return
    yield f"A working fire is paged for {_quoted(mail.words.working)}, unless the words are denied or doubted."
    for level, phrases in mail.words.alarms.items():
        yield f"Alarm {level} is {_quoted(phrases)}."
    back = mail.assumed_back
    if back.always or (back.always is None and not any(map(tells_of_clears, mail.format))):
        kinds = "".join(f'{minutes(time)} for a type with "{word}", ' for word, time in back.kinds.items())
        yield (
            f"No clears are expected, so a unit is assumed back after {kinds}otherwise {minutes(back.minutes)}; "
            f"an ambulance after at least {minutes(back.ambulance_minutes)}."
        )
        yield f"A working fire is never assumed over: dispatch is asked every {minutes(back.ask_minutes)}."


def one_format(format: Format) -> Iterator[str]:
    if format.senders:
        yield f'Format "{format.name}" reads mail from {either(format.senders)}, {_CHECKS[format.sender_check]}.'
    else:
        yield f'Format "{format.name}" has no sender, so it reads only text that is posted with the CAD token.'
    for name, place in format.places.items():
        where = _where(place, format)
        if name in _NOUNS:
            yield f"{_NOUNS[name]} {where}."
        elif name == "only_if":
            yield f'It is used only when "{place.says}" stands {where}.'
        elif name == "closed":
            yield f'The incident is closed when "{place.says}" stands {where}.'
        elif place.marked:
            yield f'A unit has cleared when "{place.marked}" stands beside it.'
        elif place.says:
            which = "A unit has" if place.one_per_line else "The units have"
            yield f'{which} cleared when "{place.says}" stands {where}.'
        else:
            yield f"The units that have cleared are {where}."


def _where(place: Place, format: Format) -> str:
    field = (
        f"on line {place.field}" if format.separator == "\n" else f'in field {place.field} between "{format.separator}"'
    )
    columns = f"in columns {place.from_column} to {place.to_column or 'the end'}"
    said = (
        (place.subject, "in the subject"),
        (place.line, f"on line {place.line}"),
        (place.label, f'after the label "{place.label}"'),
        (place.under, f'under "{place.under}"'),
        (place.field, field),
        (place.from_column, columns),
        (place.after, f"after {_quoted((place.after or '',))}"),
        (place.before, f"up to {_quoted(place.before)}"),
        (place.one_per_line and not place.says, "one to a line"),
        (place.like, f'written like "{place.like}"'),
        (place.by_look, "known by its words"),
    )
    return ", ".join(words for holds, words in said if holds) or (
        "at the start of a line" if place.says else "in the text"
    )


def _quoted(phrases: tuple[str, ...]) -> str:
    return either(_BLANKS.get(phrase, f'"{phrase}"') for phrase in phrases) if phrases else "no words"
