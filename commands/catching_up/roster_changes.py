"""Bringing the board into line with the rosters and policy: at the first start, and whenever they change."""

from dataclasses import replace

from commands.change import Change
from commands.descriptions import unit_line
from commands.duty.relief import set_next_relief
from commands.requests import requests
from commands.routine.schedules import set_schedules
from commands.transfers import transfers
from commands.units.planned import unbook
from commands.units.reminders import ESTIMATE, LONG_TRIP
from commands.units.staffing import follow_staffing
from commands.units.units import put_unit
from policies.board import Destination, Move, RequestStatus, Status, TransferStatus, UnitState
from policies.messages import Topic
from policies.roster import Unit
from policies.wording import lines


def follow_roster(change: Change) -> None:
    board, department = change.board, change.department
    board.counters["roster"] = department.fingerprint
    gone = [state for state in board.units.values() if state.name not in department.units]
    renamed = _renamed(change, gone)
    for state in gone:
        board.retired[state.name] = board.units.pop(state.name)
        for kind in (ESTIMATE, LONG_TRIP):
            kind.clear(change, state.name)
    for unit in department.units.values():
        if unit.name not in board.units:
            old = next((name for name, new in renamed.items() if new == unit.name), unit.name)
            kept = board.retired.pop(old, None)
            board.units[unit.name] = replace(kept, name=unit.name) if kept else _fresh(change, unit)
    _rename(change, renamed)
    for name in department.units:
        _rehouse(change, change.unit(name), renamed)
    follow_staffing(change, every_unit=True)
    _close_what_is_lost(change)
    for state in gone:
        _report(change, state, renamed.get(state.name))
    set_schedules(change)
    set_next_relief(change)
    if gone:
        change.review_at(change.now)


def _fresh(change: Change, unit: Unit) -> UnitState:
    resting = unit.reserve and not unit.hours
    status = Status.UNSTAFFED if resting else Status.AVAILABLE
    return UnitState(unit.name, status, unit.station, unit.station, change.now, change.now if resting else None)


def _renamed(change: Change, gone: list[UnitState]) -> dict[str, str]:
    """A unit keeps its state under a new name that has the old one as an alias, or differs only in spelling."""
    found: dict[str, str] = {}
    for state in gone:
        now_called = change.department.names.exactly(state.name)
        if len(now_called) == 1 and now_called[0] not in change.board.units and now_called[0] not in found.values():
            found[state.name] = now_called[0]
    return found


def _rename(change: Change, renamed: dict[str, str]) -> None:
    if not renamed:
        return
    board = change.board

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
    board.incidents = {
        n: replace(i, units=names(i.units), last_units=names(i.last_units)) for n, i in board.incidents.items()
    }
    board.unit_updates = {renamed.get(name, name): updates for name, updates in board.unit_updates.items()}
    board.requests = {
        n: replace(r, units=names(r.units), moves=tuple(map(moved, r.moves))) for n, r in board.requests.items()
    }


def _rehouse(change: Change, state: UnitState, renamed: dict[str, str]) -> None:
    department, board = change.department, change.board
    runs_as = renamed.get(state.runs_as or "", state.runs_as)
    if runs_as not in department.units or any(s.runs_as == runs_as and s is not state for s in board.units.values()):
        runs_as = None
    home = department.units[runs_as or state.name].station
    away = state.station != state.home and state.station in department.stations
    incidents = tuple(
        number for number in state.incidents if number in board.incidents and board.incidents[number].open
    )
    settled = replace(state, runs_as=runs_as, home=home, station=state.station if away else home, incidents=incidents)
    waits_for_reminder = (
        state.until and state.until > change.now and not (state.awaits_crew or ESTIMATE.due(change, state.name))
    )
    if settled != state or state.name in renamed.values() or waits_for_reminder:
        put_unit(change, settled)


def _close_what_is_lost(change: Change) -> None:
    board, department = change.board, change.department
    why = change.say("roster.changed")

    def lost(move: Move) -> bool:
        no_station = move.destination is Destination.STATION and move.to not in department.stations
        return no_station or move.origin not in department.stations or move.unit not in department.units

    for transfer in list(board.transfers.values()):
        if (transfer.open or transfer.needs_next) and lost(transfer.move):
            transfers.advance(change, replace(transfer, needs_next=False), TransferStatus.CANCELLED, why)
            if transfer.open and transfer.move.unit in department.units:
                transfers.resume_earlier_move(change, change.unit(transfer.move.unit))
    for request in board.pending():
        if any(map(lost, request.moves)) or not department.units.keys() >= set(request.units):
            requests.close(change, request, RequestStatus.WITHDRAWN, why=why)
    for outage in list(board.planned.values()):
        if outage.unit not in department.units:
            unbook(change, outage)
    board.standbys = {k: s for k, s in board.standbys.items() if department.stations.keys() >= {s.station, s.host}}


def _report(change: Change, state: UnitState, new_name: str | None) -> None:
    if new_name:
        text = change.say("roster.renamed", old=state.name, new=new_name, line=unit_line(change, change.unit(new_name)))
    else:
        status = change.say(f"status.{state.status.name.lower()}")
        text = change.say("roster.removed", unit=state.name, status=status)
        if state.status is not Status.AVAILABLE:
            text = lines(text, change.say("roster.if_renamed"))
    # The entry's status ends the old name's hours out of service.
    change.record(Topic.NOTICE, text, unit=state.name, station=state.station, status=Status.UNSTAFFED)
