"""A move's life, from the alert to the return. Each step sets the deadline of the next."""

from dataclasses import replace

from commands.boards import place_of, transfer_line
from commands.shift import Shift
from commands.transfer_alerts import order_text, tell_mover
from commands.units import ask_to_stand_down, change_unit, set_status
from policies.board import (
    ON_A_CALL,
    UNDER_WAY,
    Destination,
    Gap,
    Move,
    Purpose,
    Status,
    Transfer,
    TransferStatus,
    UnitState,
)
from policies.clock import minutes
from policies.coverage import picture
from policies.messages import Topic
from policies.moves import may_stand_in
from policies.release import has_own_engine, purpose_of
from policies.roster import Service
from policies.wording import lines

UNKNOWN_DRIVE = 20  # minutes, where the roster has no coordinates


def send(
    shift: Shift,
    moves: list[Move],
    planned_for: Service | None,
    request: int | None = None,
    inherited: Purpose | None = None,
) -> str:
    """Alert each move's station. `planned_for`: the service whose rules called for them, if it was no person.

    A move that takes another's place has `inherited` its purpose, and so is released when that one would have been.
    """
    department, board = shift.department, shift.board
    together = planned_for is None and len(moves) > 1
    called_off = [
        call_off(shift, other, shift.say("move.changed"))
        for other in (board.open_transfers() if together else ())
        if other.move.to == moves[0].to and other.status is TransferStatus.ALERTED
    ]
    orders = []
    for move in moves:
        service = department.units[move.unit].type.service
        if planned_for and may_stand_in(department, move, planned_for):
            service = planned_for
        elif (
            may_stand_in(department, move, Service.ENGINE)
            and move.to in picture(department, board, Service.ENGINE).empty
        ):
            service = Service.ENGINE  # a truck that covers an empty station goes home when its engine is back
        purpose = inherited or purpose_of(department, board, move, service, planned=planned_for is not None)
        if together and move.destination is Destination.STATION:
            purpose = Purpose.ORDERED if has_own_engine(department, board, move.to) else Purpose.TASK_FORCE
        orders.append((move, service, purpose))
    return lines(*called_off, *(alert(shift, *order, request) for order in orders))


def alert(
    shift: Shift, move: Move, service: Service, purpose: Purpose, request: int | None, passed: tuple[str, ...] = ()
) -> str:
    rule, kind = shift.policy.transfers, shift.department.units[move.unit].type
    if earlier := shift.board.transfer_of(move.unit):
        advance(shift, earlier, TransferStatus.CANCELLED, shift.say("move.onward"))
    transfer = Transfer(
        shift.number("transfer"),
        move,
        service,
        kind,
        purpose,
        TransferStatus.ALERTED,
        shift.now,
        shift.now,
        request,
        passed,
    )
    due = shift.now + minutes(rule.answer_minutes)
    shift.set_deadline("answer", transfer.id, due)
    if 0 < rule.check_minutes < rule.answer_minutes:
        shift.set_deadline("response_check", transfer.id, due - minutes(rule.check_minutes))
    text = _note(shift, transfer)
    by = shift.say("alert.answer_by", time=shift.clock(due))
    tell_mover(shift, transfer, lines(order_text(shift, transfer), by), loud=True)
    return text + "."


def _note(shift: Shift, transfer: Transfer, why: str = "") -> str:
    shift.board.transfers[transfer.id] = transfer
    text = transfer_line(shift, transfer) + (f" ({why})" if why else "")
    shift.record(Topic.TRANSFER, text + ".", unit=transfer.move.unit, station=transfer.move.origin)
    rule = shift.department.coverage(transfer.service)
    if rule.tell_chain and transfer.status in (TransferStatus.ALERTED, TransferStatus.RELEASED):
        how = shift.say("move.may_modify") if transfer.status in UNDER_WAY else ""
        shift.tell_chain(Topic.TRANSFER, lines(text + ".", how), rule.chain)
    return text


