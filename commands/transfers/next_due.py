"""A move that falls through passes to the next due, under the approval that it already had."""

from dataclasses import replace

from commands.change import Change
from commands.descriptions import place_of, service_word
from commands.requests import requests
from commands.transfers import aid
from commands.transfers.transfers import alert
from policies.board import Destination, Move, Purpose, Transfer
from policies.cover.coverage import picture
from policies.cover.moves import least_missed
from policies.cover.needs import Needs
from policies.cover.planning import Planning
from policies.cover.release import still_needed
from policies.loudness import Kind
from policies.messages import Topic
from policies.roster import Service, UnitType


def alert_next_due(change: Change) -> None:
    waiting = [transfer for transfer in change.board.transfers.values() if transfer.needs_next]
    for transfer in waiting:
        change.board.transfers[transfer.id] = replace(transfer, needs_next=False)
    waiting = [transfer for transfer in waiting if still_needed(change.department, change.board, transfer)]
    while waiting:
        # Moves that fell through together are planned together, since two run cards may want the same unit.
        alike = {t.move.to: t for t in reversed(waiting) if _planning_group(t) == _planning_group(waiting[0])}
        waiting = [transfer for transfer in waiting if transfer not in alike.values()]
        moves = _successors(change, alike)
        for to, old in reversed(alike.items()):
            unapproved_aid = to in moves and old.move.destination is Destination.AGENCY and old.request is None
            if unapproved_aid and not aid.goes_as_asked(change, moves[to]):
                requests.post(change, aid.draft(change, moves[to]))
            elif to in moves:
                alert(
                    change,
                    replace(moves[to], emergency=old.move.emergency),
                    old.service,
                    old.purpose,
                    old.request,
                    old.passed,
                )
            else:
                _nobody_left(change, old)


def _planning_group(transfer: Transfer) -> tuple[Service, UnitType | None, Destination]:
    by_type = transfer.service is Service.SPECIAL
    return transfer.service, transfer.unit_type if by_type else None, transfer.move.destination


def _successors(change: Change, failed: dict[str, Transfer]) -> dict[str, Move]:
    department, board = change.department, change.board
    first = next(iter(failed.values()))
    service, only, destination = _planning_group(first)
    if destination is Destination.PLACE:
        return {}
    if destination is Destination.AGENCY:
        kind = UnitType.ENGINE if service is Service.ENGINE else first.unit_type
        moves: dict[str, Move] = {}
        for agency, old in failed.items():
            taken = [move.origin for move in moves.values()]
            if move := least_missed(department, board, kind, agency, (*old.passed, *taken)):
                moves[agency] = move
        return moves
    # If the first move could take only a spare unit, its replacement may not take a station's last either.
    spare_only = [
        to for to, t in failed.items() if t.purpose is Purpose.STATION and department.coverage(service).every_station
    ]
    needs = Needs(spare_only, [(to,) for to in failed if to not in spare_only])
    passed = {to: transfer.passed for to, transfer in failed.items()}
    planning = Planning(
        department,
        board,
        picture(department, board, service, only=only),
        needs,
        passed,
        only,
        stand_bys=False,
        approved_after=False,
    )
    return {move.to: move for move in planning.moves(change.plan(planning.problem))}


def _nobody_left(change: Change, transfer: Transfer) -> None:
    kind = transfer.unit_type if transfer.service is Service.SPECIAL else service_word(change, transfer.service)
    text = change.say("move.nobody_left", kind=kind, to=place_of(change, transfer.move))
    change.record(Topic.TRANSFER, text, kind=Kind.DISPATCH_TASK)
    change.tell_chiefs(Topic.TRANSFER, text)
    change.remember(
        transfer.service, left_empty=tuple(sorted({*change.watch(transfer.service).left_empty, transfer.move.to}))
    )
