"""Incidents, pages and feeds."""

from collections.abc import Iterable, Iterator

from policies.explain.phrases import cited, clock, count, either, minutes
from policies.roster import UnitType
from policies.settings import Policy
from policies.settings.paging import Due, SecondAlarm
from policies.wording import listed

_ADJECTIVES = (UnitType.AIR, UnitType.BRUSH, UnitType.HAZMAT, UnitType.UTILITY, UnitType.COMMAND)


def incidents(policy: Policy) -> Iterator[str]:
    rule = policy.incidents
    yield "An incident is paged once: when it first becomes a working fire or a second alarm."
    if rule.elapsed_minutes:
        ask = ", and with the first is asked whether to transfer" * rule.ask_transfers
        yield cited(f"Command gets the elapsed time every {minutes(rule.elapsed_minutes)}{ask}", rule)
        if rule.elapsed_types:
            yield f"That goes for working incidents, and for {either(rule.elapsed_types)}."
    if rule.second_call:
        yield cited("Command is told of a second call in the same area", rule)
    if rule.remind_release:
        yield cited("Once under control, command is reminded to release units", rule)
    if rule.send_times:
        yield cited("At the close, the stations that went are sent its times", rule)
    if rule.working_fire_dispatch:
        yield f"The working-fire dispatch is: {_assignment(rule.working_fire_dispatch)}."
    for kind, due in rule.task_forces.items():
        yield f"The {kind} task force is: {_assignment(due)}."
    if offer := rule.task_force_transfer:
        force = f"the {offer.kind} task force is offered for the first-due station"
        yield cited(f"Once alarm {offer.alarm} has units, {force}", offer)
    yield from _second_alarm(rule.second_alarm)
    checklist = f", with a checklist of {count(len(rule.mayday.checklist), 'step')}" * bool(rule.mayday.checklist)
    yield cited(f"A mayday from any member goes loudly to dispatch, the chiefs and command{checklist}", rule.mayday)
    for each in rule.notifications:
        unless = f", but not {either(each.unless)}" if each.unless else ""
        yield cited(f"Dispatch is prompted to notify {each.notify} for {either(each.words)}{unless}", each)


def _assignment(due: Iterable[Due]) -> str:
    return "; ".join(map(_line, due))


def _line(due: Due) -> str:
    kinds = (f"{kind} unit" if kind in _ADJECTIVES else kind for kind in due.types)
    level = f"{due.level} " if due.level else ""
    return f"{due.count} {level}{either(kind + 's' * (due.count > 1) for kind in kinds)}"


def _second_alarm(rule: SecondAlarm) -> Iterator[str]:
    steps = {
        "level 2 staging is asked for": rule.ask_staging,
        f"each {listed(rule.tell_roles)} is told": rule.tell_roles,
        f"dispatch is reminded of {listed(rule.due)}": rule.due,
    }
    if taken := [step for step, wanted in steps.items() if wanted]:
        yield cited(f"On a second alarm, {'; '.join(taken)}", rule)
    if rule.tell_roles and rule.tell_unless:
        anyway = f", unless it also says {either(rule.tell_anyway)}" * bool(rule.tell_anyway)
        yield f"They are not told if its type says {either(rule.tell_unless)}{anyway}."
    if rule.due_later:
        yield f"On each later alarm, dispatch is reminded of {listed(rule.due_later)}."
    if rule.units_minutes:
        yield f"Dispatch is prompted if the alarm has no units after {minutes(rule.units_minutes)}."


def pages(policy: Policy) -> Iterator[str]:
    rule, weather = policy.pages, policy.weather
    for name, group in rule.groups.items():
        yield cited(
            f'The group "{name}" pages everyone with the role {either(group.roles)}{", by text too" * group.text}'
            + ", with a call" * group.call,
            group,
        )
    yield cited(f"Dispatch is told if nobody answers a group page in {minutes(rule.answer_minutes)}", rule)
    if rule.quiet_from == rule.quiet_until:
        yield "A personal page is always loud."
    else:
        hours = f"From {clock(rule.quiet_from)} to {clock(rule.quiet_until)}"
        yield f"{hours} a personal page is loud only in an emergency or from a scene."
    yield f"A notice with no time of its own stands for {count(rule.notice_hours, 'hour')}."
    if rule.with_snow_plan:
        yield f"The snow plan brings {rule.with_snow_plan} with it."
    if weather.zones:
        yield cited(f"Weather alerts for {listed(weather.zones)} are posted when {either(weather.severities)}", weather)
    if policy.cad.old_minutes:
        yield f"A fire that CAD reports over {minutes(policy.cad.old_minutes)} late is told to dispatch, not paged."
    yield f"Dispatch is asked about an incident that stays open for {count(policy.incidents.ask_after_hours, 'hour')}."
    if policy.cad.silent_minutes:
        yield f"If a CAD feed is in use, dispatch is told when it is silent for {minutes(policy.cad.silent_minutes)}."
