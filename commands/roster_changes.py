"""Bringing the board into line with the rosters and policy: at the first start, and whenever they change."""

from dataclasses import replace

from commands import requests, transfers
from commands.boards import unit_line
from commands.planned import unbook
from commands.schedules import set_schedules
from commands.shift import REVIEW, Shift
from commands.units import put_unit
from policies.board import Destination, Move, RequestStatus, Status, TransferStatus, UnitState
from policies.messages import Topic
from policies.roster import Unit
from policies.wording import lines


def follow_roster(shift: Shift) -> None:
    board, department = shift.board, shift.department
    board.counters["roster"] = department.fingerprint
    gone = [state for state in board.units.values() if state.name not in department.units]
    renamed = _renamed(shift, gone)
    for state in gone:
        board.retired[state.name] = board.units.pop(state.name)
        for kind in ("estimate", "long_trip"):
            shift.set_deadline(kind, state.name, None)
    for unit in department.units.values():
        if unit.name not in board.units:
            old = next((name for name, new in renamed.items() if new == unit.name), unit.name)
            kept = board.retired.pop(old, None)
            board.units[unit.name] = replace(kept, name=unit.name) if kept else _fresh(shift, unit)
    _rename(shift, renamed)
    for name in department.units:
        _rehouse(shift, shift.unit(name), renamed)
    _close_what_is_lost(shift)
    for state in gone:
        _report(shift, state, renamed.get(state.name))
    set_schedules(shift)
    if gone:
        shift.set_deadline(REVIEW, "", shift.now)


def _fresh(shift: Shift, unit: Unit) -> UnitState:
    status = Status.UNSTAFFED if unit.reserve else Status.AVAILABLE
    return UnitState(unit.name, status, unit.station, unit.station, shift.now, shift.now if unit.reserve else None)


def _renamed(shift: Shift, gone: list[UnitState]) -> dict[str, str]:
    """A unit keeps its state under a new name that has the old one as an alias, or differs only in spelling."""
    found: dict[str, str] = {}
    for state in gone:
        now_called = shift.department.names.exactly(state.name)
        if len(now_called) == 1 and now_called[0] not in shift.board.units and now_called[0] not in found.values():
            found[state.name] = now_called[0]
    return found


def _rename(shift: Shift, renamed: dict[str, str]) -> None:
    if not renamed:
        return
    board = shift.board

    def names(old: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(renamed.get(name, name) for name in old)

    def moved(move: Move) -> Move:
        return replace(move, unit=renamed.get(move.unit, move.unit))

    board.units = {
        name: replace(state, staffed_for=renamed[state.staffed_for]) if state.staffed_for in renamed else state
        for name, state in board.units.items()
    }
    board.planned = {n: replace(p, unit=renamed.get(p.unit, p.unit)) for n, p in board.planned.items()}
    board.transfers = {n: replace(t, move=moved(t.move)) for n, t in board.transfers.items()}
    board.incidents = {n: replace(i, units=names(i.units)) for n, i in board.incidents.items()}
    board.requests = {
        n: replace(r, units=names(r.units), moves=tuple(map(moved, r.moves))) for n, r in board.requests.items()
    }


def _rehouse(shift: Shift, state: UnitState, renamed: dict[str, str]) -> None:
    department, board = shift.department, shift.board
    runs_as = renamed.get(state.runs_as or "", state.runs_as)
    if runs_as not in department.units or any(s.runs_as == runs_as and s is not state for s in board.units.values()):
        runs_as = None
    home = department.units[runs_as or state.name].station
    away = state.station != state.home and state.station in department.stations
    incidents = tuple(
        number for number in state.incidents if number in board.incidents and board.incidents[number].open
    )
    settled = replace(state, runs_as=runs_as, home=home, station=state.station if away else home, incidents=incidents)
    waits_for_reminder = state.until and state.until > shift.now and not shift.due("estimate", state.name)
    if settled != state or state.name in renamed.values() or waits_for_reminder:
        put_unit(shift, settled)


def _close_what_is_lost(shift: Shift) -> None:
    board, department = shift.board, shift.department
    why = shift.say("roster.changed")

    def lost(move: Move) -> bool:
        no_station = move.destination is Destination.STATION and move.to not in department.stations
        return no_station or move.origin not in department.stations or move.unit not in department.units

    for transfer in list(board.transfers.values()):
        if (transfer.open or transfer.needs_next) and lost(transfer.move):
            transfers.advance(shift, replace(transfer, needs_next=False), TransferStatus.CANCELLED, why)
    for request in board.pending():
        if any(map(lost, request.moves)) or not department.units.keys() >= set(request.units):
            requests.close(shift, request, RequestStatus.WITHDRAWN, why=why)
    for outage in list(board.planned.values()):
        if outage.unit not in department.units:
            unbook(shift, outage)
    board.standbys = {k: s for k, s in board.standbys.items() if department.stations.keys() >= {s.station, s.host}}


def _report(shift: Shift, state: UnitState, new_name: str | None) -> None:
    if new_name:
        text = shift.say("roster.renamed", old=state.name, new=new_name, line=unit_line(shift, shift.unit(new_name)))
    else:
        status = shift.say(f"status.{state.status.name.lower()}")
        text = shift.say("roster.removed", unit=state.name, status=status)
        if state.status is not Status.AVAILABLE:
            text = lines(text, shift.say("roster.if_renamed"))
    # The entry's status ends the old name's hours out of service.
    shift.record(Topic.NOTICE, text, unit=state.name, station=state.station, status=Status.UNSTAFFED)
