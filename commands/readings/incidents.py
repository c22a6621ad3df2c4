"""What is sent to /incident.

    NUMBER? mayday words? | mayday cleared
    NUMBER? (working fire | second alarm | open) details          in any order
    NUMBER? action                                                 add, release, correct, command, close, ...

An alarm wakes a department, and a close frees its units. One that is denied, doubted or asked about is only offered.
"""

from dataclasses import replace

from commands.change import Change, Refusal
from commands.grammar.marking import mark
from commands.grammar.spans import DOUBTS, PADDING, PAUSES, Sentence, Span
from commands.grammar.vocabulary import Sense
from commands.grammar.words import ORDINALS, words_of
from commands.readings.incident_acts import (
    AboutIncident,
    Act,
    Amend,
    Cancel,
    Command,
    Correct,
    Declare,
    Mayday,
    Open,
    Release,
    SameAs,
    Step,
    TaskForce,
)
from commands.readings.incident_details import Details, read_details
from commands.readings.subjects import only_units
from policies.messages import Button

HIGHEST_ALARM = 19
_ALARMS = ("NUMBER TEXT|STREET? HYPHEN? ALARM FIRE?", "TEXT ALARM FIRE?", "ALARM NUMBER")
_WORKING = ("WORKING_FIRE|WORKING_RESCUE", "WORKING TEXT|DESCRIPTION|NEAR TEXT|DESCRIPTION|NEAR? FIRE")
_LEAD = (*PADDING, Sense.FIRE, Sense.UNIT, Sense.PERSON, Sense.ME, Sense.NO, Sense.FUTURE, *DOUBTS)
_STEPS = {Sense[step.name]: step for step in Step if step} | {Sense.CLEAR: Step.CLOSE}
_ACTIONS = (*_STEPS, Sense.OPEN, Sense.ADD, Sense.RELEASE, Sense.CORRECT, Sense.CANCEL, Sense.SAME_AS, Sense.COMMAND)


def cries_mayday(text: str) -> bool:
    first = [word.text for word in words_of(text[:12]) if word.text.isalnum()]
    return first[:1] == ["mayday"] or first[:2] == ["may", "day"]


def read_incident(change: Change, text: str) -> AboutIncident:
    number, text = _opening_number(change, text)
    sentence = mark(change, text, "incident")
    if sentence.has(Sense.MAYDAY) or cries_mayday(text):
        return AboutIncident(_mayday(sentence), number, text)
    if not sentence.without(*PADDING):
        return AboutIncident(Step.SHOW, number)
    change.require_officer()
    word, declaration = _action_word(sentence), _declaration(sentence)
    if declaration and (word is None or word.sense in (Sense.OPEN, Sense.ADD)):
        return AboutIncident(_declare(change, sentence, declaration, number, word), number, text)
    if word is None:
        return _without_action_word(change, sentence, number)
    rest = sentence.less([word])
    if word.sense is Sense.OPEN:
        return AboutIncident(Open(read_details(change, rest)), number, text)
    ends_in_free_text = word.sense in (Sense.CANCEL, Sense.CORRECT)
    if sentence.is_question or (rest.before(word) if ends_in_free_text else rest).has(*DOUBTS, Sense.NO, Sense.FUTURE):
        step = _STEPS.get(word.sense)
        raise _unsure(sentence, [_offer(number, step, step)] if step else [])
    counted = rest.without(*PADDING)
    is_numbered = len(counted) == 1 if word.sense in _STEPS else word.sense is Sense.CANCEL and not declaration
    if is_numbered and not number and (found := counted.shaped(0, "NUMBER")):  # "close 2"
        number = rest.text[found[0].start - 1 : found[0].end].strip()
        rest, text = rest.less(found), sentence.less(found).typed.rstrip(" #")
    if word.sense in _STEPS and not (word.sense is Sense.CLEAR and rest.has(Sense.UNIT)):
        return _step(change, _STEPS[word.sense], rest, number, text)
    return AboutIncident(_act(change, word, rest, declaration, number), number, text)


