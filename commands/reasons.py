"""A plan in words: what is empty, who moves, what stays uncovered, and why nearer units were passed over."""

from collections.abc import Collection, Iterable

from commands.boards import have_none, move_line, service_word, stations_named, transfer_line, unit_line
from commands.view import View
from policies.board import Destination, Move, MoveKind, UnitState
from policies.moves import Objection, is_ready, objections, preferred_types
from policies.needs import absences
from policies.planning import Planning
from policies.roster import Service
from policies.wording import lines, listed

CAUSES_SHOWN = 3
PASSED_SHOWN = 6


def stays_empty(planning: Planning, moves: tuple[Move, ...]) -> list[str]:
    """Of the stations that need cover or give a unit, those with none afterwards."""
    filled, leaving = {m.to for m in moves}, {m.unit for m in moves if m.kind is MoveKind.TRANSFER}
    involved = {*planning.needs.everywhere, *(move.origin for move in moves if planning.seen.at(move.origin))}
    return [
        station
        for station in planning.department.own_stations
        if station in involved and station not in filled and all(s.name in leaving for s in planning.seen.at(station))
    ]


def clauses(planning: Planning, moves: tuple[Move, ...]) -> str:
    rule, needs = planning.department.coverage(planning.seen.service), planning.needs
    cited = [
        rule.every_station.clause if rule.every_station and needs.stations else "",
        *(each.clause for each in (rule.groups, rule.one_of) if each and needs.groups),
        rule.priority.clause if moves and needs.stations and stays_empty(planning, moves) else "",
        rule.stand_by.clause if rule.stand_by and any(move.kind is MoveKind.STANDBY for move in moves) else "",
    ]
    return "; ".join(dict.fromkeys(filter(None, cited))) or rule.clause


def plan_text(
    view: View, planning: Planning, moves: tuple[Move, ...], *, proven: bool, waiting: Collection[str] = ()
) -> str:
    service, needing = planning.seen.service, set(planning.needs.everywhere)
    in_order = list(view.department.own_stations)
    empty = [station for station in in_order if station in needing]
    fact = have_none(view, empty, service)
    if len(moves) > 1:
        head = lines(
            view.say("plan.several", empty=fact, count=len(moves)), *(f"• {move_line(view, move)}" for move in moves)
        )
    elif moves[0].kind is MoveKind.STANDBY:
        head = view.say("plan.standby", empty=fact, host=moves[0].origin, station=moves[0].to)
    else:
        head = view.say("plan.one", empty=fact, move=move_line(view, moves[0]))
    causes = list(
        {a.unit.name: a.unit for s in empty for a in absences(view.department, view.board, planning.seen, s)}.values()
    )
    more = view.say("plan.more", count=len(causes) - CAUSES_SHOWN) if len(causes) > CAUSES_SHOWN else ""
    left, reserves = stays_empty(planning, moves), [station for station in in_order if station in waiting]
    return lines(
        head,
        *(_cause(view, state) + "." for state in causes[:CAUSES_SHOWN]),
        more,
        *(note for move in moves for note in _notes(view, planning, move, moves)),
        view.say("plan.stays_empty", service=service_word(view, service), stations=stations_named(view, left))
        if left
        else "",
        view.say("plan.waiting", stations=stations_named(view, reserves)) if reserves else "",
        "" if proven else view.say("plan.unproven"),
    )


def _cause(view: View, state: UnitState) -> str:
    transfer = view.board.transfer_of(state.name)
    return move_line(view, transfer.move) if transfer and is_ready(view.department, state) else unit_line(view, state)


