"""Who and what could play each part of the guided minute, likeliest first, from the roster and policy alone."""

from collections.abc import Iterator
from itertools import product

from commands.view import View
from policies.board import Request, Status, UnitState
from policies.chains import first_free, is_dispatcher, is_officer, may_decide
from policies.cover.coverage import connected_sets, picture
from policies.roster import Person, Service, Unit


def member_at(view: View, station: str) -> Person:
    """Someone at that station, an ordinary member before an officer; else whoever is at the dispatch desk."""
    there = [person for person in view.department.people.values() if person.station == station]
    return min(there, key=lambda p: (bool(p.unit), is_officer(view.department, p)), default=dispatcher(view))


def officer_at(view: View, station: str) -> Person:
    department = view.department
    officers = (p for p in department.people.values() if p.station == station and not p.unit)
    return next((person for person in officers if is_officer(department, person)), dispatcher(view))


def dispatcher(view: View) -> Person:
    return max(view.department.people.values(), key=lambda person: is_dispatcher(view.department, person))


def decider(view: View, request: Request) -> Person | None:
    """The first approver in the chain, who may still decide after the request has escalated."""
    _, first = first_free(view.department, view.board, request.chain, view.now) or (0, ())
    people = [view.department.people[handle] for handle in first] + list(view.department.people.values())
    return next((person for person in people if may_decide(view.lineup, person.handle, request)), None)


def swaps(view: View) -> list[tuple[Unit, Unit]]:
    """A spare and a unit that it could run as. A true reserve is best, and then one that its station can spare."""
    department = view.department
    own = [unit for unit in department.units.values() if unit.station in department.own_stations]
    idle = [unit for unit in own if view.unit(unit.name).status in (Status.AVAILABLE, Status.UNSTAFFED)]
    services = (Service.AMBULANCE, Service.ENGINE, Service.AERIAL)
    present = {service: picture(department, view.board, service) for service in services}

    def merit(pair: tuple[Unit, Unit]) -> tuple[object, ...]:
        spare, unit = pair
        service = spare.type.service
        leaves_a_hole = not spare.reserve and len(present[service].at(spare.station)) < 2
        return (
            not spare.reserve,
            leaves_a_hole,
            leaves_a_hole and service is not Service.AERIAL,
            spare.level != unit.level,
            services.index(service),
            spare.station == unit.station,
            department.drive_minutes(spare.station, unit.station) or 0,
        )

    pairs = [
        (spare, unit)
        for spare, unit in product(idle, idle)
        if spare is not unit and spare.type is unit.type and spare.type.service in services and not unit.reserve
    ]
    return sorted(pairs, key=merit)


def holes(view: View, service: Service, size: int) -> Iterator[tuple[tuple[str, ...], list[UnitState]]]:
    """Groups of neighbouring stations of the given size, and the units whose loss would empty them.

    Those with a reserve come last, since the policy may turn to the reserve before it recommends a move.
    """
    department = view.department
    now = picture(department, view.board, service)
    covered = [station for station in department.served[service] if now.at(station)]
    reserves = {unit.station for unit in department.units.values() if unit.reserve and unit.type.service is service}

    def units(stations: tuple[str, ...]) -> list[UnitState]:
        return [state for station in stations for state in now.at(station)]

    def bother(stations: tuple[str, ...]) -> tuple[object, ...]:
        return len(reserves.intersection(stations)), any(s.runs_as for s in units(stations)), len(units(stations))

    for stations in sorted(connected_sets(department.neighbours(service), covered, size), key=bother):
        yield stations, units(stations)