def _opening_number(change: Change, text: str) -> tuple[str, str]:
    """Not the 120 of "120 Main St", nor the 2 of "2 alarm"."""
    first, _, rest = (text[9:] if text.casefold().startswith("incident ") else text).partition(" ")
    word = first.rstrip(",:").casefold()
    if any(
        word.lstrip("#") == number.casefold() for each in change.board.incidents.values() for number in each.numbers
    ):
        return first, rest
    if not word.lstrip("#").isdecimal() or len(word) > 10:
        return "", text
    following = mark(change, rest[:80], "incident")
    is_address = following.shaped(0, "TEXT|DESCRIPTION|ROUTE|NUMBER") and not _is_declared_at(following, 0)
    is_other = (following.shaped(0, "ALARM") and not following.shaped(0, "ALARM NUMBER")) or is_address
    is_other = is_other and not following.has(Sense.MAYDAY, Sense.TASK_FORCE)
    return ("", text) if is_other and not word.startswith("#") else (first, rest)


def _mayday(sentence: Sentence) -> Mayday:
    """It is over only when nothing else is said: "mayday, clear the stairs" is a mayday."""
    opening = sentence.until(*PAUSES).without(*PADDING)
    is_over = opening.shaped(0, "MAYDAY CLEAR|CANCEL", "CLEAR|CANCEL MAYDAY") and len(opening) == 2
    if is_over and not sentence.has(Sense.QUESTION):
        return Mayday(sentence.after(opening[-1]).stripped(*PAUSES).typed, cleared=True)
    cry = sentence[:1] if sentence.sense_at(0) is Sense.MAYDAY else sentence[: 2 * cries_mayday(sentence.text)]
    return Mayday(sentence.less(cry).stripped(*PAUSES, Sense.COLON).typed)


def _action_word(sentence: Sentence) -> Span | None:
    """The first word that counts, if it is an action."""
    first = next((span for span in sentence if span.sense not in _LEAD), None)
    return first if first and first.sense in _ACTIONS else None


def _declaration(sentence: Sentence) -> list[Sentence]:
    """Each "working fire" and "second alarm" in it."""
    found: list[Sentence] = []
    for at in range(len(sentence)):
        if (phrase := _is_declared_at(sentence, at)) and not (found and found[-1][-1].start >= phrase[0].start):
            found.append(phrase)
    return found


def _is_declared_at(sentence: Sentence, at: int) -> Sentence | None:
    alarm = sentence.shaped(at, *_ALARMS) if sentence.sense_at(at - 1) not in (Sense.HYPHEN, Sense.BOX) else None
    is_house_number = (
        alarm and alarm[0].sense is Sense.ALARM and sentence.sense_at(at + 2) in (Sense.TEXT, Sense.HYPHEN)
    )
    if alarm and not is_house_number and 2 <= _level(alarm) <= HIGHEST_ALARM:
        return alarm
    is_alone = sentence.sense_at(at) is Sense.WORKING and not sentence.without(*PADDING, Sense.WORKING, *DOUBTS)
    return sentence[at : at + 1] if is_alone else sentence.shaped(at, *_WORKING)


def _level(phrase: Sentence) -> int:
    if not phrase.has(Sense.ALARM):
        return 1
    if phrase.shaped(0, "NUMBER TEXT|STREET") and phrase[1].words not in ("nd", "rd", "th"):
        return 0
    return max(span.number or ORDINALS.get(span.words, 0) for span in phrase)


