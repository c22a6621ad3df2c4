"""A working fire or a greater alarm, wherever it stands in the sentence."""

from dataclasses import replace

from commands.change import Change, Refusal
from commands.grammar.senses import Sense
from commands.grammar.spans import DOUBTS, PADDING, PAUSES, Sentence, Span
from commands.grammar.words import ORDINALS
from commands.readings.incidents.acts import Declare, Open
from commands.readings.incidents.details import Details, place_called, read_details
from policies.messages import Button

HIGHEST_ALARM = 19
ALARMS = (
    "NUMBER TEXT|STREET? HYPHEN? ALARM FIRE?",  # 2nd alarm; 2-alarm fire
    "TEXT ALARM FIRE?",  # second alarm
    "ALARM NUMBER",
)
WORKING = ("WORKING_FIRE|WORKING_RESCUE", "WORKING TEXT|DESCRIPTION|NEAR TEXT|DESCRIPTION|NEAR? FIRE")
_REMARK = (Sense.TEXT, Sense.DESCRIPTION, Sense.UNDER_CONTROL, Sense.ON_SCENE, Sense.FIRE)


def declarations_in(sentence: Sentence) -> list[Sentence]:
    found: list[Sentence] = []
    for at in range(len(sentence)):
        if (phrase := declared_at(sentence, at)) and not (found and found[-1][-1].start >= phrase[0].start):
            found.append(phrase)
    # "Working" alone, or last: "house fire at 1 Elm St, working".
    last = sentence.without(*PADDING, *DOUBTS)
    is_bare = last[-1:].has(Sense.WORKING) and (len(last) == 1 or last.has(Sense.FIRE))
    return found or ([last[-1:]] if is_bare else [])


def declared_at(sentence: Sentence, at: int) -> Sentence | None:
    alarm = sentence.shaped(at, *ALARMS) if sentence.sense_at(at - 1) not in (Sense.HYPHEN, Sense.BOX) else None
    is_house_number = sentence.shaped(at, "ALARM NUMBER TEXT|HYPHEN")  # "alarm 12 Elm St"
    if alarm and not is_house_number and 2 <= alarm_of(alarm) <= HIGHEST_ALARM:
        return alarm
    if slang := sentence.shaped(at, "FIRE_SLANG"):
        beside = sentence[max(at - 1, 0) : at + 2].only(Sense.TEXT, Sense.DESCRIPTION)
        return (
            slang if all(sentence.typed_of(span).istitle() and span.start > slang[0].start for span in beside) else None
        )
    return sentence.shaped(at, *WORKING)


def alarm_of(phrase: Sentence) -> int:
    if not phrase.has(Sense.ALARM):
        return 1
    if phrase.shaped(0, "NUMBER TEXT|STREET") and phrase[1].words not in ("nd", "rd", "th"):
        return 0
    return max(span.number or ORDINALS.get(span.words, 0) for span in phrase)


def read_declaration(
    change: Change, sentence: Sentence, phrases: list[Sentence], number: str, verb: Span | None
) -> Declare | Open:
    """`verb` is any "open", "add" or "command" that comes before it."""
    # Of "working house fire", the "house fire" is its type.
    used = [span for phrase in phrases for span in (phrase[:1] if phrase[0].sense is Sense.WORKING else phrase)]
    rest = sentence.less([verb] if verb else [])
    details, alarm = read_details(change, rest.less(used)), max(map(alarm_of, phrases))
    kind = "rescue" if sentence.has(Sense.WORKING_RESCUE) else "fire"
    declared = "" if all(phrase.has(Sense.ALARM) for phrase in phrases) else f"working {kind}"
    if details.type.lstrip("#").isdecimal():
        raise Refusal("incident.number_before", number=details.type.lstrip("#"), what=phrases[0].typed)
    if not declared:  # a greater alarm on the street of an open fire is that fire's
        details = replace(details, place=place_called(change, details.place) or details.place)
    incidents = change.board.open_incidents()
    is_paged = bool(incidents) and not (details.place or details.box) and all(each.paged_at for each in incidents)
    if _is_in_doubt(sentence, phrases[0], is_paged=is_paged):
        what = declared if alarm == 1 else f"alarm {alarm}"
        if verb and verb.sense is Sense.OPEN:
            return Open(read_details(change, rest), unpaged=what)
        raise unsure(sentence, [offer(number, change.say("offer.page", what=what), command_for(what, details))])
    if not (details.place or details.box or number or incidents):
        details = replace(details, type="", place=details.type)  # whatever it says is all that anyone has to go on
    if details.type.casefold().startswith("with "):
        details = replace(details, type=f"{kind} {details.type}")
    return Declare(details, declared, alarm)


def _is_in_doubt(sentence: Sentence, declared: Sentence, *, is_paged: bool) -> bool:
    """A remark has its own "not" or "possible": "working fire at 1 Elm St, occupants not accounted for"."""
    lead = sentence.before(declared[0])
    own_lead = lead.after(lead.only(*PAUSES)[-1]) if lead.has(*PAUSES) else lead
    own_tail = sentence.after(declared[-1]).until(*PAUSES, Sense.WITH, Sense.STREET)
    # Any word may be in an address, "at Drill Field Rd", so of that only the last counts.
    own_tail = own_tail.of((*own_tail.until(Sense.AT, Sense.NUMBER), *own_tail[-1:]))
    if sentence.is_question or own_lead.has(*DOUBTS, Sense.NO, Sense.FUTURE, Sense.CANCEL, Sense.WAIT):
        return True
    if is_paged and own_lead.has(Sense.TEXT):  # no page waits on "chief declined a second alarm"
        return True
    if own_tail.has(Sense.NOT, Sense.CONDITION, Sense.LATER, Sense.CANCEL, Sense.UNDER_CONTROL):
        return True
    last = sentence.without(*PADDING)[-1:]
    ends_in_a_hedge = last.has(Sense.HEDGE, Sense.UNDER_CONTROL, Sense.WAIT) and not sentence.has(Sense.NOT)
    negated = (sentence.sense_at(at + 1) for at, span in enumerate(sentence) if span.sense is Sense.NOT)
    return ends_in_a_hedge or any(sense not in _REMARK for sense in negated)


def command_for(what: str, details: Details) -> str:
    parts = {"box": details.box, "at": details.place.rstrip("?"), "with": ", ".join(details.units)}
    return " ".join((what, *(f"{word} {value}" for word, value in parts.items() if value)))


def offer(number: str, label: str, words: str) -> Button:
    return Button(label[:1].upper() + label[1:], " ".join(filter(None, ("/incident", number, words))))


def unsure(sentence: Sentence, buttons: list[Button]) -> Refusal:
    return Refusal("report.unsure", text=sentence.typed, buttons=buttons)
