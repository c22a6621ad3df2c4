"""/incident: open one, declare a working fire or an alarm, and the rest of its life."""

import re
from collections.abc import Callable
from dataclasses import replace

from commands.change import Change, Refusal
from commands.grammar.incidents import Details, read_details
from commands.grammar.units import read_only_units, starts_with_unit
from commands.grammar.words import after, trimmed
from commands.incidents import alarms, corrections, endings, incidents, maydays
from commands.incidents.declarations import amend, declare, open_incident
from commands.incidents.incident_text import (
    summary,
    where,
)
from commands.incidents.prompts import ELAPSED
from commands.incidents.which_incident import (
    closed_incident_meant,
    incident_meant,
    likeliest,
    number_meant,
    numbered,
    other_incident_meant,
)
from commands.verbs.verb import Verb
from policies.board import Incident
from policies.cover.assignments import mentions
from policies.messages import Topic
from policies.wording import listed

_ORDINALS = ("second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_ALARM = rf"(?:({'|'.join(_ORDINALS)})|([2-9]|1\d)(?:nd|rd|th))[ -]alarm\b[ .,:!]*"
MAYDAY = ("mayday", "may day")


def run(change: Change, text: str) -> str:
    first, _, others = text.partition(" ")
    if mentions(text, MAYDAY[:1]) or any(after(each, *MAYDAY) is not None for each in (text, others)):
        return _mayday(change, first, text)
    number = number_meant(change, first, others, closed=after(others, "reopen") is not None)
    text = text if number is None else others
    if not text:
        chosen = [incident_meant(change, number, "")] if number else likeliest(change.board.open_incidents())
        return "\n\n".join(summary(change, each) for each in chosen) or change.say("incident.none")
    change.require_officer()
    if (extra := after(text, "reopen")) is not None:
        if trimmed(extra):
            raise Refusal("incident.number_before", number="N", what="reopen")
        return endings.reopen(change, closed_incident_meant(change, number))
    for phrases, act in _ACTIONS.items():
        if (rest := after(text, *phrases)) is not None:
            return act(change, incident_meant(change, number, text), rest)
    if alarm := re.match(_ALARM, text, re.I):
        level = int(alarm[2]) if alarm[2] else _ORDINALS.index(alarm[1].casefold()) + 2
        return declare(change, number, text, read_details(change, text[alarm.end() :]), "", level)
    for declared in ("working fire", "working rescue"):
        if (rest := after(text, declared)) is not None:
            return declare(change, number, text, read_details(change, rest), declared, 1)
    if kind := re.match(r"working ((?:[\w-]+ ){1,2}fire)\b", text, re.I):  # "working house fire"
        return declare(change, number, text, read_details(change, text[kind.start(1) :]), "working fire", 1)
    if (rest := after(text, "open")) is not None:
        return open_incident(change, read_details(change, rest))
    if after(text, "staging", "level 2 staging", "box", "at", "type") is not None:
        return amend(change, incident_meant(change, number, text), read_details(change, after(text, "type") or text))
    raise Refusal("incident.how")


def _mayday(change: Change, first: str, text: str) -> str:
    """A mayday is never refused, so a number that could mean two incidents names neither."""
    named = numbered(change, first)
    has_number = bool(named) or bool(re.fullmatch(r"#?\d+[,:]?", first))
    text = text.partition(" ")[2] if has_number else text
    words = text if (rest := after(text, *MAYDAY)) is None else rest
    if over := re.fullmatch(r"(?:is )?(?:cleared|clear|cancell?ed|resolved)(?:[.,:;!]+(.*))?", words, re.I):
        number = number_meant(change, first, text) if has_number else None
        return maydays.clear_mayday(change, number, trimmed(over[1] or ""))
    found = named if has_number else change.board.open_incidents()
    return maydays.mayday(change, found[0] if len(found) == 1 else None, trimmed(words))


def _correct(change: Change, incident: Incident, text: str) -> str:
    place, kind, box, alarm = (
        trimmed((after(text, *words) or "").removeprefix("to ").removeprefix("is "))
        for words in (("address", "location"), ("type",), ("box",), ("alarm",))
    )
    if alarm.isdecimal():
        return corrections.correct_alarm(change, incident, int(alarm))
    return corrections.correct(change, incident, place=place, type=kind, box=box)


def _cancel(change: Change, incident: Incident, text: str) -> str:
    """A number or a unit after it is no reason: "cancel 2" must not cancel incident 1, nor must "cancel E31"."""
    if starts_with_unit(change, text):
        raise Refusal("incident.cancel_unit", number=incident.id, units=text)
    if re.fullmatch(r"(?:incident )?#?\d+\b.*", text, re.I) and trimmed(text).split()[-1].lstrip("#") != str(
        incident.id
    ):
        raise Refusal("incident.number_before", number=incident.id, what="cancel")
    return endings.cancel(change, incident, trimmed(text))


def _release(change: Change, incident: Incident, text: str) -> str:
    return corrections.release(change, incident, read_only_units(change, text))


def _same_as(change: Change, incident: Incident, text: str) -> str:
    return corrections.merge(change, incident, other_incident_meant(change, incident, trimmed(text).split(" ")[-1]))


def _add(change: Change, incident: Incident, text: str) -> str:
    return amend(change, incident, Details(units=tuple(read_only_units(change, text))))


def _command(change: Change, incident: Incident, text: str) -> str:
    handle = text.casefold().strip(" .").removeprefix("to ").removeprefix("@")
    handle = change.who if handle == "me" else handle
    if handle not in change.department.people:
        raise Refusal("incident.who", text=text, handle=change.who)
    incident = replace(incident, commander=handle, commander_named=True)
    if handle != change.who:
        change.tell(
            handle,
            Topic.INCIDENT,
            change.say("incident.you_command", number=incident.id, where=where(change, incident)),
        )
    return incidents.update(
        change, incident, change.say("incident.has_command", name=change.department.name_of(handle))
    )


def _dispatch(change: Change, incident: Incident, _: str) -> str:
    if not (due := change.policy.incidents.working_fire_dispatch):
        raise Refusal("incident.no_dispatch")
    return alarms.propose(change, incident, change.say("incident.dispatch"), due)


def _task_force(change: Change, incident: Incident, text: str) -> str:
    kinds, kind = change.policy.incidents.task_forces, text.casefold().strip(" .")
    if not kinds:
        raise Refusal("incident.no_task_forces")
    if kind not in kinds:
        raise Refusal("incident.task_forces", kinds=listed(kinds, "or"), kind=next(iter(kinds)))
    return alarms.propose(change, incident, change.say("incident.task_force", kind=kind), kinds[kind])


def _elapsed_off(change: Change, incident: Incident, _: str) -> str:
    ELAPSED.clear(change, incident.id)
    return incidents.update(change, replace(incident, elapsed_off=True), change.say("incident.elapsed_off"))


def _with_nothing_after(act: Callable[[Change, Incident], str]) -> Callable[[Change, Incident, str], str]:
    """Nothing may follow: "close 2" must not close incident 1, nor must "close the road"."""

    def checked(change: Change, incident: Incident, rest: str) -> str:
        if not re.fullmatch(rf"(?:(?:it|out|now|incident|#?{incident.id}|at \d{{4}})\b ?)*[.!]*", rest, re.I):
            raise Refusal("incident.number_first", number=incident.id)
        return act(change, incident)

    return checked


_ACTIONS: dict[tuple[str, ...], Callable[[Change, Incident, str], str]] = {
    ("working fire dispatch",): _dispatch,
    ("add",): _add,
    ("correct",): _correct,
    ("cancel",): _cancel,
    ("release",): _release,
    ("same as",): _same_as,
    ("command",): _command,
    ("task force",): _task_force,
    ("elapsed off",): _elapsed_off,
    ("under control",): _with_nothing_after(alarms.bring_under_control),
    ("close", "closed"): _with_nothing_after(endings.close),
}

VERB = Verb(
    "incident",
    run,
    (
        "/incident working fire box {station}-1 at 10 Main St with {unit}",
        "/incident open house fire box {station}-1 at 10 Main St with {unit}",
        "/incident second alarm staging the high school",
        "/incident add {medic}",
        "/incident correct address 12 Main St",
        "/incident release {unit}",
        "/incident command @{chief}",
        "/incident task force {task_force}",
        "/incident mayday firefighter down, second floor",
        "/incident elapsed off",
        "/incident under control",
        "/incident close",
        "/incident cancel wrong address",
    ),
)
