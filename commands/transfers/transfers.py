"""A move's life, from the alert to the return. Each step sets the deadline of the next."""

from collections.abc import Iterable

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.descriptions import move_line, place_of, transfer_line
from commands.transfers.crews import check_one_place
from commands.transfers.transfer_alerts import OVERDUE, is_on_a_call, order_text, tell_mover
from commands.units.units import change_unit, set_status
from policies.board import (
    ON_A_CALL,
    ON_THE_WAY,
    UNDER_WAY,
    Deadline,
    Destination,
    Move,
    Purpose,
    Status,
    Transfer,
    TransferStatus,
    UnitState,
)
from policies.clock import minutes
from policies.cover.coverage import picture
from policies.cover.moves import may_stand_in
from policies.cover.objections import reasons_to_stay
from policies.cover.release import has_own_engine, purpose_of
from policies.loudness import Kind
from policies.messages import Topic
from policies.records import replace
from policies.roster import Service
from policies.wording import lines

UNKNOWN_DRIVE = 20  # minutes, where the roster has no coordinates


def send(
    change: Change,
    moves: list[Move],
    planned_for: Service | None,
    request: int | None = None,
    inherited: Purpose | None = None,
) -> str:
    """Alert each move's station. `planned_for`: the service whose rules called for them, if it was no person.

    A move that takes another's place has `inherited` its purpose, and so is released when that one would have been.
    """
    department, board = change.department, change.board
    together = planned_for is None and len(moves) > 1
    called_off = [
        call_off(change, other, change.say("move.changed"))
        for other in (board.open_transfers() if together else ())
        if other.move.to == moves[0].to and other.status is TransferStatus.ALERTED
    ]
    check_one_place(change, moves)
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
    alerted = [alert(change, *order, request) for order in orders]
    accept_objections(change, moves)
    return lines(*called_off, *alerted)


def accept_objections(change: Change, moves: Iterable[Move]) -> None:
    """What stood against these moves when they were alerted is settled. Only a new reason keeps a unit home."""
    for transfer in filter(None, (change.board.transfer_of(move.unit) for move in moves)):
        reasons = reasons_to_stay(change.department, change.board, transfer)
        change.board.transfers[transfer.id] = replace(transfer, accepted=tuple(r.against for r in reasons))


def alert(
    change: Change, move: Move, service: Service, purpose: Purpose, request: int | None, passed: tuple[str, ...] = ()
) -> str:
    rule, kind = change.policy.transfers, change.department.units[move.unit].type
    if earlier := change.board.transfer_of(move.unit):
        advance(change, earlier, TransferStatus.CANCELLED, change.say("move.onward"))
    transfer = Transfer(
        change.next_number("transfer"),
        move,
        service,
        kind,
        purpose,
        TransferStatus.ALERTED,
        change.now,
        change.now,
        request,
        passed,
    )
    due = change.now + minutes(rule.answer_minutes)
    ANSWER.set(change, transfer.id, due)
    if 0 < rule.check_minutes < rule.answer_minutes:
        RESPONSE_CHECK.set(change, transfer.id, due - minutes(rule.check_minutes))
    text = _record_step(change, transfer)
    by = change.say("alert.answer_by", time=change.clock(due))
    tell_mover(change, transfer, lines(order_text(change, transfer), by), kind=Kind.ORDER)
    return text + "."


def _record_step(change: Change, transfer: Transfer, why: str = "") -> str:
    change.board.transfers[transfer.id] = transfer
    text = transfer_line(change, transfer) + (f" ({why})" if why else "")
    change.record(Topic.TRANSFER, text + ".", unit=transfer.move.unit, station=transfer.move.origin)
    if transfer.status in (TransferStatus.RESPONDING, TransferStatus.ARRIVED, TransferStatus.RETURNED):
        return text  # it goes as planned, which only dispatch follows
    rule = change.department.coverage(transfer.service)
    if rule.tell_chain:
        how = change.say("move.may_modify") if transfer.status in UNDER_WAY else ""
        change.tell_chain(Topic.TRANSFER, lines(text + ".", how), rule.chain)
    change.tell_roles(rule.tell_roles, Topic.NOTICE, change.signed(text + "."))
    return text


def advance(change: Change, transfer: Transfer, status: TransferStatus, why: str = "") -> str:
    """Move a transfer on, keep its alert current, and set the deadline of its next step."""
    transfer = replace(transfer, status=status, changed_at=change.now, overdue=False, interrupted=False)
    move = transfer.move
    for kind in (ANSWER, RESPONSE_CHECK, OVERDUE):
        kind.clear(change, transfer.id)
    if status is not TransferStatus.ARRIVED:
        STAY.clear(change, transfer.id)
    if status in (TransferStatus.RESPONDING, TransferStatus.RELEASED) and move.destination is not Destination.AGENCY:
        known = move.destination is Destination.STATION and {move.origin, move.to} <= change.department.stations.keys()
        drive = change.department.drive_minutes(move.origin, move.to) if known else None
        allowed = round(UNKNOWN_DRIVE if drive is None else drive) + change.policy.transfers.overdue_minutes
        OVERDUE.set(change, transfer.id, change.now + minutes(allowed))
    if status is TransferStatus.RESPONDING and move.stay_minutes:
        STAY.set(change, transfer.id, change.now + minutes(move.stay_minutes))
    text = _record_step(change, transfer, why) + "."
    tell_mover(change, transfer, text, edit=True)
    return text


