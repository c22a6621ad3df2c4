"""The department, who decides in it, and its own words."""

from collections import Counter
from collections.abc import Iterator

from policies.chains import officer_roles
from policies.checks.findings import some
from policies.department import Department
from policies.duty.schedule import is_scheduled
from policies.explain.phrases import cited, count, either, minutes
from policies.roster import Duty
from policies.settings import Policy
from policies.settings.command import Step
from policies.wording import listed

_DUTIES = {Duty.ON: "on duty", Duty.ON_CALL: "on call", Duty.OFF: "off duty"}


def overview(department: Department) -> Iterator[str]:
    policy, channels = department.policy, department.policy.channels
    types = Counter(unit.type for unit in department.units.values())
    roles = Counter(role for person in department.people.values() for role in sorted(person.roles))
    yield f"{policy.name} keeps {policy.timezone} time."
    yield f"Units by type: {', '.join(f'{kind} {number:,}' for kind, number in types.most_common())}."
    if reserves := [unit.name for unit in department.units.values() if unit.reserve]:
        yield f"In reserve, and unstaffed at the start: {some(reserves)}."
    if partners := [f"{station.id} ({station.agency})" for station in department.stations.values() if station.agency]:
        yield f"Mutual-aid stations, which are never filled: {some(partners)}."
    if roles:
        yield f"People by role: {some((f'{role} {number:,}' for role, number in roles.most_common()), 30)}."
    yield (
        f"Status changes and transfers go to {channels.dispatch}, approvals to {channels.chiefs}, "
        f"and pages and digests to {channels.bulletin}."
    )
    yield f"Someone who is not in the roster can do nothing, and is told to ask {policy.contact}."


def approvals(department: Department) -> Iterator[str]:
    policy, rule = department.policy, department.policy.approvals
    for name, chain in policy.chains.items():
        steps = "; then ".join(_step(department, step) for step in department.chains[name])
        yield cited(f'The chain "{name}" asks {steps}', chain)
    yield f'A request goes to "{rule.chain}" unless its rule names another chain.'
    yield cited(f"Each step has {minutes(rule.step_minutes)}, and silence never approves", rule)
    *first, last = map(minutes, rule.repeat_minutes)
    waits = [*(f"after {wait}" for wait in first), f"every {last}"]
    yield f"With nobody left to ask, a cover request repeats loudly {', then '.join(waits)}."
    yield f"Any other lapses when its time has passed, or after {count(rule.lapse_hours, 'hour')}."
    yield from _waking(department)
    may = listed(role for role in officer_roles(department) if role in department.held_roles) or "nobody in this roster"
    yield f"Any member may report on a unit. Incidents, pages and asking for a move are for: {may}."


def _step(department: Department, step: Step) -> str:
    members = department.members(step.role)
    fixed = (f"@{person.handle}" for person in members if person.duty is step.duty and not is_scheduled(person))
    by_turns = (person for person in members if is_scheduled(person) and step.duty in (Duty.ON, person.duty))
    turns = some((f"@{person.handle}" for person in by_turns), 4)
    holders = "; ".join(filter(None, (some(fixed, 4), turns and f"by their schedules, {turns}")))
    ways = f"{', by text too' * step.text}{', with a call' * step.call}"
    return f"each {step.role} {_DUTIES[step.duty]} ({holders or 'nobody at the start'}){ways}"


def _waking(department: Department) -> Iterator[str]:
    rule = department.policy.approvals
    if department.rung_roles:
        yield (
            f"A call comes after {rule.call_after_seconds:g} seconds without an answer, "
            f"at most {count(rule.calls_each, 'time')} for one request or page, and {rule.calls_per_hour} in an hour."
        )
    if alerted := [f"@{person.handle}" for person in department.people.values() if person.alert]:
        yield f"Whatever goes by text also goes to the alerts of {some(alerted)}."
    if not department.policy.roles.members_act_up:
        yield "Only an officer may cover for an officer."


def vocabulary(policy: Policy) -> Iterator[str]:
    words = policy.words
    if words.planned:
        yield f"An outage for {either(words.planned)} is planned. Any other is mechanical, or for lack of crew."
    for short, word in words.prefixes.items():
        yield f'"{short.upper()}" before a number means {word}.'
    for word, status in words.statuses.items():
        yield f'"{word}" means {status}.'
    for phrase, same in words.same_as.items():
        yield f'"{phrase}" means "{same}".'
    for verb in words.commands:
        yield f"/{verb} is called {words.slash(verb)}."
    if phrases := [f"{table}.{key}" for table, keys in policy.wording.items() for key in keys]:
        yield f"You have reworded {count(len(phrases), 'message')}: {some(phrases)}."
