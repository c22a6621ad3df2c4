"""Who is free, who is asked, and who may decide."""

from datetime import datetime

from policies.board import Board, Destination, IncidentStatus, Request, RequestKind
from policies.department import Department
from policies.duty.lineup import Lineup, state_of
from policies.roster import Duty, Person, Service
from policies.settings.command import Step


def at_working_incident(lineup: Lineup, handle: str) -> bool:
    board = lineup.board
    working = {incident.id for incident in board.open_incidents() if incident.status is IncidentStatus.WORKING}
    if not working:  # the usual case, so skip the search for a car
        return False
    if any(board.incidents[number].commander == handle for number in working):
        return True
    car = lineup.car(handle)
    if car is None or car not in board.units:
        return False
    return not working.isdisjoint((board.stand_in_for(car) or board.units[car]).incidents)


def is_busy(board: Board, person: Person, now: datetime) -> bool:
    busy_until = state_of(board, person.handle).busy_until
    return busy_until is not None and busy_until > now


def steps_of(department: Department, chain: str | None) -> tuple[Step, ...]:
    """A chain that the policy no longer has falls back to the usual one."""
    return department.chains.get(chain or "") or department.chains.get(department.policy.approvals.chain, ())


def free_at(department: Department, board: Board, step: Step, now: datetime) -> tuple[str, ...]:
    lineup = Lineup(department, board, now)
    return tuple(
        person.handle
        for person in lineup.holders(step.role, step.duty)
        if not is_busy(board, person, now) and not at_working_incident(lineup, person.handle)
    )


def first_free(
    department: Department, board: Board, chain: str | None, now: datetime, start: int = 0
) -> tuple[int, tuple[str, ...]] | None:
    """The first step from `start` on that has someone free, and who they are."""
    for number, step in enumerate(steps_of(department, chain)):
        if number >= start and (handles := free_at(department, board, step, now)):
            return number, handles
    return None


def first_holders(department: Department, board: Board, chain: str | None, now: datetime) -> tuple[str, ...]:
    """Those in the first step that has anyone in its duty state, free or not."""
    lineup = Lineup(department, board, now)
    steps = (lineup.holders(step.role, step.duty) for step in steps_of(department, chain))
    return tuple(person.handle for person in next(filter(None, steps), ()))


def chain_for(department: Department, service: Service) -> str:
    return department.coverage(service).chain or department.policy.approvals.chain


def deciding_roles(department: Department, request: Request) -> list[str]:
    roles = [step.role for step in steps_of(department, request.chain)]
    if request.kind is RequestKind.TRANSFER and request.service and not request.breaks_rule:
        rule = department.coverage(request.service)
        to_stations = all(move.destination is Destination.STATION for move in request.moves)
        if not rule.one_of or (to_stations and all(move.to in rule.one_of.stations for move in request.moves)):
            roles += rule.also_approve
    return list(dict.fromkeys(roles))


def may_decide(lineup: Lineup, handle: str, request: Request) -> bool:
    """Being busy, or not yet asked, takes away nobody's authority. Being off duty does."""
    held = lineup.roles(handle)
    return any(held.get(role, Duty.OFF) is not Duty.OFF for role in deciding_roles(lineup.department, request))


def officer_roles(department: Department) -> list[str]:
    roles = department.policy.roles
    return list(dict.fromkeys((*roles.officers, *roles.chiefs, *roles.dispatchers, *department.chain_roles)))


def is_officer(department: Department, person: Person) -> bool:
    return not person.roles.isdisjoint(officer_roles(department))


def is_dispatcher(department: Department, person: Person) -> bool:
    return not person.roles.isdisjoint(department.policy.roles.dispatchers)


def may_order_emergency(department: Department, board: Board, person: Person) -> bool:
    in_command = any(incident.commander == person.handle for incident in board.open_incidents())
    is_chief = not person.roles.isdisjoint(department.policy.roles.chiefs)
    return department.policy.transfers.emergency and (in_command or is_chief)
