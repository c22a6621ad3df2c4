"""A crew's answers to a transfer alert, and which move they are about."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace

from commands.change import Change, Refusal
from commands.cover.reserves import resting_reserves
from commands.descriptions import transfer_line
from commands.grammar.units import read_units, starts_with_unit, vehicle
from commands.grammar.words import trimmed
from commands.transfers import transfers
from commands.units.units import change_unit, read_back
from policies.board import UNDER_WAY, Transfer, TransferStatus
from policies.messages import Button
from policies.wording import lines

ALERTED, RESPONDING = TransferStatus.ALERTED, TransferStatus.RESPONDING
_WENT = (RESPONDING, TransferStatus.ARRIVED, TransferStatus.RELEASED)
_OFF = (TransferStatus.NO_RESPONSE, TransferStatus.DECLINED, TransferStatus.CANCELLED)


def _move_meant(change: Change, word: str, text: str, statuses: Collection[TransferStatus]) -> tuple[Transfer, str]:
    """The move named by its number or unit, else the one from the sender's own station; and any remark."""
    everything = list(change.board.transfers.values())
    if numbered := re.match(r"move (\d{1,9})\b", text, re.I):
        theirs, text = [t for t in everything if t.id == int(numbered[1])], text[numbered.end() :]
    elif text and (word != "decline" or starts_with_unit(change, text)):
        named = read_units(change, text, one=True)
        theirs, text = [t for t in everything if t.move.unit == vehicle(change, named.names[0]).name], named.rest
    else:
        homes = {state.name for state in change.board.units.values() if state.home == change.sender.station}
        theirs = [transfer for transfer in everything if transfer.move.unit in homes]
    fitting = [transfer for transfer in theirs if transfer.status in statuses]
    if len(fitting) == 1:
        return fitting[0], trimmed(text)
    if theirs and not fitting:
        last = max(theirs, key=lambda transfer: (transfer.changed_at, transfer.id))
        if last.status in _OFF and word == "arrived":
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


def acknowledge(change: Change, text: str) -> str:
    transfer, _ = _move_meant(change, "ack", text, [ALERTED])
    return lines(transfers.respond(change, transfer), change.say("answer.next"))


def decline(change: Change, text: str) -> str:
    transfer, why = _move_meant(change, "decline", text, [ALERTED, RESPONDING])
    return transfers.fall_through(change, transfer, TransferStatus.DECLINED, why)


def arrive(change: Change, text: str) -> str:
    return transfers.arrive(change, _move_meant(change, "arrived", text, [ALERTED, RESPONDING])[0])


def come_home(change: Change, text: str) -> str:
    if starts_with_unit(change, text):
        # A unit can be housed away with no move open, as when a roster change ends its move.
        state = vehicle(change, read_units(change, text, one=True).names[0])
        if state.station != state.home and not change.board.transfer_of(state.name):
            return read_back(change, [change_unit(change, replace(state, station=state.home))])
    return transfers.come_home(change, _move_meant(change, "return", text, _WENT)[0])


def cancel(change: Change, text: str) -> str:
    change.require_officer()
    why = change.say("move.called_off", name=change.sender_name)
    transfer, _ = _move_meant(change, "cancel", text, UNDER_WAY)
    # Like a denial, so that the same move is not recommended again at once.
    change.remember(transfer.service, denied=(*change.watch(transfer.service).denied, transfer.move.to))
    return transfers.call_off(change, transfer, why)


ANSWERS: dict[tuple[str, ...], Callable[[Change, str], str]] = {
    ("ack", "acknowledge", "acknowledged", "responding"): acknowledge,
    ("decline", "declined", "can't", "cannot"): decline,
    ("arrived", "arrive"): arrive,
    ("return", "returned", "back home"): come_home,
    ("cancel", "release"): cancel,
}