def advance(shift: Shift, transfer: Transfer, status: TransferStatus, why: str = "") -> str:
    """Move a transfer on, keep its alert current, and set the deadline of its next step."""
    transfer, move = replace(transfer, status=status, changed_at=shift.now, overdue=False), transfer.move
    for kind in ("answer", "response_check", "overdue", *(() if status is TransferStatus.ARRIVED else ("stay",))):
        shift.set_deadline(kind, transfer.id, None)
    if status in (TransferStatus.RESPONDING, TransferStatus.RELEASED) and move.destination is not Destination.AGENCY:
        known = move.destination is Destination.STATION and {move.origin, move.to} <= shift.department.stations.keys()
        drive = shift.department.drive_minutes(move.origin, move.to) if known else None
        allowed = round(UNKNOWN_DRIVE if drive is None else drive) + shift.policy.transfers.overdue_minutes
        shift.set_deadline("overdue", transfer.id, shift.now + minutes(allowed))
    if status is TransferStatus.RESPONDING and move.stay_minutes:
        shift.set_deadline("stay", transfer.id, shift.now + minutes(move.stay_minutes))
    text = _note(shift, transfer, why) + "."
    tell_mover(shift, transfer, text, edit=True)
    return text


def respond(shift: Shift, transfer: Transfer) -> str:
    if transfer.move.destination is Destination.AGENCY:
        reason = shift.say("move.aid_reason", agency=transfer.move.to)
        set_status(shift, shift.unit(transfer.move.unit), Status.COMMITTED, reason=reason)
    return advance(shift, transfer, TransferStatus.RESPONDING)


def arrive(shift: Shift, transfer: Transfer) -> str:
    if transfer.status is TransferStatus.ALERTED:
        respond(shift, transfer)
    text = advance(shift, transfer, TransferStatus.ARRIVED)
    if transfer.move.destination is Destination.STATION:
        change_unit(shift, shift.unit(transfer.move.unit), station=transfer.move.to)
    return text


def come_home(shift: Shift, transfer: Transfer) -> str:
    state, text = shift.unit(transfer.move.unit), advance(shift, transfer, TransferStatus.RETURNED)
    if transfer.move.destination is Destination.AGENCY and state.status in ON_A_CALL and not state.incidents:
        state = set_status(shift, state, Status.AVAILABLE)
    ask_to_stand_down(shift, change_unit(shift, state, station=state.home))
    return text


def fall_through(shift: Shift, transfer: Transfer, status: TransferStatus, why: str = "") -> str:
    """The move is off, and the review alerts the next due with no new approval."""
    passed = transfer.passed
    if status is not TransferStatus.CANCELLED:
        passed += (transfer.move.origin,)
        key = f"{transfer.service}:{transfer.move.to}"
        gap = shift.board.gaps.get(key, Gap(transfer.service, transfer.move.to))
        shift.board.gaps[key] = replace(gap, passed=(*gap.passed, transfer.move.origin))
    state = shift.unit(transfer.move.unit)
    on_aid = transfer.move.destination is Destination.AGENCY and transfer.status is TransferStatus.RESPONDING
    if on_aid and state.status is Status.COMMITTED and not state.incidents:
        set_status(shift, state, Status.AVAILABLE)
    text = advance(shift, replace(transfer, passed=passed, needs_next=True), status, why)
    _stay_on(shift, state)
    return text


def _stay_on(shift: Shift, state: UnitState) -> None:
    """A covering unit that does not move on is still on the move that brought it, and is released from that."""
    brought = [t for t in shift.board.transfers.values() if (t.move.unit, t.move.to) == (state.name, state.station)]
    if brought and state.station != state.home:
        advance(shift, brought[-1], TransferStatus.ARRIVED, shift.say("move.stays"))


def call_off(shift: Shift, transfer: Transfer, why: str, *, for_good: bool = True) -> str:
    """An unanswered alert is cancelled; a unit that went is released. What ends `for_good` is not taken up again."""
    transfer = replace(transfer, purpose=Purpose.ORDERED) if for_good else transfer
    unit = shift.label(transfer.move.unit)
    if transfer.status is TransferStatus.ALERTED:
        text = advance(shift, transfer, TransferStatus.CANCELLED, why)
        order = shift.say("alert.cancelled", unit=unit, to=place_of(shift, transfer.move), why=why)
        _stay_on(shift, shift.unit(transfer.move.unit))
    else:
        text = advance(shift, transfer, TransferStatus.RELEASED, why)
        order = shift.say("alert.released", unit=unit, to=place_of(shift, transfer.move), why=why)
    tell_mover(shift, shift.board.transfers[transfer.id], order, loud=transfer.status is TransferStatus.RESPONDING)
    return text