def _declare(change: Change, sentence: Sentence, phrases: list[Sentence], number: str, word: Span | None) -> Act:
    # Of "working house fire", the "house fire" is its type.
    used = [span for phrase in phrases for span in (phrase[:1] if phrase[0].sense is Sense.WORKING else phrase)]
    details = read_details(change, sentence.less((*used, *([word] if word else ()))))
    rescue = sentence.has(Sense.WORKING_RESCUE)
    working = any(not phrase.has(Sense.ALARM) for phrase in phrases)
    declared, alarm = ("working rescue" if rescue else "working fire") if working else "", max(map(_level, phrases))
    if details.type.lstrip("#").isdecimal():
        raise Refusal("incident.number_before", number=details.type.lstrip("#"), what=phrases[0].typed)
    if not _is_in_doubt(sentence, phrases[0]):
        if not (details.place or details.box or number or change.board.open_incidents()):
            details = replace(details, type="", place=details.type)
        if details.type.casefold().startswith("with "):
            details = replace(details, type=f"{'rescue' if rescue else 'fire'} {details.type}")
        return Declare(details, declared, alarm)
    what = declared if alarm == 1 else f"alarm {alarm}"
    if word and word.sense is Sense.OPEN:
        return Open(read_details(change, sentence.less([word])), unpaged=what)
    parts = (what, details.box and f"box {details.box}", details.place and f"at {details.place.rstrip('?')}")
    command = " ".join(filter(None, (*parts, f"with {', '.join(details.units)}" if details.units else "")))
    raise _unsure(sentence, [_offer(number, change.say("offer.page", what=what), command)])


def _is_in_doubt(sentence: Sentence, declared: Sentence) -> bool:
    """A later remark has its own "not" or "possible": "working fire at 1 Elm St, occupants not accounted for"."""
    if sentence.is_question:
        return True
    own = sentence.before(declared[0]).split(*PAUSES)[-1:] if not sentence.before(declared[0])[-1:].has(*PAUSES) else []
    if own and own[0].has(*DOUBTS, Sense.NO, Sense.FUTURE, Sense.CANCEL):
        return True
    after = sentence.after(declared[-1])
    opening = after.until(*PAUSES, Sense.WITH)
    if opening.has(Sense.NOT, Sense.CONDITION, Sense.LATER, Sense.CANCEL, Sense.UNDER_CONTROL):
        return True
    remarked = (Sense.TEXT, Sense.DESCRIPTION, Sense.UNDER_CONTROL, Sense.ON_SCENE, Sense.FIRE)
    return any(
        span.sense is Sense.NOT and sentence.sense_at(at + 1) not in remarked for at, span in enumerate(sentence)
    ) or (opening.has(Sense.HEDGE) and not opening.after(opening.only(Sense.HEDGE)[-1]).has(*remarked, Sense.STREET))


def _without_action_word(change: Change, sentence: Sentence, number: str) -> AboutIncident:
    """Details alone amend an incident, or open one when they say both what and where."""
    if task_force := sentence.first(Sense.TASK_FORCE):
        if sentence.has(*DOUBTS):
            raise _unsure(sentence, [])
        kind = sentence.less([task_force]).stripped(*PADDING, Sense.ADD, Sense.FOR).typed.casefold()
        return AboutIncident(TaskForce(kind), number, sentence.text)
    if sentence.is_question or sentence.has(Sense.NOT, Sense.CANCEL):
        raise Refusal("incident.how")
    if (step := sentence[-2:].first(Sense.UNDER_CONTROL, Sense.CLOSE)) and not sentence.has(*DOUBTS, Sense.FUTURE):
        return _step(change, _STEPS[step.sense], sentence.less([step]), number, sentence.text)  # "1 Elm St closed"
    if typed := sentence.opens_with(Sense.TYPE):
        return AboutIncident(Amend(read_details(change, sentence.after(typed))), number, sentence.text)
    details = read_details(change, sentence)
    is_list = details.units and details == Details(units=details.units) and sentence.has(Sense.ON_SCENE)
    if is_list or sentence.opens_with(Sense.STAGING, Sense.BOX, Sense.AT, Sense.ADDRESS):
        return AboutIncident(Amend(details), number, sentence.text)
    if (
        details.type
        and details.place
        and not number
        and not sentence.has(*_ACTIONS)
        and sentence.has(Sense.NUMBER, Sense.STREET)
    ):
        return AboutIncident(Open(details, unpaged="working fire" if sentence.has(Sense.FIRE) else ""))
    raise Refusal("incident.how")