def _notes(view: View, planning: Planning, move: Move, moves: tuple[Move, ...]) -> Iterable[str]:
    if move.kind is MoveKind.STANDBY:
        return
    unit, service = view.department.units[move.unit], planning.seen.service
    leaving = {each.unit for each in moves if each.kind is MoveKind.TRANSFER}
    kept = [state.called for state in planning.seen.at(move.origin) if state.name not in leaving]
    if agency := view.department.stations[move.origin].agency:
        yield view.say("plan.mutual_aid", unit=unit.name, agency=agency)
    elif unit.type.service is Service.ENGINE and service is not Service.ENGINE:
        yield view.say(
            "plan.stand_in",
            service=service_word(view, service),
            level=f"{unit.level} " if unit.level else "",
            unit=unit.name,
        )
    elif kept and len(moves) == 1:
        yield view.say("plan.keeps", station=move.origin, units=listed(kept))
    if (wanted := preferred_types(view.department, service, move.to)) and unit.type not in wanted:
        yield view.say("plan.plain", type=listed(wanted, "or"), station=move.to, kind=unit.type)


def _objection(view: View, objection: Objection) -> str:
    move, unit = objection.move, view.department.units[objection.move.unit]
    rule = view.department.coverage(unit.type.service)
    text = view.say(
        f"against.{objection.against}",
        station=move.origin,
        to=move.to,
        stations=stations_named(view, objection.stations),
        service=service_word(view, unit.type.service),
        level=rule.givers.level,
        agency=view.department.stations[move.origin].agency,
        minutes=round(rule.givers.longest_drive_minutes or 0),
        type=listed(rule.prefer.types, "or") if rule.prefer else "",
    )
    return f"{text} ({objection.clause})" if objection.clause else text


def warnings(view: View, move: Move, alongside: Iterable[Move]) -> list[str]:
    found = objections(view.department, view.board, move, alongside)
    return [view.say("plan.warning", unit=view.label(move.unit), why=_objection(view, each)) for each in found]


def passed_over(view: View, move: Move, service: Service, plan: tuple[Move, ...]) -> str:
    """Why each nearer unit was not chosen."""
    department = view.department
    if move.kind is MoveKind.STANDBY or move.destination is not Destination.STATION:
        return ""

    def remoteness(station: str) -> float:
        drive = department.drive_minutes(station, move.to)
        by_card = department.coverage(service).givers.choose_by == "card" or drive is None
        return department.run_card(move.to).index(station) if by_card or drive is None else drive

    stands_in = department.units[move.unit].type.service is not service
    nearer = [
        state
        for unit in department.units.values()
        if unit.type.service is service
        and (state := view.unit(unit.name)).station != move.to
        and (stands_in or remoteness(state.station) < remoteness(move.origin))
    ]
    nearer.sort(
        key=lambda state: (not is_ready(department, state) and len(nearer) > PASSED_SHOWN, remoteness(state.station))
    )
    others = [each for each in plan if each != move]
    found = [f"• {_why_not(view, state, move, service, others)}." for state in nearer[:PASSED_SHOWN]]
    if not found:
        return view.say("why.nearest", unit=view.label(move.unit), station=move.to)
    more = view.say("plan.more", count=len(nearer) - PASSED_SHOWN) if len(nearer) > PASSED_SHOWN else ""
    return lines(view.say("why.heading", station=move.to, unit=view.label(move.unit)), *found, more)


def _why_not(view: View, state: UnitState, move: Move, service: Service, others: list[Move]) -> str:
    gap = view.board.gaps.get(f"{service}:{move.to}")
    if not is_ready(view.department, state):
        return unit_line(view, state)
    if transfer := view.board.transfer_of(state.name):
        return transfer_line(view, transfer)
    if other := next((each for each in others if each.unit == state.name and each.kind is MoveKind.TRANSFER), None):
        why = view.say("why.elsewhere", station=other.to)
    elif gap and state.station in gap.passed:
        why = view.say("why.said_no")
    elif found := objections(view.department, view.board, Move(state.name, state.station, move.to), others):
        why = _objection(view, found[0])
    else:
        why = view.say("why.worse")
    return f"{view.label(state.name)}: {why}"
