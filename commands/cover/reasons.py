"""A plan in words: what is empty, who moves, and what stays uncovered."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from commands.descriptions import have_none, move_line, service_word, stations_named, transfer_line, unit_line
from commands.incidents.incident_text import where
from commands.transfers.crews import also_taken
from commands.view import View
from policies.board import Move, MoveKind, Status, UnitState
from policies.cover.absences import absences
from policies.cover.moves import is_ready, preferred_types
from policies.cover.planning import Planning
from policies.roster import Service
from policies.staffing.crews import with_crewmates
from policies.staffing.hours import staffed_until
from policies.wording import lines, listed

CAUSES_SHOWN = 3


class Offer(NamedTuple):
    """What a recommendation is to say."""

    moves: tuple[Move, ...]
    stations: tuple[str, ...]  # the empty ones that it is about
    text: str
    clause: str


def stays_empty(planning: Planning, moves: tuple[Move, ...]) -> list[str]:
    """Of the stations that need cover or give a unit, those with none afterwards."""
    filled, leaving = {m.to for m in moves}, _leaving(planning, moves)
    involved = {*planning.needs.everywhere, *(move.origin for move in moves if planning.seen.at(move.origin))}
    one_of = planning.department.coverage(planning.seen.service).one_of
    if one_of and filled.intersection(one_of.stations):
        involved -= set(one_of.stations).difference(planning.needs.stations)  # one of them is all that is asked
    return [
        station
        for station in planning.department.own_stations
        if station in involved and station not in filled and all(s.name in leaving for s in planning.seen.at(station))
    ]


def _leaving(planning: Planning, moves: tuple[Move, ...]) -> set[str]:
    return with_crewmates(planning.department, planning.board, (m.unit for m in moves if m.kind is MoveKind.TRANSFER))


def clauses(planning: Planning, moves: tuple[Move, ...]) -> str:
    rule, needs = planning.department.coverage(planning.seen.service), planning.needs
    only_for_groups = needs.groups and moves and all(len(planning.seen.at(move.origin)) == 1 for move in moves)
    cited = [
        rule.every_station.clause
        if rule.every_station and (needs.stations or needs.thin) and not only_for_groups
        else "",
        *(each.clause for each in (rule.groups, rule.one_of) if each and needs.groups),
        rule.priority.clause if moves and needs.stations and stays_empty(planning, moves) else "",
        rule.stand_by.clause if rule.stand_by and any(move.kind is MoveKind.STANDBY for move in moves) else "",
    ]
    return "; ".join(dict.fromkeys(filter(None, cited))) or rule.clause


def plan_text(
    view: View,
    planning: Planning,
    moves: tuple[Move, ...],
    *,
    proven: bool,
    waiting: Collection[str] = (),
    why: str = "",
) -> str:
    service, needing = planning.seen.service, set(planning.needs.everywhere)
    in_order = list(view.department.own_stations)
    empty = [station for station in in_order if station in needing]
    fact = have_none(view, empty, service)
    if len(moves) > 1:
        head = lines(view.say("plan.several", empty=fact), *(f"• {move_line(view, move)}" for move in moves))
    elif moves[0].kind is MoveKind.STANDBY:
        head = view.say("plan.standby", empty=fact, host=moves[0].origin, station=moves[0].to)
    else:
        head = view.say("plan.one", empty=fact, move=move_line(view, moves[0]))
    reserves = [station for station in in_order if station in waiting]
    return lines(
        head,
        why,
        *_causes(view, planning, empty),
        *(note for move in moves for note in _notes(view, planning, move, moves)),
        *_afterwards(view, planning, moves),
        view.say("plan.waiting", stations=stations_named(view, reserves)) if reserves else "",
        "" if proven else view.say("plan.unproven"),
    )


def _causes(view: View, planning: Planning, empty: list[str]) -> list[str]:
    """Why the stations are empty. The units of one incident share a line, unless one has a time to give."""
    gone = {a.unit.name: a.unit for s in empty for a in absences(view.department, view.board, planning.seen, s)}
    for state in (state for station in empty for state in planning.seen.away.get(station, ()) if state.crew_on):
        gone[state.name] = state
    working = [s for s in gone.values() if s.incidents and s.status is Status.COMMITTED and s.until is None]
    found = [_cause(view, state) + "." for state in gone.values() if state not in working]
    for number in dict.fromkeys(state.incidents[0] for state in working):
        names = [state.called for state in working if state.incidents[0] == number]
        units = listed(names) if len(names) <= CAUSES_SHOWN else view.say("plan.units", count=len(names))
        found.insert(0, view.say("plan.at_incident", units=units, where=where(view, view.board.incidents[number])))
    if len(found) > CAUSES_SHOWN + 1:
        found[CAUSES_SHOWN:] = [view.say("plan.more", count=len(found) - CAUSES_SHOWN)]
    return found


def _afterwards(view: View, planning: Planning, moves: tuple[Move, ...]) -> Iterable[str]:
    service, left = planning.seen.service, stays_empty(planning, moves)
    word, groups = service_word(view, service), view.department.coverage(service).groups
    if still := [station for station in left if not planning.seen.at(station)]:
        yield view.say("plan.stays_empty", service=word, stations=stations_named(view, still))
    if emptied := [station for station in left if planning.seen.at(station)]:
        yield view.say("plan.emptied", stations=stations_named(view, emptied))
    unbroken = {station for group in planning.needs.groups if set(group) <= set(left) for station in group}
    if groups and unbroken:
        together = stations_named(view, [station for station in left if station in unbroken])
        yield view.say("plan.unbroken", stations=together)
    elif groups and planning.needs.groups and left:
        yield view.say("plan.broken_up")


def _cause(view: View, state: UnitState) -> str:
    transfer = view.board.transfer_of(state.name)
    return transfer_line(view, transfer) if transfer and is_ready(view.department, state) else unit_line(view, state)


def _notes(view: View, planning: Planning, move: Move, moves: tuple[Move, ...]) -> Iterable[str]:
    if move.kind is MoveKind.STANDBY:
        return
    unit, service = view.department.units[move.unit], planning.seen.service
    leaving = _leaving(planning, moves)
    kept = [_with_closing_time(view, state) for state in planning.seen.at(move.origin) if state.name not in leaving]
    if agency := view.department.stations[move.origin].agency:
        yield view.say("plan.mutual_aid", unit=unit.name, agency=agency)
    elif unit.type.service is Service.ENGINE and not unit.gives(service):
        yield view.say(
            "plan.stand_in",
            service=service_word(view, service),
            level=f"{unit.level} " if unit.level else "",
            unit=unit.name,
        )
    elif kept and len(moves) == 1:
        yield view.say("plan.keeps", station=move.origin, units=listed(kept))
    yield from also_taken(view, move, moves, service)
    if (wanted := preferred_types(view.department, service, move.to)) and unit.type not in wanted:
        yield view.say("plan.plain", type=listed(wanted, "or"), station=move.to, kind=unit.type)


def _with_closing_time(view: View, state: UnitState) -> str:
    goes_home = staffed_until(view.department, state, view.now)
    return view.say("staffing.kept_until", unit=state.called, time=view.clock(goes_home)) if goes_home else state.called
