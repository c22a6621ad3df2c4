"""Outages, other statuses, and the day's schedule."""

from collections.abc import Iterator

from policies.explain.phrases import cited, clock, count, minutes
from policies.settings import Policy
from policies.settings.accountability import Schedule
from policies.settings.fields import Weekday
from policies.wording import listed

_TOLD_OF = {
    "breakdowns": "every breakdown",
    "every-change": "every unit placed in or out of service, every short crew and every trip",
}


def statuses(policy: Policy) -> Iterator[str]:
    outages, least = policy.outages, policy.minimum_service
    estimate = ", and the crew is asked for an estimate if it gave none" * outages.estimate_required
    yield cited(f"A breakdown is recorded at once{estimate}", outages)
    if outages.planned_approval:
        yield cited("Every planned outage needs approval", outages)
    if outages.checklist:
        yield f'The crew is reminded: "{outages.checklist}"'
    if outages.tell_chain in _TOLD_OF:
        yield f"The chain is told of {_TOLD_OF[outages.tell_chain]}."
    if outages.tell_station_roles:
        yield f"The station's own {listed(outages.tell_station_roles)} is told of a breakdown."
    if policy.digest.every_station if outages.announce is None else outages.announce:
        yield f"Equipment that goes out or comes back is announced, quietly, in {policy.channels.bulletin}."
    stays = (
        f"{count(outages.hospital_hours, 'hour')} at hospital, or {count(outages.away_hours, 'hour')} otherwise away"
    )
    yield f"The crew and dispatch are asked about a unit after {stays}."
    kept = {"engine": least.engine, "aerial": least.aerial, "ambulance": least.ambulance}
    if fewest := listed((count(number, unit) for unit, number in kept.items() if number), "or"):
        yield cited(f"A planned outage that would leave fewer than {fewest} needs approval", least)
    for what, rule in (("Third-run status", policy.third_run), ("A staff reassignment", policy.staffing)):
        yield cited(f"{what} needs {'approval' if rule.approval else 'no approval'}", rule)
    yield from _out_of_district(policy)


def _out_of_district(policy: Policy) -> Iterator[str]:
    rule = policy.out_of_district
    limit = f" for up to {minutes(rule.limit_minutes)}; a longer trip puts it out" if rule.limit_minutes else ""
    yield cited(f"A unit out of its district stays in service{limit}", rule)
    yield f"It covers its station for {minutes(rule.covers_minutes)} at most."
    if told := ["the chain"] * rule.tell_chain + ["the adjacent stations"] * rule.tell_adjacent:
        yield f"Notice of the trip goes to {listed(told)}."
    if rule.monitor:
        yield f"The crew is reminded to monitor {rule.monitor}."


def schedule(policy: Policy) -> Iterator[str]:
    if report := policy.morning_report:
        asked = f"At {clock(report.ask)} each station is asked for its morning report"
        yield cited(f"{asked}, and at {clock(report.remind)} the missing are reminded", report)
        yield f"It is announced when all are in, or at {clock(report.announce)}."
    digest = policy.digest
    if when := _when(digest):
        where = policy.channels.bulletin + " and every station" * digest.every_station
        yield cited(f"A digest goes to {where} {when}", digest)
    else:
        yield "There is no daily digest."
    for reminder in policy.reminders:
        if when := _when(reminder):
            yield cited(f'Dispatch is reminded {when}: "{reminder.text.removesuffix(".")}"', reminder)


def _when(rule: Schedule) -> str:
    if not rule.times or not rule.days:
        return ""
    days = "every day" if set(rule.days) == set(Weekday) else f"on {listed(day.title() for day in rule.days)}"
    return f"at {listed(map(clock, rule.times))} {days}"
