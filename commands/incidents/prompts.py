"""What the clock brings during an incident: the elapsed time, an alarm that has no units, and whether it is over."""

from dataclasses import replace
from datetime import datetime, timedelta

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.incidents.incident_text import (
    add_to_thread,
    alarm_name,
    command_for,
    incident_line,
    tell_command,
    where,
)
from policies.board import Deadline, Incident
from policies.clock import minutes, minutes_between
from policies.loudness import Kind
from policies.messages import Button, Topic
from policies.wording import duration, lines


def alarm_has_no_units(change: Change, deadline: Deadline) -> None:
    incident = change.board.incidents[int(deadline.subject)]
    text = change.say(
        "alarm.no_units",
        alarm=alarm_name(change, incident.alarm),
        where=where(change, replace(incident, alarm=1)),
        number=incident.id,
    )
    change.tell_dispatch(Topic.REMINDER, text, kind=Kind.DISPATCH_TASK)


ALARM_UNITS = DeadlineKind("alarm_units", alarm_has_no_units)


def schedule_elapsed_time(change: Change, incident: Incident) -> None:
    every = change.policy.incidents.elapsed_minutes
    if every and not incident.elapsed_off:
        given = int(minutes_between(incident.opened_at, change.now) // every)
        ELAPSED.set(change, incident.id, incident.opened_at + minutes(every * (given + 1)))


def give_elapsed_time(change: Change, deadline: Deadline) -> None:
    incident, rule = change.board.incidents[int(deadline.subject)], change.policy.incidents
    elapsed = round(minutes_between(incident.opened_at, change.now))
    text = change.say("alarm.elapsed", minutes=elapsed, where=where(change, incident))
    ask = rule.ask_transfers and incident.major and not incident.elapsed_given
    question = change.say("alarm.ask_transfers") if ask else ""
    buttons = (
        Button(change.say("button.controlled"), command_for(incident, "under control")),
        Button(change.say("button.elapsed_off"), command_for(incident, "elapsed off")),
    )
    tell_command(change, incident, lines(text, question), buttons)
    add_to_thread(change, incident, text)
    change.board.incidents[incident.id] = replace(incident, elapsed_given=incident.major)
    schedule_elapsed_time(change, incident)


ELAPSED = DeadlineKind("elapsed", give_elapsed_time)


def stop_prompts(change: Change, incident: Incident) -> None:
    ELAPSED.clear(change, incident.id)
    ALARM_UNITS.clear(change, incident.id)


def ask_if_over(change: Change) -> datetime | None:
    """An incident that nobody closes keeps its units committed. Gives the time of the next question."""
    every = timedelta(hours=change.policy.incidents.ask_after_hours)
    dues = []
    for incident in change.board.open_incidents():
        if (due := (incident.asked_at or incident.opened_at) + every) <= change.now:
            change.board.incidents[incident.id], due = replace(incident, asked_at=change.now), change.now + every
            age = duration(minutes_between(incident.opened_at, change.now))
            text = change.say("incident.still_open", line=incident_line(change, incident), age=age, number=incident.id)
            buttons = (Button(change.say("button.close"), command_for(incident, "close")),)
            change.tell_dispatch(Topic.REMINDER, text, buttons=buttons)
            if incident.commander:
                change.tell(incident.commander, Topic.REMINDER, text, buttons=buttons)
        dues.append(due)
    return min(dues, default=None)
