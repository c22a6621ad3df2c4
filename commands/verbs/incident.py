"""/incident: open one, declare a working fire or an alarm, and the rest of its life."""

import re
from collections.abc import Callable
from dataclasses import replace

from commands import alarms, incidents
from commands.boards import section
from commands.grammar.incidents import Details, is_at, read_details
from commands.grammar.units import read_only_units
from commands.shift import Refusal, Shift
from commands.typing import after, trimmed
from commands.verbs.verb import Verb, require_officer
from policies.assignments import mentions
from policies.board import Incident, IncidentStatus
from policies.chains import is_dispatcher
from policies.messages import Button, Topic
from policies.wording import lines, listed

_ORDINALS = ("second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_ALARM = rf"(?:({'|'.join(_ORDINALS)})|([2-9]|1\d)(?:nd|rd|th))[ -]alarm\b[ .,:!]*"
LISTED = 10
MAYDAY = ("mayday", "may day")


def run(shift: Shift, text: str) -> str:
    number, text = _number(shift, text)
    if mentions(text, MAYDAY[:1]) or after(text, *MAYDAY) is not None:
        words = text if (rest := after(text, *MAYDAY)) is None else rest
        found = [each for each in shift.board.open_incidents() if number in (None, each.id)]
        return alarms.mayday(shift, found[0] if len(found) == 1 else None, trimmed(words))
    if not text:
        chosen = [_meant(shift, number, "")] if number else _likeliest(shift.board.open_incidents())
        return "\n\n".join(incidents.summary(shift, each) for each in chosen) or shift.say("incident.none")
    require_officer(shift)
    for phrases, act in _ACTS.items():
        if (rest := after(text, *phrases)) is not None:
            return act(shift, _meant(shift, number, text), rest)
    if alarm := re.match(_ALARM, text, re.I):
        level = int(alarm[2]) if alarm[2] else _ORDINALS.index(alarm[1].casefold()) + 2
        return _declare(shift, number, text, read_details(shift, text[alarm.end() :]), "", level)
    for declared in ("working fire", "working rescue"):
        if (rest := after(text, declared)) is not None:
            return _declare(shift, number, text, read_details(shift, rest), declared, 1)
    if kind := re.match(r"working ((?:[\w-]+ ){1,2}fire)\b", text, re.I):  # "working house fire"
        return _declare(shift, number, text, read_details(shift, text[kind.start(1) :]), "working fire", 1)
    if (rest := after(text, "open")) is not None:
        return _open(shift, read_details(shift, rest))
    if after(text, "staging", "level 2 staging", "box", "at", "type") is not None:
        return _amend(shift, _meant(shift, number, text), read_details(shift, after(text, "type") or text))
    raise Refusal("incident.how")


def _number(shift: Shift, text: str) -> tuple[int | None, str]:
    """Its own number, or the dispatch system's."""
    first, _, rest = text.partition(" ")
    known = next(
        (each.id for each in shift.board.open_incidents() if (each.number or "").casefold() == first.casefold() != ""),
        None,
    )
    own = re.fullmatch(r"#?([0-9]{1,9})[,:]?", first)
    if own and (int(own[1]) in shift.board.incidents or not known):
        return int(own[1]), rest
    return (known, rest) if known else (None, text)


def _likeliest(found: list[Incident]) -> list[Incident]:
    return sorted(found, key=lambda each: (not each.major, -each.id))[:LISTED]


def _meant(shift: Shift, number: int | None, text: str, among: list[Incident] | None = None) -> Incident:
    found = [each for each in among or shift.board.open_incidents() if number in (None, each.id)]
    if len(found) == 1:
        return found[0]
    choices = _likeliest(found or shift.board.open_incidents())
    listing = section(shift.say("incident.open_now"), (incidents.incident_line(shift, each) for each in choices))
    if found:
        buttons = [Button(incidents.incident_line(shift, each)[:70], f"/incident {each.id} {text}") for each in choices]
        raise Refusal("incident.which", number=choices[0].id, text=text, open=listing, buttons=buttons)
    if number is not None:
        raise Refusal("incident.not_open", number=number, open=listing)
    raise Refusal("incident.none_open")


def _new(shift: Shift, details: Details) -> Incident:
    commander = None if is_dispatcher(shift.department, shift.sender) else shift.who
    incident = Incident(
        shift.number("incident"),
        details.type,
        details.box,
        details.place,
        shift.now,
        commander=commander,
        staging=details.staging,
    )
    return incidents.begin(shift, incident)


def _open(shift: Shift, details: Details) -> str:
    if not (details.box or details.place):
        raise Refusal("incident.open_how")
    if same := next(
        (each for each in shift.board.open_incidents() if details.place and is_at(each, details.box, details.place)),
        None,
    ):
        return lines(shift.say("incident.already_open", number=same.id), _amend(shift, same, details))
    incident, notes = incidents.commit(shift, _new(shift, details), list(details.units))
    incidents.post_head(shift, incident)
    return lines(incidents.summary(shift, incident), *notes)


def _declare(shift: Shift, number: int | None, text: str, details: Details, declared: str, alarm: int) -> str:
    if number is None and (details.box or details.place):
        same = [each for each in shift.board.open_incidents() if is_at(each, details.box, details.place)]
        before = _meant(shift, None, text, same) if same else _new(shift, details)
    else:
        before = _meant(shift, number, text)
    if before.type and not (details.box or details.place):
        details = replace(details, type="")  # a remark, such as "heavy smoke", is not a new type of call
    raised = alarms.raise_to(shift, before, declared, alarm)
    if (
        not is_dispatcher(shift.department, shift.sender)
        and not before.commander_named
        and not (before.major and before.commander)
    ):
        raised = replace(raised, commander=shift.who)
    incident, changes, notes = _with(shift, raised, details)
    if before.status is IncidentStatus.WORKING and incident == before:
        return lines(
            shift.say("incident.already_paged", time=shift.clock(before.paged_at or shift.now)),
            incidents.summary(shift, before),
            *notes,
        )
    what = "; ".join((declared or incidents.alarm_name(shift, incident.alarm), *changes)) + "."
    reply = alarms.announce(shift, before, incident, what)
    alarms.offer_task_force(shift, shift.board.incidents[incident.id])
    return lines(reply, *notes, alarms.staging_question(shift, incident))


def _with(shift: Shift, before: Incident, details: Details) -> tuple[Incident, list[str], list[str]]:
    """The incident with the details that were given; what that changed; and notes for the sender."""
    same_place = is_at(before, "", details.place)
    incident = replace(
        before,
        type=details.type or before.type,
        box=details.box or before.box,
        place=before.place if same_place else details.place or before.place,
        staging=details.staging or before.staging,
    )
    incident, notes = incidents.commit(shift, incident, list(details.units))
    incidents.prompt_notifications(shift, incident, before.type)
    added = [
        shift.label(s.name)
        for s in details.units
        if incident.id in shift.unit(s.name).incidents and incident.id not in s.incidents
    ]
    changes = [
        incidents.where(shift, incident) if incidents.where(shift, incident) != incidents.where(shift, before) else "",
        shift.say("incident.staged", place=incident.staging) if incident.staging != before.staging else "",
        shift.say("incident.added", units=listed(added)) if added else "",
    ]
    return incident, [change for change in changes if change], notes


def _amend(shift: Shift, before: Incident, details: Details) -> str:
    incident, changes, notes = _with(shift, before, details)
    text = (
        incidents.update(shift, incident, "; ".join(changes) + ".") if changes else incidents.summary(shift, incident)
    )
    alarms.offer_task_force(shift, incident)
    return lines(text, *notes)


def _add(shift: Shift, incident: Incident, text: str) -> str:
    return _amend(shift, incident, Details(units=tuple(read_only_units(shift, text))))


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
