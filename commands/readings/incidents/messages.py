"""What is sent to /incident.

    NUMBER? mayday words? | mayday cleared
    NUMBER? (working fire | second alarm | open) details          in any order
    NUMBER? action                                                 add, release, correct, command, close, ...

An alarm wakes a department, and a close frees its units. One that is denied, doubted or asked about is only offered.
"""

from commands.change import Change, Refusal
from commands.grammar.marking import mark
from commands.grammar.senses import Sense
from commands.grammar.spans import DOUBTS, PADDING, PAUSES, Sentence, Span
from commands.grammar.words import words_of
from commands.readings.incidents.acts import (
    AboutIncident,
    Act,
    Amend,
    Cancel,
    Command,
    Correct,
    Mayday,
    Open,
    Release,
    SameAs,
    Step,
    TaskForce,
)
from commands.readings.incidents.declarations import (
    alarm_of,
    declarations_in,
    declared_at,
    offer,
    read_declaration,
    unsure,
)
from commands.readings.incidents.details import Details, place_called, read_details
from commands.readings.subjects import only_units, with_groups

_LEAD = (*PADDING, Sense.FIRE, Sense.UNIT, Sense.PERSON, Sense.ME, Sense.NO, Sense.FUTURE, *DOUBTS)
_STEPS = {Sense[step.name]: step for step in Step if step} | {Sense.CLEAR: Step.CLOSE}
_ACTIONS = (*_STEPS, Sense.OPEN, Sense.ADD, Sense.RELEASE, Sense.CORRECT, Sense.CANCEL, Sense.SAME_AS, Sense.COMMAND)


def cries_mayday(text: str) -> bool:
    opening = text[:12].casefold()
    first = [word.text for word in words_of(opening) if word.text.isalnum()] if "may" in opening else []
    return first[:1] == ["mayday"] or first[:2] == ["may", "day"]


def read_incident(change: Change, text: str) -> AboutIncident:
    number, text = _opening_number(change, text)
    sentence = mark(change, text, "incident")
    street = sentence.find("NUMBER MAYDAY STREET") or ()  # "5 Mayday Ln"
    if sentence.less(street).has(Sense.MAYDAY) or cries_mayday(text):
        return AboutIncident(_mayday(sentence), number, text)
    if not sentence.without(*PADDING):
        return AboutIncident(Step.SHOW, number)
    change.require_officer()
    word, declaration = _action_word(sentence), declarations_in(sentence)
    if declaration and (word is None or word.sense in (Sense.OPEN, Sense.ADD, Sense.COMMAND)):
        return AboutIncident(read_declaration(change, sentence, declaration, number, word), number, text)
    if word is None:
        return _without_action_word(change, sentence, number)
    rest = sentence.less([word])
    if word.sense is Sense.OPEN:
        return AboutIncident(Open(read_details(change, rest)), number, text)
    ends_in_free_text = word.sense in (Sense.CANCEL, Sense.CORRECT)
    if sentence.is_question or (rest.before(word) if ends_in_free_text else rest).has(*DOUBTS, Sense.NO, Sense.FUTURE):
        step = _STEPS.get(word.sense)
        raise unsure(sentence, [offer(number, step, step)] if step else [])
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
    in_cad = {number.casefold() for incident in change.board.incidents.values() for number in incident.numbers}
    if word.lstrip("#") in in_cad or (word.startswith("#") and word[1:].isdecimal()):
        return first, rest
    if not word.isdecimal() or len(word) > 9:
        return "", text
    following = mark(change, rest[:80], "incident")
    if declared_at(following, 0) or following.has(Sense.MAYDAY, Sense.TASK_FORCE):
        return first, rest
    return ("", text) if following.shaped(0, "ALARM|TEXT|DESCRIPTION|ROUTE|NUMBER") else (first, rest)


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


def _without_action_word(change: Change, sentence: Sentence, number: str) -> AboutIncident:
    """Details alone amend an incident, or open one when they say both what and where."""
    if task_force := sentence.first(Sense.TASK_FORCE):
        if sentence.has(*DOUBTS):
            raise unsure(sentence, [])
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
    is_a_call = details.type and details.place and sentence.has(Sense.NUMBER, Sense.STREET)
    if not is_a_call or number or sentence.has(*_ACTIONS):
        raise Refusal("incident.how")
    if change.board.open_incidents():  # it may as well be news of one of them: "hydrant at 200 Main St"
        raise unsure(sentence, [offer("", change.say("offer.open"), f"open {sentence.text}")])
    return AboutIncident(Open(details, unpaged="working fire" if sentence.has(Sense.FIRE) else ""))


def _step(change: Change, step: Step, rest: Sentence, number: str, text: str) -> AboutIncident:
    """Nothing may go with it but a time or the incident's address: "close the road" closes no incident."""
    if step is Step.UNDER_CONTROL and rest.shaped(0, "FIRE? BE? COMMA TEXT|WAIT"):  # ", holding all units"
        return AboutIncident(step, number, text)
    extra = rest.less(rest.find("AT NUMBER") or ()) if not rest.has(Sense.STREET) else rest
    extra = extra.without(*PADDING, Sense.FIRE, Sense.CLOSE)
    if not extra or [span.words for span in extra] in (["out"], [number.lstrip("#")]):
        return AboutIncident(step, number, text)
    details = read_details(change, rest.without(Sense.FIRE))
    if details.place and not details.type and rest.has(Sense.NUMBER):
        return AboutIncident(step, number, step, details.place)
    if (step is Step.UNDER_CONTROL or rest.has(Sense.FIRE)) and (place := place_called(change, extra.typed)):
        return AboutIncident(step, number, step, place)
    if step is Step.REOPEN:
        raise Refusal("incident.number_before", number="N", what=step)
    raise Refusal("incident.number_first", number=number.lstrip("#") or "N", buttons=[offer(number, step, step)])


def _act(change: Change, word: Span, rest: Sentence, declaration: list[Sentence], number: str) -> Act:
    match word.sense:
        case Sense.ADD if rest.has(Sense.TASK_FORCE):
            return TaskForce(rest.without(*PADDING, Sense.TASK_FORCE).typed.casefold())
        case Sense.ADD:
            return Amend(_added(change, rest))
        case Sense.RELEASE | Sense.CLEAR if all_but := rest.shaped(0, "ALL BUT|EXCEPT"):
            return Release(only_units(change, rest.less(all_but)), the_others=True)
        case Sense.RELEASE | Sense.CLEAR:
            return Release(only_units(change, rest.without(Sense.FROM)))
        case Sense.CORRECT:
            return _correction(change, word, rest)
        case Sense.SAME_AS:
            return SameAs(rest.typed.split(" ")[-1])
        case Sense.COMMAND:
            return Command(_commander(change, rest))
    if declaration:  # "cancel the second alarm" does not cancel the fire
        lower = f"correct alarm {max(alarm_of(declaration[0]) - 1, 1)}"
        buttons = [offer(number, lower, lower), offer(number, change.say("offer.cancel_incident"), "cancel")]
        raise unsure(rest.of(sorted((word, *rest), key=lambda span: span.start)), buttons)
    units = rest.typed if rest.opens_with(Sense.UNIT) else ""
    return Cancel(rest.stripped(*PAUSES, Sense.COLON).typed if rest.without(*PADDING) else "", units)


def _added(change: Change, rest: Sentence) -> Details:
    """A neighbour's units may be among ours. With none of ours, the name is a slip."""
    details = read_details(change, rest.without(Sense.TO))
    if details.units and not (details.type or details.place):
        return details
    return Details(units=only_units(change, with_groups(change, rest, None)))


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