def respond(change: Change, transfer: Transfer) -> str:
    if transfer.move.destination is Destination.AGENCY:
        reason = change.say("move.aid_reason", agency=transfer.move.to)
        set_status(change, change.unit(transfer.move.unit), Status.COMMITTED, reason=reason)
    return advance(change, transfer, TransferStatus.RESPONDING)


def arrive(change: Change, transfer: Transfer) -> str:
    if transfer.status is TransferStatus.ALERTED:
        respond(change, transfer)
    text = advance(change, transfer, TransferStatus.ARRIVED)
    if transfer.move.destination is Destination.STATION:
        change_unit(change, replace(change.unit(transfer.move.unit), station=transfer.move.to))
    return text


def come_home(change: Change, transfer: Transfer) -> str:
    state, text = change.unit(transfer.move.unit), advance(change, transfer, TransferStatus.RETURNED)
    if transfer.move.destination is Destination.AGENCY and state.status in ON_A_CALL and not state.incidents:
        state = set_status(change, state, Status.AVAILABLE)
    change_unit(change, replace(state, station=state.home))
    return text


def fall_through(change: Change, transfer: Transfer, status: TransferStatus, why: str = "") -> str:
    """The move is off, and the review alerts the next due with no new approval."""
    passed = transfer.passed
    if status is not TransferStatus.CANCELLED:
        passed += (transfer.move.origin,)
    state = change.unit(transfer.move.unit)
    on_aid = transfer.move.destination is Destination.AGENCY and transfer.status is TransferStatus.RESPONDING
    if on_aid and state.status is Status.COMMITTED and not state.incidents:
        set_status(change, state, Status.AVAILABLE)
    text = advance(change, replace(transfer, passed=passed, needs_next=True), status, why)
    resume_earlier_move(change, state)
    return text


def resume_earlier_move(change: Change, state: UnitState) -> None:
    """A covering unit that does not move on is still on the move that brought it, and is released from that."""
    brought = [t for t in change.board.transfers.values() if (t.move.unit, t.move.to) == (state.name, state.station)]
    if brought and state.station != state.home:
        advance(change, brought[-1], TransferStatus.ARRIVED, change.say("move.stays"))


def call_off(change: Change, transfer: Transfer, why: str, *, for_good: bool = True) -> str:
    """An unanswered alert is cancelled; a unit that went is released. A move ended `for_good` is never resumed."""
    transfer = replace(transfer, purpose=Purpose.ORDERED) if for_good else transfer
    if transfer.has_left:
        return release(change, transfer, why)
    text = advance(change, transfer, TransferStatus.CANCELLED, why)
    order = change.say(
        "alert.cancelled", unit=change.label(transfer.move.unit), to=place_of(change, transfer.move), why=why
    )
    resume_earlier_move(change, change.unit(transfer.move.unit))
    tell_mover(change, change.board.transfers[transfer.id], order)
    return text


def release(change: Change, transfer: Transfer, why: str) -> str:
    """A crew that is driving has to turn round. One on a call is left alone until it clears."""
    if is_on_a_call(change, transfer):
        text = advance(change, transfer, TransferStatus.RELEASED, f"{why}; {change.say('move.after_call')}")
        wait_for_call(change, change.board.transfers[transfer.id])
        return text
    text = advance(change, transfer, TransferStatus.RELEASED, why)
    order = change.say(
        "alert.released", unit=change.label(transfer.move.unit), to=place_of(change, transfer.move), why=why
    )
    driving = transfer.status in ON_THE_WAY
    tell_mover(change, change.board.transfers[transfer.id], order, kind=Kind.ORDER if driving else Kind.NEWS)
    return text


def wait_for_call(change: Change, released: Transfer) -> None:
    change.board.transfers[released.id] = replace(released, interrupted=True, overdue=False)
    OVERDUE.clear(change, released.id)


def no_answer(change: Change, deadline: Deadline) -> None:
    transfer = change.board.transfers[int(deadline.subject)]
    fall_through(change, transfer, TransferStatus.NO_RESPONSE)
    text = change.say("alert.no_answer", unit=change.label(transfer.move.unit), to=place_of(change, transfer.move))
    tell_mover(change, change.board.transfers[transfer.id], text)


ANSWER = DeadlineKind("answer", no_answer)


def stay_is_over(change: Change, deadline: Deadline) -> None:
    call_off(change, change.board.transfers[int(deadline.subject)], change.say("move.time_up"))


STAY = DeadlineKind("stay", stay_is_over)


def response_check(change: Change, deadline: Deadline) -> None:
    transfer = change.board.transfers[int(deadline.subject)]
    if (due := ANSWER.due(change, transfer.id)) and due > change.now:
        text = change.say("alert.check", move=move_line(change, transfer.move), time=change.clock(due))
        tell_mover(change, transfer, text, kind=Kind.ORDER)


RESPONSE_CHECK = DeadlineKind("response_check", response_check)
