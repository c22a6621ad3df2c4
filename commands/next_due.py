"""A move that falls through passes to the next due, under the approval that it already had."""

from dataclasses import replace

from commands import aid, requests
from commands.boards import place_of, service_word
from commands.shift import Shift
from commands.transfers import alert
from policies.board import Destination, Move, Purpose, Transfer
from policies.coverage import picture
from policies.messages import Topic
from policies.moves import least_missed
from policies.needs import Needs
from policies.planning import Planning
from policies.release import still_needed
from policies.roster import Service, UnitType


def alert_next_due(shift: Shift) -> None:
    waiting = [transfer for transfer in shift.board.transfers.values() if transfer.needs_next]
    for transfer in waiting:
        shift.board.transfers[transfer.id] = replace(transfer, needs_next=False)
    waiting = [transfer for transfer in waiting if still_needed(shift.department, shift.board, transfer)]
    while waiting:
        # Moves that fell through together are planned together, so that their cards can compete.
        alike = {t.move.to: t for t in reversed(waiting) if _kind(t) == _kind(waiting[0])}
        waiting = [transfer for transfer in waiting if transfer not in alike.values()]
        moves = _successors(shift, alike)
        for to, old in reversed(alike.items()):
            unapproved_aid = to in moves and old.move.destination is Destination.AGENCY and old.request is None
            if unapproved_aid and not aid.goes_as_asked(shift, moves[to]):
                requests.post(shift, aid.draft(shift, moves[to]))
            elif to in moves:
                alert(
                    shift,
                    replace(moves[to], emergency=old.move.emergency),
                    old.service,
                    old.purpose,
                    old.request,
                    old.passed,
                )
            else:
                _nobody_left(shift, old)


def _kind(transfer: Transfer) -> tuple[Service, UnitType | None, Destination]:
    by_type = transfer.service is Service.SPECIAL
    return transfer.service, transfer.unit_type if by_type else None, transfer.move.destination


def _successors(shift: Shift, failed: dict[str, Transfer]) -> dict[str, Move]:
    department, board = shift.department, shift.board
    first = next(iter(failed.values()))
    service, only, destination = _kind(first)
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
    # A station that was only worth a spare is still only worth a spare.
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
    return {move.to: move for move in planning.moves(shift.plan(planning.problem))}


def _nobody_left(shift: Shift, transfer: Transfer) -> None:
    kind = transfer.unit_type if transfer.service is Service.SPECIAL else service_word(shift, transfer.service)
    text = shift.say("move.nobody_left", kind=kind, to=place_of(shift, transfer.move))
    shift.record(Topic.TRANSFER, text, loud=True)
    shift.tell_chiefs(Topic.TRANSFER, text)
    shift.remember(
        transfer.service, left_empty=tuple(sorted({*shift.watch(transfer.service).left_empty, transfer.move.to}))
    )
