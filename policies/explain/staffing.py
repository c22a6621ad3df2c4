"""Shared crews, hours, second jobs and volunteer companies."""

from collections.abc import Iterator

from policies.clock import WEEK
from policies.department import Department
from policies.explain.phrases import clock, minutes
from policies.roster import Hours
from policies.wording import listed


def rules(department: Department) -> Iterator[str]:
    units = department.units
    for crew in dict.fromkeys(department.shared_crews.values()):
        rest = "the other is" if len(crew) == 2 else "the others are"
        yield f"{listed(crew)} share one crew at Station {units[crew[0]].station}: when one leaves, {rest} unstaffed."
    for unit in units.values():
        if unit.hours:
            yield f"{unit.name} is staffed {listed(map(_hours, unit.hours))}, and otherwise is not missed."
        if unit.covers:
            yield f"{unit.name} counts as {listed(unit.types)}, and is still one vehicle."
    if any(unit.hours for unit in units.values()):
        taken = minutes(department.policy.transfers.open_ended_minutes)
        yield f"No move is recommended that would outlast a unit's hours. One with no known end is taken as {taken}."
    wait = minutes(department.policy.pages.answer_minutes)
    for station in (station for station in department.stations.values() if station.post_calls):
        posted = f"Each call for Station {station.id} is posted loudly in {station.channel}"
        yield f"{posted}, and dispatch is told if nobody is coming after {wait}."


def _hours(hours: Hours) -> str:
    names = [WEEK[day].title() for day in hours.days]
    in_a_row = len(names) > 2 and hours.days[-1] - hours.days[0] == len(names) - 1
    days = "every day" if len(names) == len(WEEK) else f"{names[0]}-{names[-1]}" if in_a_row else ", ".join(names)
    return f"{days} {clock(hours.start)}-{clock(hours.end)}" + " (into the next day)" * (hours.end <= hours.start)
