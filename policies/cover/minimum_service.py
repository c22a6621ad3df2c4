"""Whether taking units out would leave fewer than the department keeps in service."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

from policies.board import Board, PlannedOutage, Status
from policies.clock import minutes_between
from policies.cover.coverage import in_service_or_on_a_call
from policies.department import Department
from policies.roster import Service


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
    for service, minimum in (
        (Service.ENGINE, rule.engine),
        (Service.AERIAL, rule.aerial),
        (Service.AMBULANCE, rule.ambulance),
    ):
        counted = in_service_or_on_a_call(department, board, service) if minimum else set()
        going = tuple(name for name in leaving if name in counted)
        if going and (left := len(counted - booked - set(going))) < minimum:
            found.append(Shortfall(service, left, minimum, going))
    return found


def _stops_covering(department: Department, outage: PlannedOutage) -> bool:
    long = minutes_between(outage.start, outage.end) > department.policy.out_of_district.covers_minutes
    return outage.status is Status.OUT or long
