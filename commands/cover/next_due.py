"""A move that falls through passes to the next due, under the approval that it already had.

The next due is chosen afresh from the board as it is: a reserve, a stand-by, or another unit.
"""

from dataclasses import replace
from datetime import datetime

from commands.change import Change
from commands.cover.reserves import reserve_comes_first
from commands.descriptions import place_of, service_word
from commands.requests import requests
from commands.transfers import aid, standbys, transfers
from commands.transfers.objections import objection_text
from commands.transfers.transfer_alerts import tell_mover
from policies.board import Destination, Move, MoveKind, Purpose, Transfer, TransferStatus
from policies.cover.absences import lately_passed
from policies.cover.coverage import picture
from policies.cover.objections import Against, least_missed, reasons_to_stay, without_move
from policies.cover.planning import Planning
from policies.cover.release import still_needed
from policies.cover.replanning import replanning
from policies.loudness import Kind
from policies.messages import Topic
from policies.roster import Service, UnitType
from policies.wording import duration


def keep_needed_units_home(change: Change) -> None:
    """An alerted unit stays when a rule has come to stand against its leaving, unless it is still the one to send."""
    for transfer in reversed(change.board.open_transfers()):
        if transfer.status is not TransferStatus.ALERTED or transfer.on_the_road:
            continue
        reasons = reasons_to_stay(change.department, change.board, transfer)
        # Whoever accepted a graver objection accepted that the station is left with none.
        settled = (*transfer.accepted, Against.LAST_UNIT) if transfer.accepted else ()
        if not (new := [reason for reason in reasons if reason.against not in settled]):
            continue
        move, supposed = transfer.move, replace(change, board=without_move(change.board, transfer))
        unit, to = change.label(move.unit), place_of(change, move)
        if any((each.unit, each.to) == (move.unit, move.to) for each in _successors(supposed, [transfer])[0]):
            transfers.accept_objections(change, [move])
            text = change.say("move.now_last", unit=unit, to=to, station=move.origin)
            change.record(Topic.TRANSFER, text, unit=move.unit, station=move.origin)
        else:
            why = objection_text(change, new[0])
            transfers.fall_through(change, transfer, TransferStatus.CANCELLED, why)
            order = change.say("alert.cancelled", unit=unit, to=to, why=why)
            tell_mover(change, change.board.transfers[transfer.id], order, kind=Kind.ORDER)


def alert_next_due(change: Change) -> tuple[list[Transfer], list[datetime]]:
    """Gives the moves that nobody is left to make, and the times by which the reserves that come first are due."""
    failed, unfilled, reserves_due = [], [], []
    for transfer in [transfer for transfer in change.board.transfers.values() if transfer.needs_next]:
        needed = still_needed(change.department, change.board, transfer)
        if needed and (due := reserve_comes_first(change, transfer)):
            reserves_due.append(due)
            continue
        change.board.transfers[transfer.id] = replace(transfer, needs_next=False)
        failed += [transfer] if needed else []
    while failed:
        # Moves that fell through together are planned together, since two run cards may want the same unit.
        alike = list({t.move.to: t for t in failed if _planning_group(t) == _planning_group(failed[0])}.values())
        failed = [transfer for transfer in failed if transfer not in alike]
        unfilled += _replace_moves(change, alike)
    return unfilled, reserves_due


def _planning_group(transfer: Transfer) -> tuple[Service, UnitType | None, Destination, bool]:
    by_type = transfer.service is Service.SPECIAL
    return transfer.service, transfer.unit_type if by_type else None, transfer.move.destination, transfer.move.for_worth


def _replace_moves(change: Change, failed: list[Transfer]) -> list[Transfer]:
    moves, planning = _successors(change, failed)
    replaced = {old.move.to: old for old in failed}
    going, given_up = [], []
    for move in (move for move in moves if move.kind is MoveKind.TRANSFER):
        old = replaced.get(move.to, failed[0])
        if move.origin in old.passed:
            _give_up(change, old)
            given_up.append(move.to)
        else:
            _send_on(change, old, move)
            going.append(move)
    for move in moves:
        if move.kind is MoveKind.STANDBY and move.origin not in given_up:
            standbys.agree(change, move)
    transfers.accept_objections(change, going)
    unfilled = []
    for old in failed:
        to = old.move.to
        if any(move.to == to for move in moves):
            continue
        if old.move.for_worth:
            change.record(Topic.TRANSFER, change.say("worth.no_next", to=place_of(change, old.move)))
        elif planning and to not in planning.needs.everywhere:
            continue
        elif planning and (not planning.needs.in_time(to, 0) or planning.too_late_for(to)):
            change.record(Topic.TRANSFER, change.say("move.no_next", to=place_of(change, old.move)))
        else:
            change.remember(old.service, left_empty=tuple(sorted({*change.watch(old.service).left_empty, to})))
            unfilled.append(old)
    return unfilled


def _send_on(change: Change, old: Transfer, move: Move) -> None:
    unapproved_aid = old.move.destination is Destination.AGENCY and old.request is None
    if unapproved_aid and not aid.goes_as_asked(change, move):
        requests.post(change, aid.draft(change, move))
        return
    move = replace(move, emergency=old.move.emergency)
    transfers.alert(change, move, old.service, old.purpose, old.request, old.passed)


def _give_up(change: Change, old: Transfer) -> None:
    """One approval alerts each station once. If the gap still needs cover, the review recommends it anew."""
    waited = duration(change.policy.transfers.passed_over_minutes)
    text = change.say("move.nobody_went", to=place_of(change, old.move), duration=waited)
    change.record(Topic.TRANSFER, text, kind=Kind.DISPATCH_TASK)


def _successors(change: Change, failed: list[Transfer]) -> tuple[tuple[Move, ...], Planning | None]:
    _, only, destination, _ = _planning_group(failed[0])
    if destination is Destination.PLACE:
        return (), None
    if destination is Destination.AGENCY:
        return _next_for_aid(change, failed), None
    planning = replanning(change.department, change.board, failed, only, change.now)
    return planning.moves(change.plan(planning.problem)), planning


def _next_for_aid(change: Change, failed: list[Transfer]) -> tuple[Move, ...]:
    department, board = change.department, change.board
    moves: list[Move] = []
    for old in failed:
        kind = UnitType.ENGINE if old.service is Service.ENGINE else old.unit_type
        passed = lately_passed(department, board, picture(department, board, old.service), old.move.to, change.now)
        if move := least_missed(
            department, board, kind, old.move.to, (*passed, *(m.origin for m in moves)), change.now
        ):
            moves.append(move)
    return tuple(moves)


def report_unfilled(change: Change, unfilled: list[Transfer]) -> None:
    """No station is left to ask, unless the chain has just been offered another way, such as a partner's unit."""
    for old in unfilled:
        offered = (r for r in change.board.pending() if r.is_recommendation and r.service is old.service)
        is_minimum = old.move.to in change.department.coverage(old.service).priority.minimum
        any_station_will_do = old.purpose in (Purpose.GROUP, Purpose.ONE_OF) and not is_minimum
        if any(
            m.to == old.move.to or (any_station_will_do and old.move.to in r.stations) for r in offered for m in r.moves
        ):
            continue
        kind = old.unit_type if old.service is Service.SPECIAL else service_word(change, old.service)
        text = change.say("move.nobody_left", kind=kind, to=place_of(change, old.move))
        change.record(Topic.TRANSFER, text, kind=Kind.DISPATCH_TASK)
        change.tell_chiefs(Topic.TRANSFER, text)
