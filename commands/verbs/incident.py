"""/incident: open one, declare a working fire or an alarm, and the rest of its life."""

import re
from collections.abc import Callable
from dataclasses import replace

from commands import alarms, incidents
from commands.declarations import amend, declare, open_incident
from commands.grammar.incidents import Details, read_details
from commands.grammar.units import read_only_units
from commands.grammar.words import after, trimmed
from commands.shift import Refusal, Shift
from commands.verbs.verb import Verb, require_officer
from commands.which_incident import incident_meant, likeliest, read_number
from policies.assignments import mentions
from policies.board import Incident
from policies.messages import Topic
from policies.wording import listed

_ORDINALS = ("second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_ALARM = rf"(?:({'|'.join(_ORDINALS)})|([2-9]|1\d)(?:nd|rd|th))[ -]alarm\b[ .,:!]*"
MAYDAY = ("mayday", "may day")


def run(shift: Shift, text: str) -> str:
    number, text = read_number(shift, text)
    if mentions(text, MAYDAY[:1]) or after(text, *MAYDAY) is not None:
        words = text if (rest := after(text, *MAYDAY)) is None else rest
        found = [each for each in shift.board.open_incidents() if number in (None, each.id)]
        return alarms.mayday(shift, found[0] if len(found) == 1 else None, trimmed(words))
    if not text:
        chosen = [incident_meant(shift, number, "")] if number else likeliest(shift.board.open_incidents())
        return "\n\n".join(incidents.summary(shift, each) for each in chosen) or shift.say("incident.none")
    require_officer(shift)
    for phrases, act in _ACTS.items():
        if (rest := after(text, *phrases)) is not None:
            return act(shift, incident_meant(shift, number, text), rest)
    if alarm := re.match(_ALARM, text, re.I):
        level = int(alarm[2]) if alarm[2] else _ORDINALS.index(alarm[1].casefold()) + 2
        return declare(shift, number, text, read_details(shift, text[alarm.end() :]), "", level)
    for declared in ("working fire", "working rescue"):
        if (rest := after(text, declared)) is not None:
            return declare(shift, number, text, read_details(shift, rest), declared, 1)
    if kind := re.match(r"working ((?:[\w-]+ ){1,2}fire)\b", text, re.I):  # "working house fire"
        return declare(shift, number, text, read_details(shift, text[kind.start(1) :]), "working fire", 1)
    if (rest := after(text, "open")) is not None:
        return open_incident(shift, read_details(shift, rest))
    if after(text, "staging", "level 2 staging", "box", "at", "type") is not None:
        return amend(shift, incident_meant(shift, number, text), read_details(shift, after(text, "type") or text))
    raise Refusal("incident.how")


def _add(shift: Shift, incident: Incident, text: str) -> str:
    return amend(shift, incident, Details(units=tuple(read_only_units(shift, text))))


def _command(shift: Shift, incident: Incident, text: str) -> str:
    handle = text.casefold().strip(" .").removeprefix("to ").removeprefix("@")
    handle = shift.who if handle == "me" else handle
    if handle not in shift.department.people:
        raise Refusal("incident.who", text=text, handle=shift.who)
    incident = replace(incident, commander=handle, commander_named=True)
    if handle != shift.who:
        shift.tell(
            handle,
            Topic.INCIDENT,
            shift.say("incident.you_command", number=incident.id, where=incidents.where(shift, incident)),
        )
    return incidents.update(shift, incident, shift.say("incident.has_command", name=shift.department.name_of(handle)))


def _dispatch(shift: Shift, incident: Incident, _: str) -> str:
    if not (due := shift.policy.incidents.working_fire_dispatch):
        raise Refusal("incident.no_dispatch")
    return alarms.propose(shift, incident, shift.say("incident.dispatch"), due)


def _task_force(shift: Shift, incident: Incident, text: str) -> str:
    kinds, kind = shift.policy.incidents.task_forces, text.casefold().strip(" .")
    if not kinds:
        raise Refusal("incident.no_task_forces")
    if kind not in kinds:
        raise Refusal("incident.task_forces", kinds=listed(kinds, "or"), kind=next(iter(kinds)))
    return alarms.propose(shift, incident, shift.say("incident.task_force", kind=kind), kinds[kind])


def _elapsed_off(shift: Shift, incident: Incident, _: str) -> str:
    shift.set_deadline("elapsed", incident.id, None)
    return incidents.update(shift, replace(incident, elapsed_off=True), shift.say("incident.elapsed_off"))


def _alone(act: Callable[[Shift, Incident], str]) -> Callable[[Shift, Incident, str], str]:
    """Nothing may follow: "close 2" must not close incident 1, nor must "close the road"."""

    def checked(shift: Shift, incident: Incident, rest: str) -> str:
        if not re.fullmatch(rf"(?:(?:it|out|now|incident|#?{incident.id}|at \d{{4}})\b ?)*[.!]*", rest, re.I):
            raise Refusal("incident.number_first", number=incident.id)
        return act(shift, incident)

    return checked


_ACTS: dict[tuple[str, ...], Callable[[Shift, Incident, str], str]] = {
    ("working fire dispatch",): _dispatch,
    ("add",): _add,
    ("command",): _command,
    ("task force",): _task_force,
    ("elapsed off",): _elapsed_off,
    ("under control",): _alone(alarms.bring_under_control),
    ("close", "closed"): _alone(incidents.close),
}

VERB = Verb(
    "incident",
    run,
    (
        "/incident working fire box {station}-1 at 10 Main St with {unit}",
        "/incident open house fire box {station}-1 at 10 Main St with {unit}",
        "/incident second alarm staging the high school",
        "/incident add {medic}",
        "/incident command @{chief}",
        "/incident task force {task_force}",
        "/incident mayday firefighter down, second floor",
        "/incident elapsed off",
        "/incident under control",
        "/incident close",
    ),
)
