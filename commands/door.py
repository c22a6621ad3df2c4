"""Who may come in, and which verb they mean. Typed commands, buttons and thread replies all pass through here."""

from commands.change import Change, Refusal
from commands.decisions.deciding import decide_in_thread
from commands.descriptions import unit_line
from commands.feed.cad import take_batch, take_refusal
from commands.grammar.units import own_unit
from commands.grammar.words import first_word, tidy
from commands.inputs import (
    CadBatch,
    Input,
    MailArrived,
    Pressed,
    RefusedBatch,
    Replied,
    Texted,
    Typed,
    WeatherReport,
)
from commands.mail import take_mail
from commands.pages.weather import take_weather
from commands.phones.replies import take_text
from commands.readings.incidents.messages import cries_mayday
from commands.readings.transfers.decisions import is_worded_as_decision, read_decision
from commands.readings.units.messages import is_a_report
from commands.undo import remember, undo
from commands.verbs.help import help_text
from commands.verbs.verb import all_verbs
from policies.messages import Answer
from policies.records import replace

LONGEST = 4000
LONGEST_TALK = 200  # a longer reply in a thread is never a mere "yes"
VERBS = all_verbs()
VERB_FOR_WORD = {word: verb.name for verb in VERBS.values() for word in verb.implied_by}


def admit(change: Change, received: Input) -> Answer:
    if isinstance(received, Texted):
        return take_text(change, received, admit)
    if isinstance(received, CadBatch):
        return take_batch(change, received)
    if isinstance(received, RefusedBatch):
        return take_refusal(change, received)
    if isinstance(received, MailArrived):
        return take_mail(change, received)
    if isinstance(received, WeatherReport):
        return take_weather(change, received)
    raw, _, seen = received.value.partition("\n") if isinstance(received, Pressed) else (received.text, "", "")
    if isinstance(received, Replied) and not is_for_us(raw):
        is_known = received.handle.casefold() in change.department.people
        if not is_known or len(raw) > LONGEST_TALK:
            return Answer(False, "")
    if len(raw) > LONGEST:
        raise Refusal("door.too_long", length=f"{len(raw):,}", limit=f"{LONGEST:,}")
    change.who, change.typed = received.handle.casefold(), tidy(raw)
    if change.who not in change.department.people:
        raise Refusal("door.stranger", contact=change.policy.contact)
    if isinstance(received, Replied) and not cries_mayday(change.typed):
        before = change.board.copy()
        decision = read_decision(change, change.typed)
        decided = decide_in_thread(change, received.request, decision) if decision else None
        if decided is not None:
            remember(change, before, reversible=False)
        return Answer(decided is not None, decided or "")
    if seen:
        _check_fresh(change, seen)
    return _run(change, change.typed, own_names=isinstance(received, Typed))


def is_for_us(reply: str) -> bool:
    """Whether it needs an answer whoever sent it. Most of a thread is talk between people."""
    text = tidy(reply[:LONGEST])
    return cries_mayday(text) or ("?" not in text and is_worded_as_decision(text))


def _check_fresh(change: Change, seen: str) -> None:
    revision, _, name = seen.partition(":")
    state = change.board.units.get(name)
    if state is None:
        raise Refusal("door.stale_gone", unit=name)
    if str(state.revision) != revision:
        who = change.department.name_of(state.changed_by)
        raise Refusal("door.stale", name=who, unit=name, line=unit_line(change, state))


def _run(change: Change, text: str, *, own_names: bool) -> Answer:
    renamed = {change.policy.words.slash(name)[1:]: name for name in change.policy.words.commands}
    word, rest = first_word(text.removeprefix("/"))
    word = renamed.get(word, word) if own_names else word
    # Under whichever command it is typed, a mayday is a mayday.
    for cry in (text.removeprefix("/"), rest):
        if cries_mayday(cry) and word not in ("help", "watchdesk"):
            word, rest = "incident", cry
            break
    if word == "watchdesk":
        return _run(change, rest, own_names=own_names)
    if word in ("", "help", "?"):
        topic = first_word(rest.removeprefix("/"))[0]
        return Answer(True, help_text(change, VERBS, renamed.get(topic, topic)))
    if word == "undo":
        return Answer(True, undo(change, rest.strip(" .")))
    if word not in VERBS:
        word, rest = _verb_implied(change, text.removeprefix("/"), word)
    verb = VERBS[word]
    if rest.casefold().strip(".") in ("help", "?"):
        return Answer(True, help_text(change, VERBS, word))
    before = change.board.copy()
    result = verb.run(change, verb.read(change, rest))
    answer = Answer(True, result) if isinstance(result, str) else result
    if change.entries:
        answer = replace(answer, buttons=(*answer.buttons, *remember(change, before, reversible=verb.reversible)))
    return answer


def _verb_implied(change: Change, text: str, word: str) -> tuple[str, str]:
    """As in "E31 10-7", "os E31", "approve". A near miss of a verb is never taken for it."""
    if word in VERB_FOR_WORD:
        return VERB_FOR_WORD[word], text
    if is_worded_as_decision(text):
        return "bc", text
    if is_a_report(change, text):
        return "unit", text
    raise Refusal("door.unknown", word=word[:40], unit=own_unit(change))