def _step(change: Change, step: Step, rest: Sentence, number: str, text: str) -> AboutIncident:
    """Nothing may go with it but a time or the incident's address: "close the road" closes no incident."""
    extra = rest.less(rest.find("AT NUMBER") or ()) if not rest.has(Sense.STREET) else rest
    extra = extra.without(*PADDING, Sense.FIRE, Sense.CLOSE)
    if not extra or [span.words for span in extra] in (["out"], [number.lstrip("#")]):
        return AboutIncident(step, number, text)
    details = read_details(change, rest.without(Sense.FIRE))
    if details.place and not details.type and rest.has(Sense.NUMBER):
        return AboutIncident(step, number, step, details.place)
    if step is Step.REOPEN:
        raise Refusal("incident.number_before", number="N", what=step)
    raise Refusal("incident.number_first", number=number.lstrip("#") or "N", buttons=[_offer(number, step, step)])


def _act(change: Change, word: Span, rest: Sentence, declaration: list[Sentence], number: str) -> Act:
    match word.sense:
        case Sense.ADD if rest.has(Sense.TASK_FORCE):
            return TaskForce(rest.without(*PADDING, Sense.TASK_FORCE).typed.casefold())
        case Sense.ADD:
            return Amend(_added(change, rest))
        case Sense.RELEASE | Sense.CLEAR:
            return Release(only_units(change, rest.without(Sense.FROM)))
        case Sense.CORRECT:
            return _correction(change, word, rest)
        case Sense.SAME_AS:
            return SameAs(rest.typed.split(" ")[-1])
        case Sense.COMMAND:
            return Command(_commander(change, rest))
    if declaration:  # "cancel the second alarm" does not cancel the fire
        lower = f"correct alarm {max(_level(declaration[0]) - 1, 1)}"
        raise _unsure(
            rest.of((word, *rest)),
            [_offer(number, lower, lower), _offer(number, change.say("offer.cancel_incident"), "cancel")],
        )
    units = rest.typed if rest.opens_with(Sense.UNIT) else ""
    return Cancel(rest.stripped(*PAUSES, Sense.COLON).typed if rest.without(*PADDING) else "", units)


def _added(change: Change, rest: Sentence) -> Details:
    """A neighbour's units may be among ours. With none of ours, the name is a slip."""
    details = read_details(change, rest.without(Sense.TO))
    if details.units and not (details.type or details.place):
        return details
    return Details(units=only_units(change, rest))


def _correction(change: Change, word: Span, rest: Sentence) -> Correct:
    field = rest.opens_with(Sense.ADDRESS, Sense.TYPE, Sense.BOX, Sense.ALARM)
    value = (rest.after(field) if field else rest).stripped(*PAUSES, Sense.COLON, Sense.BE, Sense.TO, Sense.AT)
    value = value.before(old[0]) if (old := value.find("COMMA? NOT NUMBER")) else value  # "210 Main St, not 120"
    value = value[len(value.shaped(0, "ADDRESS|WE BE") or ()) :]  # "wrong address, it's 210 Main St"
    match field.sense if field else Sense.ADDRESS if word.words.endswith("address") else None:
        case Sense.ADDRESS:
            return Correct(Details(place=value.typed))
        case Sense.TYPE:
            return Correct(Details(type=value.typed))
        case Sense.BOX:
            return Correct(Details(box=value.typed))
        case Sense.ALARM:
            return Correct(Details(), alarm=value[0].number if len(value) == 1 else None)
    return Correct(Details(place=read_details(change, value).place if value.has(Sense.STREET) else ""))


def _commander(change: Change, rest: Sentence) -> str:
    """By handle, as "me", or by the car that only they ride."""
    said = rest.without(*PADDING, Sense.TO)
    if said.only(Sense.ME).spans == said.spans and rest.text.casefold().strip(" .") != "command":
        return change.who
    riders = [p.handle for p in change.department.people.values() if p.unit and [(p.unit,)] == [s.units for s in said]]
    handle = said.typed.casefold().removeprefix("@")
    if handle not in change.department.people and len(riders) != 1:
        raise Refusal("incident.who", text=said.typed, handle=change.who)
    return handle if handle in change.department.people else riders[0]


def _offer(number: str, label: str, words: str) -> Button:
    return Button(label[:1].upper() + label[1:], " ".join(filter(None, ("/incident", number, words))))


def _unsure(sentence: Sentence, buttons: list[Button]) -> Refusal:
    return Refusal("report.unsure", text=sentence.typed, buttons=buttons)
