"""One station standing by for another, for as long as an engine is in it."""

from dataclasses import replace

from commands.boards import move_line
from commands.shift import Shift
from policies.board import Move, StandBy
from policies.coverage import picture
from policies.messages import Topic
from policies.moves import in_quarters
from policies.roster import Service


def agree(shift: Shift, move: Move) -> str:
    """The review puts it into effect: at once, or with the answer to the transfer that it rests on."""
    shift.board.standbys[move.to] = StandBy(move.to, move.origin, shift.now, active=False)
    return move_line(shift, move) + "."


def review_standbys(shift: Shift) -> None:
    department, board = shift.department, shift.board
    if not board.standbys:
        return
    now, planned = (picture(department, board, Service.ENGINE, planned=planned) for planned in (False, True))
    awaited = {transfer.move.to for transfer in board.transfers.values() if transfer.needs_next}
    for standby in list(board.standbys.values()):
        values = {"host": standby.host, "station": standby.station}
        if now.at(standby.station) and planned.at(standby.station):
            _end(shift, standby, shift.say("standby.own_back", **values))
        elif in_quarters(department, now, standby.host):
            if not standby.active:
                board.standbys[standby.station] = replace(standby, active=True, since=shift.now)
                _announce(shift, standby, shift.say("standby.begun", **values), loud=True)
        elif in_quarters(department, planned, standby.host) or standby.host in awaited:
            if standby.active:
                board.standbys[standby.station] = replace(standby, active=False)
        else:
            _end(shift, standby, shift.say("standby.engine_left", **values))


def _end(shift: Shift, standby: StandBy, text: str) -> None:
    del shift.board.standbys[standby.station]
    if standby.active:
        _announce(shift, standby, text, loud=False)
    else:
        shift.record(Topic.TRANSFER, text, station=standby.station)


def _announce(shift: Shift, standby: StandBy, text: str, *, loud: bool) -> None:
    shift.record(Topic.TRANSFER, text, station=standby.station)
    shift.tell_station(standby.host, Topic.TRANSFER, text, loud=loud)
    visitors = {shift.unit(t.move.unit).home for t in shift.board.open_transfers() if t.move.to == standby.host}
    for station in sorted({standby.station, *visitors} - {standby.host}):
        shift.tell_station(station, Topic.TRANSFER, text.partition(". ")[0].rstrip(".") + ".")
