"""Whether taking units out would leave fewer than the department keeps in service."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

from policies.board import Board, PlannedOutage, Status
from policies.clock import minutes_between
from policies.cover.coverage import in_service_or_on_a_call
from policies.department import Department
from policies.roster import Service
from policies.staffing.crews import one_for_each_crew, with_crewmates
from policies.staffing.hours import tour_of


@dataclass(frozen=True, slots=True)
class Shortfall:
    service: Service
    left: int
    minimum: int
    leaving: tuple[str, ...]


def shortfalls(
    department: Department, board: Board, leaving: Collection[str], during: tuple[datetime, datetime] | None = None
) -> list[Shortfall]:
    """Units on a call count as in service. Units with an outage booked for the same hours do not."""
    rule, found = department.policy.minimum_service, []
    booked = {
        outage.unit
        for outage in board.planned.values()
        if during and _stops_covering(department, outage) and outage.start < during[1] and during[0] < outage.end
    }
    booked = with_crewmates(department, board, booked)
    for service, minimum in (
        (Service.ENGINE, rule.engine),
        (Service.AERIAL, rule.aerial),
        (Service.AMBULANCE, rule.ambulance),
    ):
        counted = in_service_or_on_a_call(department, board, service) if minimum else set()
        going = tuple(name for name in leaving if name in counted)
        if minimum and during:
            counted = _staffed_during(department, board, service, counted, during)
            going = tuple(name for name in leaving if name in counted or name in going)
        staying = (board.units[name] for name in counted - booked - set(going))
        if going and (left := len(one_for_each_crew(department, board, staying))) < minimum:
            found.append(Shortfall(service, left, minimum, going))
    return found


def _staffed_during(
    department: Department, board: Board, service: Service, counted: set[str], during: tuple[datetime, datetime]
) -> set[str]:
    """A unit with hours counts if they span that time, whether or not it is on duty now."""
    for state in board.units.values():
        tour = tour_of(department, state.called, during[0])
        if tour is None or (state.overtime_until and during[1] <= state.overtime_until):
            continue
        if tour.start > during[0] or tour.end < during[1]:
            counted = counted - {state.name}
        elif state.awaits_crew and not state.crew_on and department.units[state.name].gives(service):
            counted = counted | {state.name}
    return counted


def _stops_covering(department: Department, outage: PlannedOutage) -> bool:
    long = minutes_between(outage.start, outage.end) > department.policy.out_of_district.covers_minutes
    return outage.status is Status.OUT or long
