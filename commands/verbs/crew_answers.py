"""A crew's answers to a transfer alert, and which move they are about."""

from dataclasses import replace

from commands.change import Change, Refusal
from commands.cover.reserves import resting_reserves
from commands.descriptions import transfer_line
from commands.readings.transfers.crew_answers import CrewAnswer, Reply
from commands.transfers import transfers
from commands.units.units import change_unit, read_back
from policies.board import UNDER_WAY, Transfer, TransferStatus
from policies.messages import Button
from policies.wording import lines

ALERTED, RESPONDING = TransferStatus.ALERTED, TransferStatus.RESPONDING
_WENT = (RESPONDING, TransferStatus.ARRIVED, TransferStatus.RELEASED)
_OFF = (TransferStatus.NO_RESPONSE, TransferStatus.DECLINED, TransferStatus.CANCELLED)
_ANSWERS_FROM = {
    Reply.ACK: (ALERTED,),
    Reply.DECLINE: (ALERTED, RESPONDING),
    Reply.ARRIVED: (ALERTED, RESPONDING),
    Reply.HOME: _WENT,
    Reply.CANCEL: UNDER_WAY,
}


def take_answer(change: Change, answer: CrewAnswer) -> str:
    match answer.reply:
        case Reply.ACK:
            return lines(transfers.respond(change, _move_meant(change, answer)), change.say("answer.next"))
        case Reply.DECLINE:
            return transfers.fall_through(change, _move_meant(change, answer), TransferStatus.DECLINED, answer.why)
        case Reply.ARRIVED:
            return transfers.arrive(change, _move_meant(change, answer))
        case Reply.HOME:
            return _come_home(change, answer)
        case Reply.CANCEL:
            return _cancel(change, answer)


def _move_meant(change: Change, answer: CrewAnswer) -> Transfer:
    """The move named by its number or unit, else the one from the sender's own station."""
    everything, word, statuses = list(change.board.transfers.values()), answer.reply, _ANSWERS_FROM[answer.reply]
    if answer.number is not None:
        theirs = [transfer for transfer in everything if transfer.id == answer.number]
    elif answer.unit:
        theirs = [transfer for transfer in everything if transfer.move.unit == answer.unit]
    elif answer.reply is Reply.CANCEL and (answer.station or change.sender.unit or not change.sender.station):
        theirs = [transfer for transfer in everything if transfer.status in statuses]
    else:
        homes = {state.name for state in change.board.units.values() if state.home == change.sender.station}
        theirs = [transfer for transfer in everything if transfer.move.unit in homes]
    fitting = [each for each in theirs if each.status in statuses and _agrees_on_station(change, answer, each)]
    if len(fitting) == 1:
        return fitting[0]
    if theirs and not fitting:
        last = max(theirs, key=lambda transfer: (transfer.changed_at, transfer.id))
        if last.status in _OFF and word is Reply.ARRIVED:
            raise Refusal("answer.too_late_there", line=transfer_line(change, last))
        if last.status in _OFF:
            raise Refusal("answer.too_late", line=transfer_line(change, last))
        raise Refusal("answer.past", line=transfer_line(change, last))
    choices = fitting or [transfer for transfer in everything if transfer.status in statuses]
    called_up = [
        gap for gap in change.board.gaps.values() if gap.station == change.sender.station and gap.reserves_until
    ]
    if not choices and (
        reserves := [s for gap in called_up for s in resting_reserves(change, gap.service, [gap.station])]
    ):
        raise Refusal("answer.reserve", unit=reserves[0].name)
    if not choices:
        raise Refusal("answer.none")
    raise Refusal(
        "answer.which",
        word=word,
        unit=choices[0].move.unit,
        moves=lines(*(transfer_line(change, transfer) for transfer in choices)),
        buttons=[Button(t.move.unit, f"/transfer {word} move {t.id}") for t in choices[:10]],
    )


def _agrees_on_station(change: Change, answer: CrewAnswer, transfer: Transfer) -> bool:
    expected = change.unit(transfer.move.unit).home if answer.reply is Reply.HOME else transfer.move.to
    return answer.station in (None, expected) or answer.reply is Reply.DECLINE


def _come_home(change: Change, answer: CrewAnswer) -> str:
    # A unit can be housed away with no move open, as when a roster change ends its move.
    state = change.unit(answer.unit) if answer.unit else None
    if state and state.station != state.home and not change.board.transfer_of(state.name):
        return read_back(change, [change_unit(change, replace(state, station=state.home))])
    return transfers.come_home(change, _move_meant(change, answer))


def _cancel(change: Change, answer: CrewAnswer) -> str:
    change.require_officer()
    why = change.say("move.called_off", name=change.sender_name)
    transfer = _move_meant(change, answer)
    # Like a denial, so that the same move is not recommended again at once.
    change.remember(transfer.service, denied=(*change.watch(transfer.service).denied, transfer.move.to))
    return transfers.call_off(change, transfer, why)
