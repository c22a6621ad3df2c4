"""/incident: open one, declare a working fire or an alarm, and the rest of its life."""

from dataclasses import replace

from commands.change import Change, Refusal
from commands.grammar.units import vehicles
from commands.incidents import alarms, corrections, endings, incidents, maydays
from commands.incidents.commitments import units_on
from commands.incidents.declarations import amend, declare, open_incident
from commands.incidents.facts import is_at
from commands.incidents.incident_text import summary, where
from commands.incidents.prompts import ELAPSED
from commands.incidents.which_incident import (
    closed_incident_meant,
    incident_meant,
    likeliest,
    number_meant,
    numbered,
    other_incident_meant,
)
from commands.readings.incidents.acts import (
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
from commands.readings.incidents.messages import read_incident
from commands.verbs.verb import Verb
from policies.board import Incident
from policies.messages import Topic
from policies.wording import listed


def run(change: Change, reading: AboutIncident) -> str:
    act = reading.act
    if isinstance(act, Mayday):
        return _mayday(change, reading, act)
    number = number_meant(change, reading.number, reading.again, closed=act is Step.REOPEN) if reading.number else None
    match act:
        case Step.SHOW:
            chosen = [incident_meant(change, number, "")] if number else likeliest(change.board.open_incidents())
            return "\n\n".join(summary(change, each) for each in chosen) or change.say("incident.none")
        case Step.REOPEN:
            return endings.reopen(change, closed_incident_meant(change, number))
        case Declare():
            return declare(change, number, reading.again, act.details, act.declared, act.alarm)
        case Open():
            return open_incident(change, act.details, act.unpaged)
    there = [each for each in change.board.open_incidents() if reading.place and is_at(each, "", reading.place)]
    if reading.place and not there:
        raise Refusal("incident.not_there", place=reading.place)
    return _act_on(change, incident_meant(change, number, reading.again, there), act)


def _act_on(change: Change, incident: Incident, act: Act) -> str:
    match act:
        case Amend():
            return amend(change, incident, act.details)
        case Correct(alarm=int(alarm)):
            return corrections.correct_alarm(change, incident, alarm)
        case Correct(details=details):
            return corrections.correct(change, incident, place=details.place, type=details.type, box=details.box)
        case Cancel(units=""):
            return endings.cancel(change, incident, act.why)
        case Cancel():
            raise Refusal("incident.cancel_unit", number=incident.id, units=act.units)
        case Release():
            named = vehicles(change, act.units)
            others = [state for state in units_on(change, incident.id) if state not in named]
            return corrections.release(change, incident, others if act.the_others else named)
        case SameAs():
            return corrections.merge(change, incident, other_incident_meant(change, incident, act.other))
        case Command():
            return _command(change, incident, act.handle)
        case TaskForce():
            return _task_force(change, incident, act.kind)
        case Step.WORKING_FIRE_DISPATCH:
            return _dispatch(change, incident)
        case Step.ELAPSED_OFF:
            return _elapsed_off(change, incident)
        case Step.UNDER_CONTROL:
            return alarms.bring_under_control(change, incident)
        case Step.CLOSE:
            return endings.close(change, incident)
    raise Refusal("incident.how")


def _mayday(change: Change, reading: AboutIncident, mayday: Mayday) -> str:
    """A mayday is never refused, so a number that could mean two incidents names neither."""
    if mayday.cleared:
        number = number_meant(change, reading.number, reading.again) if reading.number else None
        return maydays.clear_mayday(change, number, mayday.words)
    found = numbered(change, reading.number) if reading.number else change.board.open_incidents()
    return maydays.mayday(change, found[0] if len(found) == 1 else None, mayday.words)


def _command(change: Change, incident: Incident, handle: str) -> str:
    incident = replace(incident, commander=handle, commander_named=True)
    if handle != change.who:
        text = change.say("incident.you_command", number=incident.id, where=where(change, incident))
        change.tell(handle, Topic.INCIDENT, text)
    name = change.department.name_of(handle)
    return incidents.update(change, incident, change.say("incident.has_command", name=name))


def _dispatch(change: Change, incident: Incident) -> str:
    if not (due := change.policy.incidents.working_fire_dispatch):
        raise Refusal("incident.no_dispatch")
    return alarms.propose(change, incident, change.say("incident.dispatch"), due)


def _task_force(change: Change, incident: Incident, kind: str) -> str:
    kinds = change.policy.incidents.task_forces
    if not kinds:
        raise Refusal("incident.no_task_forces")
    if kind not in kinds:
        raise Refusal("incident.task_forces", kinds=listed(kinds, "or"), kind=next(iter(kinds)))
    return alarms.propose(change, incident, change.say("incident.task_force", kind=kind), kinds[kind])


def _elapsed_off(change: Change, incident: Incident) -> str:
    ELAPSED.clear(change, incident.id)
    return incidents.update(change, replace(incident, elapsed_off=True), change.say("incident.elapsed_off"))


VERB = Verb(
    "incident",
    read_incident,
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
    implied_by=("working",),
)
