"""One station standing by for another, for as long as an engine is in it."""

from dataclasses import replace

from commands.change import Change
from commands.descriptions import move_line
from policies.board import Move, StandBy
from policies.cover.coverage import picture
from policies.cover.moves import in_quarters
from policies.loudness import Kind
from policies.messages import Topic
from policies.roster import Service


def agree(change: Change, move: Move) -> str:
    """The review puts it into effect: at once, or with the answer to the transfer that it rests on."""
    change.board.standbys[move.to] = StandBy(move.to, move.origin, change.now, active=False)
    return move_line(change, move) + "."


def review_standbys(change: Change) -> None:
    department, board = change.department, change.board
    if not board.standbys:
        return
    now, planned = (picture(department, board, Service.ENGINE, planned=planned) for planned in (False, True))
    awaited = {transfer.move.to for transfer in board.transfers.values() if transfer.needs_next}
    for standby in list(board.standbys.values()):
        values = {"host": standby.host, "station": standby.station}
        if now.at(standby.station) and planned.at(standby.station):
            _end(change, standby, change.say("standby.own_back", **values))
        elif standby.station in now.closed:
            _end(change, standby, change.say("standby.hours_over", **values))
        elif engines := in_quarters(department, now, standby.host):
            if not standby.active:
                board.standbys[standby.station] = replace(standby, active=True, since=change.now)
                # A host whose own crew is away has nobody to wake, and its visitors have had their order.
                kind = Kind.ORDER if any(engine.home == standby.host for engine in engines) else Kind.NEWS
                _announce(change, standby, change.say("standby.begun", **values), kind=kind)
        elif in_quarters(department, planned, standby.host) or standby.host in awaited:
            if standby.active:
                board.standbys[standby.station] = replace(standby, active=False)
        else:
            _end(change, standby, change.say("standby.engine_left", **values))


def _end(change: Change, standby: StandBy, text: str) -> None:
    del change.board.standbys[standby.station]
    if standby.active:
        _announce(change, standby, text, kind=Kind.NEWS)
    else:
        change.record(Topic.TRANSFER, text, station=standby.station)


def _announce(change: Change, standby: StandBy, text: str, *, kind: Kind) -> None:
    change.record(Topic.TRANSFER, text, station=standby.station)
    change.tell_station(standby.host, Topic.TRANSFER, text, kind=kind)
    visitors = {change.unit(t.move.unit).home for t in change.board.open_transfers() if t.move.to == standby.host}
    for station in sorted({standby.station, *visitors} - {standby.host}):
        change.tell_station(station, Topic.TRANSFER, text.partition(". ")[0].rstrip(".") + ".")
