"""Nothing stays for ever unasked: someone is asked about a move or a status that has gone on far too long."""

from dataclasses import replace
from datetime import datetime, timedelta

from commands.change import Change
from commands.descriptions import status_words, transfer_line
from commands.transfers.transfer_alerts import answer_buttons, is_on_a_call, tell_mover
from commands.units.buttons import back_in_service
from policies.board import StandBy, Status, Transfer, TransferStatus, UnitState
from policies.messages import Button, Topic
from policies.roster import Service

PASSING = frozenset({Status.HOSPITAL, Status.COMMITTED, Status.OUT_OF_DISTRICT, Status.THIRD_RUN, Status.OUT})


def ask_about_lingering(change: Change) -> datetime | None:
    """Gives the time at which the next question would be due."""
    moves = [_follow_move(change, transfer) for transfer in change.board.open_transfers()]
    away = [state for state in change.board.units.values() if state.status in PASSING]
    # A repair may take weeks. Training, a trip or a want of crew does not.
    units = [_follow_unit(change, state) for state in away if not (state.status is Status.OUT and state.mechanical)]
    standbys = [_follow_standby(change, standby) for standby in list(change.board.standbys.values())]
    return min(filter(None, (*moves, *units, *standbys)), default=None)


def _follow_standby(change: Change, standby: StandBy) -> datetime:
    wait = timedelta(hours=change.policy.transfers.ask_after_hours)
    if (due := (standby.asked_at or standby.since) + wait) > change.now:
        return due
    change.board.standbys[standby.station] = replace(standby, asked_at=change.now)
    text = change.say("standby.lingering", host=standby.host, station=standby.station, time=change.clock(standby.since))
    change.tell_chain(Topic.REMINDER, text, change.department.coverage(Service.ENGINE).chain)
    change.tell_dispatch(Topic.REMINDER, text)
    return change.now + wait


def _follow_move(change: Change, transfer: Transfer) -> datetime | None:
    if is_on_a_call(change, transfer):
        return None
    wait = timedelta(hours=change.policy.transfers.ask_after_hours)
    if (due := (transfer.asked_at or transfer.alerted_at) + wait) > change.now:
        return due
    change.board.transfers[transfer.id] = replace(transfer, asked_at=change.now)
    unit, line = change.label(transfer.move.unit), transfer_line(change, transfer)
    if transfer.status is not TransferStatus.RELEASED:
        text = change.say("move.lingering", unit=unit, time=change.clock(transfer.alerted_at), line=line)
        buttons = (Button(change.say("button.release"), f"/transfer cancel move {transfer.id}"),)
        change.tell_chain(Topic.REMINDER, text, change.department.coverage(transfer.service).chain, buttons=buttons)
        change.tell_dispatch(Topic.REMINDER, text, buttons=buttons)
    elif transfer.overdue:
        text = change.say("move.unconfirmed", unit=unit, line=line)
        change.tell_dispatch(Topic.REMINDER, text, buttons=answer_buttons(change, transfer))
        tell_mover(change, transfer, text)
    return change.now + wait


def _follow_unit(change: Change, state: UnitState) -> datetime | None:
    """A commitment to an incident or to a move is asked about with that."""
    if state.status is Status.COMMITTED and (
        state.incidents or ((transfer := change.board.transfer_of(state.name)) and not is_on_a_call(change, transfer))
    ):
        return None
    rule = change.policy.outages
    wait = timedelta(hours=rule.hospital_hours if state.status is Status.HOSPITAL else rule.away_hours)
    # An estimate brings a reminder of its own when it runs out.
    if (due := max(filter(None, (state.since, state.until, state.asked_at))) + wait) > change.now:
        return due
    change.board.units[state.name] = replace(state, asked_at=change.now)
    status, since = status_words(change, state.status), change.clock(state.since)
    text = change.say("unit.still", unit=state.called, status=status, time=since)
    buttons = (back_in_service(change, state),)
    change.tell_crew(state, Topic.REMINDER, text, buttons=buttons)
    change.tell_dispatch(Topic.REMINDER, text, buttons=buttons)
    return change.now + wait
